package hammerspark.estimators.findings;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.search.Criterion;
import java.util.List;

/** A model with nearly as many unknowns as there are rows. */
final class TooFewRows implements Check {

  @Override
  public List<Finding> of(Subject subject) {
    OutputModel model = subject.fit().blocks();
    int unknowns = model.output().parameters().length;
    for (int input : model.active()) {
      Chain chain = model.input(input);
      int taps = chain.taps();
      unknowns += chain.parameters().length - taps + taps / subject.fit().extent().stride();
    }
    long rows =
        (long) subject.fit().get(Statistic.SAMPLES).orElse((double) subject.summary().outputs());
    return rows < (long) Criterion.ROWS_FOR_EACH * unknowns
        ? List.of(
            Code.TOO_FEW_ROWS.formatted(
                "too few rows for a reliable model: %d for %d unknowns", rows, unknowns))
        : List.of();
  }
}
