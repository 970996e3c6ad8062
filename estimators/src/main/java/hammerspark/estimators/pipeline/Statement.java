package hammerspark.estimators.pipeline;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.posterior.Posterior;
import hammerspark.estimators.priors.Stated;
import hammerspark.estimators.search.Criterion;
import hammerspark.estimators.search.Shape;
import hammerspark.estimators.search.strategy.Refined;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A choice after the user's statements have been held against it.
 *
 * @param contradiction the finding, if the record clearly prefers a model that they rule out
 */
record Statement(Choice choice, Stated stated, Optional<Finding> contradiction) {
  /**
   * Takes the best model of the stated form, if there is one. The free choice stays as its rival.
   */
  static Statement of(Choice free, Stated stated) {
    if (stated.admits(free.chosen().model())) {
      return new Statement(free, stated, Optional.empty());
    }
    Optional<Refined> bound = free.candidates().stated(stated, free.chosen());
    Criterion criterion = free.candidates().criterion();
    Finding finding =
        Code.CONTRADICTED.formatted(
            "the record contradicts what was stated of its process, signs, curves, dead time or"
                + " blocks: left to itself it gives %s; check the statement, and compare with a fit"
                + " without it",
            Shape.of(free.chosen().solution()));
    return bound
        .map(
            found ->
                new Statement(
                    new Choice(
                        free.screened(),
                        free.candidates().with(found),
                        found,
                        free.tried(),
                        free.upset(),
                        free.disobeyed(),
                        /* quiet= */ false),
                    stated,
                    Optional.of(finding)
                        .filter(
                            unused ->
                                criterion.behind(found.solution(), free.chosen().coloured())
                                    > Criterion.HOPELESS)))
        .orElseGet(() -> new Statement(free, stated, Optional.of(finding)));
  }

  /** Drops the rivals that the statements rule out, unless the record contradicts those. */
  Posterior among(Posterior all) {
    return contradiction.isPresent()
        ? all
        : new Posterior(
            Stream.concat(
                    all.rivals().stream().limit(1),
                    all.rivals().stream()
                        .skip(1)
                        .filter(rival -> stated.admits(rival.models().centre())))
                .toList());
  }
}
