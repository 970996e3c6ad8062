package hammerspark.estimators.kernels;

import java.util.List;
import java.util.stream.DoubleStream;

/** K[i][j] = beta^((i + j) / 2) rho^|i - j|. Its parameters are logit beta and atanh rho. */
public final class DiagonalCorrelated implements Kernel {
  private static final List<double[]> GRID =
      new TunedCorrelated()
          .grid().stream()
              .flatMap(
                  decay ->
                      DoubleStream.of(1.5, -0.7, 0.3, 2.5)
                          .mapToObj(rho -> new double[] {decay[0], rho}))
              .toList();

  @Override
  public List<double[]> grid() {
    return GRID;
  }

  @Override
  public double bound() {
    return 9;
  }

  @Override
  public KernelFactor factor(double[] parameters, int taps) {
    double beta = Decay.logistic(parameters[0]);
    double rho = Math.tanh(parameters[1]);
    return new MarkovFactor(
        beta,
        rho,
        taps,
        List.of(
            new MarkovFactor.Slope(1 - beta, 0, -rho * (1 - beta) / 2),
            new MarkovFactor.Slope(0, -2 * rho, 1 - rho * rho)));
  }
}
