package hammerspark.jobs.tables;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The columns of a sweep's fits that hold each run's errors, by the quantity that they describe.
 */
public final class SweepFits {
  /** Something whose error is measured in each run. */
  public sealed interface Quantity {
    /** Returns its name in the table of accuracy. */
    String name();

    /** Returns the column of each run's Cramér-Rao bound. */
    Column bound();

    /** Returns the columns that hold it. */
    List<Column> columns();
  }

  /** A quantity of many points, whose errors are shares of its true size. */
  public record CurveColumns(String name, Column bias, Column rmse, Column coverage, Column bound)
      implements Quantity {
    /** Returns the column of the error at each point, unless the points differ from run to run. */
    public Optional<Column> errors() {
      return Optional.ofNullable(ERRORS.get(name));
    }

    private static CurveColumns of(String name, String what, Column coverage) {
      return new CurveColumns(
          name,
          Column.number(
                  "bias_" + name,
                  "How much too large " + what + " is, as a [share](sweeps.md#the-answers)")
              .since(3),
          Column.number("rmse_" + name, "The size of its error, as a share of its true size")
              .since(3),
          coverage,
          Column.number(
                  "bound_" + name,
                  "With `figures`, the Cramér-Rao bound on that, for this run's input")
              .since(3));
    }

    private static CurveColumns of(String name, String what) {
      return of(
          name,
          what,
          Column.number(
                  "coverage_" + name,
                  "With `figures`, the share of its true points inside the 95 % band")
              .since(3));
    }

    @Override
    public List<Column> columns() {
      return Stream.concat(Stream.of(bias, rmse, coverage, bound), errors().stream()).toList();
    }
  }

  /** A quantity that is one number for each input. */
  public record Figure(String name, Column estimate, Column deviation, Column truth, Column bound)
      implements Quantity {
    private static Figure of(Column estimate, Column deviation) {
      String name = estimate.name();
      return new Figure(
          name,
          estimate,
          deviation,
          Column.figures("true_" + name, "The plant's own `" + name + "`, for the same step")
              .since(3),
          Column.figures("bound_" + name, "The Cramér-Rao bound on its error, for this run's input")
              .since(3));
    }

    @Override
    public List<Column> columns() {
      return List.of(estimate, deviation, truth, bound);
    }
  }

  private static final Map<String, Column> ERRORS =
      Map.of(
          "g",
              Column.numbers(
                      "error_g",
                      "Where all runs have one plant, the error of g at each tap; its norm is"
                          + " `rmse_g`")
                  .since(4),
          "f", Column.numbers("error_f", "The same for f, at 80 quantiles of the input").since(4));

  public static final CurveColumns G =
      CurveColumns.of("g", "the whole impulse response", Fits.COVERAGE_G);
  public static final CurveColumns F = CurveColumns.of("f", "the curve");
  public static final CurveColumns SIMULATION =
      CurveColumns.of("simulation", "the output of a fresh record");

  /** The gain, the time constant and the dead time, in that order. */
  public static final List<Figure> FIGURES =
      List.of(
          Figure.of(Fits.GAIN, Fits.GAIN_SD),
          Figure.of(Fits.TIME_CONSTANT, Fits.TIME_CONSTANT_SD),
          Figure.of(Fits.DEAD_TIME, Fits.DEAD_TIME_SD));

  public static final List<Quantity> ALL =
      Stream.<Quantity>concat(Stream.of(SIMULATION, G, F), FIGURES.stream()).toList();
  public static final List<Column> COLUMNS =
      ALL.stream().flatMap(quantity -> quantity.columns().stream()).toList();

  /** The table of a sweep's fits. */
  public static final Table TABLE = Table.of(Fits.NAME, List.of(Fits.OF_RUNS.columns(), COLUMNS));

  private SweepFits() {}
}
