package hammerspark.estimators;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Small plants with a known truth, written as plain loops that share no code with the product. */
public final class Plants {
  private Plants() {}

  public static double[] signal(int rows, IntToDoubleFunction value) {
    return IntStream.range(0, rows).mapToDouble(value).toArray();
  }

  /** Returns levels in [-1, 1], each held for 3 to 17 rows. */
  public static double[] steps(Random random, int rows) {
    double[] u = new double[rows];
    for (int t = 0; t < rows; ) {
      int end = Math.min(rows, t + 3 + random.nextInt(15));
      Arrays.fill(u, t, end, random.nextDouble(-1, 1));
      t = end;
    }
    return u;
  }

  public static double[] each(double[] x, DoubleUnaryOperator curve) {
    return Arrays.stream(x).map(curve).toArray();
  }

  /** A valve that opens faster as it goes. */
  public static double[] valve(double[] u) {
    return each(u, x -> x + 0.4 * x * x + 0.3 * x * x * x);
  }

  /** Returns a signal that moves by at most a width in each row. */
  public static double[] slowed(double[] x, double width) {
    double[] y = x.clone();
    for (int t = 1; t < y.length; t++) {
      y[t] = y[t - 1] + Math.signum(x[t] - y[t - 1]) * Math.min(width, Math.abs(x[t] - y[t - 1]));
    }
    return y;
  }

  /** Returns a lag of unit gain, some rows late, that was steady at the first input. */
  public static double[] lag(double[] x, double pole, int delay) {
    double[] y = new double[x.length];
    double state = x[0];
    for (int t = 0; t < x.length; t++) {
      state = pole * state + (1 - pole) * x[Math.max(0, t - delay)];
      y[t] = state;
    }
    return y;
  }

  /** Returns a lag with one pole upwards and another downwards, which no block describes. */
  public static double[] uneven(double[] x, double up, double down) {
    double[] y = x.clone();
    for (int t = 1; t < y.length; t++) {
      y[t] = x[t - 1] + (x[t - 1] > y[t - 1] ? up : down) * (y[t - 1] - x[t - 1]);
    }
    return y;
  }

  /** Returns a signal plus white noise through 1 / (1 - pole q). */
  public static double[] noisy(double[] y, double deviation, double pole, Random random) {
    double[] result = y.clone();
    double noise = 0;
    for (int t = 0; t < y.length; t++) {
      noise = pole * noise + deviation * random.nextGaussian();
      result[t] += noise;
    }
    return result;
  }

  /** Returns the FIT on a clean record after 100 rows, with the mean error removed. */
  public static double trueFit(Fit fit, Experiment clean) {
    double[] run = FreeRun.of(fit.blocks(), clean, 100);
    double[] truth = Arrays.copyOfRange(clean.y(), 100, clean.rows());
    return 100
        * (1
            - Vectors.deviation(Vectors.plus(truth, -1, Arrays.copyOfRange(run, 100, run.length)))
                / Vectors.deviation(truth));
  }

  /** Returns that FIT for a plant of one input, on steps that no test has fitted. */
  public static double trueFit(Fit fit, UnaryOperator<double[]> plant) {
    double[] u = steps(new Random(-1), 900);
    return trueFit(fit, Experiment.of(u, plant.apply(u)));
  }

  public static List<Code> codes(Fit fit) {
    return fit.findings().stream().map(Finding::code).toList();
  }
}
