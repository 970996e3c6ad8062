package hammerspark.estimators.numerics;

import java.util.Arrays;

/** The loops in the shapes that the JIT compiler vectorises by itself. */
class PlainLoops implements Loops {
  @Override
  public double dot(double[] x, int xFrom, double[] y, int yFrom, int length) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i + 3 < length; i += 4) {
      first += x[xFrom + i] * y[yFrom + i];
      second += x[xFrom + i + 1] * y[yFrom + i + 1];
      third += x[xFrom + i + 2] * y[yFrom + i + 2];
      fourth += x[xFrom + i + 3] * y[yFrom + i + 3];
    }
    for (; i < length; i++) {
      first += x[xFrom + i] * y[yFrom + i];
    }
    return (first + second) + (third + fourth);
  }

  @Override
  public void addScaled(double scale, double[] x, int xFrom, double[] y, int yFrom, int length) {
    for (int i = 0; i < length; i++) {
      y[yFrom + i] += scale * x[xFrom + i];
    }
  }

  @Override
  public double[][] correlate(double[][] fixed, int from, double[] sliding, int length, int width) {
    double[][] result = new double[fixed.length][width];
    // The compiler vectorises only arrays that share an index, hence the copied windows.
    double[][] windows = new double[4][width];
    int t = 0;
    for (; t + 3 < length; t += 4) {
      for (int k = 0; k < 4; k++) {
        System.arraycopy(sliding, t + k, windows[k], 0, width);
      }
      for (int a = 0; a < fixed.length; a++) {
        addFour(fixed[a], from + t, windows, 0, result[a]);
      }
    }
    for (; t < length; t++) {
      for (int a = 0; a < fixed.length; a++) {
        addScaled(fixed[a][from + t], sliding, t, result[a], 0, width);
      }
    }
    return result;
  }

  @Override
  public void combine(double[][] rows, double[] weights, double[] out) {
    Arrays.fill(out, 0);
    int k = 0;
    for (; k + 3 < rows.length; k += 4) {
      addFour(weights, k, rows, k, out);
    }
    for (; k < rows.length; k++) {
      addRow(weights[k], rows[k], out);
    }
  }

  /** Two pivots go in each pass, which halves the traffic through the matrix. */
  @Override
  public final double sweep(double[][] matrix, int pivots) {
    double logDeterminant = 0;
    double product = 1;
    double[] none = new double[matrix[0].length];
    for (int k = 0; k < pivots; k += 2) {
      int last = Math.min(k + 1, pivots - 1);
      double[] first = matrix[k];
      double[] second = last > k ? matrix[last] : none;
      double firstPivot = first[k];
      double link = last > k ? first[last] / firstPivot : 0;
      addScaled(-link, first, 0, second, 0, second.length);
      double secondPivot = last > k ? second[last] : 1;
      if (!(firstPivot > 0 && secondPivot > 0)) {
        return Double.NaN;
      }
      // One logarithm serves many pivots.
      product *= firstPivot * secondPivot;
      if (product > 1e100 || product < 1e-100) {
        logDeterminant += Math.log(product);
        product = 1;
      }
      double firstInverse = 1 / firstPivot;
      double secondInverse = 1 / secondPivot;
      eliminate(matrix, first, firstInverse, second, secondInverse);
      for (int i = 0; i < matrix.length; i++) {
        second[i] *= secondInverse;
        first[i] = first[i] * firstInverse - link * second[i];
      }
      for (int i = 0; i < matrix.length; i++) {
        matrix[i][last] = second[i];
        matrix[i][k] = first[i];
      }
      second[last] = -secondInverse;
      second[k] = link * secondInverse;
      first[last] = second[k];
      first[k] = -firstInverse - link * link * secondInverse;
    }
    return logDeterminant + Math.log(product);
  }

  /** Subtracts first[i] firstInverse first, and the like of second, from each other row i. */
  void eliminate(
      double[][] matrix,
      double[] first,
      double firstInverse,
      double[] second,
      double secondInverse) {
    for (int i = 0; i < matrix.length; i++) {
      double[] row = matrix[i];
      if (row != first && row != second) {
        double x = first[i] * firstInverse;
        double y = second[i] * secondInverse;
        for (int j = 0; j < row.length; j++) {
          row[j] -= x * first[j] + y * second[j];
        }
      }
    }
  }

  private static void addRow(double scale, double[] row, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] += scale * row[i];
    }
  }

  private static void addFour(
      double[] weights, int weightAt, double[][] rows, int rowAt, double[] out) {
    double w0 = weights[weightAt];
    double w1 = weights[weightAt + 1];
    double w2 = weights[weightAt + 2];
    double w3 = weights[weightAt + 3];
    double[] r0 = rows[rowAt];
    double[] r1 = rows[rowAt + 1];
    double[] r2 = rows[rowAt + 2];
    double[] r3 = rows[rowAt + 3];
    for (int i = 0; i < out.length; i++) {
      out[i] += w0 * r0[i] + w1 * r1[i] + w2 * r2[i] + w3 * r3[i];
    }
  }
}
