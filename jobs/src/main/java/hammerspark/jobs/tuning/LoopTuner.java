package hammerspark.jobs.tuning;

import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.control.Controller;
import hammerspark.estimators.control.Goal;
import hammerspark.estimators.control.Obstacles;
import hammerspark.estimators.control.Straightener;
import hammerspark.estimators.control.Tuning;
import hammerspark.estimators.control.Valve;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.model.Verdict;
import hammerspark.jobs.fitting.RunningController;
import hammerspark.jobs.input.layout.Header;
import hammerspark.jobs.input.time.Times;
import hammerspark.jobs.tables.FitRow;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.StoredModel;
import hammerspark.jobs.tables.TableRow;
import hammerspark.jobs.tables.Tunings;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives the rows of the table of tunings for stored models.
 *
 * @param input the name of the one input to tune for, or null for each in turn
 */
public record LoopTuner(Goal goal, @Nullable String input) implements Serializable {
  /** Returns a row for each input of a model. */
  public List<TableRow> tune(TableRow fit) {
    List<String> names = Valves.names(fit);
    Header header = Header.of(names, unused -> List.of());
    List<Integer> places =
        input == null
            ? IntStream.range(0, names.size()).boxed().toList()
            : header.named(List.of(input));
    if (places.isEmpty()) {
      return List.of(
          refused(
              named(fit, String.valueOf(input)),
              FitStatus.failed(fit)
                  ? noModel(fit)
                  : "the model has no such input; its inputs are " + String.join(", ", names)));
    }
    return places.stream().map(place -> tune(fit, place, named(fit, names.get(place)))).toList();
  }

  private static TableRow named(TableRow fit, String input) {
    TableRow row =
        new TableRow()
            .set(Tunings.INPUT, input)
            .set(Fits.MODEL_ID, FitStatus.failed(fit) ? null : FitRow.idOf(fit));
    Stream.of(Fits.EXPERIMENT, Fits.ESTIMATOR, Fits.SAMPLE_TIME, Fits.CLOCK_UNIT)
        .forEach(column -> row.set(column, fit.get(column)));
    return row.set(Fits.OUTPUT, fit.get(fit.has(Fits.OUTPUT) ? Fits.OUTPUT : Fits.Y_COLUMN));
  }

  private static TableRow refused(TableRow row, String reason) {
    return row.set(Fits.VERDICT, Verdict.UNUSABLE.label()).set(Fits.MESSAGE, reason);
  }

  private static String noModel(TableRow fit) {
    return "the model is unusable: " + FitStatus.messages(fit).stream().findFirst().orElse("");
  }

  private TableRow tune(TableRow fit, int place, TableRow row) {
    Optional<Controller> current = RunningController.of(fit).filter(unused -> place == 0);
    current.ifPresent(
        unused ->
            Stream.of(Fits.CURRENT_KP, Fits.CURRENT_TI, Fits.CURRENT_TD)
                .forEach(column -> row.set(column, fit.get(column))));
    if (FitStatus.failed(fit) || FitStatus.verdict(fit).equals(Optional.of(Verdict.UNUSABLE))) {
      return refused(row, noModel(fit));
    }
    if (fit.has(Fits.DIED_AT)) {
      return refused(
          row,
          "the plant has not answered since the window of "
              + Times.text(fit.number(Fits.DIED_AT))
              + "; mend it, and test again");
    }
    Valve valve = Valves.of(fit, place);
    Tuning tuning;
    try {
      if (StoredModel.of(fit).weak(place)) {
        return refused(row, "this input was not shown to move y; step it further, and fit again");
      }
      tuning = Tuning.of(valve, goal);
    } catch (UnidentifiableException obstacle) {
      return refused(row, obstacle.finding().message());
    }
    current
        .map(old -> Tuning.ofGiven(valve, old))
        .ifPresent(
            old ->
                row.set(Tunings.CURRENT_PEAK, old.margins().peak())
                    .set(Tunings.IMPROVEMENT, 1 - tuning.error() / old.error()));
    Optional<String> doubt = Obstacles.doubt(valve).or(() -> doubt(fit, place));
    Controller own = tuning.controller();
    double step = RunningController.step(fit);
    return row.set(Fits.VERDICT, (doubt.isPresent() ? Verdict.ROUGH : Verdict.GOOD).label())
        .set(Fits.MESSAGE, doubt.orElse(null))
        .set(Tunings.KP, own.kp())
        .set(Tunings.TI, own.ti() * step)
        .set(Tunings.TD, own.td() * step)
        .set(Tunings.FILTER_TIME, own.filterTime() * step)
        .set(Tunings.KI, own.kp() / (own.ti() * step))
        .set(Tunings.KD, own.kp() * own.td() * step + 0.0)
        .set(Tunings.PEAK, tuning.margins().peak())
        .set(Tunings.GAIN_MARGIN, tuning.margins().gain())
        .set(Tunings.PHASE_MARGIN, tuning.margins().phase())
        .set(Tunings.TABLE_IN, goal.linearise() ? tuning.table().in() : null)
        .set(Tunings.TABLE_OUT, goal.linearise() ? tuning.table().out() : null);
  }

  /** Returns why a model cannot vouch for its settings, if it cannot. */
  private static Optional<String> doubt(TableRow fit, int place) {
    if (!FitStatus.verdict(fit).equals(Optional.of(Verdict.GOOD))) {
      return Optional.of(
          fit.has(Fits.VERDICT)
              ? "the model is only rough, so start with half of kp: "
                  + FitStatus.messages(fit).stream().findFirst().orElse("")
              : "this model was stored without a verdict, so start with half of kp, or identify its"
                  + " log again");
    }
    boolean straight =
        StoredModel.of(fit).blocks().input(place).curve().filter(Curve::straight).isPresent();
    return Optional.of(
            "the input took too few levels to show how its slope varies; step it through more"
                + " levels")
        .filter(unused -> straight && FitStatus.codes(fit).contains(Code.FEW_LEVELS.label()));
  }

  /** Returns the controller of a row of the tunings, with its times in rows. */
  public static Controller controllerOf(TableRow row) {
    double step = RunningController.step(row);
    return new Controller(
        row.number(Tunings.KP),
        row.number(Tunings.TI) / step,
        row.number(Tunings.TD) / step,
        row.number(Tunings.FILTER_TIME) / step);
  }

  /** Returns what stands between that controller and its valve. */
  public static Straightener tableOf(TableRow row, Valve valve) {
    return row.has(Tunings.TABLE_IN)
        ? new Straightener(row.numbers(Tunings.TABLE_IN), row.numbers(Tunings.TABLE_OUT))
        : Straightener.none(valve);
  }

  /** Tells whether a row of the tunings is of a model. */
  public static boolean isOf(TableRow row, TableRow fit) {
    return !FitStatus.failed(fit)
        && row.text(Fits.EXPERIMENT).equals(fit.text(Fits.EXPERIMENT))
        && row.text(Fits.MODEL_ID).equals(FitRow.idOf(fit));
  }
}
