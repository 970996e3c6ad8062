package hammerspark.estimators;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.figures.Channels;
import hammerspark.estimators.figures.StandardScale;
import hammerspark.estimators.findings.Check;
import hammerspark.estimators.findings.PoorFit;
import hammerspark.estimators.findings.Verdicts;
import hammerspark.estimators.methods.Estimator;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Normalisation;
import hammerspark.estimators.model.Review;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.moments.RecordSummary;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.pipeline.Pipeline;
import hammerspark.estimators.pipeline.SearchingEstimator;
import hammerspark.estimators.pipeline.Survey;
import hammerspark.estimators.screening.Omissions;
import hammerspark.estimators.search.Constraints;
import hammerspark.estimators.uncertainty.Bands;
import hammerspark.estimators.uncertainty.ExpectedError;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Records with their structure chosen and their moments shared. One thread uses it at a time. */
public final class PreparedRecords {
  private final Survey survey;
  private final Constraints constraints;
  private final Normalisation normalisation;
  private final List<String> names;
  private final @Nullable Integer order;
  private @Nullable Problem problem;

  PreparedRecords(
      Survey survey,
      Constraints constraints,
      Normalisation normalisation,
      List<String> names,
      @Nullable Integer order) {
    this.survey = survey;
    this.constraints = constraints;
    this.normalisation = normalisation;
    this.names = names;
    this.order = order;
  }

  /**
   * Fits, normalises and checks a model.
   *
   * @throws UnidentifiableException if this estimator cannot make a model of the records
   */
  public Fit fit(Estimator estimator) {
    if (estimator instanceof SearchingEstimator searching) {
      Pipeline pipeline = survey.pipeline();
      Fit fit = searching.fit(pipeline);
      boolean finite = fit.blocks().inputs().stream().allMatch(Chain::finite);
      return finish(fit, finite ? problem().records() : pipeline.records(), true, !finite);
    }
    Function<Problem, Fit> fitter = posed -> Estimators.fit(estimator, posed);
    return finish(
        survey.searched()
            ? survey.pipeline().fit(estimator.name(), fitter, problem())
            : fitter.apply(problem()),
        problem().records(),
        survey.searched(),
        false);
  }

  private Problem problem() {
    if (problem == null) {
      Problem plain = survey.problem().withBlocks(constraints.blocks());
      plain =
          constraints.terms() != null || constraints.family() != null
              ? plain.withBasisRequired()
              : plain;
      problem = order == null ? plain : plain.withOrder(order);
    }
    return problem;
  }

  private Fit finish(Fit found, Records fitted, boolean searched, boolean blocksChosen) {
    RecordSummary summary = survey.summary();
    Sample sample = survey.sample();
    Fit fit = StandardScale.of(found, sample).normalised(normalisation);
    SimulationError error = errorOf(fit, fitted);
    if (!Double.isFinite(error.squares())) {
      throw new UnidentifiableException(Code.NUMERICAL, "the model's output overflows");
    }
    ExpectedError expected =
        ExpectedError.of(
            fit,
            searched ? survey.pipeline().sample() : sample,
            survey.feedback().any(),
            blocksChosen ? survey.pipeline().overruled() : Optional.empty(),
            blocksChosen ? survey.pipeline().spread() : OptionalDouble.empty(),
            blocksChosen && survey.pipeline().grown());
    if (blocksChosen) {
      fit = fit.withEnsemble(fit.ensemble().orElseThrow().widened(Bands.CHOICE));
    }
    Omissions omissions = searched ? survey.pipeline().omissions() : Omissions.NONE;
    fit =
        fit.with(Statistic.FIT, error.fit())
            .with(Statistic.RMSE, error.rmse())
            .withReview(
                new Review(
                    Channels.of(fit, summary, sample),
                    fit.review().candidates(),
                    sample.pooled() ? List.of() : omissions.stretches(),
                    sample.pooled() ? List.of() : omissions.stretches(Code.UPSET),
                    searched ? survey.pipeline().used() : List.of()))
            .withFindings(survey.feedback().findings(names))
            .withFindings(omissions.findings(names));
    if (names.size() == 1) {
      fit =
          fit.with(Statistic.INPUT_LOW, summary.input(0).low())
              .with(Statistic.INPUT_HIGH, summary.input(0).high());
    }
    List<Finding> ofPlant =
        searched ? survey.pipeline().findings(fit.blocks().blocks()) : List.of();
    boolean explained =
        error.fit() >= PoorFit.WEAK
            || expected.fit() >= Verdicts.USABLE
            || expected.misfit() > expected.chance()
            || ofPlant.stream().anyMatch(finding -> finding.code() == Code.UNSTABLE);
    if (!explained && !related()) {
      fit =
          fit.withFinding(
              Code.NO_RELATION.saying(
                  "no relation between u and y was found: y's own past foretells it as well; check"
                      + " the columns"));
    }
    Integer terms = constraints.terms();
    Check.Subject subject =
        new Check.Subject(
            fit,
            error,
            summary,
            sample,
            names,
            terms == null ? OptionalInt.empty() : OptionalInt.of(terms),
            survey.feedback().any());
    return Verdicts.judged(
        fit.withFindings(Check.ALL.stream().flatMap(check -> check.of(subject).stream()).toList())
            .withFindings(ofPlant),
        expected,
        survey.feedback());
  }

  private boolean related() {
    try {
      return survey.pipeline().related();
    } catch (UnidentifiableException noModel) {
      return noModel.finding().code() != Code.NO_RELATION;
    }
  }

  /** In a pool, each experiment has its own offset. */
  private static SimulationError errorOf(Fit fit, Records records) {
    OutputModel model = fit.blocks();
    int lags = fit.extent().lags();
    boolean ownOffsets = records.single().isEmpty() && fit.extent().offset();
    return records.reduce(
        experiment -> {
          OutputModel own = ownOffsets ? FreeRun.withOffsetFor(model, experiment, lags) : model;
          boolean[] reliable = FreeRun.reliableRows(own, experiment, lags, Initial.of(own.start()));
          return SimulationError.of(
              experiment,
              FreeRun.of(own, experiment, experiment.rows()),
              0,
              experiment.rows(),
              row -> reliable[row]);
        },
        SimulationError::plus);
  }
}
