package hammerspark.estimators.numerics;

/** A function to minimise, with its gradient. */
@FunctionalInterface
public interface Objective {
  /** Returns the value at x, or NaN where there is none, and fills in the gradient. */
  double evaluate(double[] x, double[] gradient);
}
