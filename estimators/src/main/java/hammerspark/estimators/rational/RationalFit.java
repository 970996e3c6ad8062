package hammerspark.estimators.rational;

import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.Uncertainty;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.LevenbergMarquardt;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A minimum of the output error at one order. */
public final class RationalFit {
  private final HammersteinModel model;
  private final Layout layout;
  private final LevenbergMarquardt.Optimum optimum;
  private final long unknowns;
  private final double noise;

  RationalFit(
      HammersteinModel model,
      Layout layout,
      LevenbergMarquardt.Optimum optimum,
      long unknowns,
      long rows) {
    this.unknowns = unknowns;
    this.model = model;
    this.layout = layout;
    this.optimum = optimum;
    noise = optimum.cost() / (double) Math.max(1, rows - unknowns);
  }

  public HammersteinModel model() {
    return model;
  }

  public int order() {
    return layout.order();
  }

  /** Returns the sum of squared residuals. */
  public double cost() {
    return optimum.cost();
  }

  /** Returns the number of unknowns, the initial states included. */
  public long unknowns() {
    return unknowns;
  }

  double noise() {
    return noise;
  }

  boolean converged() {
    return optimum.converged();
  }

  Layout layout() {
    return layout;
  }

  double[] point() {
    return optimum.point();
  }

  /** Returns the directions of the covariance noise inv(J'J), times a weight. */
  public List<Uncertainty.Direction> directions(double weight) {
    double[] a = model.linearBlock().denominator();
    double[] g = model.g();
    List<Uncertainty.Direction> directions = new ArrayList<>();
    for (double[] axis : Cholesky.of(Arrays.copyOf(optimum.gram(), layout.size())).inverseRoot()) {
      double[] step = Vectors.scaled(Math.sqrt(weight * noise), axis);
      double[] zeros = layout.numerator(step);
      double[] poles = layout.denominator(step);
      poles[0] = 0;
      // d(B / A) = (dB - dA B / A) / A
      double[] taps =
          Filters.divide(
              Vectors.plus(Arrays.copyOf(zeros, g.length), -1, Filters.convolve(poles, 0, g)), a);
      double gain =
          (Vectors.sum(zeros) - Vectors.sum(poles) * model.linearBlock().gain()) / Vectors.sum(a);
      directions.add(
          new Uncertainty.Direction(
              taps, layout.coefficients(step, new double[layout.fixed().length]), gain));
    }
    return directions;
  }

  /** Returns the step from another model to this one, times the root of a weight. */
  public Uncertainty.Direction stepFrom(HammersteinModel other, double weight) {
    double root = Math.sqrt(weight);
    return new Uncertainty.Direction(
        Vectors.scaled(root, Vectors.plus(model.g(), -1, other.g())),
        Vectors.scaled(root, Vectors.plus(model.c(), -1, other.c())),
        root * (model.linearBlock().gain() - other.linearBlock().gain()));
  }
}
