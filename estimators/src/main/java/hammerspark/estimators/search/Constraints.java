package hammerspark.estimators.search;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.moments.RecordSummary;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What the user has fixed. An empty value is chosen from the data.
 *
 * @param paper whether polynomials take u unscaled and no row is screened, as in the paper
 * @param noise whether a noise model may be fitted
 */
public record Constraints(
    @Nullable Integer lags,
    @Nullable Integer delay,
    @Nullable Integer stride,
    @Nullable String family,
    @Nullable Integer terms,
    boolean paper,
    Initial initial,
    boolean offset,
    Blocks blocks,
    boolean noise)
    implements Serializable {
  /** The family of the first models, where the search is free to take splines too. */
  private static final String FIRST_FAMILY = "legendre";

  /** Checks what is fixed against the limits of a structure. */
  public Constraints {
    String named = family == null ? FIRST_FAMILY : family;
    int step = stride == null ? 1 : stride;
    var unused =
        new Structure(
            Basis.of(named, terms == null ? Basis.fewestTerms(named) : terms),
            lags == null ? Math.max(1, step) : lags,
            delay == null ? 0 : delay,
            step,
            initial,
            offset);
  }

  public Constraints withTiming(
      @Nullable Integer otherLags, @Nullable Integer otherDelay, @Nullable Integer otherStride) {
    return new Constraints(
        otherLags, otherDelay, otherStride, family, terms, paper, initial, offset, blocks, noise);
  }

  public Constraints withBasis(@Nullable String otherFamily, @Nullable Integer otherTerms) {
    return new Constraints(
        lags, delay, stride, otherFamily, otherTerms, paper, initial, offset, blocks, noise);
  }

  public Constraints withLevels(Initial otherInitial, boolean otherOffset) {
    return new Constraints(
        lags, delay, stride, family, terms, paper, otherInitial, otherOffset, blocks, noise);
  }

  public Constraints withModel(Blocks otherBlocks, boolean otherNoise) {
    return new Constraints(
        lags, delay, stride, family, terms, paper, initial, offset, otherBlocks, otherNoise);
  }

  /** Returns the family that was given, or else the one that a search starts with. */
  public String firstFamily() {
    return family == null ? FIRST_FAMILY : family;
  }

  /** Tells whether the bases are left to the search. */
  public boolean curvesAreFree() {
    return terms == null && family == null && blocks != Blocks.WIENER;
  }

  /** Tells whether lags, delay and terms are all given. */
  public boolean complete() {
    return lags != null && delay != null && terms != null;
  }

  /**
   * Tells whether the user has asked for a curve at the output, which can follow a sensor's limit.
   */
  public boolean asksForOutputCurve() {
    return blocks == Blocks.WIENER || blocks == Blocks.HAMMERSTEIN_WIENER;
  }

  /**
   * Returns a basis of the family for an input. One with few levels fixes no more terms than that.
   */
  public Basis basis(int wanted, RecordSummary.Range range) {
    Basis basis = Basis.of(firstFamily(), Math.max(wanted, Basis.fewestTerms(firstFamily())));
    boolean scaled = !paper || basis.local();
    int levels = Math.max(2, range.levels().size());
    if (levels < basis.terms()) {
      basis = Basis.of(basis.local() ? FIRST_FAMILY : firstFamily(), levels);
    }
    return scaled ? range.spannedBy(basis) : basis;
  }
}
