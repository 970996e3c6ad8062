package hammerspark.estimators.numerics;

import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * The power of a signal at even frequencies from zero to pi, under a Hann window.
 *
 * @param rows of the signal
 */
public record Spectrum(double[] power, int rows) {
  /** Takes a signal less its mean. */
  public static Spectrum of(double[] signal) {
    int rows = signal.length;
    double[] centred = Vectors.aboutMean(signal);
    double[][] parts = new double[2][Integer.highestOneBit(rows) * 2];
    for (int t = 0; t < rows; t++) {
      parts[0][t] = centred[t] * (1 - Math.cos(2 * Math.PI * t / rows));
    }
    FastFourierTransformer.transformInPlace(
        parts, DftNormalization.STANDARD, TransformType.FORWARD);
    double[] power = new double[parts[0].length / 2 + 1];
    Arrays.setAll(power, k -> parts[0][k] * parts[0][k] + parts[1][k] * parts[1][k]);
    return new Spectrum(power, rows);
  }

  public double total() {
    return Vectors.sum(power);
  }

  /**
   * Returns the frequency of the strongest line, in radians per row, from a parabola through the
   * logarithms at its peak.
   */
  public double strongest() {
    int k = Vectors.peak(power);
    double shift = 0;
    if (k > 0 && k + 1 < power.length) {
      double before = Math.log(power[k - 1] / power[k]);
      double after = Math.log(power[k + 1] / power[k]);
      shift = (before - after) / (2 * (before + after));
    }
    return Math.PI * (k + (Double.isFinite(shift) ? shift : 0)) / (power.length - 1);
  }

  /**
   * Returns the spectrum without that line. The window keeps it within two cycles a record of its
   * frequency.
   */
  public Spectrum withoutStrongest() {
    int peak = Vectors.peak(power);
    int width = 4 * (power.length - 1) / rows + 1;
    return without(Math.max(0, peak - width), peak + width + 1);
  }

  /** Returns the spectrum without what has fewer than some cycles in the record. */
  public Spectrum from(int cycles) {
    return without(0, 2 * cycles * (power.length - 1) / rows);
  }

  private Spectrum without(int from, int to) {
    double[] rest = power.clone();
    Arrays.fill(rest, from, Math.min(rest.length, to), 0);
    return new Spectrum(rest, rows);
  }
}
