package hammerspark.estimators.model;

import static java.util.Objects.requireNonNull;

import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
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

  /** Later rows add little to what these say of the start, and would cost much memory. */
  private static final int MOST_ROWS = 50_000;

  private final OutputModel model;
  private final boolean ownLevel;

  /** The past of each active input. */
  private final List<PastInput> pasts = new ArrayList<>();

  private final double[] outputs;
  private final Whitener whitener;

  /**
   * A start.
   *
   * @param sum of the inputs' chains, with the free response
   * @param level what the offset lacks
   */
  record State(double[] sum, double level) {}

  /**
   * What may have come before the first row.
   *
   * @param moved the deviation of a move in the offset since the fit
   */
  private record Prior(PastInput.View view, double moved) {}

  /**
   * Prepares to read the outputs of some leading rows.
   *
   * @param ownLevel whether the experiment has an offset of its own, as in a pool
   */
  WarmUp(OutputModel model, Experiment experiment, int warmUp, boolean ownLevel) {
    this.model = model;
    this.ownLevel = ownLevel;
    double[][] inputs = experiment.sharedHeldInputs();
    int reach = 0;
    for (int input : experiment.rows() > 0 ? model.active() : new int[0]) {
      PastInput past = new PastInput(model.input(input), inputs[input]);
      pasts.add(past);
      reach = Math.max(reach, past.reach());
    }
    // As many rows again as the past reaches show the size of the noise.
    int useful = ownLevel ? MOST_ROWS : 2 * reach;
    outputs =
        new double[Math.min(Math.min(warmUp, experiment.rows()), Math.min(useful, MOST_ROWS))];
    boolean[] used = new boolean[outputs.length];
    for (int t = 0; t < used.length; t++) {
      outputs[t] = experiment.y(t);
      used[t] = !Double.isNaN(outputs[t]);
    }
    whitener = whitener(model.noise(), used);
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

  /** Returns the start that best explains the outputs, given the sum of a cold run. */
  State state(double[] cold) {
    State best = new State(cold, 0);
    if (whitener.count() == 0 || !Vectors.finite(cold)) {
      return best;
    }
    if (model.output().blocks().isEmpty()) {
      return linearised(cold, best);
    }
    for (int step = 0; step < STEPS; step++) {
      State from = best;
      State aim = linearised(cold, from);
      double misfit = Vectors.norm(whitener.apply(errors(from)));
      Optional<State> closer =
          DoubleStream.iterate(1, share -> share / 2)
              .limit(STEPS)
              .mapToObj(
                  share ->
                      new State(
                          Vectors.plus(from.sum(), share, Vectors.plus(aim.sum(), -1, from.sum())),
                          from.level() + share * (aim.level() - from.level())))
              .filter(moved -> Vectors.norm(whitener.apply(errors(moved))) < misfit)
              .findFirst();
      if (closer.isEmpty()) {
        break;
      }
      best = closer.get();
    }
    return best;
  }

  private double[] errors(State state) {
    return Vectors.shifted(
        Vectors.plus(outputs, -1, model.outputOf(Arrays.copyOf(state.sum(), outputs.length))),
        -state.level());
  }

  /** Solves for the start with the output curve replaced by its tangents in another run. */
  private State linearised(double[] cold, State around) {
    double[] seen = Arrays.copyOf(around.sum(), outputs.length);
    Optional<Curve> sensor = model.output().curve();
    double[] slopes =
        sensor.isPresent() ? sensor.get().slopes(seen) : Vectors.filled(seen.length, 1);
    // The offset may have moved since the fit. That must not pass for a state, so it is a third
    // prior.
    double moved = ownLevel ? 0 : Vectors.deviation(model.sensed(cold));
    List<Prior> priors =
        List.of(
            new Prior(PastInput.View.ANYWHERE, 0),
            new Prior(PastInput.View.ANYWHERE, moved),
            new Prior(PastInput.View.WENT_ON, 0));
    ShrunkFit regression = regression(slopes, priors);
    double[] errors = Vectors.shifted(errors(around), around.level());
    Prior likeliest = priors.get(0);
    ShrunkFit.Weights best = null;
    for (Prior prior : priors) {
      double[] expected = expected(Arrays.copyOf(cold, seen.length), prior);
      double[] target =
          Vectors.plus(errors, 1, Vectors.product(slopes, Vectors.plus(seen, -1, expected)));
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
  private ShrunkFit regression(double[] slopes, List<Prior> priors) {
    List<double[]> parts = new ArrayList<>();
    for (PastInput past : pasts) {
      for (int part = 0; part < past.parts(); part++) {
        double[] response = new double[slopes.length];
        past.add(part, 1, response);
        Vectors.multiply(response, slopes, response);
        parts.add(response);
      }
    }
    parts.add(Vectors.filled(slopes.length, 1));
    // Nothing is known beforehand of an integrator's level, or of an experiment's own.
    double[][] levels = {
      Vectors.scaled(model.integrates() ? 1 : 0, slopes),
      Vectors.filled(slopes.length, ownLevel ? 1 : 0)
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

  private double[] deviations(Prior prior) {
    double[] all = {};
    for (PastInput past : pasts) {
      all = Vectors.concat(all, past.deviations(prior.view()));
    }
    return Vectors.concat(all, prior.moved());
  }

  /** Adds what a prior expects of the past to the sum of a cold run, and returns that. */
  private double[] expected(double[] sum, Prior prior) {
    for (PastInput past : pasts) {
      past.addExpected(prior.view(), sum);
    }
    return sum;
  }

  private State started(double[] cold, Prior prior, ShrunkFit.Weights fit) {
    double[] sum = expected(Vectors.shifted(cold, fit.free()[0]), prior);
    int at = 0;
    for (PastInput past : pasts) {
      for (int part = 0; part < past.parts(); part++) {
        past.add(part, fit.shrunk()[at++], sum);
      }
    }
    return new State(sum, fit.free()[1] + fit.shrunk()[at]);
  }
}
