package hammerspark.estimators.kernels;

import java.util.List;
import java.util.stream.DoubleStream;

/** The paper's first-order stable spline: K[i][j] = beta^max(i, j). Its parameter is logit beta. */
public final class TunedCorrelated implements Kernel {
  private static final List<double[]> GRID =
      DoubleStream.of(2.5, -1, 0, 0.8, 1.6, 3.5, 4.5)
          .mapToObj(logit -> new double[] {logit})
          .toList();

  @Override
  public List<double[]> grid() {
    return GRID;
  }

  @Override
  public double bound() {
    return 12;
  }

  @Override
  public KernelFactor factor(double[] parameters, int taps) {
    double beta = Decay.logistic(parameters[0]);
    return new MarkovFactor(
        beta, Math.sqrt(beta), taps, List.of(new MarkovFactor.Slope(1 - beta, -beta, 0)));
  }
}
