package hammerspark.estimators.numerics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.KthSelector;

/** Operations on whole arrays. None changes its arguments unless it says so. */
public final class Vectors {
  /** Up to so many ranks are found faster one by one than by sorting. */
  private static final int FEW_RANKS = 4;

  private Vectors() {}

  /** Returns the inner product over the length of x. */
  public static double dot(double[] x, double[] y) {
    return Loops.BEST.dot(x, 0, y, 0, x.length);
  }

  public static double norm(double[] x) {
    return Math.sqrt(dot(x, x));
  }

  public static double sum(double[] x) {
    return Loops.BEST.sum(x);
  }

  /** Returns the sum of the squares of x less a level. */
  public static double squaresAbout(double[] x, double level) {
    return Loops.BEST.distance(x, level, 0, x);
  }

  public static double mean(double[] x) {
    return sum(x) / x.length;
  }

  /** Returns x less its mean. */
  public static double[] centred(double[] x) {
    return shifted(x, -mean(x));
  }

  public static double[] scaled(double scale, double[] x) {
    double[] result = new double[x.length];
    scale(scale, x, result);
    return result;
  }

  /** Sets the target, which may be x itself, to x times a factor. */
  public static void scale(double factor, double[] x, double[] target) {
    for (int i = 0; i < x.length; i++) {
      target[i] = factor * x[i];
    }
  }

  /** Returns x plus a constant. */
  public static double[] shifted(double[] x, double level) {
    double[] result = new double[x.length];
    shift(x, level, result);
    return result;
  }

  /** Sets the target, which may be x itself, to x plus a constant. */
  public static void shift(double[] x, double level, double[] target) {
    for (int i = 0; i < x.length; i++) {
      target[i] = x[i] + level;
    }
  }

  /** Returns x times y entry by entry, over the length of x. */
  public static double[] product(double[] x, double[] y) {
    double[] result = new double[x.length];
    multiply(x, y, result);
    return result;
  }

  /** Sets the target, which may be x itself, to x times y entry by entry. */
  public static void multiply(double[] x, double[] y, double[] target) {
    for (int i = 0; i < x.length; i++) {
      target[i] = x[i] * y[i];
    }
  }

  public static double[] filled(int length, double value) {
    double[] result = new double[length];
    Arrays.fill(result, value);
    return result;
  }

  /** Returns evenly spaced values, with both ends among them. */
  public static double[] grid(double low, double high, int count) {
    double[] result = new double[count];
    for (int i = 0; i < count; i++) {
      result[i] = low + (high - low) * i / (count - 1);
    }
    return result;
  }

  /** Returns the values that are not NaN. */
  public static double[] present(double[] x) {
    if (!Double.isNaN(dot(x, x))) {
      return x;
    }
    double[] present = new double[x.length];
    int count = 0;
    for (double value : x) {
      present[count] = value;
      count += Double.isNaN(value) ? 0 : 1;
    }
    return Arrays.copyOf(present, count);
  }

  /** Returns the places of the values that are not NaN. */
  public static int[] presentPlaces(double[] x) {
    return IntStream.range(0, x.length).filter(place -> !Double.isNaN(x[place])).toArray();
  }

  /** Returns the root mean square distance from the mean. */
  public static double deviation(double[] x) {
    return Math.sqrt(squaresAbout(x, mean(x)) / x.length);
  }

  /** Returns x[i + 1] - x[i]. */
  public static double[] differences(double[] x) {
    double[] result = new double[Math.max(0, x.length - 1)];
    for (int i = 0; i < result.length; i++) {
      result[i] = x[i + 1] - x[i];
    }
    return result;
  }

