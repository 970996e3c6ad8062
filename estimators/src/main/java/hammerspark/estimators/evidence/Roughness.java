package hammerspark.estimators.evidence;

import hammerspark.estimators.moments.BilinearForm;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A prior on the shape of f: the penalty strength c'Rc / c'Vc, where c'Rc adds up the squared
 * second differences of the coefficients and c'Vc is the variance of f over the input. The ratio
 * leaves the length of c alone, which belongs to the kernel.
 *
 * @param differences R
 * @param variance V
 */
public record Roughness(double[][] differences, double[][] variance, double strength) {
  /** Returns the prior for the splines of a form. A strength of zero is no prior. */
  public static Roughness of(BilinearForm form, double strength) {
    int terms = form.moments().terms();
    double[][] differences = Matrices.zeros(terms, terms);
    int[] stencil = {1, -2, 1};
    for (int first = 0; strength > 0 && first + 2 < terms; first++) {
      for (int i = 0; i < 9; i++) {
        differences[first + i / 3][first + i % 3] += stencil[i / 3] * stencil[i % 3];
      }
    }
    double entries = (double) form.moments().taps() * form.moments().count();
    double[][] variance = form.centredTermGram();
    Arrays.setAll(variance, a -> Vectors.scaled(1 / entries, variance[a]));
    return new Roughness(differences, variance, strength);
  }

  public Roughness withStrength(double other) {
    return new Roughness(differences, variance, other);
  }

  /** Returns the penalty, and adds its gradient to the one given. */
  double penalty(double[] c, double[] gradient) {
    if (strength == 0) {
      return 0;
    }
    double size = Matrices.quadratic(variance, c);
    double penalty = strength * Matrices.quadratic(differences, c) / size;
    Vectors.addTo(gradient, 2 * strength / size, Matrices.times(differences, c));
    Vectors.addTo(gradient, -2 * penalty / size, Matrices.times(variance, c));
    return penalty;
  }

  /** Returns a matrix plus half the leading part of the penalty's Hessian. */
  double[][] stiffen(double[][] matrix, double[] c) {
    return strength == 0
        ? matrix
        : Matrices.plus(matrix, strength / Matrices.quadratic(variance, c), differences);
  }

  /** Returns a Gram matrix of the terms in which the prior holds up splines that see no input. */
  double[][] support(double[][] termGram) {
    if (strength == 0) {
      return termGram;
    }
    double trace = IntStream.range(0, termGram.length).mapToDouble(a -> termGram[a][a]).sum();
    return Matrices.plus(termGram, 1e-2 * trace / termGram.length, differences);
  }
}
