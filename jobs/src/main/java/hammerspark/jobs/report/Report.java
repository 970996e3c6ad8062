package hammerspark.jobs.report;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import hammerspark.jobs.files.Resources;
import hammerspark.jobs.history.CurrentModels;
import hammerspark.jobs.history.Windows;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.results.RunRecord;
import hammerspark.jobs.tables.Accuracy;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.Summaries;
import hammerspark.jobs.tables.TableRow;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/** Builds the one-file report. The page's own script draws it from the data that it carries. */
public final class Report {
  private static final String CHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
  private static final Pattern SLOT = Pattern.compile("/\\*\\{(\\w+)}\\*/");
  private static final int EXAMPLES = 20;

  private Report() {}

  /** Writes the report of a sweep. */
  public static void ofSweep(ResultFolder folder, Path target) {
    Map<String, Object> data = common(folder);
    List<TableRow> summary = folder.read(Summaries.SUMMARY);
    long failures =
        summary.stream()
            .filter(row -> row.text(Summaries.METRIC).equals(Fits.SECONDS.name()))
            .mapToLong(row -> row.whole(Summaries.FAILED))
            .sum();
    List<TableRow> examples = new ArrayList<>();
    if (failures > 0) {
      folder.scan(
          Fits.NAME,
          List.of(Fits.EXPERIMENT, Fits.ESTIMATOR, Fits.STATUS, Fits.MESSAGE),
          row ->
              !FitStatus.failed(row)
                  || (examples.add(row) && examples.size() < Math.min(EXAMPLES, failures)));
    }
    data.put("summary", maps(summary));
    data.put("comparisons", maps(folder.read(Summaries.COMPARISONS)));
    data.put("failures", maps(examples));
    data.put("accuracy", maps(folder.read(Accuracy.TABLE)));
    data.put("curves", maps(folder.read(Accuracy.CURVES)));
    write(folder, target, List.of("scenarios.js", "boxes.js", "errors.js", "sweep.js"), data);
  }

  /**
   * Writes the report of recorded experiments.
   *
   * @param models the rows of the experiments that are drawn
   * @param traces their rows of the traces table, where there are any
   */
  public static void ofRecords(
      ResultFolder folder,
      Path target,
      Ranking ranking,
      List<TableRow> models,
      List<TableRow> traces) {
    Map<String, Object> data = common(folder);
    data.put("fits", maps(ranking.worstFirst()));
    data.put("total", ranking.total());
    data.put("verdicts", ranking.verdicts());
    data.put("counts", ranking.counts());
    data.put("summary", maps(folder.read(Summaries.SUMMARY)));
    data.put("wear", ranking.wear());
    data.put(
        "experiments",
        ranking.roles().entrySet().stream()
            .map(
                entry -> {
                  List<TableRow> own =
                      models.stream()
                          .filter(fit -> fit.text(Fits.EXPERIMENT).equals(entry.getKey()))
                          .toList();
                  return Map.of(
                      "name",
                      entry.getKey(),
                      "role",
                      entry.getValue(),
                      "models",
                      CurrentModels.of(own).stream().map(fit -> drawn(fit, traces)).toList(),
                      "courses",
                      ranking.wear().isEmpty()
                          ? List.of()
                          : Windows.courses(
                              own.stream().filter(fit -> !fit.has(Fits.IS_CURRENT)).toList()));
                })
            .toList());
    write(
        folder,
        target,
        List.of(
            "figures.js",
            "chain.js",
            "words.js",
            "loop.js",
            "fleet.js",
            "history.js",
            "records.js"),
        data);
  }

  /** Writes the report of controller settings. */
  public static void ofTunings(ResultFolder folder, Path target, TunedFleet fleet) {
    Map<String, Object> data = common(folder);
    data.putAll(
        Map.of(
            "tunings",
            maps(fleet.ranked()),
            "total",
            fleet.total(),
            "verdicts",
            fleet.verdicts(),
            "loops",
            fleet.drawn(folder)));
    write(folder, target, List.of("tunings.js"), data);
  }

  /** Writes the report of a prediction. */
  public static void ofScores(ResultFolder folder, Path target, Scoreboard board) {
    Map<String, Object> data = common(folder);
    data.putAll(
        Map.of(
            "scores",
            maps(board.worstFirst()),
            "total",
            board.total(),
            "degraded",
            board.degraded(),
            "runs",
            PredictedRuns.of(folder, board)));
    write(folder, target, List.of("scores.js"), data);
  }

  private static Map<String, Object> drawn(TableRow fit, List<TableRow> traces) {
    Map<String, Object> drawn = fit.asMap();
    Stream.of(Fits.MODEL, Fits.G, Fits.C, Fits.G_SD, Fits.C_COVARIANCE, Fits.B, Fits.A)
        .forEach(column -> drawn.remove(column.name()));
    drawn.putAll(Curves.of(fit));
    traces.stream()
        .filter(
            trace ->
                Stream.of(Fits.EXPERIMENT, Fits.OUTPUT, Fits.ESTIMATOR)
                    .allMatch(column -> trace.text(column).equals(fit.text(column))))
        .forEach(trace -> drawn.putAll(trace.asMap()));
    return drawn;
  }

  /**
   * Seven digits are more than a screen shows, and halve the page. What is not finite becomes null.
   */
  private static final class ShortNumbers
      extends com.fasterxml.jackson.databind.JsonSerializer<double[]> {
    @Override
    public void serialize(
        double[] numbers,
        com.fasterxml.jackson.core.JsonGenerator out,
        com.fasterxml.jackson.databind.SerializerProvider unused)
        throws IOException {
      out.writeStartArray();
      for (double number : numbers) {
        if (Float.isFinite((float) number)) {
          out.writeNumber((float) number);
        } else {
          out.writeNull();
        }
      }
      out.writeEndArray();
    }
  }

  private static Map<String, Object> common(ResultFolder folder) {
    RunRecord record = folder.record();
    return new LinkedHashMap<>(Map.of("settings", record.settings(), "details", record.details()));
  }

  private static List<Map<String, Object>> maps(List<TableRow> rows) {
    return rows.stream().map(TableRow::asMap).toList();
  }

  private static void write(
      ResultFolder folder, Path target, List<String> scripts, Map<String, Object> data) {
    Map<String, String> parts =
        Map.of(
            "style",
            resource("report.css"),
            "charts",
            resource(CHARTS),
            "data",
            json(data),
            "script",
            resource("page.js")
                + resource("saving.js")
                + scripts.stream().map(Report::resource).collect(Collectors.joining()));
    String page =
        SLOT.matcher(resource("report.html"))
            .replaceAll(slot -> Matcher.quoteReplacement(requireNonNull(parts.get(slot.group(1)))));
    folder.storage().replace(target, out -> out.write(page.getBytes(StandardCharsets.UTF_8)));
  }

  /** With no literal less-than sign in it, no user's text can end the element that holds it. */
  private static String json(Map<String, Object> data) {
    try {
      return new ObjectMapper()
          .registerModule(
              new com.fasterxml.jackson.databind.module.SimpleModule()
                  .addSerializer(double[].class, new ShortNumbers()))
          .writeValueAsString(data)
          .replace("<", "\\u003c");
    } catch (JsonProcessingException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  private static String resource(String name) {
    return Resources.text(Report.class, name);
  }
}
