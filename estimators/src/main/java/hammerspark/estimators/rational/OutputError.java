package hammerspark.estimators.rational;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.TransferFunction;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.LevenbergMarquardt;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Minimises the squared simulation error of y = B/A f(u) + offset, with an analytic Jacobian.
 *
 * <p>Each run of known inputs has its own initial state, and in a pool its own offset. These enter
 * linearly, so they are solved for and projected out at every step (variable projection), and gaps
 * add no unknowns.
 */
public final class OutputError {
  /** Longer records are fitted on this many leading rows, which bounds the memory and the work. */
  public static final int MAX_ROWS = 1_000_000;

  /** The highest order. Beyond it, polynomials are a poor way to hold poles. */
  public static final int MAX_ORDER = 20;

  private static final int EVALUATIONS = 60;

  /** A step must gain this much of one row's share of the cost. */
  private static final double GAIN = 2e-3;

  private final Structure structure;
  private final Segments segments;
  private final double level;
  private final int[] moving;
  private final double[] fixed;
  private final long rows;
  private final double[] ownUnknowns;
  private final int longest;
  private int evaluations;

  /** Prepares fits that keep the gain of f where a first model has it. */
  public OutputError(Problem problem, HammersteinModel start) {
    longest = problem.records().reduce(Experiment::rows, Math::max);
    structure = problem.structure();
    level = start.offset();
    segments = new Segments(problem.records(), structure, level);
    rows = (long) segments.sum(segment -> new double[][] {{segment.usedRows()}}, 1, 1)[0][0];
    ownUnknowns =
        segments
            .sum(
                segment ->
                    new double[][] {
                      IntStream.rangeClosed(0, MAX_ORDER)
                          .mapToDouble(segment::ownUnknowns)
                          .toArray()
                    },
                1,
                MAX_ORDER + 1)[0];
    fixed = start.c();
    double[][] variance = problem.form().centredTermGram();
    double[] weight = new double[fixed.length];
    Arrays.setAll(weight, a -> fixed[a] * fixed[a] * variance[a][a]);
    moving =
        Arrays.stream(problem.form().factorTerms(problem.form().termGram()).kept())
            .filter(term -> term != Vectors.peak(weight))
            .toArray();
  }

  /** Returns the rows that enter the cost. */
  public long rows() {
    return rows;
  }

  /** Returns the rows of the longest experiment. */
  public int longest() {
    return longest;
  }

  /** Returns the number of unknowns at an order, the initial states included. */
  public long unknowns(int order) {
    return layout(order).size() + (long) ownUnknowns[order];
  }

  private Layout layout(int order) {
    return new Layout(order, moving, fixed, structure.offset() && !segments.ownLevels());
  }

  /**
   * Refines a model, with its linear block replaced, by Levenberg-Marquardt. A step to an unstable
   * A is refused.
   *
   * @return nothing if the start overflows
   */
  public Optional<RationalFit> refine(HammersteinModel start, TransferFunction block) {
    Layout layout = layout(block.order());
    double[] first = layout.pack(block, start.c(), start.offset() - level);
    return LevenbergMarquardt.minimise(
            x -> normalEquations(layout, x), first, GAIN / (double) rows, EVALUATIONS)
        .map(
            optimum -> {
              evaluations += optimum.evaluations();
              double[] x = optimum.point();
              HammersteinModel model =
                  HammersteinModel.of(
                      structure,
                      layout.coefficients(x, fixed),
                      TransferFunction.of(layout.numerator(x), layout.denominator(x)),
                      level + offset(layout, x));
              return new RationalFit(model, layout, optimum, unknowns(block.order()), rows);
            });
  }

  /** A pool's offset is the mean of its segments' own. */
  private double offset(Layout layout, double[] x) {
    return segments.ownLevels()
        ? segments
                .sum(
                    segment ->
                        new double[][] {{Run.of(segment, layout, x).level() * segment.usedRows()}},
                    1,
                    1)[0][0]
            / (double) rows
        : layout.offset(x);
  }

  /** Returns the fit with its statistics and warnings, but no error bars. */
  public Fit describe(RationalFit found) {
    Fit fit =
        Fit.of(found.model())
            .with(Statistic.SAMPLES, (double) rows)
            .with(Statistic.NOISE_VARIANCE, found.noise())
            .with(Statistic.EVALUATIONS, evaluations)
            .with(Statistic.EFFECTIVE_PARAMETERS, 2 * found.order() + 1);
    fit = found.converged() ? fit : fit.withWarning("the prediction-error fit did not converge");
    return longest > MAX_ROWS
        ? fit.withWarning(
            "the transfer function was refined on the first " + MAX_ROWS + " rows only")
        : fit;
  }

  /** Returns the correlation between neighbouring residuals of a fit. */
  public double residualCorrelation(RationalFit found) {
    Layout layout = found.layout();
    double[] x = found.point();
    double[] sums =
        segments
            .sum(segment -> new double[][] {Run.of(segment, layout, x).autocovariance()}, 1, 2)[0];
    return sums[0] > 0 ? sums[1] / sums[0] : 0;
  }

  private Optional<double[][]> normalEquations(Layout layout, double[] x) {
    if (!Vectors.finite(x) || !Filters.stable(layout.denominator(x))) {
      return Optional.empty();
    }
    double[][] total =
        segments.sum(
            segment -> Run.of(segment, layout, x).normalEquations(),
            layout.size() + 1,
            layout.size() + 1);
    return Arrays.stream(total).allMatch(Vectors::finite)
            && total[layout.size()][layout.size()] >= 0
        ? Optional.of(total)
        : Optional.empty();
  }
}
