package hammerspark.estimators.search.starts;

import java.util.List;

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
}
