package hammerspark.jobs.study;

import hammerspark.jobs.files.Resources;
import hammerspark.jobs.files.Storage;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads a study from HOCON. */
public final class StudyFile {
  /**
   * Keys that earlier formats lack. With these values they stay out of the settings, so that their
   * runs match.
   */
  private static final Map<String, String> LATER_KEYS =
      Map.of(
          "system.inputs",
          "1",
          "system.structure",
          "hammerstein",
          "system.feedback",
          "0",
          "noise.drift",
          "0",
          "structure",
          "hammerstein",
          "blind",
          "false",
          "paired",
          "false");

  private static final int MAX_CELLS = 10_000;

  /** Ten thousand cores would fit so many of the paper's experiments with KOP in three days. */
  private static final long MAX_EXPERIMENTS = 10_000_000_000_000L;

  private StudyFile() {}

  /** Returns the text of the paper's study, as it was when the jar was built. */
  public static String paper() {
    return Resources.text(StudyFile.class, "paper.conf");
  }

  /**
   * Reads a study, with the models and the inputs that it names.
   *
   * @param origin the file's name, for messages
   * @param overrides assignments such as snr=10,20, of which the last wins
   */
  public static Study parse(
      String origin, String text, List<String> overrides, Supplier<Storage> storage) {
    StudyKeys keys = StudyKeys.read(origin, text, overrides);
    refuseWhatMakesNoSense(keys);
    long runs = Long.parseLong(keys.single("runs").orElseThrow());
    StudySources sources = new StudySources(origin, storage);
    List<String> named =
        StudyKeys.AXES.stream()
            .filter(key -> key.equals("snr") || keys.values(key).size() > 1)
            .toList();
    List<Cell> cells =
        grid(keys).stream()
            .map(point -> new CellBuilder(keys, sources, point).build(named))
            .toList();
    if (runs < 1 || runs > MAX_EXPERIMENTS / cells.size()) {
      throw keys.wrong(
          "runs",
          "runs must be 1 to "
              + MAX_EXPERIMENTS / cells.size()
              + ", not "
              + runs
              + ", since a study has at most "
              + MAX_EXPERIMENTS
              + " experiments");
    }
    // A user of identify gets auto, and the paper's estimators need to be told.
    List<String> names =
        !keys.given("estimators") && cells.stream().anyMatch(Cell::blind)
            ? List.of("auto")
            : keys.values("estimators");
    List<Entrant> entrants =
        keys.checked("estimators", () -> names.stream().map(Entrant::parse).toList());
    for (Entrant entrant : entrants) {
      keys.checked(
          "estimators",
          () -> {
            cells.forEach(entrant::check);
            return entrant;
          });
    }
    String name = origin.replaceAll(".*/|\\.[^.]*$", "");
    Map<String, String> settings = new LinkedHashMap<>();
    Stream.of(
            Stream.of("seed", "estimators"),
            StudyKeys.AXES.stream(),
            Stream.of("paired", "figures"))
        .flatMap(part -> part)
        .filter(key -> !keys.values(key).isEmpty())
        .forEach(key -> settings.put(key, String.join(",", keys.values(key))));
    LATER_KEYS.forEach(settings::remove);
    settings.put("estimators", String.join(",", names));
    dropUnusedDefaults(keys, cells, settings);
    sources.fingerprint().ifPresent(print -> settings.put("sources", print));
    return new Study(
        name,
        keys.prose("title"),
        keys.prose("description"),
        runs,
        Long.parseLong(keys.single("seed").orElseThrow()),
        entrants,
        cells,
        settings);
  }

  /**
   * A default that a given plant, a file or the noise's size has replaced is no setting of the run.
   */
  private static void dropUnusedDefaults(
      StudyKeys keys, List<Cell> cells, Map<String, String> settings) {
    for (int i = 0; i < StudyKeys.AXES.size(); i++) {
      String key = StudyKeys.AXES.get(i);
      Column column = Fits.KEYS.get(i + 1);
      if (!keys.given(key)
          && settings.containsKey(key)
          && cells.stream()
              .anyMatch(
                  cell ->
                      !keys.values(key)
                          .contains(cell.keys().text(column).replaceFirst("\\.0$", "")))) {
        settings.remove(key);
      }
    }
  }

  private static void refuseWhatMakesNoSense(StudyKeys keys) {
    keys.exclude("noise.deviation", "which sets the noise's size too", "snr");
    keys.exclude("system.b", "which gives the plant", "system.order");
    keys.exclude(
        "system.model",
        "which gives the plant and its noise",
        "system.b",
        "system.a",
        "system.order",
        "system.nonlinearity",
        "system.inputs",
        "system.structure",
        "system.feedback",
        "noise.colour",
        "noise.drift",
        "noise.outliers");
    keys.exclude(
        "system.function",
        "which gives the plant",
        "system.model",
        "system.b",
        "system.nonlinearity",
        "system.structure",
        "system.feedback",
        "noise.drift");
    new TreeMap<>(
            Map.of(
                "system.a",
                "system.b",
                "system.experiment",
                "system.model",
                "system.output",
                "system.model"))
        .forEach(
            (key, needed) -> {
              if (keys.given(key) && !keys.given(needed)) {
                throw keys.wrong(key, key + " needs " + needed);
              }
            });
  }

  private static List<Map<String, String>> grid(StudyKeys keys) {
    List<Map<String, String>> grid = List.of(Map.of());
    for (String key : StudyKeys.AXES) {
      List<String> values = keys.values(key);
      boolean replaced =
          key.equals("snr")
              && !keys.given(key)
              && (keys.given("noise.deviation") || keys.given("system.model"));
      if (grid.size() * values.size() > MAX_CELLS) {
        throw keys.wrong(key, "the grid has more than " + MAX_CELLS + " scenarios");
      }
      if (!values.isEmpty() && !replaced) {
        grid =
            grid.stream()
                .flatMap(point -> values.stream().map(value -> with(point, key, value)))
                .toList();
      }
    }
    return grid;
  }

  private static Map<String, String> with(Map<String, String> point, String key, String value) {
    Map<String, String> more = new HashMap<>(point);
    more.put(key, value);
    return more;
  }
}
