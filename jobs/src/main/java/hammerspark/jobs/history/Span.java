package hammerspark.jobs.history;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.input.layout.Labels;
import hammerspark.jobs.input.time.ClockUnit;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The length of a window.
 *
 * @param unit empty if the amount is in the clock's own unit
 */
public record Span(double amount, String unit) implements Serializable {
  private static final Pattern FORM = Pattern.compile("(\\d*\\.?\\d+(?:[eE]\\d+)?) ?([a-z]*)");

  /** Reads a span such as 7d, 12h or 500. */
  public static Span parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    if (!parts.matches()
        || !(Double.parseDouble(parts.group(1)) > 0)
        || !(parts.group(2).isEmpty() || ClockUnit.seconds(parts.group(2)).isPresent())) {
      throw new IllegalArgumentException(
          "'"
              + text
              + "' is no span; write a number in the clock's own unit, or with one of ms, s, min,"
              + " h, d and w, as in 7d");
    }
    return new Span(Double.parseDouble(parts.group(1)), parts.group(2));
  }

  /**
   * Returns the span in a clock's unit, or nothing if it has a unit and there is no clock. A guess
   * adds a finding.
   */
  OptionalDouble on(Recording.Usable log, List<Finding> findings) {
    Labels labels = log.labels();
    if (unit.isEmpty() || labels.time().isEmpty()) {
      return unit.isEmpty() ? OptionalDouble.of(amount) : OptionalDouble.empty();
    }
    Optional<Double> tick = ClockUnit.of(labels, log.timeOf(0));
    if (tick.isEmpty()) {
      findings.add(
          Code.CLOCK.saying(
              "the clock "
                  + labels.time()
                  + " names no unit, and was taken to count seconds; if it does not, give --window"
                  + " as a plain number"));
    }
    return OptionalDouble.of(amount * ClockUnit.seconds(unit).orElseThrow() / tick.orElse(1.0));
  }

  @Override
  public String toString() {
    return BigDecimal.valueOf(amount).stripTrailingZeros().toPlainString() + unit;
  }

  /** Returns the seconds of a span that has a unit. */
  public Optional<Double> seconds() {
    return ClockUnit.seconds(unit).map(size -> amount * size);
  }
}
