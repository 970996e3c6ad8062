package hammerspark.estimators.model;

import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Integrator;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.ShrunkFit;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.numerics.Whitener;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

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

  /** The past of each active input, under each view of it. */
  private final List<List<PastInput>> views;

  private final double[] outputs;
  private final Whitener whitener;

  /**
   * A start.
   *
   * @param sum of the inputs' chains, with the free response
   * @param level what the offset lacks
   */
  record State(double[] sum, double level) {}

  /** A start, and how unlikely the outputs are under its view of the past. */
  private record Explained(Supplier<State> state, double cost) {}

  /**
   * Prepares to read the outputs of some leading rows.
   *
   * @param ownLevel whether the experiment has an offset of its own, as in a pool
   */
  WarmUp(OutputModel model, Experiment experiment, int warmUp, boolean ownLevel) {
    this.model = model;
    this.ownLevel = ownLevel;
    double[][] inputs = experiment.sharedHeldInputs();
    List<List<PastInput>> ofInputs =
        Arrays.stream(model.active())
            .filter(unused -> experiment.rows() > 0)
            .mapToObj(input -> PastInput.views(model.input(input), inputs[input]))
            .toList();
    views =
        Stream.of(0, 1)
            .map(view -> ofInputs.stream().map(both -> both.get(view)).toList())
            .toList();
    // As many rows again as the past reaches show the size of the noise.
    int useful =
        ownLevel ? MOST_ROWS : 2 * views.get(0).stream().mapToInt(PastInput::reach).max().orElse(0);
    outputs =
        Arrays.copyOf(
            experiment.y(),
            Math.min(Math.min(warmUp, experiment.rows()), Math.min(useful, MOST_ROWS)));
    boolean[] used = new boolean[outputs.length];
    for (int t = 0; t < used.length; t++) {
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
    // The offset may have moved since the fit. That must not pass for a state, so it is a third
    // view.
    double moved = ownLevel ? 0 : Vectors.deviation(model.outputOf(cold));
    return Stream.concat(
            linearised(cold, around, views.get(0), 0, moved),
            linearised(cold, around, views.get(1), 0))
        .min(Comparator.comparingDouble(Explained::cost))
        .orElseThrow()
        .state()
        .get();
  }

  /** Returns the start under a view of the past, for each size that the offset's move may have. */
  private Stream<Explained> linearised(
      double[] cold, State around, List<PastInput> pasts, double... moves) {
    double[] expected = cold.clone();
    pasts.forEach(past -> past.addExpected(expected));
    double[] seen = Arrays.copyOf(around.sum(), outputs.length);
    double[] ones = Vectors.filled(outputs.length, 1);
    double[] slopes =
        model.output().last(Curve.class).map(curve -> curve.slopes(seen)).orElse(ones);
    double[] errors =
        Vectors.plus(
            Vectors.shifted(errors(around), around.level()),
            1,
            Vectors.product(slopes, Vectors.plus(seen, -1, expected)));
    List<double[]> parts = new ArrayList<>();
    for (PastInput past : pasts) {
      for (int part = 0; part < past.parts(); part++) {
        double[] response = new double[outputs.length];
        past.add(part, 1, response);
        parts.add(whitener.apply(slopes == ones ? response : Vectors.product(response, slopes)));
      }
    }
    // Nothing is known beforehand of an integrator's level, or of an experiment's own.
    double[] none = new double[outputs.length];
    double[][] levels = {
      whitener.apply(model.has(Integrator.class) ? slopes : none),
      whitener.apply(ownLevel ? ones : none)
    };
    double[] target = whitener.apply(errors);
    return Arrays.stream(moves)
        .distinct()
        .mapToObj(
            moved -> {
              List<double[]> all = new ArrayList<>(parts);
              all.add(whitener.apply(Vectors.scaled(moved, ones)));
              ShrunkFit fit = ShrunkFit.of(all, levels, target, model.noise().variance());
              return new Explained(() -> started(expected, pasts, fit, moved), fit.cost());
            });
  }

  private static State started(
      double[] expected, List<PastInput> pasts, ShrunkFit fit, double moved) {
    double[] sum = Vectors.shifted(expected, fit.free()[0]);
    int at = 0;
    for (PastInput past : pasts) {
      for (int part = 0; part < past.parts(); part++) {
        past.add(part, fit.shrunk()[at++], sum);
      }
    }
    return new State(sum, fit.free()[1] + moved * fit.shrunk()[at]);
  }
}
