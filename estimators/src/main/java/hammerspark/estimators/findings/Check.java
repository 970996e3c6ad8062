package hammerspark.estimators.findings;

import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.moments.RecordSummary;
import hammerspark.estimators.moments.Sample;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks for one kind of fault in a fit or in its records. */
@FunctionalInterface
public interface Check {
  /** The checks that every fit gets, in the order of their messages. */
  List<Check> ALL =
      List.of(
          new PoorFit(),
          new FewLevels(),
          new PoorExcitation(),
          new Collinearity(),
          new TooFewRows(),
          new SlowResponse(),
          new Residuals(),
          new NotALag(),
          new RunningTotal());

  /**
   * A fit with all that a check may look at.
   *
   * @param names what messages call each input
   * @param terms the size of the basis, if the user fixed it
   * @param closedLoop whether y moves an input
   */
  record Subject(
      Fit fit,
      RecordSummary summary,
      Sample sample,
      List<String> names,
      @Nullable Integer terms,
      boolean closedLoop) {
    /** Returns the FIT of a free run over the rows that were fitted. */
    double score() {
      return fit.get(Statistic.FIT).orElse(Double.NaN);
    }
  }

  /** Returns what is wrong. */
  List<Finding> of(Subject subject);
}
