package hammerspark.jobs.export;

import static java.util.Objects.requireNonNull;

import hammerspark.estimators.control.Controller;
import hammerspark.estimators.control.Straightener;
import hammerspark.jobs.files.Resources;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import hammerspark.jobs.tables.Tunings;
import hammerspark.jobs.tuning.LoopTuner;
import hammerspark.jobs.tuning.Valves;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A tuned controller as a header and a source in C99, with its table, limits, anti-windup and a
 * bumpless start.
 */
record CController(NamedModel model, TableRow tuning) {
  /** Returns both files, by their names. With several inputs, the name has the input's place. */
  Map<String, String> files() {
    List<String> inputs = Valves.names(model.row());
    int input = inputs.indexOf(tuning.text(Tunings.INPUT));
    String name = model.name() + "_controller" + (inputs.size() > 1 ? "_" + input : "");
    Controller controller = LoopTuner.controllerOf(tuning);
    Straightener table = LoopTuner.tableOf(tuning, Valves.of(model.row(), input));
    Map<String, String> slots =
        Map.of(
            "name",
            name,
            "macro",
            name.toUpperCase(Locale.ROOT),
            "sample_time",
            Double.toString(model.sampleTime()),
            "kp",
            CText.number(controller.kp()),
            "ti",
            CText.number(controller.ti()),
            "td",
            CText.number(controller.td()),
            "filter",
            CText.number(controller.filterTime()),
            "tables",
            CText.array("OUTPUTS", table.in()) + CText.array("INPUTS", table.out()),
            "description",
            Stream.of(
                    Fits.EXPERIMENT,
                    Tunings.INPUT,
                    Fits.OUTPUT,
                    Fits.MODEL_ID,
                    Fits.VERDICT,
                    Fits.MESSAGE,
                    Tunings.KP,
                    Tunings.TI,
                    Tunings.TD,
                    Tunings.PEAK)
                .filter(tuning::has)
                .map(
                    column ->
                        " * " + CText.inComment(column.name() + ": " + tuning.text(column)) + "\n")
                .collect(Collectors.joining()));
    Map<String, String> files = new TreeMap<>();
    for (String ending : List.of(".h", ".c")) {
      files.put(
          name + ending,
          Pattern.compile("\\$\\{(\\w+)}")
              .matcher(Resources.text(CController.class, "controller" + ending))
              .replaceAll(
                  slot -> Matcher.quoteReplacement(requireNonNull(slots.get(slot.group(1))))));
    }
    return files;
  }
}
