package hammerspark.jobs.history;

import hammerspark.estimators.figures.StepTest;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.watch.Shift;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.StoredModel;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The model of one window, as later windows are held against it. */
record Reference(TableRow row, StoredModel stored) {
  /**
   * One figure of one input, held against one earlier window.
   *
   * @param earlier the deviation that the earlier model's own error adds to the share
   * @param before the earlier gain, or the earlier lag and dead time together
   */
  record Comparison(int input, Shift shift, double earlier, double before) {}

  Reference(TableRow row) {
    this(row, StoredModel.of(row));
  }

  private double figure(Column column, int input) {
    return input < row.numbers(column).length ? row.numbers(column)[input] : Double.NaN;
  }

  private double time(int input) {
    return figure(Fits.TIME_CONSTANT, input) + figure(Fits.DEAD_TIME, input);
  }

  /** Returns the share of an input's fitted range that some rows cover. */
  private double shared(Experiment rows, int input) {
    StoredModel.Input own = stored.inputs().get(input);
    double[] range = Vectors.range(rows.input(input), rows.rows());
    return (Math.min(own.high(), range[1]) - Math.max(own.low(), range[0]))
        / (own.high() - own.low());
  }

  /** Tells whether some rows move an input within the range that this model knows. */
  boolean knows(Experiment rows) {
    return rows.inputs() == stored.inputs().size()
        && Arrays.stream(stored.blocks().active()).anyMatch(input -> shared(rows, input) > 0);
  }

  List<Comparison> against(Experiment rows) {
    double step = row.has(Fits.SAMPLE_TIME) ? row.number(Fits.SAMPLE_TIME) : 1;
    double[] medians = stored.inputs().stream().mapToDouble(input -> input.step()[1]).toArray();
    List<Shift.Known> known = new ArrayList<>();
    for (int input = 0; input < medians.length; input++) {
      StoredModel.Input own = stored.inputs().get(input);
      double[] levels = medians.clone();
      levels[input] = own.step()[0];
      known.add(
          new Shift.Known(
              own.low(),
              own.high(),
              !FitStatus.codes(row).contains(Code.FEW_LEVELS.label()),
              new StepTest(input, levels, own.step()[2]),
              Double.isNaN(time(input)) ? 1 : Math.max(1, time(input) / step)));
    }
    List<List<Shift>> shifts = Shift.of(stored.blocks(), known, stored.extent().lags(), rows);
    return IntStream.range(0, medians.length)
        .boxed()
        .flatMap(
            input ->
                shifts.get(input).stream()
                    .map(shift -> compared(input, shift, shared(rows, input))))
        .filter(comparison -> comparison.earlier() >= 0)
        .toList();
  }

  /**
   * A model knows the change of y across a part of its range about as well as that across all of
   * it.
   */
  private Comparison compared(int input, Shift shift, double shared) {
    double gain = figure(Fits.GAIN, input);
    return shift.figure() == Shift.Figure.TIME
        ? new Comparison(
            input,
            shift,
            Math.hypot(figure(Fits.TIME_CONSTANT_SD, input), figure(Fits.DEAD_TIME_SD, input))
                / time(input),
            time(input))
        : new Comparison(input, shift, Math.abs(figure(Fits.GAIN_SD, input) / gain) / shared, gain);
  }
}
