package hammerspark.estimators.evidence;

import hammerspark.estimators.kernels.Kernel;
import hammerspark.estimators.kernels.KernelFactor;
import hammerspark.estimators.kernels.TunedCorrelated;
import hammerspark.estimators.moments.BilinearForm;
import hammerspark.estimators.moments.SummedGram;
import hammerspark.estimators.moments.TermWeights;
import hammerspark.estimators.numerics.Matrices;
import java.util.Optional;

/**
 * Takes the moments to the coordinates z of a kernel, in which g = L z, and a gradient back again.
 */
interface Reduction {
  /** Returns the fastest one for a kernel. One thread uses it at a time. */
  static Reduction of(BilinearForm form, Kernel kernel) {
    Optional<SummedGram> summed =
        kernel instanceof TunedCorrelated ? form.summed() : Optional.empty();
    int taps = form.moments().taps();
    return summed.isPresent()
        ? new InSteps(summed.get())
        : new ByFactor(form, Matrices.zeros(taps, taps));
  }

  /** Writes L'A(c)L into the leading rows and columns of a padded matrix. */
  void reduce(double[] c, KernelFactor factor, double[][] matrix);

  /**
   * With W = z z' - swept, returns Q[a][b] = trace(G[a][b] L W L'), which lasts until the next
   * call.
   *
   * @param byParameter receives trace(S (I - W)) for each parameter of the kernel
   */
  TermWeights expand(KernelFactor factor, double[] z, double[][] swept, double[] byParameter);

  /**
   * Serves every kernel and every record.
   *
   * @param weights room for the lower half of W
   */
  record ByFactor(BilinearForm form, double[][] weights) implements Reduction {
    @Override
    public void reduce(double[] c, KernelFactor factor, double[][] matrix) {
      form.forTaps(c, matrix);
      factor.reduce(matrix);
      Matrices.complete(matrix);
    }

    @Override
    public TermWeights expand(
        KernelFactor factor, double[] z, double[][] swept, double[] byParameter) {
      for (int j = 0; j < z.length; j++) {
        double[] row = weights[j], inverse = swept[j];
        double share = z[j];
        for (int k = 0; k <= j; k++) {
          row[k] = share * z[k] - inverse[k];
        }
      }
      for (int i = 0; i < byParameter.length; i++) {
        byParameter[i] = factor.slopeTrace(i, weights);
      }
      factor.expand(weights);
      return form.forTerms(weights);
    }
  }

  /** Serves the paper's kernel, whose L is a running sum of its steps, and whose S is diagonal. */
  record InSteps(SummedGram gram) implements Reduction {
    @Override
    public void reduce(double[] c, KernelFactor factor, double[][] matrix) {
      gram.forSteps(c, factor.steps(), matrix);
    }

    @Override
    public TermWeights expand(
        KernelFactor factor, double[] z, double[][] swept, double[] byParameter) {
      double trace = 0;
      for (int k = 0; k < z.length; k++) {
        trace += factor.slopeDiagonal(0, k) * (1 + swept[k][k] - z[k] * z[k]);
      }
      byParameter[0] = trace;
      return gram.forTerms(factor.steps(), z, swept);
    }
  }
}
