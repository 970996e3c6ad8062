package hammerspark.jobs.history;

import hammerspark.estimators.model.Verdict;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.fitting.RecordFitter;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * The model that describes a log's plant as it is now: that of all its rows since its last change.
 */
public final class CurrentModels {
  /** A model is old once so many windows have passed since the last that bore it out. */
  private static final int OLD = 4;

  /**
   * Where one window must stand for all, it has at least this share of the rows, and of the span of
   * u, of the best.
   */
  private static final double FULL = 0.8;

  private CurrentModels() {}

  /**
   * Returns the usable windows of the last stretch between changes that has any. The window with
   * the change may hold both plants, so it counts only if it is alone.
   */
  private static List<TableRow> latest(List<TableRow> series) {
    List<TableRow> latest = new ArrayList<>();
    boolean fresh = false;
    boolean dead = false;
    for (TableRow window : series) {
      fresh |= window.has(Fits.CHANGE);
      dead = window.has(Fits.CHANGE) ? Changes.died(window) : dead;
      if (FitStatus.usable(window) && !dead) {
        if (fresh) {
          latest.clear();
        }
        latest.add(window);
        fresh = window.has(Fits.CHANGE);
      }
    }
    return latest;
  }

  private static List<List<TableRow>> series(List<TableRow> rows) {
    return List.copyOf(
        Windows.series(
            rows.stream()
                .filter(row -> row.has(Fits.WINDOW_START) && !row.has(Fits.IS_CURRENT))
                .sorted(Comparator.comparingDouble(row -> row.number(Fits.WINDOW_START)))
                .toList()));
  }

  private static boolean alike(TableRow first, TableRow second) {
    return Stream.of(Fits.EXPERIMENT, Fits.OUTPUT, Fits.ESTIMATOR)
        .allMatch(column -> first.text(column).equals(second.text(column)));
  }

  /**
   * Returns the rows of the table of current models for one log. A stored one stays if it is of the
   * same stretch and the log has no more rows of that to offer.
   */
  public static List<TableRow> fitted(
      List<TableRow> windows, List<TableRow> stored, Recording log, RecordFitter fitter) {
    Map<String, List<TableRow>> fits = new HashMap<>();
    List<TableRow> current = new ArrayList<>();
    for (List<TableRow> series : series(windows)) {
      List<TableRow> latest = latest(series);
      if (latest.size() > 1) {
        double start = latest.get(0).number(Fits.WINDOW_START);
        Optional<TableRow> kept =
            stored.stream()
                .filter(row -> alike(row, series.get(0)) && row.number(Fits.WINDOW_START) == start)
                .findFirst();
        Optional.of(log)
            .filter(Recording.Usable.class::isInstance)
            .map(
                rows ->
                    Window.between(
                        (Recording.Usable) rows,
                        List.of(),
                        start,
                        latest.get(latest.size() - 1).number(Fits.WINDOW_END)))
            .filter(rows -> kept.map(row -> rows.supersedes(row, true)).orElse(true))
            .flatMap(
                rows ->
                    fits.computeIfAbsent(rows.hash(), unused -> rows.fit(fitter)).stream()
                        .filter(row -> alike(row, series.get(0)))
                        .findFirst())
            .or(() -> kept)
            .ifPresent(current::add);
      }
    }
    return current;
  }

  /**
   * Returns the model to run for each output and estimator. Where no current one is stored, or it
   * is worse than a window's, that is the last full window since the last change.
   *
   * @param rows of the fits, and of the current models with their mark
   */
  public static List<TableRow> of(List<TableRow> rows) {
    List<List<TableRow>> all = series(rows);
    List<TableRow> models =
        new ArrayList<>(
            rows.stream()
                .filter(
                    row ->
                        !row.has(Fits.WINDOW_START)
                            && all.stream()
                                .noneMatch(
                                    series ->
                                        series
                                            .get(0)
                                            .text(Fits.EXPERIMENT)
                                            .equals(row.text(Fits.EXPERIMENT))))
                .toList());
    for (List<TableRow> series : all) {
      List<TableRow> latest = latest(series);
      TableRow window =
          latest.isEmpty()
              ? Collections.max(
                  series,
                  Comparator.comparing((TableRow row) -> !FitStatus.failed(row))
                      .thenComparingDouble(row -> row.number(Fits.WINDOW_START)))
              : fullest(latest);
      TableRow model =
          new TableRow()
              .fillFrom(
                  rows.stream()
                      .filter(
                          row ->
                              row.has(Fits.IS_CURRENT)
                                  && alike(row, window)
                                  && !latest.isEmpty()
                                  && row.number(Fits.WINDOW_START)
                                      == latest.get(0).number(Fits.WINDOW_START))
                      .filter(
                          row ->
                              rank(row) <= rank(window)
                                  && row.whole(Fits.WINDOW_ROWS) >= window.whole(Fits.WINDOW_ROWS))
                      .findFirst()
                      .orElse(window));
      double seen =
          (latest.isEmpty() ? window : latest.get(latest.size() - 1)).number(Fits.WINDOW_END);
      model.set(
          Fits.OLD_FROM,
          seen + OLD * (window.number(Fits.WINDOW_END) - window.number(Fits.WINDOW_START)));
      series.stream()
          .filter(row -> row.has(Fits.CHANGE))
          .reduce((first, second) -> second)
          .filter(Changes::died)
          .ifPresent(death -> model.set(Fits.DIED_AT, death.number(Fits.WINDOW_START)));
      models.add(model);
    }
    return models;
  }

  private static int rank(TableRow row) {
    return List.of(Verdict.values()).indexOf(FitStatus.verdict(row).orElse(Verdict.UNUSABLE));
  }

  private static TableRow fullest(List<TableRow> windows) {
    List<TableRow> left = windows;
    for (ToDoubleFunction<TableRow> size :
        List.<ToDoubleFunction<TableRow>>of(
            row ->
                Vectors.sum(
                    Vectors.zeroFilled(
                        Vectors.plus(row.numbers(Fits.GAIN_TO), -1, row.numbers(Fits.GAIN_FROM)))),
            row -> (double) row.whole(Fits.SAMPLES),
            row -> rank(row) == 0 ? 1 : 0)) {
      double most = left.stream().mapToDouble(size).max().orElseThrow();
      left = left.stream().filter(row -> size.applyAsDouble(row) >= FULL * most).toList();
    }
    return left.get(left.size() - 1);
  }

  /** Returns the models of the window that holds a time. */
  public static List<TableRow> at(List<TableRow> rows, double time) {
    return rows.stream()
        .filter(
            row ->
                !row.has(Fits.IS_CURRENT)
                    && row.number(Fits.WINDOW_START) <= time
                    && time < row.number(Fits.WINDOW_END))
        .toList();
  }
}
