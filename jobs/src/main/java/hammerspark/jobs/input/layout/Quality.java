package hammerspark.jobs.input.layout;

import hammerspark.jobs.input.cells.Numbers;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A column that says whether another one's values can be trusted.
 *
 * @param usual its commonest code, which means good where the codes are plain numbers
 */
record Quality(int column, String usual) {
  private static final Pattern NAME =
      Pattern.compile("(?:(.*)[ .:])?(quality|qual|qualität|status|valid|validity)");

  /** Words for good, and OPC's classic codes for it, 192 to 219. */
  private static final Pattern GOOD =
      Pattern.compile("(?i)g|good.*|gut|ok|true|valid|normal|(19[2-9]|2[01]\\d)(\\.0)?");

  private static final Pattern PLAIN_CODE = Pattern.compile("[01](\\.0)?|100(\\.0)?");

  /** A column with more values than this is a measurement, even if it is called quality. */
  private static final int MOST_CODES = 12;

  /**
   * Returns the column that is named after a signal's, or stands right behind it, or is the table's
   * only quality and belongs to no single signal.
   *
   * @param signals the columns of all signals
   */
  static Optional<Quality> of(Header header, int signal, int[] signals, boolean longTable) {
    String own = Header.folded(header.label(signal).name());
    for (int column = 0; column < header.size(); column++) {
      Matcher name = NAME.matcher(Header.folded(header.label(column).name()));
      if (column != signal
          && name.matches()
          && (name.group(1) == null
              ? longTable || column == signal + 1 || ofWholeRow(header, column, signals)
              : name.group(1).equals(own))) {
        Optional<Quality> found =
            inColumn(header, column, name.group(2).matches("qual.*|validity"));
        if (found.isPresent()) {
          return found;
        }
      }
    }
    return Optional.empty();
  }

  /** A quality between two signals belongs to the one before it. */
  private static boolean ofWholeRow(Header header, int column, int[] signals) {
    return IntStream.range(0, header.size())
            .allMatch(
                other ->
                    Header.folded(header.label(other).name()).matches("quality|qual|qualität")
                        == (other == column))
        && (Arrays.stream(signals).allMatch(signal -> signal < column)
            || Arrays.stream(signals).noneMatch(signal -> signal == column - 1));
  }

  /** A status may be a mode or a count, so it must show a word for good. */
  private static Optional<Quality> inColumn(Header header, int column, boolean surely) {
    Map<String, Long> counts =
        header.sample().apply(column).stream()
            .filter(cell -> !cell.isEmpty())
            .collect(Collectors.groupingBy(cell -> cell, TreeMap::new, Collectors.counting()));
    boolean worded = counts.keySet().stream().anyMatch(code -> GOOD.matcher(code).matches());
    String usual =
        counts.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse("");
    boolean plain = !worded && PLAIN_CODE.matcher(usual).matches();
    return counts.size() <= MOST_CODES && (worded || (surely && (plain || !Numbers.numeric(usual))))
        ? Optional.of(new Quality(column, plain ? usual : ""))
        : Optional.empty();
  }

  /** Tells whether a column is named like a quality. */
  static boolean named(Header header, int column) {
    return NAME.matcher(Header.folded(header.label(column).name())).matches();
  }

  boolean good(String code) {
    return code.isEmpty() || code.equals(usual) || GOOD.matcher(code).matches();
  }
}