  public static double[] magnitudes(double[] x) {
    double[] result = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      result[i] = Math.abs(x[i]);
    }
    return result;
  }

  /** Returns each value once, in rising order. */
  public static double[] distinct(double[] x) {
    // Logs hold their values for many rows, and those need not be sorted.
    double[] sorted = withoutRepeats(x);
    Arrays.sort(sorted);
    return withoutRepeats(sorted);
  }

  private static double[] withoutRepeats(double[] x) {
    double[] kept = new double[x.length];
    int count = 0;
    for (double value : x) {
      if (count == 0 || value != kept[count - 1]) {
        kept[count++] = value;
      }
    }
    return Arrays.copyOf(kept, count);
  }

  /** Returns x with zeros for NaN. */
  public static double[] zeroFilled(double[] x) {
    double[] result = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      result[i] = Double.isNaN(x[i]) ? 0 : x[i];
    }
    return result;
  }

  /** Returns the entries below which some shares of all lie. Each is a value that x holds. */
  public static double[] quantiles(double[] x, double... shares) {
    double[] work = x.clone();
    boolean sorted = shares.length > FEW_RANKS;
    if (sorted) {
      Arrays.sort(work);
    }
    double[] found = new double[shares.length];
    for (int i = 0; i < found.length; i++) {
      int rank = Math.min(x.length - 1, (int) (shares[i] * x.length));
      found[i] = sorted ? work[rank] : new KthSelector().select(work, null, rank);
    }
    return found;
  }

  /** Returns x + scale y, over the length of x. */
  public static double[] plus(double[] x, double scale, double[] y) {
    double[] result = x.clone();
    addTo(result, scale, y);
    return result;
  }

  /** Adds scale y to the target, in place. */
  public static void addTo(double[] target, double scale, double[] y) {
    Loops.BEST.addScaled(scale, y, 0, target, 0, target.length);
  }

  /** Returns the leading entries of x, last first. */
  public static double[] reversed(double[] x, int length) {
    double[] result = new double[length];
    for (int i = 0; i < length; i++) {
      result[i] = x[length - 1 - i];
    }
    return result;
  }

  public static double[] concat(double[] first, double... second) {
    double[] result = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, result, first.length, second.length);
    return result;
  }

  /** Returns the vector of this length that is one at the index and zero elsewhere. */
  public static double[] unit(int length, int index) {
    double[] result = new double[length];
    result[index] = 1;
    return result;
  }

  /** Returns the first index of the largest magnitude. */
  public static int peak(double[] x) {
    int peak = 0;
    for (int i = 1; i < x.length; i++) {
      if (Math.abs(x[i]) > Math.abs(x[peak])) {
        peak = i;
      }
    }
    return peak;
  }

  public static boolean finite(double[] x) {
    // The squares are the quick test, but they may overflow where the values do not.
    return Double.isFinite(dot(x, x)) || Arrays.stream(x).allMatch(Double::isFinite);
  }

  /** Returns the middle value, or the upper of the two. */
  public static double median(double[] x) {
    return quantiles(x, 0.5)[0];
  }

  /** Returns the sum up to and with each entry. */
  public static double[] runningSums(double[] x) {
    double[] sums = new double[x.length];
    double sum = 0;
    for (int i = 0; i < sums.length; i++) {
      sum += x[i];
      sums[i] = sum;
    }
    return sums;
  }

  /** Returns the values less their mean, with zero for each NaN. */
  public static double[] aboutMean(double[] x) {
    double mean = mean(x);
    return Double.isFinite(mean) ? shifted(x, -mean) : zeroFilled(shifted(x, -mean(present(x))));
  }

  /** Returns some signals, one after the other. */
  public static double[] joined(List<double[]> signals) {
    int length = 0;
    for (double[] signal : signals) {
      length += signal.length;
    }
    double[] result = new double[length];
    int at = 0;
    for (double[] signal : signals) {
      System.arraycopy(signal, 0, result, at, signal.length);
      at += signal.length;
    }
    return result;
  }

  /** Returns the entries at some places. */
  public static double[] picked(double[] x, int[] places) {
    double[] result = new double[places.length];
    for (int i = 0; i < places.length; i++) {
      result[i] = x[places[i]];
    }
    return result;
  }

  /** Returns the least and the greatest of some leading values. NaN counts for neither. */
  public static double[] range(double[] x, int length) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < length; i++) {
      if (x[i] < low) {
        low = x[i];
      }
      if (x[i] > high) {
        high = x[i];
      }
    }
    return new double[] {low, high};
  }

  /** Returns the length of the longest of some signals, or zero. */
  public static int longest(List<double[]> signals) {
    int longest = 0;
    for (double[] signal : signals) {
      longest = Math.max(longest, signal.length);
    }
    return longest;
  }
}
