package hammerspark.estimators.model;

import static java.util.Objects.requireNonNull;

import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.Onset;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Sensing;
import hammerspark.estimators.numerics.ShrunkFit;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.numerics.Whitener;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * Finds the part of an output that inputs before the first row left behind.
 *
 * <p>It gives what a Kalman filter would: the posterior mean of the state, under the prior that the
 * inputs imply ({@link PastInput}) and the model's own noise. So a mode that the inputs hardly
 * move, or that the rows hardly show, stays near its cold start and does not take up the noise.
 */
final class WarmUp {
  /** Gauss-Newton steps for a state that is seen through an output curve. */
  private static final int STEPS = 8;

  /**
   * They end at one that gains less than this share of the error. The next would gain its square.
   */
  private static final double SETTLED = 1e-3;

  /** So many rows show the size of the noise to a few percent. */
  private static final int AMPLE_ROWS = 2000;

  /** Later rows add little to what these say of the start, and would cost much memory. */
  private static final int MOST_ROWS = 50_000;

  private final OutputModel model;
  private final boolean ownLevel;

  /** The past of each active input, and of any loop. */
  private final List<Past> pasts = new ArrayList<>();

  private final double[][] inputs;
  private final Onset onset;
  private final double[] outputs;
  private final Whitener whitener;

  /**
   * A start.
   *
   * @param sum of the inputs' chains, with the free response
   * @param level what the offset lacks
   */
  record State(double[] sum, double level) {
    State towards(State aim, double share) {
      return new State(
          Vectors.plus(sum, share, Vectors.plus(aim.sum, -1, sum)),
          level + share * (aim.level - level));
    }
  }

  /** A start, with the run of what follows the sum on the rows of the warm-up. */
  private record Seen(State state, Sensing sensing) {}

  /**
   * What may have come before the first row.
   *
   * @param moved the deviation of a move in the offset since the fit
   */
  private record Prior(Past.View view, double moved) {}

  /**
   * Prepares to read the outputs of some leading rows.
   *
   * @param ownLevel whether the experiment has an offset of its own, as in a pool
   */
  WarmUp(OutputModel model, Experiment experiment, int warmUp, boolean ownLevel) {
    this.model = model;
    this.ownLevel = ownLevel;
    inputs = experiment.sharedHeldInputs();
    int reach = 0;
    for (int input : experiment.rows() > 0 ? model.active() : new int[0]) {
      PastInput past = new PastInput(model.input(input), inputs[input]);
      pasts.add(past);
      reach = Math.max(reach, past.reach());
    }
    if (model.loop().isPresent()) {
      Past loop = new PastOfLoop(model.loop().get(), experiment.rows());
      pasts.add(loop);
      reach += loop.reach();
    }
    // As many rows again as the past reaches show the size of the noise. Where that is long, the
    // first half of its reach will do, since all but 1e-4 has faded by then.
    int ample = model.integrates() ? MOST_ROWS : model.delay() + Math.max(AMPLE_ROWS, reach / 2);
    int useful = ownLevel ? MOST_ROWS : Math.min(2 * reach, ample);
    outputs =
        new double[Math.min(Math.min(warmUp, experiment.rows()), Math.min(useful, MOST_ROWS))];
    boolean[] used = new boolean[outputs.length];
    for (int t = 0; t < used.length; t++) {
      outputs[t] = experiment.y(t);
      used[t] = !Double.isNaN(outputs[t]);
    }
    whitener = whitener(model.noise(), used);
    onset =
        model.loop().isPresent() ? Onset.at(outputs, 0, model.offset()) : Onset.of(model.start());
  }

  private static boolean coloured(Noise noise) {
    return !noise.white() && Math.max(noise.c().length, noise.d().length) <= Whitener.MAX_ORDER + 1;
  }

  private static Whitener whitener(Noise noise, boolean[] used) {
    Noise taken = coloured(noise) ? noise : Noise.WHITE;
    return new Whitener(taken.c(), taken.d(), used);
  }

  /**
   * Returns the mean that the noise is expected to have after a warm-up, given the errors of a run
   * within it. Drift stays where it was last seen, and fast noise is soon forgotten.
   */
  static double levelAhead(OutputModel model, Experiment experiment, double[] run, int warmUp) {
    if (!coloured(model.noise())) {
      return 0;
    }
    double[] errors =
        Arrays.copyOfRange(
            Vectors.plus(experiment.y(), -1, run), Math.max(0, warmUp - MOST_ROWS), warmUp);
    boolean[] used = new boolean[errors.length];
    for (int t = 0; t < used.length; t++) {
      used[t] = Double.isFinite(errors[t]);
    }
    return whitener(model.noise(), used).meanAhead(errors, run.length - warmUp);
  }

  /** Returns the output from the best start, without the offset. */
  double[] output(double[] cold) {
    return model.sensing(state(cold).sum(), inputs, onset).output();
  }

