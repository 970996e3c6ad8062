package hammerspark.estimators.findings;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Review;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The inputs and the output with their last values, for regressions of one on the others. */
final class Lagged {
  /** What is left below this share of a signal's energy is rounding, and is taken as zero. */
  private static final double EXACT = 1e-12;

  /** The rows that a signal is foretold from. A PID controller needs three. */
  static final int MEMORY = 12;

  /** Each unknown of the regressions needs so many rows. */
  private static final int ROWS_FOR_EACH = 4;

  private final int memory;
  private final int output;

  /** For each signal, the output last, its lags from zero. */
  private final double[][] columns;

  private final double[][] gram;

  /** Takes the rows that have all their values. A gap in y holds its last value. */
  private Lagged(Sample sample, int memory) {
    this.memory = memory;
    output = sample.inputs();
    double[] usable =
        sample.joined(
            experiment -> {
              double[] marks = experiment.y();
              IntStream.range(0, output)
                  .forEach(input -> Vectors.addTo(marks, 0, experiment.input(input)));
              Arrays.fill(marks, 0, Math.min(memory, marks.length), Double.NaN);
              return marks;
            });
    List<Review.Rows> stretches = stretches(usable);
    int rows = stretches.stream().mapToInt(Review.Rows::length).sum();
    double[][] signals = new double[output + 1][];
    Arrays.setAll(
        signals,
        signal ->
            sample.joined(
                experiment ->
                    centred(signal == output ? experiment.y() : experiment.input(signal))));
    columns = Matrices.zeros((output + 1) * (memory + 1), rows);
    for (int column = 0; column < columns.length; column++) {
      int at = 0;
      for (Review.Rows stretch : stretches) {
        System.arraycopy(
            signals[column / (memory + 1)],
            stretch.from() - column % (memory + 1),
            columns[column],
            at,
            stretch.length());
        at += stretch.length();
      }
    }
    gram = gram(signals, stretches);
  }

  /** Returns the signals of a sample, unless it is too short to regress on two rows. */
  static Optional<Lagged> of(Sample sample) {
    long memory =
        Math.min(sample.longest() / 2, sample.rows() / (ROWS_FOR_EACH * (sample.inputs() + 2L)));
    return memory < 2
        ? Optional.empty()
        : Optional.of(new Lagged(sample, (int) Math.min(MEMORY, memory)));
  }

  int memory() {
    return memory;
  }

  private static double[] centred(double[] signal) {
    return Vectors.zeroFilled(
        Vectors.centred(
            Vectors.finite(signal) ? signal : Experiment.of(signal, signal).heldInput()));
  }

  /** Returns the runs of rows that are not NaN. */
  private static List<Review.Rows> stretches(double[] marks) {
    List<Review.Rows> stretches = new ArrayList<>();
    for (int from = 0, to = 0; from < marks.length; from = ++to) {
      while (to < marks.length && !Double.isNaN(marks[to])) {
        to++;
      }
      if (to > from) {
        stretches.add(new Review.Rows(from, to));
      }
    }
    return stretches;
  }

  /** One more lag on both sides changes a sum of products only at the two ends of each stretch. */
  private double[][] gram(double[][] signals, List<Review.Rows> stretches) {
    double[][] sums = Matrices.zeros(columns.length, columns.length);
    for (int i = 0; i < columns.length; i++) {
      for (int j = 0; j <= i; j++) {
        int lag = i % (memory + 1);
        int otherLag = j % (memory + 1);
        if (lag == 0 || otherLag == 0) {
          sums[i][j] = Vectors.dot(columns[i], columns[j]);
        } else {
          double[] first = signals[i / (memory + 1)];
          double[] second = signals[j / (memory + 1)];
          sums[i][j] = sums[i - 1][j - 1];
          for (Review.Rows stretch : stretches) {
            int end = stretch.to();
            sums[i][j] +=
                first[stretch.from() - lag] * second[stretch.from() - otherLag]
                    - first[end - lag] * second[end - otherLag];
          }
        }
        sums[j][i] = sums[i][j];
      }
    }
    return sums;
  }

  /** Returns the place of the output among the signals. */
  int output() {
    return output;
  }

  double[] column(int signal, int lag) {
    return columns[signal * (memory + 1) + lag];
  }

  /**
   * Returns the weight of each column in the regression of a signal on the inputs' past, and more.
   */
  private double[] weights(int signal, boolean pastOutput, boolean presentInputs) {
    return regression(gram, pastOutput, presentInputs).solve(gram[signal * (memory + 1)]);
  }

