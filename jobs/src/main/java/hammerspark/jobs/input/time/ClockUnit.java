package hammerspark.jobs.input.time;

import hammerspark.jobs.input.layout.Labels;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The unit that a clock counts. */
public final class ClockUnit {
  private static final Pattern IN_TITLE = Pattern.compile("[(\\[/_ ]([a-zA-Zµ]+)[)\\]]?$");
  private static final Map<String, Double> SECONDS =
      Map.ofEntries(
          Map.entry("ns", 1e-9),
          Map.entry("us", 1e-6),
          Map.entry("µs", 1e-6),
          Map.entry("ms", 1e-3),
          Map.entry("milli", 1e-3),
          Map.entry("micro", 1e-6),
          Map.entry("hr", 3600.0),
          Map.entry("s", 1.0),
          Map.entry("sec", 1.0),
          Map.entry("second", 1.0),
          Map.entry("m", 60.0),
          Map.entry("min", 60.0),
          Map.entry("minute", 60.0),
          Map.entry("h", 3600.0),
          Map.entry("hour", 3600.0),
          Map.entry("d", 86_400.0),
          Map.entry("day", 86_400.0),
          Map.entry("w", 604_800.0),
          Map.entry("week", 604_800.0));

  private ClockUnit() {}

  /** Returns the seconds of a unit such as min or hours. */
  public static Optional<Double> seconds(String unit) {
    return Optional.ofNullable(SECONDS.get(unit))
        .or(() -> Optional.ofNullable(SECONDS.get(unit.replaceFirst("(?<=..)s$", ""))));
  }

  /** Returns the seconds of the unit that a title such as {@code time (min)} names. */
  public static Optional<Double> ofTitle(String title) {
    Matcher named = IN_TITLE.matcher(" " + title);
    return named.find() ? seconds(named.group(1).toLowerCase(Locale.ROOT)) : Optional.empty();
  }

  /**
   * Returns the seconds of a clock's unit, if its timestamps, its title or the size of its first
   * time show them.
   */
  public static Optional<Double> of(Labels labels, double first) {
    return labels.stamped()
        ? Optional.of(1.0)
        : ofTitle(labels.time())
            .filter(unit -> unit < 1 || first < ClockRepair.STAMPED)
            .or(() -> Optional.of(1.0).filter(unused -> Times.isTimestamp(first)));
  }
}
