package hammerspark.estimators.kernels;

import java.util.List;

/** A family of covariances over the taps, with parameters that may take any real value. */
public interface Kernel {
  /** Returns parameters that cover the family coarsely. The first favours a long response. */
  List<double[]> grid();

  /** Returns the magnitude beyond which a parameter has no further use. */
  double bound();

  KernelFactor factor(double[] parameters, int taps);
}
