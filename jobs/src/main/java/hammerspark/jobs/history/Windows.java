package hammerspark.jobs.history;

import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Looks at the rows that the windows of logs have given. */
public final class Windows {
  private Windows() {}

  /** Returns some rows by log, output and estimator, each in the order that they have. */
  static Collection<List<TableRow>> series(List<TableRow> rows) {
    return rows.stream()
        .collect(
            Collectors.groupingBy(
                row ->
                    List.of(
                        row.text(Fits.EXPERIMENT), row.text(Fits.OUTPUT), row.text(Fits.ESTIMATOR)),
                LinkedHashMap::new,
                Collectors.toList()))
        .values();
  }

  /**
   * Returns what the report plots against time, for each output and input of one log. The first
   * estimator stands for all.
   */
  public static List<Map<String, Object>> courses(List<TableRow> rows) {
    List<Map<String, Object>> courses = new ArrayList<>();
    Set<String> outputs = new HashSet<>();
    for (List<TableRow> series : series(rows)) {
      List<String> inputs = series.get(0).texts(Fits.INPUTS);
      boolean first = outputs.add(series.get(0).text(Fits.OUTPUT));
      for (int input = 0; first && input < inputs.size(); input++) {
        List<Profile> profiles = Profile.of(series, input);
        if (!profiles.isEmpty()) {
          courses.add(course(profiles, inputs.get(input)));
        }
      }
    }
    return courses;
  }

  /**
   * Every gain is that over the log's usual span of u. A window that does not share it has none.
   */
  private static Map<String, Object> course(List<Profile> profiles, String input) {
    double from = Vectors.median(profiles.stream().mapToDouble(Profile::from).toArray());
    double to = Vectors.median(profiles.stream().mapToDouble(Profile::to).toArray());
    Map<String, Object> course =
        new LinkedHashMap<>(
            Map.of(
                "input",
                input,
                "output",
                profiles.get(0).row().text(Fits.OUTPUT),
                "span",
                new double[] {from, to}));
    course.put(
        "starts", profiles.stream().map(one -> one.row().number(Fits.WINDOW_START)).toList());
    course.put("changed", profiles.stream().map(one -> one.row().has(Fits.CHANGE)).toList());
    for (Profile.Figure figure : Profile.Figure.values()) {
      boolean timed = figure == Profile.Figure.LAG || figure == Profile.Figure.DEAD_TIME;
      course.put(
          figure.name().toLowerCase(Locale.ROOT),
          profiles.stream()
              .map(
                  one -> {
                    Profile.Reading reading = one.read(figure, from, to);
                    return timed || one.shares(from, to)
                        ? new double[] {reading.value(), reading.deviation()}
                        : new double[0];
                  })
              .toList());
    }
    return course;
  }
}
