package hammerspark.estimators.figures;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Normalisation;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.RecordSummary;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;

/** Puts a fit on its stated scale, and adds the figures that every fit has. */
public final class Figures {
  private Figures() {}

  /**
   * Returns a fit with its score on the records that it was fitted to, and with what each input
   * does.
   *
   * @throws UnidentifiableException if its output overflows
   */
  public static Fit of(
      Fit found,
      Normalisation normalisation,
      Records records,
      RecordSummary summary,
      Sample sample) {
    Fit fit = StandardScale.of(found, sample).normalised(normalisation);
    SimulationError error = errorOf(fit, records);
    if (!Double.isFinite(error.squares())) {
      throw new UnidentifiableException(Code.NUMERICAL, "the model's output overflows");
    }
    fit =
        fit.with(Statistic.FIT, error.fit())
            .with(Statistic.RMSE, error.rmse())
            .withReview(fit.review().withChannels(Channels.of(fit, summary, sample)));
    return summary.inputs().size() > 1
        ? fit
        : fit.with(Statistic.INPUT_LOW, summary.input(0).low())
            .with(Statistic.INPUT_HIGH, summary.input(0).high());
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
