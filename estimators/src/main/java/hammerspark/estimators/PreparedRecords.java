package hammerspark.estimators;

import hammerspark.estimators.methods.Estimator;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Normalisation;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Census;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.selection.Diagnoses;
import hammerspark.estimators.selection.EstimatorSearch;
import hammerspark.estimators.selection.ResidualCorrelations;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Records with their structure chosen and their moments shared. One thread uses it at a time. */
public final class PreparedRecords {
  private final Problem problem;
  private final Problem screened;
  private final Census census;
  private final Normalisation normalisation;
  private final List<String> warnings;

  PreparedRecords(
      Problem problem,
      Records screened,
      Census census,
      Normalisation normalisation,
      List<String> warnings) {
    this.problem = problem;
    this.screened = problem.withRecords(screened);
    this.census = census;
    this.normalisation = normalisation;
    this.warnings = warnings;
  }

  /**
   * Fits, normalises and diagnoses a model.
   *
   * @throws UnidentifiableException if this estimator cannot make a model of the records
   */
  public Fit fit(Estimator estimator) {
    Fit fit = EstimatorSearch.inOwnBasis(estimator, screened).fit(problem);
    Structure structure = fit.model().structure();
    if (structure.offset() && structure.initial() == Initial.UNKNOWN) {
      fit = fit.centred(problem.withBasis(structure.basis()).moments().means());
    }
    fit = fit.normalised(normalisation);
    HammersteinModel model = fit.model();
    Optional<Experiment> single = problem.records().single();
    SimulationError error;
    Optional<ResidualCorrelations> residuals = Optional.empty();
    if (single.isPresent()) {
      double[] run = model.simulate(single.get(), single.get().rows());
      error = errorOf(model, single.get(), run);
      residuals = Optional.of(ResidualCorrelations.of(model, single.get(), run));
    } else {
      error =
          problem
              .records()
              .reduce(
                  experiment ->
                      errorOf(
                          model,
                          experiment,
                          model.withOffsetFor(experiment).simulate(experiment, experiment.rows())),
                  SimulationError::plus);
    }
    if (!Double.isFinite(error.squares())) {
      throw new UnidentifiableException("the model's output overflows");
    }
    for (String warning :
        Stream.concat(
                warnings.stream(),
                Diagnoses.ofFit(screened, census, fit, error, residuals).stream())
            .toList()) {
      fit = fit.withWarning(warning);
    }
    return fit.with(Statistic.FIT, error.fit())
        .with(Statistic.RMSE, error.rmse())
        .with(Statistic.INPUT_LOW, census.low())
        .with(Statistic.INPUT_HIGH, census.high());
  }

  private static SimulationError errorOf(
      HammersteinModel model, Experiment experiment, double[] run) {
    boolean[] reliable = model.reliableRows(experiment, model.structure().initial());
    return SimulationError.of(experiment, run, 0, run.length, row -> reliable[row]);
  }
}
