package hammerspark.estimators.screening;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Internal: stretches in which y does not obey the inputs, as in a shutdown, a trip or under a load
 * that is not logged. There a free run misses y by many times what it does elsewhere.
 */
public final class Upsets {
  /** A miss is the median over this many rows, so that spikes and heavy tails make no upset. */
  public static final int WIDTH = 9;

  /**
   * An upset reaches this many times the usual miss. Normal noise, however slow, hardly ever does.
   */
  static final double CERTAIN = 6;

  /**
   * A model that was fitted to an upset has bent towards it. Then half of that is enough for a
   * suspect.
   */
  private static final double SUSPECT = CERTAIN / 2;

  /** It lasts until the miss is back within this many times the usual one. */
  private static final double OVER = 2;

  /** It reaches this share of y's deviation too. A smaller one harms no model. */
  static final double MATERIAL = 0.25;

  /**
   * A miss dies out if the first half of its stretch is this many times the second. That of a
   * shutdown lasts.
   */
  private static final double DYING_OUT = 2;

  /**
   * Past this share of the rows, they are how the plant behaves, and it is the model that fails.
   */
  static final double MOST = 1 / 3.0;

  private final double[] misses;
  private final double material;
  private final OutputModel model;
  private final Experiment experiment;

  private Upsets(double[] errors, OutputModel model, Experiment experiment) {
    double[] known = Vectors.present(errors);
    double[] magnitudes =
        known.length == 0
            ? errors
            : Vectors.magnitudes(Vectors.shifted(errors, -Vectors.median(known)));
    double share =
        known.length == 0 ? 0 : MATERIAL * Vectors.deviation(Vectors.present(experiment.y()));
    // A miss within one step of a coarse sensor is its rounding.
    material =
        exceed(magnitudes, share)
            ? Math.max(share, new Sample(List.of(experiment), false).sensorStep())
            : share;
    misses = exceed(magnitudes, material) ? smoothed(magnitudes) : new double[0];
    this.model = model;
    this.experiment = experiment;
  }

  /** Most records fail this, and cost nothing more. */
  private static boolean exceed(double[] magnitudes, double limit) {
    int count = 0;
    for (double miss : magnitudes) {
      count += miss > limit ? 1 : 0;
    }
    return count > WIDTH / 2;
  }

  /**
   * Looks at what a model leaves of an experiment, but for the rows that an unknown input reaches.
   */
  public static Upsets of(OutputModel model, boolean ownOffset, Experiment experiment) {
    OutputModel own = ownOffset ? FreeRun.withOffsetFor(model, experiment, 1) : model;
    double[] run = FreeRun.of(own, experiment, experiment.rows());
    boolean[] reliable =
        FreeRun.reliableRows(model, experiment, Screen.REACH, Initial.of(model.start()));
    int first = FreeRun.firstJudged(model);
    double[] errors = new double[run.length];
    for (int row = 0; row < errors.length; row++) {
      errors[row] = reliable[row] && row >= first ? experiment.y(row) - run[row] : Double.NaN;
    }
    return new Upsets(errors, own, experiment);
  }

  /** The median of the rows around each one. Where most of them are missing, so is it. */
  private static double[] smoothed(double[] values) {
    double[] medians = new double[values.length];
    // The values around a row, in rising order.
    double[] near = new double[WIDTH];
    int count = 0;
    for (int next = 0; next < values.length + WIDTH / 2; next++) {
      if (next >= WIDTH && !Double.isNaN(values[next - WIDTH])) {
        count--;
        for (int i = 0; i < count; i++) {
          near[i] = near[i + (near[i] < values[next - WIDTH] ? 0 : 1)];
        }
      }
      if (next < values.length && !Double.isNaN(values[next])) {
        int place = count++;
        for (; place > 0 && near[place - 1] > values[next]; place--) {
          near[place] = near[place - 1];
        }
        near[place] = values[next];
      }
      if (next >= WIDTH / 2) {
        medians[next - WIDTH / 2] = count > WIDTH / 2 ? near[(count - 1) / 2] : Double.NaN;
      }
    }
    return medians;
  }

  /** Returns the rows to fit without, to see whether they are upsets. */
  public BitSet suspects() {
    return beyond(SUSPECT, typical());
  }

