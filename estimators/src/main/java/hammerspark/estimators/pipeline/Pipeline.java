package hammerspark.estimators.pipeline;

import hammerspark.estimators.model.Finding;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.posterior.Posterior;
import hammerspark.estimators.posterior.Rivals;
import hammerspark.estimators.refinement.Solution;
import java.util.List;
import java.util.stream.Stream;

/** The way from records to a model with its verdict. */
public final class Pipeline {
  private Pipeline() {}

  /**
   * Makes the choices that all estimators share, and returns the last steps, which each takes on
   * its own.
   *
   * @throws UnidentifiableException if the records cannot give a model
   */
  public static Fitter run(Records raw, Request request, Presentation presentation) {
    // Leave out the suspect rows, start from KOP, and search for Hammerstein models.
    Screened screened = Screened.of(raw, request);
    // Try the richer structures, judge all on held-out rows, and see whether upsets explain more.
    Choice free = Choice.of(screened);
    // Keep to what the user has stated, and see whether the record contradicts it.
    Statement statement = Statement.of(free, request.stated());
    Choice choice = statement.choice();
    // Refine the winner closely, and weigh the other explanations of the record.
    Solution close = choice.refinedOn(choice.chosen().space().sample().records());
    Posterior posterior =
        statement.among(
            new Rivals(choice.candidates(), choice.screened().judge(), choice.chosen())
                .weighed(close, choice.upset(), presentation.names()));
    List<Finding> findings =
        Stream.concat(
                statement.contradiction().stream(), choice.findings(presentation.names()).stream())
            .toList();
    Estimates estimates = new Estimates(choice, close, posterior);
    // Fit the estimator, and give it figures, bands and a verdict.
    return (estimator, validation) ->
        estimates.of(estimator, presentation).judged(findings, presentation, validation);
  }
}
