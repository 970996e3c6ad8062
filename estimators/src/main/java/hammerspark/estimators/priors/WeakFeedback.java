package hammerspark.estimators.priors;

import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Loop;
import hammerspark.estimators.blocks.LoopTerm;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * A loop departs from linear dynamics no more than the record asks for. The weights of each term
 * are shrunk towards zero, with a strength of their own.
 */
public record WeakFeedback() implements Prior {
  /**
   * The widest deviation of a weight. Neighbouring steps overlap, so it is some times the loop's
   * size.
   */
  private static final double WIDEST = 3;

  @Override
  public List<Penalty> on(int input, Chain chain, Block block) {
    if (!(block instanceof Loop loop)) {
      return List.of();
    }
    List<Penalty> penalties = new ArrayList<>();
    int count = loop.parameters().length;
    int first = loop.a().length;
    for (LoopTerm term : loop.terms()) {
      double[] weights = term.weights();
      double[][] slopes = Matrices.zeros(count, weights.length);
      for (int i = 0; i < weights.length; i++) {
        slopes[first + i][i] = 1 / WIDEST;
      }
      penalties.add(new Penalty(Vectors.scaled(1 / WIDEST, weights), slopes, /* adapts= */ true));
      first += term.parameters().length;
    }
    return penalties;
  }
}
