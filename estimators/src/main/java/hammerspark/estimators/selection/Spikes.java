package hammerspark.estimators.selection;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.methods.RobustEstimator;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Census;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.rational.OutputError;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds gross outliers in y, such as a logger's -999, which would swamp every held-out error.
 *
 * <p>A row is a spike only if it stands far from its neighbours and also far from a robust fit. So
 * a true peak, which the input explains, stays, and so does a stretch that a model merely misses.
 */
public final class Spikes {
  private static final int NEIGHBOURS = 2;

  /** Far means this many median absolute values: about eight standard deviations. */
  private static final double FAR = 12;

  /** If more than this share of the rows look like spikes, they are the signal. */
  private static final double MOST = 0.1;

  private static final int PILOT_LAGS = 30;
  private static final int PILOT_TERMS = 8;

  private Spikes() {}

  /** Returns the rows that are spikes, judged by a short and flexible model. */
  public static int[] find(Records records, Census census, Wishes wishes) {
    Basis basis =
        Legendre.withTerms(Math.min(PILOT_TERMS, census.levels().size()))
            .over(census.low(), census.high());
    Integer delay = wishes.delay();
    Problem pilot =
        Problem.of(
            records,
            new Structure(
                basis,
                Math.max(1, Math.min(PILOT_LAGS, census.longest() / 5)),
                delay == null ? 0 : delay,
                1,
                Initial.UNKNOWN,
                true));
    return find(pilot);
  }

  /** Returns the records with the output missing in some rows. */
  public static Records without(Records records, int[] rows) {
    return rows.length == 0
        ? records
        : records.map(
            experiment -> {
              double[] y = experiment.y();
              Arrays.stream(rows).forEach(row -> y[row] = Double.NaN);
              return Experiment.of(experiment.u(), y);
            });
  }

  /** Returns the rows that are spikes under a problem's structure; none for a pool. */
  static int[] find(Problem problem) {
    Experiment experiment = problem.records().single().orElse(null);
    if (experiment == null || experiment.rows() > OutputError.MAX_ROWS) {
      return new int[0];
    }
    int[] rows =
        IntStream.range(0, experiment.rows()).filter(t -> !Double.isNaN(experiment.y(t))).toArray();
    double[] y = Arrays.stream(rows).mapToDouble(experiment::y).toArray();
    double[] jumps =
        IntStream.range(0, y.length)
            .mapToDouble(
                i ->
                    Math.abs(
                        y[i]
                            - Vectors.median(
                                Arrays.copyOfRange(
                                    y,
                                    Math.max(0, i - NEIGHBOURS),
                                    Math.min(y.length, i + NEIGHBOURS + 1)))))
            .toArray();
    double centre = Vectors.median(y);
    double limit =
        Math.max(
            FAR * Vectors.median(jumps),
            Vectors.median(Arrays.stream(y).map(value -> Math.abs(value - centre)).toArray()));
    if (Arrays.stream(jumps).noneMatch(jump -> jump > limit)) {
      return new int[0];
    }
    try {
      HammersteinModel model = new RobustEstimator().fit(problem).model();
      double[] run = model.simulate(experiment, 0);
      double[] misses =
          Arrays.stream(rows).mapToDouble(t -> Math.abs(experiment.y(t) - run[t])).toArray();
      double far = Math.max(limit / 2, FAR * Vectors.median(misses));
      boolean[] reliable = model.reliableRows(experiment, problem.structure().initial());
      // Where unknown input reaches, only a miss beyond the model's whole range tells against a
      // row.
      double range =
          Arrays.stream(run).max().orElseThrow() - Arrays.stream(run).min().orElseThrow();
      int[] spikes =
          IntStream.range(0, y.length)
              .filter(
                  i ->
                      jumps[i] > limit
                          && misses[i] > (reliable[rows[i]] ? far : Math.max(far, range)))
              .map(i -> rows[i])
              .toArray();
      return spikes.length > MOST * y.length ? new int[0] : spikes;
    } catch (UnidentifiableException reportedByTheFinalFit) {
      return new int[0];
    }
  }
}
