package hammerspark.estimators.rational;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.TransferFunction;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.LevenbergMarquardt;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.rational.Segment.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Minimises the squared simulation error of y = B/A f(u) + offset, with an analytic Jacobian.
 *
 * <p>Each run of known inputs has its own initial state. The state enters linearly, so it is solved
 * for and projected out at every step (variable projection), and gaps add no unknowns.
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
  private final List<Segment> segments;
  private final double level;
  private final int[] moving;
  private final double[] fixed;
  private final int rows;
  private final boolean shortened;
  private int evaluations;

  /** Prepares fits that keep the gain of f where a first model has it. */
  public OutputError(Problem problem, HammersteinModel start) {
    Experiment whole = problem.experiment();
    shortened = whole.rows() > MAX_ROWS;
    structure = problem.structure();
    level = start.offset();
    segments = Segment.of(whole.slice(0, Math.min(whole.rows(), MAX_ROWS)), structure, level);
    rows = segments.stream().mapToInt(Segment::usedRows).sum();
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
  public int rows() {
    return rows;
  }

  /** Returns the number of unknowns at an order, the initial states included. */
  public int unknowns(int order) {
    return layout(order).size()
        + segments.stream()
            .mapToInt(segment -> segment.atRest() ? 0 : Math.min(order, segment.usedRows()))
            .sum();
  }

  private Layout layout(int order) {
    return new Layout(order, moving, fixed, structure.offset());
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
            x -> normalEquations(layout, x), first, GAIN / rows, EVALUATIONS)
        .map(
            optimum -> {
              evaluations += optimum.evaluations();
              double[] x = optimum.point();
              HammersteinModel model =
                  HammersteinModel.of(
                      structure,
                      layout.coefficients(x, fixed),
                      TransferFunction.of(layout.numerator(x), layout.denominator(x)),
                      level + layout.offset(x));
              return new RationalFit(model, layout, optimum, unknowns(block.order()), rows);
            });
  }

  /** Returns the fit with its statistics and warnings, but no error bars. */
  public Fit describe(RationalFit found) {
    Fit fit =
        Fit.of(found.model())
            .with(Statistic.SAMPLES, rows)
            .with(Statistic.NOISE_VARIANCE, found.noise())
            .with(Statistic.EVALUATIONS, evaluations)
            .with(Statistic.EFFECTIVE_PARAMETERS, 2 * found.order() + 1);
    fit = found.converged() ? fit : fit.withWarning("the prediction-error fit did not converge");
    return shortened
        ? fit.withWarning(
            "the transfer function was refined on the first " + MAX_ROWS + " rows only")
        : fit;
  }

  /** Returns the correlation between neighbouring residuals of a fit. */
  public double residualCorrelation(RationalFit found) {
    double lagged = 0;
    double energy = 0;
    for (Segment segment : segments) {
      double[] residual = run(segment, found.layout(), found.point()).residual();
      segment.missing().stream().forEach(t -> residual[t] = 0);
      lagged += Loops.BEST.dot(residual, 0, residual, 1, residual.length - 1);
      energy += Vectors.dot(residual, residual);
    }
    return energy > 0 ? lagged / energy : 0;
  }

  /** The inner signal is f(u) / A, and the response is B times that plus the free response. */
  private record Run(double[] inner, double[] response, double[] residual, List<Column> modes) {}

  private static Run run(Segment segment, Layout layout, double[] x) {
    double[] a = layout.denominator(x);
    double[] inner =
        Filters.divide(
            Matrices.transposeTimes(segment.signals(), layout.coefficients(x, layout.fixed())), a);
    double[] response = Filters.convolve(layout.numerator(x), 0, inner);
    double[] residual = Vectors.plus(segment.outputs(), -1, response);
    double offset = layout.offset(x);
    for (int t = 0; t < residual.length; t++) {
      residual[t] -= offset;
    }
    List<Column> modes = new ArrayList<>();
    if (!segment.atRest()) {
      double[] impulse = Filters.impulse(new double[] {1}, a, residual.length);
      IntStream.range(0, layout.order()).forEach(delay -> modes.add(new Column(impulse, delay)));
      double[][] gram =
          segment.gram(Stream.concat(modes.stream(), Stream.of(new Column(residual, 0))).toList());
      double[] state = Cholesky.of(Arrays.copyOf(gram, modes.size())).solve(gram[modes.size()]);
      double[] free = Filters.convolve(state, 0, impulse);
      Vectors.addTo(response, 1, free);
      Vectors.addTo(residual, -1, free);
    }
    return new Run(inner, response, residual, modes);
  }

  private Optional<double[][]> normalEquations(Layout layout, double[] x) {
    if (!Vectors.finite(x) || !Filters.stable(layout.denominator(x))) {
      return Optional.empty();
    }
    double[][] total = Matrices.zeros(layout.size() + 1, layout.size() + 1);
    for (Segment segment : segments) {
      Run run = run(segment, layout, x);
      addWithoutState(segment.gram(jacobian(segment, layout, x, run)), run.modes().size(), total);
    }
    return Arrays.stream(total).allMatch(Vectors::finite)
            && total[layout.size()][layout.size()] >= 0
        ? Optional.of(total)
        : Optional.empty();
  }

  /** The derivatives are delays of f(u) / A for B, of -response / A for A, and B/A F for c. */
  private static List<Column> jacobian(Segment segment, Layout layout, double[] x, Run run) {
    double[] a = layout.denominator(x);
    List<Column> columns = new ArrayList<>(run.modes());
    double[] feedback = Filters.divide(Vectors.scaled(-1, run.response()), a);
    IntStream.rangeClosed(0, layout.order())
        .forEach(delay -> columns.add(new Column(run.inner(), delay)));
    IntStream.rangeClosed(1, layout.order())
        .forEach(delay -> columns.add(new Column(feedback, delay)));
    for (int term : layout.moving()) {
      columns.add(new Column(Filters.apply(layout.numerator(x), a, segment.signals()[term]), 0));
    }
    if (layout.hasOffset()) {
      double[] ones = new double[feedback.length];
      Arrays.fill(ones, 1);
      columns.add(new Column(ones, 0));
    }
    columns.add(new Column(run.residual(), 0));
    return columns;
  }

  /** Adds the Schur complement of the leading block, which belongs to the state. */
  private static void addWithoutState(double[][] gram, int states, double[][] total) {
    Cholesky state = Cholesky.of(Arrays.copyOf(gram, states));
    double[][] explained = new double[total.length][];
    Arrays.setAll(explained, i -> state.forward(gram[states + i]));
    for (int i = 0; i < total.length; i++) {
      for (int j = 0; j < total.length; j++) {
        total[i][j] += gram[states + i][states + j] - Vectors.dot(explained[i], explained[j]);
      }
    }
  }
}