  /** Returns the start that best explains the outputs, given the sum of a cold run. */
  State state(double[] cold) {
    if (whitener.count() == 0 || !Vectors.finite(cold)) {
      return new State(cold, 0);
    }
    // The offset may have moved since the fit. That must not pass for a state, so it is a third
    // prior.
    double moved = ownLevel ? 0 : Vectors.deviation(model.sensing(cold, inputs, onset).output());
    List<Prior> priors =
        List.of(
            new Prior(Past.View.ANYWHERE, 0),
            new Prior(Past.View.ANYWHERE, moved),
            new Prior(Past.View.WENT_ON, 0));
    Seen seen = seen(new State(cold, 0));
    if (model.output().blocks().isEmpty()) {
      return linearised(cold, seen, priors);
    }
    for (int step = 0; step < STEPS; step++) {
      State from = seen.state();
      State aim = linearised(cold, seen, priors);
      double misfit = misfit(seen);
      Optional<Seen> closer =
          DoubleStream.iterate(1, share -> share / 2)
              .limit(STEPS)
              .mapToObj(share -> seen(from.towards(aim, share)))
              .filter(other -> misfit(other) < misfit)
              .findFirst();
      seen = closer.orElse(seen);
      if (closer.isEmpty() || misfit(seen) > (1 - SETTLED) * misfit) {
        break;
      }
    }
    return seen.state();
  }

  private Seen seen(State state) {
    return new Seen(
        state, model.sensing(Arrays.copyOf(state.sum(), outputs.length), inputs, onset));
  }

  private double misfit(Seen seen) {
    return Vectors.norm(whitener.apply(errors(seen)));
  }

  private double[] errors(Seen seen) {
    return Vectors.shifted(
        Vectors.plus(outputs, -1, seen.sensing().output()), -model.offset() - seen.state().level());
  }

  /** Solves for the start with what follows the sum replaced by its tangents in another run. */
  private State linearised(double[] cold, Seen around, List<Prior> priors) {
    double[] seen = Arrays.copyOf(around.state().sum(), outputs.length);
    Sensing sensing = around.sensing();
    ShrunkFit regression = regression(sensing, priors);
    double[] errors = Vectors.shifted(errors(around), around.state().level());
    Prior likeliest = priors.get(0);
    ShrunkFit.Weights best = null;
    for (Prior prior : priors) {
      double[] expected = expected(Arrays.copyOf(cold, seen.length), prior);
      double[] target = Vectors.plus(errors, 1, passed(sensing, Vectors.plus(seen, -1, expected)));
      whitener.applyInPlace(List.of(target));
      ShrunkFit.Weights fit = regression.of(target, deviations(prior), model.noise().variance());
      if (best == null || Double.compare(fit.cost(), best.cost()) < 0) {
        likeliest = prior;
        best = fit;
      }
    }
    return started(cold, likeliest, requireNonNull(best));
  }

  /** Returns the regression on each part of each past, and last on the offset's move. */
  private ShrunkFit regression(Sensing sensing, List<Prior> priors) {
    List<double[]> parts = new ArrayList<>();
    for (Past past : pasts) {
      for (int part = 0; part < past.parts(); part++) {
        double[] response = new double[outputs.length];
        past.add(part, 1, response);

        parts.add(response);
      }
    }
    sensing.pass(parts, () -> new double[outputs.length]);
    parts.add(Vectors.filled(outputs.length, 1));
    // Nothing is known beforehand of an integrator's level, or of an experiment's own.
    double[][] levels = {
      model.integrates() && model.loop().isEmpty()
          ? passed(sensing, Vectors.filled(outputs.length, 1))
          : new double[outputs.length],
      Vectors.filled(outputs.length, ownLevel ? 1 : 0)
    };
    whitener.applyInPlace(parts);
    whitener.applyInPlace(Arrays.asList(levels));
    double[] widest = new double[parts.size()];
    for (Prior prior : priors) {
      double[] deviations = deviations(prior);
      for (int part = 0; part < widest.length; part++) {
        widest[part] = Math.max(widest[part], deviations[part]);
      }
    }
    return new ShrunkFit(parts, widest, levels, whitener.count());
  }

  private double[] passed(Sensing sensing, double[] change) {
    List<double[]> changes = new ArrayList<>(List.<double[]>of(change));
    sensing.pass(changes, () -> new double[outputs.length]);
    return changes.get(0);
  }

  private double[] deviations(Prior prior) {
    double[] all = {};
    for (Past past : pasts) {
      all = Vectors.concat(all, past.deviations(prior.view()));
    }
    return Vectors.concat(all, prior.moved());
  }

  /** Adds what a prior expects of the past to the sum of a cold run, and returns that. */
  private double[] expected(double[] sum, Prior prior) {
    for (Past past : pasts) {
      past.addExpected(prior.view(), sum);
    }
    return sum;
  }

  private State started(double[] cold, Prior prior, ShrunkFit.Weights fit) {
    double[] sum = expected(Vectors.shifted(cold, fit.free()[0]), prior);
    int at = 0;
    for (Past past : pasts) {
      for (int part = 0; part < past.parts(); part++) {
        past.add(part, fit.shrunk()[at++], sum);
      }
    }
    return new State(sum, fit.free()[1] + fit.shrunk()[at]);
  }
}
