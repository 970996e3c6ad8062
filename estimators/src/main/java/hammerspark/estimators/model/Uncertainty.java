package hammerspark.estimators.model;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Taps;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * A Gaussian approximation to the error of a model. The error is a sum of directions, each times
 * its own standard normal number, so a change of scale maps it exactly to first order.
 */
public final class Uncertainty implements Serializable {
  private static final long serialVersionUID = 1;

  private final List<Direction> directions;

  /**
   * One standard deviation along one independent direction.
   *
   * @param g the change in the taps
   * @param c the change in the coefficients
   * @param gain the change in the gain at zero frequency
   */
  public record Direction(double[] g, double[] c, double gain) implements Serializable {}

  private Uncertainty(List<Direction> directions) {
    this.directions = directions;
  }

  /** Returns the uncertainty with these directions, of which there must be at least one. */
  public static Uncertainty of(List<Direction> directions) {
    if (directions.isEmpty()) {
      throw new IllegalArgumentException("an uncertainty needs at least one direction");
    }
    return new Uncertainty(List.copyOf(directions));
  }

  /** Returns the uncertainty after a linear map of the directions. */
  Uncertainty map(UnaryOperator<Direction> change) {
    List<Direction> mapped = new ArrayList<>(directions.size());
    for (Direction direction : directions) {
      mapped.add(change.apply(direction));
    }
    return new Uncertainty(mapped);
  }

  /**
   * Returns the view of an ensemble around a model. Its taps are followed from that one's delay.
   */
  static Uncertainty viewOf(Ensemble ensemble, Structure structure) {
    int lags = structure.lags();
    int terms = structure.basis().terms();
    Function<OutputModel, double[]> parts =
        model -> {
          Chain chain = model.input(0);
          double[] g = chain.dynamics().impulse(structure.delay() + lags);
          return Vectors.concat(
              Vectors.concat(
                  Arrays.copyOfRange(g, structure.delay(), g.length),
                  chain.curve().orElseThrow().in(structure.basis()).c()),
              chain.dynamics().steady(1));
        };
    return new Uncertainty(
        ensemble.directions(parts).stream()
            .map(
                all ->
                    new Direction(
                        Arrays.copyOf(all, lags),
                        Arrays.copyOfRange(all, lags, lags + terms),
                        all[lags + terms]))
            .toList());
  }

  /** Returns the same uncertainty as models near one, whose filter is replaced by its taps. */
  Ensemble around(HammersteinModel model) {
    double[] g = model.g();
    double[] c = model.c();
    OutputModel centre = model.blocks();
    Delay delay = new Delay(model.structure().delay());
    BiFunction<double[], double[], OutputModel> with =
        (taps, coefficients) ->
            centre.withInput(
                0,
                Chain.of(
                    new Curve(model.structure().basis(), coefficients), delay, new Taps(taps)));
    return Ensemble.of(
        with.apply(g, c),
        directions.stream()
            .filter(direction -> Vectors.finite(direction.g()) && Vectors.finite(direction.c()))
            .map(
                direction ->
                    new Ensemble.Step(
                        with.apply(
                            Vectors.plus(g, Ensemble.STEP, direction.g()),
                            Vectors.plus(c, Ensemble.STEP, direction.c())),
                        Ensemble.STEP))
            .toList());
  }

  /** Returns the standard deviation of each tap. */
  public double[] tapDeviations() {
    double[] result = new double[directions.get(0).g().length];
    for (Direction direction : directions) {
      double[] g = direction.g();
      for (int k = 0; k < result.length; k++) {
        result[k] += g[k] * g[k];
      }
    }
    for (int k = 0; k < result.length; k++) {
      result[k] = Math.sqrt(result[k]);
    }
    return result;
  }

  /** Returns the covariance matrix of the coefficients. */
  public double[][] coefficientCovariance() {
    int terms = directions.get(0).c().length;
    double[][] result = Matrices.zeros(terms, terms);
    for (Direction direction : directions) {
      double[] c = direction.c();
      for (int a = 0; a < terms; a++) {
        for (int b = 0; b <= a; b++) {
          result[a][b] += c[a] * c[b];
        }
      }
    }
    Matrices.complete(result);
    return result;
  }

  /** Returns the standard deviation of f at each input, from the coefficients' covariance. */
  public static double[] deviationsOfF(Basis basis, double[][] covariance, double[] inputs) {
    return Arrays.stream(Matrices.transpose(basis.evaluate(inputs)))
        .mapToDouble(functions -> Math.sqrt(Math.max(0, Matrices.quadratic(covariance, functions))))
        .toArray();
  }
}
