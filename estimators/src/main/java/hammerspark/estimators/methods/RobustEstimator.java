package hammerspark.estimators.methods;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.moments.Moments;
import hammerspark.estimators.moments.Problem;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Internal: KOP under Student-t noise, by expectation-maximisation over the rows' weights. */
public final class RobustEstimator implements Estimator {
  private static final int PASSES = 12;

  /** The passes end once no weight moves by more than this. */
  private static final double SETTLED = 0.05;

  /** A row is distrusted beyond this many standard deviations of the noise's normal core. */
  private static final double DISTRUST = 4;

  /** Graded weights cost rows times unknowns squared. Past this, rows are kept or left out. */
  private static final double GRADED_WORK = 2e9;

  @Override
  public String name() {
    return "kop-robust";
  }

  @Override
  public boolean pools() {
    return false;
  }

  @Override
  public Fit fit(Problem problem) {
    Experiment experiment = problem.experiment();
    Moments moments = problem.moments();
    boolean graded =
        (double) moments.count() * Math.pow(moments.taps() * moments.terms(), 2) <= GRADED_WORK;
    Fit fit = KernelEstimator.KOP.fit(problem);
    int[] rows = usedRows(fit.model(), experiment);
    double[] weights = new double[experiment.rows()];
    Arrays.fill(weights, 1);
    double evaluations = 0;
    for (int pass = 0; ; pass++) {
      evaluations += fit.get(Statistic.EVALUATIONS).orElse(0);
      double[] squares = squaredResiduals(fit.model(), experiment, rows);
      StudentNoise noise = StudentNoise.of(squares);
      double core = StudentNoise.normalVariance(squares);
      double limit = DISTRUST * DISTRUST * core;
      double moved = 0;
      for (int i = 0; i < rows.length; i++) {
        double weight = graded ? noise.weight(squares[i]) : squares[i] > limit ? 0 : 1;
        double change = Math.abs(weight - weights[rows[i]]);
        moved = graded ? Math.max(moved, change) : moved + change * 100 / rows.length;
        weights[rows[i]] = weight;
      }
      if (moved < SETTLED || pass == PASSES) {
        Fit result =
            fit.with(
                    Statistic.DISTRUSTED_ROWS,
                    (double) Arrays.stream(squares).filter(square -> square > limit).count())
                .with(Statistic.NOISE_VARIANCE, core)
                .with(Statistic.EVALUATIONS, evaluations);
        return moved < SETTLED
            ? result
            : result.withWarning("the weights of the rows did not converge");
      }
      Problem weighted = problem.weighted(weights);
      fit = KernelEstimator.KOP.fit(weighted, weighted.form(), graded ? noise.inflation() : 1);
    }
  }

  /** Tells whether a model's residuals have tails that make reweighting worth its cost. */
  public static boolean heavyTailed(HammersteinModel model, Experiment experiment) {
    return StudentNoise.of(squaredResiduals(model, experiment, usedRows(model, experiment)))
            .freedom()
        <= 5;
  }

  private static int[] usedRows(HammersteinModel model, Experiment experiment) {
    boolean[] reliable = model.reliableRows(experiment, model.structure().initial());
    return IntStream.range(0, reliable.length)
        .filter(t -> reliable[t] && !Double.isNaN(experiment.y(t)))
        .toArray();
  }

  private static double[] squaredResiduals(
      HammersteinModel model, Experiment experiment, int[] rows) {
    double[] run = model.simulate(experiment, 0);
    return Arrays.stream(rows)
        .mapToDouble(t -> (experiment.y(t) - run[t]) * (experiment.y(t) - run[t]))
        .toArray();
  }
}
