package hammerspark.jobs.input.layout;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about the columns and the rows. What is not said is left to the file.
 *
 * @param outputNeeded false where a file may hold input alone
 * @param known the names of a stored model's signals, which are tried before the options
 */
public record ReadOptions(Map<Key, String> given, boolean outputNeeded, Known known)
    implements Serializable {
  /** The word that turns a column off. */
  public static final String NONE = "none";

  /** The options, each under the name that it has on the command line. */
  public enum Key {
    U,
    Y,
    TIME,
    EXPERIMENT,
    DECIMAL,
    SHEET,
    TAG,
    VALUE,
    FROM,
    TO,
    RESAMPLE,
    WHEN,
    RATE,
    SETPOINT,
    /** A table of loops, as JSON. */
    LOOPS,
    /** The condition of a stored model. It holds where the new rows have its column. */
    STORED_WHEN;

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The names of a model's inputs and outputs, or none. */
  public record Known(List<String> inputs, List<String> outputs) implements Serializable {
    public static final Known NOTHING = new Known(List.of(), List.of());
  }

  /** Returns the options that {@link #describe} gave. */
  public static ReadOptions from(Map<String, String> described, boolean outputNeeded) {
    Map<Key, String> given = new EnumMap<>(Key.class);
    for (Key key : Key.values()) {
      Optional.ofNullable(described.get(key.label())).ifPresent(value -> given.put(key, value));
    }
    return new ReadOptions(given, outputNeeded, Known.NOTHING);
  }

  public Optional<String> get(Key key) {
    return Optional.ofNullable(given.get(key));
  }

  /** Returns the options with one set, or with null, left to the file. */
  public ReadOptions with(Key key, @Nullable String value) {
    Map<Key, String> changed = new EnumMap<>(Key.class);
    changed.putAll(given);
    changed.compute(key, (unused, old) -> value);
    return new ReadOptions(changed, outputNeeded, known);
  }

  /** Returns the options with a stored model's condition and totals, unless they have their own. */
  public ReadOptions inheriting(String when, String rate) {
    return with(Key.STORED_WHEN, when.isEmpty() || get(Key.WHEN).isPresent() ? null : when)
        .with(Key.RATE, get(Key.RATE).orElse(rate.isEmpty() ? null : rate));
  }

  /** Returns the set point's name. A prediction has no use for it. */
  public Optional<String> setpoint() {
    return get(Key.SETPOINT).filter(unused -> outputNeeded);
  }

  /** Returns the options with those that a row of a table of loops has, in place of that table. */
  public ReadOptions ofLoop(Map<String, String> loop) {
    Map<String, String> all = describe();
    Stream.of(Key.LOOPS, Key.STORED_WHEN).map(Key::label).forEach(all::remove);
    all.putAll(loop);
    return from(all, outputNeeded);
  }

  public ReadOptions knowing(Known names) {
    return new ReadOptions(given, outputNeeded, names);
  }

  /** Returns the parts of an option that may list several, between commas. */
  public List<String> list(Key key) {
    return get(key).stream()
        .flatMap(text -> Arrays.stream(text.split(",", -1)))
        .map(String::strip)
        .toList();
  }

  /** Returns the options that were given, by name. */
  public Map<String, String> describe() {
    Map<String, String> described = new LinkedHashMap<>();
    given.forEach((key, value) -> described.put(key.label(), value));
    return described;
  }
}
