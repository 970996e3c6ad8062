package hammerspark.jobs.history;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.figures.StepTest;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.StoredModel;
import hammerspark.jobs.tables.TableRow;
import java.util.List;

/** What one input does in one window, in a form that can be set against another window's. */
final class Profile {
  /**
   * Two windows are compared if they share this much of each one's span of u. Less would rest on
   * one end of a curve.
   */
  private static final double SHARED = 0.5;

  private final TableRow row;
  private final int input;
  private final OutputModel model;
  private final double[] levels;

  /** The figures that are drawn. */
  enum Figure {
    GAIN,
    LAG,
    DEAD_TIME,
    BEND
  }

  /** A figure over a span of u. */
  record Reading(double value, double deviation) {}

  Profile(TableRow row, StoredModel stored, int input) {
    this.row = row;
    this.input = input;
    model = stored.blocks();
    levels = stored.inputs().stream().mapToDouble(one -> one.step()[1]).toArray();
  }

  /**
   * Returns the profiles of one input, in those of some rows whose model may be used and shows it.
   */
  static List<Profile> of(List<TableRow> rows, int input) {
    return rows.stream()
        .filter(
            row ->
                FitStatus.usable(row)
                    && input < row.numbers(Fits.GAIN_SD).length
                    && row.numbers(Fits.GAIN_SD)[input] >= 0)
        .map(row -> new Profile(row, StoredModel.of(row), input))
        .toList();
  }

  TableRow row() {
    return row;
  }

  private double own(Column column) {
    return row.numbers(column)[input];
  }

  double from() {
    return own(Fits.GAIN_FROM);
  }

  double to() {
    return own(Fits.GAIN_TO);
  }

  /**
   * Tells whether enough of this window's span of u lies within another span, and enough of that
   * within this.
   */
  boolean shares(double from, double to) {
    return Math.min(to, to()) - Math.max(from, from())
        >= SHARED * Math.max(to - from, to() - from());
  }

  /** Tells whether two gains are of one kind. That behind an integrator is a slope. */
  boolean integrates() {
    return model.integrates(input);
  }

  /**
   * The change of y between any two inputs of the window is about as uncertain as that between the
   * ends of its span.
   */
  Reading read(Figure figure, double from, double to) {
    double gain = gain(from, to);
    double deviation = own(Fits.GAIN_SD) * Math.max(1, (to() - from()) / (to - from));
    return switch (figure) {
      case GAIN -> new Reading(gain, deviation);
      case LAG -> new Reading(own(Fits.TIME_CONSTANT), own(Fits.TIME_CONSTANT_SD));
      case DEAD_TIME -> new Reading(own(Fits.DEAD_TIME), own(Fits.DEAD_TIME_SD));
      // The share of the whole change that the lower half of the span gives.
      case BEND -> new Reading(gain(from, (from + to) / 2) / gain / 2, deviation / Math.abs(gain));
    };
  }

  private double gain(double from, double to) {
    double[] start = levels.clone();
    start[input] = from;
    double perTime = integrates() && row.has(Fits.SAMPLE_TIME) ? row.number(Fits.SAMPLE_TIME) : 1;
    return new StepTest(input, start, to).change(model) / (to - from) / perTime;
  }
}
