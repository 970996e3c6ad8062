package hammerspark.estimators.selection;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Structure;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What the user has fixed of the structure. An empty value is chosen from the data.
 *
 * @param scaled whether a polynomial basis spans the input's range
 */
public record Wishes(
    @Nullable Integer lags,
    @Nullable Integer delay,
    @Nullable Integer stride,
    String family,
    @Nullable Integer terms,
    boolean scaled,
    Initial initial,
    boolean offset)
    implements Serializable {
  /** Checks what is fixed against the limits of a structure. */
  public Wishes {
    int step = stride == null ? 1 : stride;
    var unused =
        new Structure(
            Basis.of(family, terms == null ? Basis.fewestTerms(family) : terms),
            lags == null ? Math.max(1, step) : lags,
            delay == null ? 0 : delay,
            step,
            initial,
            offset);
  }
}
