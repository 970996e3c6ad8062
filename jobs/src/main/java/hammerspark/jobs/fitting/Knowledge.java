package hammerspark.jobs.fitting;

import hammerspark.estimators.Identification;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.priors.Stated;
import hammerspark.jobs.input.formats.LoopTable;
import hammerspark.jobs.input.time.ClockUnit;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What the user has stated of a plant, as the options have it. It becomes a {@link Stated} once a
 * log's sample time is known.
 *
 * @param options by their names: structure, process, sign, monotone and dead-time
 */
public record Knowledge(Map<String, String> options) implements Serializable {
  public static final Knowledge NONE = new Knowledge(Map.of());

  private static final List<String> KEYS =
      List.of("structure", "process", "sign", "monotone", "dead-time");
  private static final List<String> FURTHER =
      List.of("integrator", "backlash", "rate-limit", "loop");
  private static final Pattern TIME =
      Pattern.compile("\\s*(\\d*\\.?\\d+(?:[eE]-?\\d+)?)? ?([a-z]*)\\s*");

  /** Returns these statements with those of a row of a table of loops, which win. */
  Knowledge with(Map<String, String> loop) {
    Map<String, String> all = new TreeMap<>(options);
    Stream.concat(KEYS.stream(), Stream.of(LoopTable.PLACE))
        .filter(loop::containsKey)
        .forEach(key -> all.put(key, loop.get(key)));
    return new Knowledge(all);
  }

  private String text(String key) {
    return options.getOrDefault(key, "").strip().toLowerCase(Locale.ROOT);
  }

  /** Returns the blocks that a name such as hammerstein+backlash starts with. */
  public static Blocks blocksOf(String structure) {
    return Blocks.parse(structure.split("\\+", -1)[0]);
  }

  /** Returns some settings with the structure that is named, if one is. */
  Identification structured(Identification settings) {
    return text("structure").isEmpty()
        ? settings
        : settings.withBlocks(blocksOf(text("structure")));
  }

  /**
   * Returns the statements in rows.
   *
   * @param sampleTime in the clock's unit, or NaN without a clock
   * @param clockUnit the seconds of that unit, or NaN if it is not known; it is then taken to be
   *     the second
   * @throws IllegalArgumentException with the option that is wrong
   */
  public Stated stated(double sampleTime, double clockUnit) {
    String[] ends =
        text("dead-time").isEmpty() ? new String[] {"", ""} : text("dead-time").split(":", -1);
    double earliest = rows(ends[0], ends[ends.length - 1], sampleTime, clockUnit).orElse(0);
    double latest =
        rows(ends[ends.length - 1], ends[0], sampleTime, clockUnit)
            .orElse(Double.POSITIVE_INFINITY);
    require(
        ends.length <= 2 && earliest <= latest && earliest <= Structure.MAX_LAGS,
        "dead-time",
        "a range such as 10s:40s");
    require(
        text("sign").matches("|[-+?](\\s*[, ]\\s*[-+?])*"),
        "sign",
        "+, - or ? for each input, between commas");
    require(text("monotone").matches("|true|false|yes|no|on|off|1|0|x"), "monotone", "yes or no");
    List<String> further = Arrays.stream(text("structure").split("\\+", -1)).skip(1).toList();
    require(
        FURTHER.containsAll(further),
        "structure",
        "a structure, and after a plus any of " + String.join(", ", FURTHER));
    Optional<Stated.Form> process =
        Arrays.stream(Stated.Form.values())
            .filter(one -> one.label().equals(text("process").isEmpty() ? "any" : text("process")))
            .findFirst();
    require(process.isPresent(), "process", "lag, two-lags or integrating");
    return new Stated(
        process.orElseThrow(),
        text("sign")
            .chars()
            .filter(sign -> "+-?".indexOf(sign) >= 0)
            .mapToObj(sign -> sign == '+' ? 1 : sign == '-' ? -1 : 0)
            .toList(),
        text("monotone").matches("true|yes|on|1|x"),
        earliest,
        latest,
        further,
        Stated.Control.UNKNOWN);
  }

  /** One end of a range may leave its unit to the other, as in 10:40s. */
  private OptionalDouble rows(String end, String other, double sampleTime, double clockUnit) {
    Matcher own = TIME.matcher(end);
    Matcher twin = TIME.matcher(other);
    require(own.matches() && twin.matches(), "dead-time", "a range such as 10s:40s");
    String unit = own.group(2).isEmpty() ? twin.group(2) : own.group(2);
    require(
        unit.isEmpty() || ClockUnit.seconds(unit).isPresent(),
        "dead-time",
        "a unit such as ms, s, min or h");
    require(
        unit.isEmpty() || !Double.isNaN(sampleTime),
        "dead-time",
        "plain rows where the log has no clock");
    return own.group(1) == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            Double.parseDouble(own.group(1))
                * ClockUnit.seconds(unit)
                    .map(seconds -> seconds / (Double.isNaN(clockUnit) ? 1 : clockUnit))
                    .orElse(1.0)
                / (Double.isNaN(sampleTime) ? 1 : sampleTime));
  }

  private void require(boolean holds, String key, String form) {
    if (!holds) {
      throw new IllegalArgumentException(
          "--"
              + key
              + " takes "
              + form
              + ", not '"
              + options.get(key)
              + "'"
              + (options.containsKey(LoopTable.PLACE)
                  ? " (" + options.get(LoopTable.PLACE) + ")"
                  : ""));
    }
  }
}
