package hammerspark.estimators.screening;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Review;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * An output that repeats its value: at a sensor's limit, frozen, or between a slow sensor's
 * updates.
 */
final class StuckOutput {
  /** A limit shows in at least this many rows, and this many times as often as the next value. */
  private static final int AT_LIMIT = 5;

  private static final int PILED_UP = 3;

  /** A slow sensor needs this many updates to show. */
  private static final int FEWEST_UPDATES = 20;

  /**
   * Rounding repeats about a quarter of (quantum / median jump) of the rows. This many times that
   * ratio is no rounding.
   */
  private static final double BEYOND_ROUNDING = 1.5;

  /** Repeated rows are stale if their squared error is this many times that of fresh ones. */
  private static final double STALE = 1.5;

  /**
   * A sound model of a coarse sensor's reading may be this many of its steps off, in the root mean
   * square.
   */
  private static final double STEPS_OFF = 2;

  private final Experiment experiment;
  private final double[] y;
  private final Runs runs;

  /** The smallest change, which is the sensor's resolution if it has one. */
  private final double quantum;

  private final double usualJump;

  StuckOutput(Experiment experiment) {
    this.experiment = experiment;
    y = experiment.y();
    runs = Runs.of(y);
    double[] jumps = runs.jumps();
    quantum = jumps.length == 0 ? 0 : Vectors.range(jumps, jumps.length)[0];
    usualJump = jumps.length == 0 ? 0 : Vectors.median(jumps);
  }

  /** Returns the suspects. The same rows may be suspect for several reasons. */
  List<Fault> suspects() {
    // Without a repeat, only a limit that y touches in single rows could be a suspect.
    if (usualJump == 0 || (!runs.repeats() && !piledUp())) {
      return List.of();
    }
    double[] levels = Vectors.distinct(runs.values());
    int longFrom = runs.longFrom();
    // Within so few steps nearly every row is in a plateau, and no sound model can do without them.
    boolean coarse = levels[levels.length - 1] - levels[0] < (2 * STEPS_OFF + 0.5) * quantum;
    List<Fault> suspects =
        coarse ? new ArrayList<>(deaf().stream().toList()) : plateaus(levels, longFrom);
    betweenUpdates(runs.all().stream().filter(run -> run.length() < longFrom).toList())
        .ifPresent(suspects::add);
    return suspects;
  }

  /**
   * Returns the longest plateau, if it is a large part of the record and an input moves in it at
   * least half as much as elsewhere.
   */
  private Optional<Fault> deaf() {
    Review.Rows run = Collections.max(runs.all(), Comparator.comparingInt(Review.Rows::length));
    boolean moves =
        Arrays.stream(experiment.heldInputs())
            .anyMatch(
                u ->
                    2 * Vectors.deviation(Arrays.copyOfRange(u, run.from(), run.to()))
                        > Vectors.deviation(u));
    return Optional.of(Fault.of(Code.FROZEN, Fault.OUTPUT, run, runs.value(run)))
        .filter(
            unused -> moves && run.length() > Fault.RARE * y.length && 2 * run.length() < y.length);
  }

  private List<Fault> plateaus(double[] levels, int longFrom) {
    List<Fault> suspects = new ArrayList<>();
    atLimit(levels[levels.length - 1], levels[levels.length - 2]).ifPresent(suspects::add);
    atLimit(levels[0], levels[1]).ifPresent(suspects::add);
    double gross = Math.max(Spikes.GROSS * usualJump, Spikes.typicalDistance(levels));
    for (Review.Rows run : runs.all()) {
      if (run.length() >= longFrom
          || (run.length() > 1 && Math.min(edge(run.from()), edge(run.to())) > gross)) {
        suspects.add(Fault.of(Code.FROZEN, Fault.OUTPUT, run, runs.value(run)));
      }
    }
    return suspects;
  }

  private boolean piledUp() {
    double[] range = Vectors.range(y, y.length);
    return Math.max(rowsAt(range[0]).cardinality(), rowsAt(range[1]).cardinality()) >= AT_LIMIT;
  }

  /** Returns the jump into a row. */
  private double edge(int row) {
    return row == 0 || row == y.length ? Double.POSITIVE_INFINITY : Math.abs(y[row] - y[row - 1]);
  }

  private BitSet rowsAt(double level) {
    BitSet rows = new BitSet();
    for (int row = 0; row < y.length; row++) {
      if (y[row] == level) {
        rows.set(row);
      }
    }
    return rows;
  }

