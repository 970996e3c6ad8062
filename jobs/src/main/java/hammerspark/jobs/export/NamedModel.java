package hammerspark.jobs.export;

import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.input.time.ClockUnit;
import hammerspark.jobs.input.time.Times;
import hammerspark.jobs.tables.FitRow;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.StoredModel;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * A stored model under a name that serves in C and as the name of a file.
 *
 * @param row its row of the fits table
 */
record NamedModel(String name, TableRow row, StoredModel stored) {
  /** Names are cut here, which leaves room within the 63 characters that C99 tells apart. */
  private static final int LONGEST = 40;

  /**
   * Names a model after its experiment, output and estimator, in small letters, digits and
   * underscores. A name that is taken gets a number.
   *
   * @param taken gains the name
   */
  static NamedModel of(TableRow row, boolean withEstimator, boolean withWindow, Set<String> taken) {
    String words =
        row.text(Fits.EXPERIMENT).replaceFirst("(\\.[A-Za-z]{2,7})+$", "")
            + " "
            + outputOf(row)
            + (withEstimator ? " " + row.text(Fits.ESTIMATOR) : "")
            + (withWindow && row.has(Fits.WINDOW_START)
                ? " " + Times.text(row.number(Fits.WINDOW_START))
                : "");
    String plain =
        java.text.Normalizer.normalize(words, java.text.Normalizer.Form.NFKD)
            .replaceAll("\\p{M}", "")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9]+", "_");
    // The end of a long name tells it from its neighbours best.
    plain = plain.substring(Math.max(0, plain.length() - LONGEST)).replaceAll("^_|_$", "");
    // Two words are no keyword, no standard header, and no device of Windows.
    String stem =
        plain.matches("[a-z][a-z0-9]*_.*") ? plain : "model_" + (plain.isEmpty() ? "y" : plain);
    String name = stem;
    for (int number = 2; !taken.add(name); number++) {
      name = stem + "_" + number;
    }
    return new NamedModel(name, row, StoredModel.of(row));
  }

  private static String outputOf(TableRow row) {
    return row.has(Fits.OUTPUT)
        ? row.text(Fits.OUTPUT)
        : row.has(Fits.Y_COLUMN) ? row.text(Fits.Y_COLUMN) : "y";
  }

  String macro() {
    return name.toUpperCase(Locale.ROOT);
  }

  String output() {
    return outputOf(row);
  }

  double sampleTime() {
    return row.has(Fits.SAMPLE_TIME) ? row.number(Fits.SAMPLE_TIME) : 1;
  }

  /**
   * Returns the sample time in seconds.
   *
   * @param given the seconds of the clock's unit, for a log that does not show them
   */
  double seconds(Optional<Double> given) {
    return sampleTime()
        * Optional.of(row.number(Fits.CLOCK_UNIT))
            .filter(Double::isFinite)
            .or(() -> ClockUnit.ofTitle(row.text(Fits.TIME_COLUMN)))
            .or(() -> given)
            .orElseThrow(
                () ->
                    new UsageException(
                        "an FMU counts seconds, and the result does not say what the clock of "
                            + row.text(Fits.EXPERIMENT)
                            + " counts; give --time-unit s, ms, min or h, or for a log without"
                            + " times the length of a row, such as 0.5s"));
  }

  /**
   * Returns what a reader of the code must know, with every warning. The lines hold users' text.
   */
  List<String> description() {
    List<String> lines = new ArrayList<>();
    lines.add("Experiment: " + row.text(Fits.EXPERIMENT));
    lines.add("Estimator: " + row.text(Fits.ESTIMATOR) + ", " + stored.blocks().structure());
    lines.add("Model: " + FitRow.idOf(row));
    lines.add("Output: " + output());
    for (int input = 0; input < stored.inputs().size(); input++) {
      StoredModel.Input own = stored.inputs().get(input);
      lines.add(
          "u[" + input + "]: " + own.name() + ", fitted from " + own.low() + " to " + own.high());
    }
    FitStatus.verdict(row).ifPresent(verdict -> lines.add("Verdict: " + verdict.label()));
    if (row.has(Fits.FIT_EXPECTED)) {
      lines.add(String.format(Locale.ROOT, "Expected FIT: %.1f", row.number(Fits.FIT_EXPECTED)));
    }
    lines.add("Status: " + row.text(Fits.STATUS));
    FitStatus.messages(row)
        .forEach(
            message ->
                lines.add(
                    (row.text(Fits.STATUS).equals(FitStatus.OK) ? "Note: " : "Warning: ")
                        + message));
    return lines;
  }
}
