package hammerspark.jobs.fitting;

import static java.util.Objects.requireNonNull;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.figures.StepTest;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.simulation.Run;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.study.Cell;
import hammerspark.jobs.study.Study;
import hammerspark.jobs.tables.Accuracy;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.StoredModel;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The mean and the spread of the estimated curves, beside the true ones. They are drawn where the
 * runs share a plant, and for one run that is replayed.
 */
public final class Portraits {
  /** So many runs draw a mean and a spread well, and so many scenarios fill a report. */
  private static final int RUNS = 500;

  private static final int SCENARIOS = 24;
  private static final int POINTS = 80;

  /** A replayed record is drawn up to this many rows. */
  private static final int ROWS = 1000;

  /** One curve of a scenario: where it is drawn, and how a model gives it. */
  private record View(
      String quantity, double[] x, double[] truth, Function<OutputModel, Optional<double[]>> of) {}

  private Portraits() {}

  /**
   * Returns the rows of the table of curves.
   *
   * @param replayed the number of the only experiment, if there is only one
   */
  public static List<TableRow> of(ResultFolder folder, Study study, OptionalLong replayed) {
    Map<String, List<View>> views = new LinkedHashMap<>();
    LongStream firsts =
        replayed.isPresent()
            ? replayed.stream()
            : LongStream.range(0, Math.min(SCENARIOS, study.cells().size()));
    firsts
        .filter(index -> replayed.isPresent() || study.cellOf(index).bench().fixesPlant())
        .forEach(
            index ->
                drawn(study, index)
                    .ifPresent(
                        run ->
                            views.put(
                                study.cellOf(index).name(),
                                views(study.cellOf(index), run, replayed.isPresent()))));
    if (views.isEmpty()) {
      return List.of();
    }
    Map<List<String>, List<double[]>> curves = new LinkedHashMap<>();
    folder.scan(
        Fits.NAME,
        Stream.concat(Stream.of(Fits.SCENARIO, Fits.RUN), Fits.OF_RECORDS.columns().stream())
            .toList(),
        row -> {
          boolean wanted = replayed.isPresent() || row.whole(Fits.RUN) < RUNS;
          if (wanted && !FitStatus.failed(row) && views.containsKey(row.text(Fits.SCENARIO))) {
            OutputModel model = StoredModel.of(row).blocks();
            for (View view : requireNonNull(views.get(row.text(Fits.SCENARIO)))) {
              view.of()
                  .apply(model)
                  .ifPresent(
                      curves.computeIfAbsent(
                              List.of(
                                  row.text(Fits.SCENARIO),
                                  row.text(Fits.ESTIMATOR),
                                  view.quantity()),
                              unused -> new ArrayList<>())
                          ::add);
            }
          }
          return wanted;
        });
    return curves.entrySet().stream()
        .filter(entry -> !entry.getValue().isEmpty())
        .map(
            entry ->
                row(
                    entry.getKey(),
                    requireNonNull(views.get(entry.getKey().get(0))),
                    entry.getValue()))
        .toList();
  }

  /** A run that cannot be simulated has its reason in the fits, and a function has no curves. */
  private static Optional<Run> drawn(Study study, long index) {
    try {
      return Optional.of(study.draw(index)).filter(run -> run.truth().active().length > 0);
    } catch (IllegalArgumentException failed) {
      return Optional.empty();
    }
  }

  private static TableRow row(List<String> names, List<View> views, List<double[]> curves) {
    View view =
        views.stream().filter(own -> own.quantity().equals(names.get(2))).findFirst().orElseThrow();
    double[][] points = Matrices.transpose(curves.toArray(double[][]::new));
    return new TableRow()
        .set(Fits.SCENARIO, names.get(0))
        .set(Fits.ESTIMATOR, names.get(1))
        .set(Accuracy.QUANTITY, names.get(2))
        .set(Accuracy.RUNS, curves.size())
        .set(Accuracy.X, view.x())
        .set(Accuracy.TRUE_CURVE, view.truth())
        .set(Accuracy.MEAN_CURVE, Arrays.stream(points).mapToDouble(Vectors::mean).toArray())
        .set(Accuracy.SD_CURVE, Arrays.stream(points).mapToDouble(Vectors::deviation).toArray());
  }

  /**
   * Other structures than Hammerstein's have no g and f to compare, but a step and a steady state.
   */
  private static List<View> views(Cell cell, Run run, boolean replayed) {
    OutputModel truth = run.truth();
    int input = truth.active()[0];
    double[] span = Vectors.quantiles(run.experiment().input(input), 0, 0.1, 0.9, 1);
    double[] inputs = Vectors.grid(span[0], span[3], POINTS);
    List<View> views = new ArrayList<>();
    if (TrueChannel.comparable(truth)) {
      TrueChannel channel = new TrueChannel(run, input, cell);
      double[] g = channel.trueG();
      double[] rows = rows(g, 0);
      Function<OutputModel, Optional<OutputModel>> plain =
          model -> Optional.of(model).filter(TrueChannel::comparable);
      views.add(
          new View(
              "g",
              rows,
              at(g, rows),
              plain.andThen(model -> model.map(own -> at(channel.g(own), rows)))));
      views.add(
          new View(
              "f",
              inputs,
              channel.f(truth, inputs),
              plain.andThen(model -> model.map(own -> channel.f(own, inputs)))));
    } else {
      double[] levels =
          Arrays.stream(run.experiment().heldInputs()).mapToDouble(Vectors::median).toArray();
      levels[input] = span[1];
      StepTest step = new StepTest(input, levels, span[2]);
      double[] response = step.response(truth);
      double[] rows = rows(response, response[response.length - 1]);
      Function<OutputModel, double[]> steady =
          model ->
              Arrays.stream(inputs)
                  .map(u -> new StepTest(input, levels, u).change(model))
                  .toArray();
      views.add(
          new View(
              "step",
              rows,
              at(response, rows),
              model -> Optional.of(at(step.response(model, response.length), rows))));
      views.add(new View("steady", inputs, steady.apply(truth), steady.andThen(Optional::of)));
    }
    if (replayed) {
      Experiment own = run.experiment();
      double[] rows = IntStream.range(0, Math.min(ROWS, own.rows())).asDoubleStream().toArray();
      views.add(
          new View(
              "output",
              rows,
              at(truth.simulate(own.heldInputs()), rows),
              model ->
                  Optional.of(
                      at(
                          FreeRun.of(model, own, model.start() == Start.REST ? 0 : own.rows()),
                          rows))));
    }
    return views;
  }

  /**
   * Returns the rows to draw: half as far again as a response is a hundredth of its size from its
   * end.
   */
  private static double[] rows(double[] response, double end) {
    double size = Math.abs(response[Vectors.peak(response)]);
    int last =
        IntStream.range(0, response.length)
            .filter(row -> Math.abs(response[row] - end) > size / 100)
            .max()
            .orElse(0);
    int length = Math.min(response.length, 3 * last / 2 + 3);
    return IntStream.iterate(0, row -> row < length, row -> row + 1 + length / (2 * POINTS))
        .asDoubleStream()
        .toArray();
  }

  private static double[] at(double[] values, double[] rows) {
    return Arrays.stream(rows).map(row -> values[(int) row]).toArray();
  }
}
