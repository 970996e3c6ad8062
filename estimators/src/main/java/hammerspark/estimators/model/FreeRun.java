package hammerspark.estimators.model;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Onset;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Runs a model of blocks over an experiment, without feeding its measured output back. */
public final class FreeRun {
  /** An error below this share of the output's deviation does not spoil a row. */
  private static final double NOTICEABLE = 0.03;

  private FreeRun() {}

  /**
   * Returns the model's output. A missing input holds the value before it.
   *
   * @param warmUp how many leading outputs may set the initial state, and the level of noise that
   *     drifts; no later output is read
   */
  public static double[] of(OutputModel model, Experiment experiment, int warmUp) {
    double[][] inputs = experiment.sharedHeldInputs();
    double[] run =
        warms(model, warmUp)
            ? new WarmUp(model, experiment, warmUp, false).output(model.sum(inputs))
            : model.sensing(model.sum(inputs), inputs, Onset.of(model.start())).output();
    Vectors.shift(run, model.offset(), run);
    return warmUp > 0 && warmUp < run.length
        ? Vectors.shifted(run, WarmUp.levelAhead(model, experiment, run, warmUp))
        : run;
  }

  /** Returns the signal that the output curve sees in {@link #of}. */
  public static double[] sum(OutputModel model, Experiment experiment, int warmUp) {
    double[] sum = model.sum(experiment.sharedHeldInputs());
    return warms(model, warmUp)
        ? new WarmUp(model, experiment, warmUp, false).state(sum).sum()
        : sum;
  }

  private static boolean warms(OutputModel model, int warmUp) {
    return warmUp > 0 && model.start() == Start.STEADY;
  }

  /** Returns the first row that a state can explain. Within a filter's dead time, none can. */
  public static int firstJudged(OutputModel model) {
    return model.inputs().stream()
        .filter(chain -> !chain.finite())
        .mapToInt(Chain::delay)
        .max()
        .orElse(0);
  }

  /** Returns the model with the offset that suits an experiment. */
  public static OutputModel withOffsetFor(OutputModel model, Experiment experiment, int lags) {
    if (!model.inputs().stream().allMatch(Chain::finite) && model.start() == Start.STEADY) {
      WarmUp whole = new WarmUp(model, experiment, experiment.rows(), true);
      return model.withOffset(
          model.offset() + whole.state(model.sum(experiment.heldInputs())).level());
    }
    double[] run = of(model, experiment, 0);
    boolean[] reliable = reliableRows(model, experiment, lags, Initial.of(model.start()));
    Function<IntPredicate, OptionalDouble> meanError =
        rows ->
            IntStream.range(0, run.length)
                .filter(rows)
                .mapToDouble(t -> experiment.y(t) - run[t])
                .filter(Double::isFinite)
                .average();
    return model.withOffset(
        model.offset()
            + meanError
                .apply(t -> reliable[t])
                .orElseGet(() -> meanError.apply(t -> true).orElse(0)));
  }

  /**
   * Tells for each row whether a free run can be judged there: the rows that no missing input
   * reaches. With poles an input reaches all later rows, so only those that it may spoil are left
   * out.
   *
   * @param lags how far each response is followed
   * @param initial UNKNOWN also leaves out the rows that inputs before the first row reach
   */
  public static boolean[] reliableRows(
      OutputModel model, Experiment experiment, int lags, Initial initial) {
    boolean[] reliable = new boolean[experiment.rows()];
    Arrays.fill(reliable, true);
    double floor =
        experiment.inputComplete()
            ? 0
            : NOTICEABLE
                * Vectors.norm(Vectors.centred(model.opened().sum(experiment.heldInputs())));
    for (int input : model.active()) {
      Chain chain = model.opened().input(input);
      Experiment own = experiment.inputs() == 1 ? experiment : experiment.withInputs(input);
      boolean[] known =
          chain.finite()
              ? own.inputKnown(0, own.rows(), chain.delay(), lags, initial)
              : own.inputKnown(
                  0, own.rows(), chain.delay(), spoiledRows(chain, own, lags, floor), Initial.ZERO);
      for (int t = 0; t < known.length; t++) {
        reliable[t] &= known[t];
      }
    }
    return reliable;
  }

  /**
   * A held input is off by a usual step of f(u). It spoils the rows where g times that step is a
   * noticeable share of the output's deviation.
   */
  private static int spoiledRows(Chain chain, Experiment experiment, int lags, double floor) {
    if (experiment.inputComplete()) {
      return 1;
    }
    double[] hidden =
        chain.part(0, chain.dynamicsFrom()).simulate(experiment.heldInput(), Start.STEADY);
    double steps = Vectors.norm(Vectors.differences(hidden));
    double[] g = chain.filter().impulse(lags);
    return 1
        + IntStream.range(0, g.length).filter(k -> Math.abs(g[k]) * steps > floor).max().orElse(0);
  }
}
