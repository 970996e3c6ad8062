package hammerspark.jobs.fitting;

import hammerspark.estimators.Estimators;
import hammerspark.estimators.Identification;
import hammerspark.estimators.methods.Estimator;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.selection.Diagnoses;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Fits recorded experiments, each on its own, and scores the rows that were kept back. */
public record RecordFitter(Identification settings, List<String> estimators, Training training)
    implements Serializable {
  /** Looks the estimators up, in the class loader of the calling task. */
  List<Estimator> resolve() {
    return estimators.stream().map(Estimators::named).toList();
  }

  /** Returns one row for each estimator. */
  public List<TableRow> fit(Recording recording) {
    TableRow shared =
        provenance(recording)
            .set(Fits.EXPERIMENT, recording.name())
            .set(Fits.SOURCE, recording.source());
    if (!recording.usable()) {
      return FittingStage.failures(shared, resolve(), recording.problem());
    }
    Experiment experiment = recording.experiment();
    int split = training.rowsOf(recording);
    List<String> warnings = new ArrayList<>(recording.warnings());
    if (split == experiment.rows() && !training.equals(Training.ALL)) {
      warnings.add(
          "--train "
              + training
              + " leaves none of the "
              + recording.positions().length
              + " rows to validate on");
    }
    return rows(
        shared,
        Records.of(experiment.slice(0, split)),
        warnings,
        model -> validation(model, experiment, split));
  }

  List<TableRow> rows(
      TableRow shared,
      Records records,
      List<String> warnings,
      Function<HammersteinModel, SimulationError> validate) {
    return FittingStage.rows(
        shared,
        resolve(),
        () -> settings.prepare(records)::fit,
        (fit, row) -> {
          SimulationError error = validate.apply(fit.model());
          Fits.withWarnings(
                  row,
                  Stream.of(
                          fit.warnings(),
                          Diagnoses.ofValidation(fit, error).stream().toList(),
                          warnings)
                      .flatMap(List::stream)
                      .toList())
              .set(Fits.FIT_VALIDATION, error.fit())
              .set(Fits.RMSE_VALIDATION, error.rmse());
        });
  }

  static TableRow provenance(Recording recording) {
    Function<String, Optional<String>> named =
        label -> Optional.of(label).filter(text -> !text.isEmpty());
    return new TableRow()
        .set(Fits.SAMPLE_TIME, recording.sampleTime())
        .set(Fits.U_COLUMN, named.apply(recording.labels().u()).orElse(null))
        .set(Fits.Y_COLUMN, named.apply(recording.labels().y()).orElse(null))
        .set(Fits.TIME_COLUMN, named.apply(recording.labels().time()).orElse(null));
  }

  /** Scores the rows after the split, in a free run whose state only earlier rows have set. */
  static SimulationError validation(HammersteinModel model, Experiment experiment, int split) {
    if (split == experiment.rows()) {
      return SimulationError.NONE;
    }
    boolean[] reliable = model.reliableRows(experiment, model.structure().initial());
    return SimulationError.of(
        experiment,
        model.simulate(experiment, split),
        split,
        experiment.rows(),
        row -> reliable[row]);
  }
}
