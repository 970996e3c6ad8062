package hammerspark.estimators.pipeline;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.search.Candidate;
import java.util.Optional;
import java.util.function.Function;

/**
 * A candidate from an estimator that does not search.
 *
 * @param fitter makes that estimator's fit to any rows of the records
 */
record Tapped(String name, Fit fit, Function<Records, Fit> fitter) implements Candidate {
  @Override
  public boolean ignoresColour() {
    return false;
  }

  @Override
  public OutputModel model() {
    return fit.blocks();
  }

  @Override
  public Optional<OutputModel> refitted(Sample rows) {
    try {
      return Optional.of(fitter.apply(rows.records()).blocks());
    } catch (RuntimeException refused) {
      // An estimator of the user's may not take missing outputs. That costs the score, and not the
      // model.
      return Optional.empty();
    }
  }
}
