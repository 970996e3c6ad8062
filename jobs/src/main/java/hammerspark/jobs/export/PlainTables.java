package hammerspark.jobs.export;

import hammerspark.estimators.control.Valve;
import hammerspark.estimators.figures.StepFigures;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.FitRow;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SignalTables;
import hammerspark.jobs.tables.Table;
import hammerspark.jobs.tables.TableRow;
import hammerspark.jobs.tables.Tunings;
import hammerspark.jobs.tuning.Valves;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model as two plain tables in the plant's units, for gain scheduling and for predictive
 * controllers.
 */
final class PlainTables {
  private static final Column LEVEL = new Column("u", Column.Kind.DOUBLE, "The operating point", 1);
  private static final Column GAIN =
      new Column("local_gain", Column.Kind.DOUBLE, "The gain around it", 1);
  private static final Column LAG =
      new Column("local_time_constant", Column.Kind.DOUBLE, "The time constant around it", 1);
  private static final Column DEAD =
      new Column("local_dead_time", Column.Kind.DOUBLE, "The dead time around it", 1);
  private static final Column INTEGRATES =
      new Column("integrates", Column.Kind.BOOLEAN, "Whether the gain is that of y's slope", 1);
  private static final Column RESPONSE =
      new Column("step_response", Column.Kind.DOUBLE, "The change of y for a unit of u", 1);
  private static final List<Column> NAMES =
      List.of(Fits.EXPERIMENT, Fits.OUTPUT, Tunings.INPUT, Fits.MODEL_ID, Fits.VERDICT);

  static final Table GAINS =
      new Table(
          "gains",
          Stream.concat(NAMES.stream(), Stream.of(LEVEL, GAIN, LAG, DEAD, INTEGRATES)).toList());
  static final Table STEPS =
      new Table(
          "steps", Stream.concat(NAMES.stream(), Stream.of(SignalTables.T, RESPONSE)).toList());

  private static final int POINTS = 11;

  /** The most rows of a model, and of the table, that one response takes. */
  private static final int LONGEST = 1_000_000;

  private PlainTables() {}

  private static Stream<TableRow> eachInput(
      NamedModel model, Function<Valve, Stream<TableRow>> rows) {
    return Arrays.stream(model.stored().blocks().active())
        .boxed()
        .flatMap(
            input ->
                rows.apply(Valves.of(model.row(), input))
                    .map(
                        row ->
                            row.set(Tunings.INPUT, Valves.names(model.row()).get(input))
                                .set(Fits.OUTPUT, model.output())
                                .set(Fits.MODEL_ID, FitRow.idOf(model.row()))
                                .set(Fits.EXPERIMENT, model.row().get(Fits.EXPERIMENT))
                                .set(Fits.VERDICT, model.row().get(Fits.VERDICT))));
  }

  /** Returns the gain, the lag and the dead time at even operating points of each input. */
  static Stream<TableRow> gains(NamedModel model) {
    double step = model.sampleTime();
    return eachInput(
        model,
        valve ->
            Arrays.stream(Vectors.grid(valve.low(), valve.high(), POINTS))
                .mapToObj(
                    u -> {
                      double[] figures = new StepFigures(valve.model(), valve.stepAt(u)).values();
                      return new TableRow()
                          .set(LEVEL, u)
                          .set(INTEGRATES, valve.integrates())
                          .set(GAIN, figures[StepFigures.GAIN] / (valve.integrates() ? step : 1))
                          .set(LAG, step * figures[StepFigures.TIME_CONSTANT])
                          .set(DEAD, step * figures[StepFigures.DEAD_TIME]);
                    }));
  }

  /**
   * Returns each input's answer to the step across its span, for a unit of u.
   *
   * @param period the time between two rows of the table; by default the sample time
   * @param horizon the time of the last; by default until the answer has settled
   */
  static Stream<TableRow> steps(
      NamedModel model, Optional<Double> period, Optional<Double> horizon) {
    double step = model.sampleTime();
    return eachInput(
        model,
        valve -> {
          double until =
              horizon.orElseGet(() -> step * valve.span().response(valve.model()).length);
          double every = period.orElse(step);
          if (until / Math.min(step, every) > LONGEST) {
            throw new UsageException(
                "--horizon spans over "
                    + LONGEST
                    + " periods or samples of "
                    + model.row().text(Fits.EXPERIMENT));
          }
          double[] own =
              Vectors.scaled(
                  1 / valve.span().size(),
                  valve.span().response(valve.model(), (int) (until / step) + 3));
          double[] response = valve.integrates() ? Vectors.runningSums(own) : own;
          return IntStream.rangeClosed(1, (int) (until / every + 1e-9))
              .mapToObj(
                  count -> {
                    double place = count * every / step;
                    int before = (int) place;
                    return new TableRow()
                        .set(SignalTables.T, count * every)
                        .set(
                            RESPONSE,
                            response[before]
                                + (place - before) * (response[before + 1] - response[before]));
                  });
        });
  }
}