  /** Returns the half of the rows that the model misses most, to find a model of the others. */
  public BitSet worseHalf() {
    BitSet rows = new BitSet();
    double middle = typical() * Witness.MEDIAN_MAGNITUDE;
    IntStream.range(0, misses.length).filter(row -> misses[row] > middle).forEach(rows::set);
    return rows;
  }

  /**
   * Returns the rows of the upsets, under a model that has not been fitted to them. The usual miss
   * is the root mean square of all the other rows, so errors of every size, as misfit gives them,
   * leave nothing that stands out.
   */
  public BitSet certain() {
    BitSet rows = beyond(CERTAIN, typical());
    for (int before = Integer.MAX_VALUE; !rows.isEmpty() && rows.cardinality() < before; ) {
      before = rows.cardinality();
      rows = beyond(CERTAIN, outside(rows));
    }
    return rows;
  }

  /** Returns the usual miss, which is that outside the upsets. It is NaN if no miss is material. */
  public double usual() {
    return outside(certain());
  }

  private double outside(BitSet rows) {
    return Witness.rootMeanSquare(
        Vectors.present(
            IntStream.range(0, misses.length)
                .filter(row -> !rows.get(row))
                .mapToDouble(row -> misses[row])
                .toArray()));
  }

  private double typical() {
    double[] known = Vectors.present(misses);
    return known.length == 0 ? Double.NaN : Vectors.median(known) / Witness.MEDIAN_MAGNITUDE;
  }

  /** A stretch goes on across a few calm rows, as where a swinging error passes zero. */
  private BitSet beyond(double times, double usual) {
    BitSet rows = new BitSet();
    double calm = Math.max(OVER * usual, material / CERTAIN / CERTAIN);
    for (int from = 0; from < misses.length; from++) {
      if (misses[from] > calm) {
        int last = from;
        double peak = 0;
        for (int row = from; row < Math.min(misses.length, last + WIDTH); row++) {
          last = misses[row] > calm ? row : last;
          peak = misses[row] > peak ? misses[row] : peak;
        }
        if (peak > Math.max(times * usual, material) && !settling(from, last + 1)) {
          rows.set(
              Math.max(0, from - WIDTH / 2),
              Math.min(misses.length, last + WIDTH / 2 + 1 + recovery(last - from)));
        }
        from = last;
      }
    }
    return rows;
  }

  /**
   * The end of a recovery is lost in the noise of each row, and yet adds up. It takes two of the
   * plant's mean lags, but no longer than the upset.
   */
  private int recovery(int length) {
    return (int)
        Math.min(
            length,
            2
                * Arrays.stream(model.active())
                    .mapToDouble(input -> model.input(input).span(length + 1))
                    .max()
                    .orElse(0));
  }

  /**
   * A plant that settles from its past, or from inputs that were not logged, is no upset, and those
   * rows say most about its slow modes. A fitted state hides the shape of that miss, so the run
   * from a steady start is asked.
   */
  private boolean settling(int from, int to) {
    boolean afterGap =
        !experiment.inputKnown(from, from + 1, 0, model.delay() + Screen.REACH, Initial.ZERO)[0];
    if (from > FreeRun.firstJudged(model) + WIDTH && !afterGap) {
      return false;
    }
    double[] cold = Vectors.plus(experiment.y(), -1, FreeRun.of(model, experiment, 0));
    int middle = (from + to) / 2;
    double after = mean(cold, to, to + WIDTH);
    return Math.abs(mean(cold, from, middle) - after)
        > DYING_OUT * Math.abs(mean(cold, middle, to) - after);
  }

  private static double mean(double[] errors, int from, int to) {
    return Vectors.mean(
        Vectors.present(Arrays.copyOfRange(errors, from, Math.min(errors.length, to))));
  }

  /** Returns an experiment without its output in some rows. */
  public static Experiment without(BitSet rows, Experiment experiment) {
    return Fault.removed(
        List.of(new Fault(Code.UPSET, Fault.OUTPUT, rows, Double.NaN)), experiment);
  }

  /** Returns the upsets as a fault. Too many are misfit, and stay. */
  Optional<Fault> fault() {
    BitSet rows = certain();
    return rows.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Fault(
                rows.cardinality() > MOST * Vectors.present(misses).length
                    ? Code.MISFIT
                    : Code.UPSET,
                Fault.OUTPUT,
                rows,
                Double.NaN));
  }
}
