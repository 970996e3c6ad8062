package hammerspark.jobs.tuning;

import hammerspark.estimators.control.Doubt;
import hammerspark.estimators.control.Valve;
import hammerspark.estimators.figures.StepTest;
import hammerspark.jobs.fitting.RunningController;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.InputResponse;
import hammerspark.jobs.tables.ResponseBands;
import hammerspark.jobs.tables.StoredModel;
import hammerspark.jobs.tables.TableRow;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;

/** The inputs of a stored model, as a controller would move them. */
public final class Valves {
  private Valves() {}

  /**
   * Returns an input of a row that has a model. Formats 1 and 2 store no bands, so their rivals
   * come from the figures.
   */
  public static Valve of(TableRow fit, int input) {
    StoredModel stored = StoredModel.of(fit);
    StoredModel.Input own = stored.inputs().get(input);
    IntFunction<double[]> levels =
        place -> stored.inputs().stream().mapToDouble(one -> one.step()[place]).toArray();
    double[] start = levels.apply(1);
    start[input] = own.step()[0];
    StepTest span = new StepTest(input, start, own.step()[2]);
    ToDoubleFunction<Column> figure =
        column -> input < fit.numbers(column).length ? fit.numbers(column)[input] : Double.NaN;
    double step = RunningController.step(fit);
    Doubt doubt =
        ResponseBands.of(stored, input)
            .filter(bands -> bands.gain().length > 1 && bands.phase().length == bands.gain().length)
            .map(
                bands ->
                    new Doubt(
                        new InputResponse(span, bands.rows(), stored.extent().stride())
                            .frequencies(stored.blocks(), bands.gain().length),
                        ResponseBands.spread(bands.gain(), bands.gain().length),
                        ResponseBands.spread(bands.phase(), bands.phase().length),
                        own.covariance(),
                        ResponseBands.spread(bands.steady(), bands.steady().length)))
            .orElseGet(
                () ->
                    Doubt.ofFigures(
                        Math.abs(
                            figure.applyAsDouble(Fits.GAIN_SD) / figure.applyAsDouble(Fits.GAIN)),
                        figure.applyAsDouble(Fits.TIME_CONSTANT) / step,
                        figure.applyAsDouble(Fits.TIME_CONSTANT_SD) / step,
                        figure.applyAsDouble(Fits.DEAD_TIME_SD) / step,
                        own.covariance()));
    return new Valve(
        stored.blocks(),
        span,
        own.low(),
        own.high(),
        List.of(levels.apply(0), levels.apply(2)),
        doubt);
  }

  /** Returns the names of a row's inputs. Format 1 has only the title of its one column. */
  public static List<String> names(TableRow fit) {
    return fit.has(Fits.INPUTS)
        ? fit.texts(Fits.INPUTS)
        : List.of(fit.has(Fits.U_COLUMN) ? fit.text(Fits.U_COLUMN) : "u");
  }
}
