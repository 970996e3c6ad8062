package hammerspark.estimators.priors;

import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import java.io.Serializable;
import java.util.List;

/** A belief about the parameters of blocks. A fit adds its penalties to the squared errors. */
public interface Prior extends Serializable {
  /** The place that stands for the chain after the sum. */
  int OUTPUT = -1;

  /**
   * Returns the penalties on a block in the chain of some input. There are none unless the belief
   * concerns it.
   */
  List<Penalty> on(int input, Chain chain, Block block);
}
