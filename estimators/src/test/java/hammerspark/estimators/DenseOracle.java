package hammerspark.estimators;

import hammerspark.estimators.model.Experiment;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** The paper's formulas with their N x N matrices. It shares no code with the product. */
public final class DenseOracle {
  private final RealMatrix phi;
  private final RealVector y;
  private final int lags;
  private final int terms;

  /** Takes a record at rest, with one row of delay. */
  public DenseOracle(Experiment experiment, int lags, int terms) {
    this.lags = lags;
    this.terms = terms;
    int samples = experiment.rows() - 1;
    y = MatrixUtils.createRealVector(Arrays.copyOfRange(experiment.y(), 1, samples + 1));
    phi = MatrixUtils.createRealMatrix(samples, lags * terms);
    for (int t = 0; t < samples; t++) {
      for (int k = 0; k < lags && k <= t; k++) {
        for (int i = 0; i < terms; i++) {
          phi.setEntry(t, k * terms + i, legendre(i, experiment.u(t - k)));
        }
      }
    }
  }

  private static double legendre(int degree, double x) {
    return switch (degree) {
      case 0 -> 1;
      case 1 -> x;
      case 2 -> (3 * x * x - 1) / 2;
      case 3 -> (5 * x * x * x - 3 * x) / 2;
      default -> (35 * Math.pow(x, 4) - 30 * x * x + 3) / 8;
    };
  }

  /** Returns K for the kernel tc, dc or ss. */
  public RealMatrix kernel(String name, double beta, double rho) {
    RealMatrix kernel = MatrixUtils.createRealMatrix(lags, lags);
    for (int i = 1; i <= lags; i++) {
      for (int j = 1; j <= lags; j++) {
        int later = Math.max(i, j);
        kernel.setEntry(
            i - 1,
            j - 1,
            switch (name) {
              case "tc" -> Math.pow(beta, later);
              case "dc" -> Math.pow(beta, (i + j) / 2.0) * Math.pow(rho, Math.abs(i - j));
              default -> Math.pow(beta, i + j + later) / 2 - Math.pow(beta, 3 * later) / 6;
            });
      }
    }
    return kernel;
  }

  public RealMatrix phi() {
    return phi;
  }

  public RealVector y() {
    return y;
  }

  /** Returns H = K (x) c c'. */
  public RealMatrix prior(RealMatrix kernel, double[] c) {
    RealMatrix prior = MatrixUtils.createRealMatrix(lags * terms, lags * terms);
    for (int i = 0; i < lags * terms; i++) {
      for (int j = 0; j < lags * terms; j++) {
        prior.setEntry(i, j, kernel.getEntry(i / terms, j / terms) * c[i % terms] * c[j % terms]);
      }
    }
    return prior;
  }

  /** Returns W, the Toeplitz matrix of f(u). */
  public RealMatrix toeplitz(double[] c) {
    double[] f = phi.getSubMatrix(0, y.getDimension() - 1, 0, terms - 1).operate(c);
    RealMatrix w = MatrixUtils.createRealMatrix(f.length, lags);
    for (int t = 0; t < f.length; t++) {
      for (int k = 0; k < lags && k <= t; k++) {
        w.setEntry(t, k, f[t - k]);
      }
    }
    return w;
  }

  private CholeskyDecomposition covariance(RealMatrix kernel, double[] c, double noise) {
    RealMatrix sigma =
        phi.multiply(prior(kernel, c))
            .multiply(phi.transpose())
            .add(MatrixUtils.createRealIdentityMatrix(y.getDimension()).scalarMultiply(noise));
    return new CholeskyDecomposition(sigma.add(sigma.transpose()).scalarMultiply(0.5), 1e-12, 0);
  }

  public double objective(RealMatrix kernel, double[] c, double noise) {
    CholeskyDecomposition factor = covariance(kernel, c, noise);
    return y.dotProduct(factor.getSolver().solve(y))
        + IntStream.range(0, y.getDimension())
            .mapToDouble(t -> 2 * Math.log(factor.getL().getEntry(t, t)))
            .sum();
  }

  public double[] theta(RealMatrix kernel, double[] c, double noise) {
    return prior(kernel, c)
        .operate(phi.preMultiply(covariance(kernel, c, noise).getSolver().solve(y)))
        .toArray();
  }
}
