package hammerspark.estimators.pipeline;

import hammerspark.estimators.model.Structure;
import hammerspark.estimators.priors.Stated;
import hammerspark.estimators.search.Constraints;
import java.util.List;
import java.util.Objects;

/**
 * What a caller asks of the search.
 *
 * @param given the structures that the caller of an estimator has set, or none
 * @param screens whether false rows are looked for
 * @param traces whether the fit lists all that was tried
 */
public record Request(
    Constraints constraints,
    List<Structure> given,
    boolean screens,
    boolean traces,
    Stated stated) {
  /** Tells whether the user has said that the plant answers within the row. */
  boolean answersAtOnce() {
    return Objects.equals(constraints.delay(), 0);
  }
}