  private Optional<Fault> atLimit(double limit, double next) {
    BitSet rows = rowsAt(limit);
    return rows.cardinality() >= Math.max(AT_LIMIT, PILED_UP * rowsAt(next).cardinality())
        ? Optional.of(new Fault(Code.CLIPPED, Fault.OUTPUT, rows, limit))
        : Optional.empty();
  }

  private Optional<Fault> betweenUpdates(List<Review.Rows> ordinary) {
    BitSet repeats = new BitSet();
    ordinary.forEach(run -> repeats.set(run.from() + 1, run.to()));
    double share = repeats.cardinality() / (double) (repeats.cardinality() + ordinary.size());

    return ordinary.size() >= FEWEST_UPDATES
            && (rhythmic(ordinary)
                || share > Math.max(Fault.RARE, BEYOND_ROUNDING * quantum / usualJump))
        ? Optional.of(new Fault(Code.HELD, Fault.OUTPUT, repeats, y[repeats.nextSetBit(0)]))
        : Optional.empty();
  }

  /**
   * Tells whether there are enough runs to show a slow sensor, and hardly any of them is a single
   * row.
   */
  static boolean rhythmic(List<Review.Rows> runs) {
    return runs.size() >= FEWEST_UPDATES
        && runs.stream().filter(run -> run.length() == 1).count() < Fault.RARE * runs.size();
  }

  /**
   * Returns the runs in which a model moves away from the reading by more than the sensor's step.
   * This needs no suspects, so it also finds a coarse sensor that sticks among its own long
   * plateaus.
   */
  List<Fault> outrun(Witness witness) {
    double limit = Math.max(quantum, Witness.CLEAR * Math.max(witness.usual(), witness.material()));
    return runs.all().stream()
        .filter(
            run -> {
              // A state that was fitted without the first rows may be anything there.
              double[] expected =
                  Arrays.copyOfRange(
                      run.from() < Screen.REACH ? witness.steady() : witness.run(),
                      run.from(),
                      run.to());
              double[] range = Vectors.range(expected, expected.length);
              return range[1] - range[0] > limit
                  && Arrays.stream(expected)
                          .filter(value -> Math.abs(value - runs.value(run)) > limit)
                          .count()
                      >= Runs.SHORTEST_LONG;
            })
        .map(run -> Fault.of(Code.FROZEN, Fault.OUTPUT, run, runs.value(run)))
        .toList();
  }

  /** A plant at rest and a coarse sensor repeat their value too, but the model says the same. */
  boolean confirmed(Fault suspect, Witness witness) {
    double limit =
        Math.max(
            Math.max(STEPS_OFF * quantum, Witness.CLEAR * witness.noise()), witness.material());
    // Without the first rows, nothing says in which state the run begins.
    double[] expected = suspect.rows().get(0) ? witness.steady() : witness.run();
    double[] run = suspect.of(suspect.code() == Code.HELD ? witness.run() : expected);
    return switch (suspect.code()) {
      case CLIPPED -> {
        double side = Math.signum(suspect.value() - Vectors.mean(runs.values()));
        double[] beyond =
            Arrays.stream(run)
                .map(value -> Math.max(0, side * (value - suspect.value())))
                .toArray();
        // An error value may be the largest value too, but the output jumps to it.
        yield Witness.rootMeanSquare(beyond)
                > Math.max(Math.max(quantum, witness.noise()), witness.material())
            || (Vectors.deviation(run) > limit
                && slip(suspect.rows().nextSetBit(0), expected)
                        + slip(suspect.rows().length(), expected)
                    < witness.spread() / 2);
      }
      case HELD -> {
        double[] errors = Vectors.magnitudes(Vectors.plus(suspect.of(y), -1, run));
        yield Witness.rootMeanSquare(errors) > Math.max(quantum, STALE * witness.usual())
            || witness.noise() > Math.max(Witness.CLEAR * quantum, witness.material() / 10);
      }
      default -> {
        yield Vectors.deviation(run) > limit
            || Math.max(
                    slip(suspect.rows().nextSetBit(0), expected),
                    slip(suspect.rows().length(), expected))
                > 3 * limit;
      }
    };
  }

  /** Returns how much of the jump into a row the model does not explain. */
  private double slip(int row, double[] run) {
    double slip = row == 0 || row == y.length ? 0 : y[row] - y[row - 1] - (run[row] - run[row - 1]);
    return Double.isNaN(slip) ? 0 : Math.abs(slip);
  }
}
