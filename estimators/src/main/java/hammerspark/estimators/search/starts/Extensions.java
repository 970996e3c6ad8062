package hammerspark.estimators.search.starts;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The blocks that a Hammerstein model may gain. */
public final class Extensions {
  public static final Extension OUTPUT_CURVE = new OutputCurveStart();
  public static final Extension PREFILTER = new PrefilterStart();

  /** All that {@code --structure auto} tries. */
  public static final List<Extension> ALL =
      List.of(
          OUTPUT_CURVE,
          PREFILTER,
          new IntegratorStart(),
          new BacklashStart(),
          new RateLimitStart());

  private Extensions() {}

  /** Returns the one that adds the block with a label. A loop has a search of its own. */
  public static Optional<Extension> named(String label) {
    return Optional.ofNullable(
        Map.<String, Extension>of(
                "integrator",
                new IntegratorStart(),
                "backlash",
                new BacklashStart(),
                "rate-limit",
                new RateLimitStart())
            .get(label));
  }
}
