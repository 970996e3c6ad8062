package hammerspark.estimators.pipeline;

import hammerspark.estimators.model.Normalisation;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.search.Constraints;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a caller asks of each fit.
 *
 * @param names what messages call the inputs
 * @param order that which {@code nlhw} is told
 */
public record Presentation(
    Normalisation normalisation, List<String> names, @Nullable Integer order) {
  /** Returns a problem with what the user has told the estimators. */
  Problem told(Problem problem, Constraints constraints) {
    Problem plain = problem.withBlocks(constraints.blocks());
    Problem kept =
        constraints.terms() != null || constraints.family() != null
            ? plain.withBasisRequired()
            : plain;
    return order == null ? kept : kept.withOrder(order);
  }
}
