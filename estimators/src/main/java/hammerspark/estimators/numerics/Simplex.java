package hammerspark.estimators.numerics;

import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.MultivariateFunction;
import org.apache.commons.math3.optim.PointValuePair;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;

/**
 * The end of a Nelder-Mead search with the first simplex and the stopping rules of fminsearch.
 *
 * @param point the best vertex
 * @param evaluations the calls of the function
 * @param converged false if the limit on calls ended the search
 */
public record Simplex(double[] point, int evaluations, boolean converged) {
  private static final double TOLERANCE = 1e-4;
  private static final int CALLS_PER_UNKNOWN = 200;

  /** Minimises a function that is infinite where it is not defined. */
  public static Simplex minimise(ToDoubleFunction<double[]> function, double[] start) {
    double[][] vertices = new double[start.length + 1][];
    vertices[0] = start.clone();
    for (int i = 0; i < start.length; i++) {
      vertices[i + 1] = start.clone();
      vertices[i + 1][i] = start[i] == 0 ? 0.00025 : 1.05 * start[i];
    }
    int[] calls = {0};
    MultivariateFunction counted =
        x -> {
          calls[0]++;
          return function.applyAsDouble(x);
        };
    Comparator<PointValuePair> byValue = Comparator.comparing(PointValuePair::getValue);
    NelderMeadSimplex simplex = new NelderMeadSimplex(vertices);
    simplex.build(start);
    simplex.evaluate(counted, byValue);
    while (!collapsed(simplex.getPoints()) && calls[0] < CALLS_PER_UNKNOWN * start.length) {
      simplex.iterate(counted, byValue);
    }
    return new Simplex(simplex.getPoint(0).getPoint(), calls[0], collapsed(simplex.getPoints()));
  }

  private static boolean collapsed(PointValuePair[] vertices) {
    for (PointValuePair vertex : vertices) {
      double[] step = Vectors.plus(vertex.getPointRef(), -1, vertices[0].getPointRef());
      if (!(Math.abs(vertex.getValue() - vertices[0].getValue()) <= TOLERANCE)
          || Math.abs(step[Vectors.peak(step)]) > TOLERANCE) {
        return false;
      }
    }
    return true;
  }
}
