package hammerspark.estimators.rational;

import hammerspark.estimators.model.TransferFunction;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Where the unknowns sit in the optimiser's vector: B, then A without its leading one, then the
 * coefficients that may move, then the offset if there is one.
 *
 * @param moving the terms that may move; the others keep their value, which fixes the gain
 * @param fixed the coefficients at the start
 */
record Layout(int order, int[] moving, double[] fixed, boolean hasOffset) implements Serializable {
  int size() {
    return 2 * order + 1 + moving.length + (hasOffset ? 1 : 0);
  }

  double[] pack(TransferFunction block, double[] c, double offset) {
    double[] x = Arrays.copyOf(block.numerator(), size());
    System.arraycopy(block.denominator(), 1, x, order + 1, order);
    for (int i = 0; i < moving.length; i++) {
      x[2 * order + 1 + i] = c[moving[i]];
    }
    if (hasOffset) {
      x[x.length - 1] = offset;
    }
    return x;
  }

  double[] numerator(double[] x) {
    return Arrays.copyOf(x, order + 1);
  }

  double[] denominator(double[] x) {
    double[] a = Arrays.copyOfRange(x, order, 2 * order + 1);
    a[0] = 1;
    return a;
  }

  /** Returns the base with the moving terms taken from x. */
  double[] coefficients(double[] x, double[] base) {
    double[] c = base.clone();
    for (int i = 0; i < moving.length; i++) {
      c[moving[i]] = x[2 * order + 1 + i];
    }
    return c;
  }

  double offset(double[] x) {
    return hasOffset ? x[x.length - 1] : 0;
  }
}
