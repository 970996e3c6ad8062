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

  /**
   * The figures that are compared. The curve is compared at a quarter, a half and three quarters of
   * the span.
   */
  enum Figure {
    GAIN("gain"),
    LAG("time constant"),
    DEAD_TIME("dead time"),
    LOW_BEND("curve"),
    BEND("curve"),
    HIGH_BEND("curve");

    final String label;

    Figure(String label) {
      this.label = label;
    }
  }

  /**
   * A figure over a span of u.
   *
   * @param scale what a difference in it is a share of
   */
  record Reading(double value, double deviation, double scale) {}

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
   * ends of its span. Times count against the lag and the dead time together, since one can pass
   * for the other.
   */
  Reading read(Figure figure, double from, double to) {
    double gain = gain(from, to);
    double deviation = own(Fits.GAIN_SD) * Math.max(1, (to() - from()) / (to - from));
    double time = own(Fits.TIME_CONSTANT) + own(Fits.DEAD_TIME);
    return switch (figure) {
      case GAIN -> new Reading(gain, deviation, Math.abs(gain));
      case LAG -> new Reading(own(Fits.TIME_CONSTANT), own(Fits.TIME_CONSTANT_SD), time);
      case DEAD_TIME -> new Reading(own(Fits.DEAD_TIME), own(Fits.DEAD_TIME_SD), time);
      case LOW_BEND, BEND, HIGH_BEND -> {
        // The share of the whole change that the first part of the span gives.
        double part = figure == Figure.BEND ? 0.5 : figure == Figure.LOW_BEND ? 0.25 : 0.75;
        yield new Reading(
            part * gain(from, from + part * (to - from)) / gain, deviation / Math.abs(gain), 1);
      }
    };
  }

  private double gain(double from, double to) {
    double[] start = levels.clone();
    start[input] = from;
    double perTime = integrates() && row.has(Fits.SAMPLE_TIME) ? row.number(Fits.SAMPLE_TIME) : 1;
    return new StepTest(input, start, to).change(model) / (to - from) / perTime;
  }
}
