package hammerspark.jobs.input.formats;

import hammerspark.jobs.input.cells.Numbers;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Rewrites the lines of some instruments' logs as those of a plain table. */
final class Instruments {
  private static final Pattern MONITOR = Pattern.compile("(\\d\\d:\\d\\d:\\d\\d[.,]\\d+) -> ?(.*)");
  private static final Pattern STEP =
      Pattern.compile("Delta_X[\t,]([^\t]+?)(?:[\t].*|,\\d*\\.\\d.*|,?$)");

  private Instruments() {}

  /**
   * How to rewrite the lines of one file, in order.
   *
   * @param counts whether that depends on the lines before, so that the file cannot be split
   * @param header a line of names to put above all others
   */
  record Rewriting(Supplier<UnaryOperator<String>> fresh, boolean counts, Optional<String> header) {
    Rewriting(Supplier<UnaryOperator<String>> fresh, boolean counts) {
      this(fresh, counts, Optional.empty());
    }
  }

  /** Returns the rewriting that suits the first lines of a file. */
  static Rewriting of(List<String> head) {
    if (!head.isEmpty() && head.get(0).startsWith("LabVIEW Measurement")) {
      return new Rewriting(LabView::new, true);
    }
    Optional<Rewriting> named = NamedLines.of(head);
    if (named.isPresent()) {
      return named.get();
    }
    List<Matcher> stamped =
        head.stream()
            .filter(line -> line.contains("->"))
            .map(MONITOR::matcher)
            .filter(Matcher::matches)
            .toList();
    if (2L * stamped.size() <= head.stream().filter(line -> !line.isBlank()).count()) {
      return new Rewriting(UnaryOperator::identity, false);
    }
    String sample = stamped.get(stamped.size() / 2).group(2);
    String delimiter = Stream.of("\t", ";", ",").filter(sample::contains).findFirst().orElse(" ");
    return new Rewriting(() -> line -> monitored(line, delimiter), false);
  }

  /** A serial monitor puts its own clock before each line, the device's header among them. */
  private static String monitored(String line, String delimiter) {
    Matcher parts = MONITOR.matcher(line);
    if (!parts.matches()) {
      return line;
    }
    String rest = parts.group(2);
    return rest.isBlank()
        ? ""
        : (Character.isLetter(rest.strip().charAt(0)) && !rest.matches(".*[\\s,;]-?\\d.*")
                ? "monitor"
                : parts.group(1))
            + delimiter
            + rest;
  }

  /** Drops the headers of a LabVIEW measurement file, and counts the time where it holds none. */
  private static final class LabView implements UnaryOperator<String> {
    private static final Pattern DATA = Pattern.compile("[\t,]*([-+]?[\\d.]|NaN|-?Inf).*");

    private boolean named;
    private BigDecimal step = BigDecimal.ONE;
    private long row;

    @Override
    public String apply(String line) {
      Matcher given = STEP.matcher(line);
      if (given.matches() && Numbers.numeric(given.group(1))) {
        step = new BigDecimal(given.group(1).replace(',', '.'));
      }
      if (line.startsWith("X_Value") && !named) {
        named = true;
        return line.replaceFirst("X_Value", "time (s)");
      }
      if (!named || !DATA.matcher(line).matches()) {
        return "";
      }
      // An exponent needs neither decimal mark, so it suits any file.
      BigDecimal time = step.multiply(BigDecimal.valueOf(row++));
      return line.charAt(0) == '\t' || line.charAt(0) == ','
          ? time.unscaledValue() + "e" + -time.scale() + line
          : line;
    }
  }
}