  /** Returns what the inputs' past leaves of any values, one for each row. */
  double[] beyondInputs(double[] values) {
    double[] products =
        Arrays.stream(columns).mapToDouble(column -> Vectors.dot(column, values)).toArray();
    return Vectors.centred(
        Vectors.plus(
            values,
            -1,
            Matrices.transposeTimes(columns, regression(gram, false, false).solve(products))));
  }

  private Cholesky regression(double[][] sums, boolean pastOutput, boolean presentInputs) {
    double[] floors = new double[columns.length];
    Arrays.setAll(
        floors,
        i -> {
          boolean past = i % (memory + 1) > 0;
          boolean used = i / (memory + 1) == output ? past && pastOutput : past || presentInputs;
          return used ? EXACT * gram[i][i] : Double.POSITIVE_INFINITY;
        });
    return Cholesky.of(sums, floors);
  }

  /** Returns what that regression leaves of a signal. */
  double[] innovations(int signal, boolean pastOutput, boolean presentInputs) {
    double[] now = column(signal, 0);
    double[] left =
        Vectors.centred(
            Vectors.plus(
                now,
                -1,
                Matrices.transposeTimes(columns, weights(signal, pastOutput, presentInputs))));
    return Vectors.dot(left, left) > EXACT * Vectors.dot(now, now) ? left : new double[left.length];
  }

  /** Returns how y answers a step in an input, by the regression on all but its own present. */
  double[] stepResponse(int input, int rows) {
    double[] weights = weights(output, true, true);
    double[] poles =
        Vectors.scaled(-1, Arrays.copyOfRange(weights, output * (memory + 1), weights.length));
    poles[0] = 1;
    return Vectors.runningSums(
        Filters.impulse(
            Arrays.copyOfRange(weights, input * (memory + 1), (input + 1) * (memory + 1)),
            poles,
            rows));
  }

  /**
   * Returns the share of y's variance that the inputs' own moves cause. Those are what is left of
   * their innovations once y's of the same row is known. Each kind of innovation drives the
   * regressions of all signals on their past, as in Akaike's relative power contribution.
   */
  double excitation() {
    double[][] weights = new double[output + 1][];
    double[][] own = new double[output + 1][];
    Arrays.setAll(weights, signal -> weights(signal, true, false));
    Arrays.setAll(own, signal -> innovations(signal, true, false));
    double[] surprise = own[output];
    double[][] answers = new double[output + 1][];
    for (int signal = 0; signal <= output; signal++) {
      double share =
          Vectors.dot(own[signal], surprise)
              / (Vectors.dot(surprise, surprise) + Double.MIN_NORMAL);
      answers[signal] = Vectors.scaled(share, surprise);
      own[signal] = Vectors.plus(own[signal], -1, answers[signal]);
    }
    double caused = outputVariance(weights, own);
    return caused / (caused + outputVariance(weights, answers));
  }

  private double outputVariance(double[][] weights, double[][] drives) {
    double[] past = new double[columns.length];
    double[] y = new double[drives[output].length];
    for (int t = 0; t < y.length; t++) {
      // Every value grows a row older. No weight falls on the places of the present.
      System.arraycopy(past, 0, past, 1, past.length - 1);
      for (int signal = 0; signal <= output; signal++) {
        past[signal * (memory + 1)] = Vectors.dot(weights[signal], past) + drives[signal][t];
      }
      y[t] = past[output * (memory + 1)];
    }
    return Math.pow(Vectors.deviation(y), 2);
  }

  /**
   * Returns by how many standard deviations y has a real pole beyond a value. With the weights w of
   * y's past, in a regression that also has the inputs and a constant, that is so if the sum of
   * w[k] / pole^k is above one.
   */
  double poleBeyond(double pole) {
    double[] means = Arrays.stream(columns).mapToDouble(Vectors::mean).toArray();
    int rows = columns[0].length;
    double[][] sums = new double[means.length][];
    Arrays.setAll(sums, i -> Vectors.plus(gram[i], -rows * means[i], means));
    int now = output * (memory + 1);
    double[] powers = new double[means.length];
    Arrays.setAll(powers, i -> i > now ? Math.pow(pole, now - i) : 0);
    Cholesky regression = regression(sums, true, true);
    double[] weights = regression.solve(sums[now]);
    // Where the inputs' lags nearly depend on each other, only the rows give what is left.
    double[] errors =
        Vectors.centred(Vectors.plus(columns[now], -1, Matrices.transposeTimes(columns, weights)));
    double left = Math.max(EXACT * sums[now][now], Vectors.dot(errors, errors));
    return (Vectors.dot(weights, powers) - 1)
        / Math.sqrt(
            left
                / (rows - regression.kept().length)
                * Vectors.dot(powers, regression.solve(powers)));
  }
}
