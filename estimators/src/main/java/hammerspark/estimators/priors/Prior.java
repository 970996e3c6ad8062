package hammerspark.estimators.priors;

import hammerspark.estimators.blocks.Block;
import java.io.Serializable;
import java.util.Optional;

/** A belief about the parameters of blocks. A fit adds its penalties to the squared errors. */
public interface Prior extends Serializable {
  /** The place that stands for the chain after the sum. */
  int OUTPUT = -1;

  /** Returns the penalty on a block in the chain of some input, if the belief concerns it. */
  Optional<Penalty> on(int input, Block block);
}
