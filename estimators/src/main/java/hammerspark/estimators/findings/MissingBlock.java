package hammerspark.estimators.findings;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Criterion;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.starts.Extension;
import hammerspark.estimators.search.starts.Extensions;
import java.util.Comparator;
import java.util.Optional;

/** A Hammerstein model that one Gauss-Newton step with a further block would clearly better. */
public final class MissingBlock {
  /**
   * The block must bring the squared error below this share, or it is not worth the user's time.
   */
  private static final double SHARE = 0.96;

  private record Promise(Extension extension, double share) {}

  private MissingBlock() {}

  /** Returns the advice on the block that promises most. */
  public static Optional<Finding> of(Space space, Solution hammerstein) {
    Criterion criterion = space.around(hammerstein);
    double bar = criterion.score(hammerstein) - criterion.priceOfPart(0);
    // A response that integrates has a finding of its own.
    return Extensions.ALL.stream()
        .filter(extension -> !extension.equals(Extensions.INTEGRATOR))
        .flatMap(
            extension ->
                extension.near(space, hammerstein).stream()
                    .flatMap(
                        start ->
                            space
                                .refinement()
                                .evaluate(Extension.attempt(hammerstein, start))
                                .stream())
                    .filter(start -> criterion.promise(start) < bar)
                    .map(
                        start ->
                            new Promise(extension, start.forecast() / hammerstein.meanSquare())))
        .filter(promise -> promise.share() < SHARE)
        .min(Comparator.comparingDouble(Promise::share))
        .map(
            promise ->
                Code.STRUCTURE.formatted(
                    "%s would lower the squared error by about %.0f %%; give %s--structure auto",
                    promise.extension().name(),
                    100 * (1 - promise.share()),
                    promise.extension().structure() == Blocks.AUTO
                        ? ""
                        : "--structure " + promise.extension().structure().label() + ", or "));
  }
}
