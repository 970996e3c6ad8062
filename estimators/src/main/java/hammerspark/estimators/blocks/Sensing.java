package hammerspark.estimators.blocks;

import java.util.List;
import java.util.function.Supplier;

/** Internal: what follows the sum of the inputs' chains, as it runs on one record. */
public interface Sensing {
  /** Returns the output, without the offset. It is not a copy. */
  double[] output();

  /**
   * Replaces small changes of the sum by what they do to the output. A change that is shorter than
   * the record goes on with zeros. The old arrays stay as they are.
   *
   * @param arrays of the record's length, where results may go
   */
  void pass(List<double[]> changes, Supplier<double[]> arrays);

  /** Returns the derivatives of the output by the parameters of the blocks after the sum. */
  List<double[]> byParameter(Supplier<double[]> arrays);
}
