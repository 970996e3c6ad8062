package hammerspark.estimators.simulation;

import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * What drives one input of a simulated plant: a kind of signal or a recorded one, and its range.
 */
public final class Excitation implements Serializable {
  private static final long serialVersionUID = 1;

  /** So many points follow any curve that is fitted, and so many rows place them well. */
  private static final int TYPICAL_POINTS = 80;

  private static final int TYPICAL_ROWS = 20_000;

  private final @Nullable Waveform signal;
  private final double[] recorded;
  private final double low;
  private final double high;

  private Excitation(@Nullable Waveform signal, double[] recorded, double low, double high) {
    this.signal = signal;
    this.recorded = recorded;
    this.low = low;
    this.high = high;
  }

  /** Returns a kind of signal at its own size. */
  public static Excitation of(Waveform signal) {
    return new Excitation(signal, new double[0], Double.NaN, Double.NaN);
  }

  /**
   * Returns the same values in every run. The last one is held if more are needed.
   *
   * @throws IllegalArgumentException unless they are finite, and differ
   */
  public static Excitation recorded(double[] values) {
    DoubleSummaryStatistics span = Arrays.stream(values).summaryStatistics();
    if (!Vectors.finite(values) || !(span.getMin() < span.getMax())) {
      throw new IllegalArgumentException(
          "a recorded input must move, and have a number in every row");
    }
    return new Excitation(null, values.clone(), span.getMin(), span.getMax());
  }

  /**
   * Returns the input stretched over a range. A Gaussian one is cut off there, at three deviations.
   *
   * @throws IllegalArgumentException unless the range is finite and rises
   */
  public Excitation over(double from, double to) {
    Scenario.require(
        from < to && Double.isFinite(to - from),
        "range must rise from its first number to its second",
        from + " " + to);
    return new Excitation(signal, stretched(recorded, low, high, from, to), from, to);
  }

  private static double[] stretched(
      double[] values, double low, double high, double from, double to) {
    return Arrays.stream(values)
        .map(u -> Math.max(from, Math.min(to, from + (to - from) * (u - low) / (high - low))))
        .toArray();
  }

  /** Tells whether the input has a range of its own, and need not lie near zero. */
  public boolean ranged() {
    return !Double.isNaN(low);
  }

  /** Returns a curve in a basis over this input's range, where the basis is well conditioned. */
  Curve rebased(Curve curve) {
    return ranged() && !curve.basis().scaled() ? curve.in(curve.basis().over(low, high)) : curve;
  }

  double[] draw(UniformRandomProvider random, int rows) {
    if (signal == null) {
      return IntStream.range(0, rows)
          .mapToDouble(t -> recorded[Math.min(t, recorded.length - 1)])
          .toArray();
    }
    return laid(signal, signal.draw(random, rows));
  }

  private double[] laid(Waveform kind, double[] values) {
    return ranged()
        ? stretched(values, -kind.reach(values), kind.reach(values), low, high)
        : values;
  }

  /** Returns another input of the same kind. A recorded one runs backwards. */
  double[] drawFresh(UniformRandomProvider random, int rows) {
    return signal == null
        ? Vectors.reversed(draw(random, rows), rows)
        : laid(signal, signal.drawFresh(random, rows));
  }

  /**
   * Returns values that stand for equal shares of the input's rows: its quantiles at (k + 1/2) /
   * 80.
   */
  public double[] typical() {
    double[] values =
        draw(
            new Streams(0, "", 0).open("typical"), signal == null ? recorded.length : TYPICAL_ROWS);
    return Vectors.quantiles(
        values, Vectors.grid(0.5 / TYPICAL_POINTS, 1 - 0.5 / TYPICAL_POINTS, TYPICAL_POINTS));
  }
}
