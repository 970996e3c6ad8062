package hammerspark.jobs.study;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigValue;
import hammerspark.jobs.files.UsageException;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a study, as its file and the options give them. A key that is left out has the
 * paper's value.
 */
final class StudyKeys {
  /** The axes, in the order of {@link Fits#KEYS}. */
  static final List<String> AXES =
      List.of(
          "snr",
          "samples",
          "lags",
          "basis",
          "input",
          "system.order",
          "system.nonlinearity",
          "noise.outliers",
          "noise.colour",
          "system.inputs",
          "system.structure",
          "system.feedback",
          "noise.drift",
          "structure",
          "system.b",
          "system.a",
          "system.model",
          "system.experiment",
          "system.output",
          "range",
          "noise.deviation",
          "blind",
          "system.function");

  private static final List<String> OTHER_KEYS =
      List.of("runs", "seed", "estimators", "paired", "figures", "title", "description");
  private static final Set<String> WHOLE_KEYS =
      Set.of("runs", "seed", "samples", "lags", "system.order", "system.inputs");
  private static final Set<String> NUMBER_KEYS =
      Set.of(
          "snr",
          "noise.outliers",
          "noise.colour",
          "system.feedback",
          "noise.drift",
          "noise.deviation");
  private static final Set<String> FLAGS = Set.of("blind", "paired", "figures");
  private static final Set<String> PROSE = Set.of("title", "description");

  /**
   * HOCON would need quotes round family:terms and name(settings). Users write them bare, so they
   * are added.
   */
  private static final Pattern BARE =
      Pattern.compile(
          "\"(?:[^\"\\\\\\n"
              + "]|\\\\.)*\"|#.*|(?<![\\w.-])("
              + "(?:legendre|hermite|monomial|piecewise|spline|gaussian|uniform|coloured|multi-level|dead-zone|saturation|prbs|steps|multisine|chirp):[-+.\\w]+|polynomial:[-+.\\deE"
              + " ]*[\\d.]|file:[^\\s,\\]}\"]+|[\\w-]+\\([^()\"\\n"
              + "]*\\))");

  private final Config own;
  private final Config all;
  private final boolean changed;

  private StudyKeys(Config own, Config all, boolean changed) {
    this.own = own;
    this.all = all;
    this.changed = changed;
  }

  /**
   * Reads the keys.
   *
   * @param origin the file's name, for messages
   * @param overrides assignments such as snr=10,20, of which the last wins
   */
  static StudyKeys read(String origin, String text, List<String> overrides) {
    Config paper = hocon("the defaults", StudyFile.paper());
    boolean isPaper = text.strip().equals(StudyFile.paper().strip());
    // The paper's values are only defaults, also where its file is the study.
    Config own = isPaper ? ConfigFactory.empty() : hocon(origin, text);
    for (String override : overrides) {
      own = assigned(override).withFallback(own);
    }
    boolean changed =
        !isPaper
            || overrides.stream().anyMatch(override -> !override.matches("(?s)(runs|seed)=.*"));
    try {
      Config all = own.withFallback(paper).resolve();
      StudyKeys keys = new StudyKeys(own.resolveWith(all), all, changed);
      keys.all.entrySet().forEach(entry -> keys.requireKnown(entry.getKey(), entry.getValue()));
      return keys;
    } catch (ConfigException unresolved) {
      throw new UsageException(
          place(unresolved.origin(), origin) + ": ${...} names no key of the study", unresolved);
    }
  }

  private void requireKnown(String key, ConfigValue value) {
    if (!AXES.contains(key) && !OTHER_KEYS.contains(key)) {
      throw new UsageException(
          place(value.origin(), "")
              + ": unknown key '"
              + key
              + "'; the keys are "
              + String.join(", ", OTHER_KEYS)
              + ", "
              + String.join(", ", AXES));
    }
  }

  /** On the command line a value needs no quotes, and commas make a list. */
  private static Config assigned(String override) {
    String[] parts = override.split("=", 2);
    if (parts.length < 2) {
      throw new UsageException("--set takes key=value, not '" + override + "'");
    }
    String key = parts[0].strip();
    String origin = "the option " + override;
    if (!(AXES.contains(key) || OTHER_KEYS.contains(key))
        || parts[1].contains("\"")
        || parts[1].contains("${")) {
      return hocon(
          origin,
          key
              + "="
              + (parts[1].contains(",") && !parts[1].strip().matches("[\\[{].*")
                  ? "[" + parts[1] + "]"
                  : parts[1]));
    }
    List<String> values =
        PROSE.contains(key)
            ? List.of(parts[1])
            : Pattern.compile(",(?![^(]*\\))")
                .splitAsStream(parts[1].strip().replaceAll("^\\[(.*)]$", "$1"))
                .map(String::strip)
                .filter(value -> !value.isEmpty())
                .toList();
    return ConfigFactory.parseMap(Map.of(key, values), origin);
  }

  private static Config hocon(String origin, String text) {
    if (Pattern.compile("(?m)^\\s*include\\s").matcher(text).find()) {
      throw new UsageException(origin + ": a study is one file, and cannot include another");
    }
    try {
      return ConfigFactory.parseString(
          BARE.matcher(text)
              .replaceAll(
                  found ->
                      Matcher.quoteReplacement(
                          found.group(1) == null ? found.group() : '"' + found.group() + '"')),
          ConfigParseOptions.defaults().setOriginDescription(origin));
    } catch (ConfigException unreadable) {
      throw new UsageException(
          place(unreadable.origin(), origin)
              + ": this cannot be read; write key = value or key = [one, another], close every"
              + " bracket, and put a text in double quotes",
          unreadable);
    }
  }

  private static String place(@Nullable ConfigOrigin origin, String otherwise) {
    String place = origin == null ? otherwise : origin.description();
    return place.startsWith("the option")
        ? place.replaceAll(": \\d+$", "")
        : place.replaceAll(": (\\d+)$", ", line $1");
  }

  /** Tells whether the study itself sets a key. */
  boolean given(String key) {
    return own.hasPathOrNull(key);
  }

  /** Returns the title or the description. The paper's hold for its own study alone. */
  String prose(String key) {
    return given(key) || !changed ? single(key).orElse("") : "";
  }

  /** Returns the value of a key that is no axis. */
  Optional<String> single(String key) {
    List<String> values = values(key);
    if (values.size() > 1) {
      throw wrong(key, key + " takes one value, not a list");
    }
    return values.stream().findFirst();
  }

  /**
   * Returns a key's values, each in one spelling, so that 10 and 10.0 name one scenario. It may
   * have none.
   */
  List<String> values(String key) {
    if (!all.hasPathOrNull(key)) {
      return List.of();
    }
    if (all.getIsNull(key)) {
      throw new UsageException(key + " has no value; give it one, or leave the key out");
    }
    ConfigValue value = all.getValue(key);
    List<String> values =
        (value instanceof ConfigList list ? List.copyOf(list) : List.of(value))
            .stream().map(item -> spelled(key, item)).toList();
    if (values.isEmpty() || new HashSet<>(values).size() < values.size()) {
      throw wrong(
          key,
          key + (values.isEmpty() ? " is an empty list" : " holds a value twice") + advice(key));
    }
    return values;
  }

  /** Returns a hint for keys whose one value is several numbers. */
  static String advice(String key) {
    return key.matches("system\\.[ab]|range")
        ? "; a list is an axis, so write the numbers of one value between blanks, as \"1 -0.75\""
        : "";
  }

  private String spelled(String key, ConfigValue value) {
    String text = String.valueOf(value.unwrapped()).strip();
    if (FLAGS.contains(key)) {
      if (!text.matches("(?i)true|false|on|off|yes|no")) {
        throw wrong(key, key + " must be true or false, not '" + text + "'");
      }
      return Boolean.toString(text.matches("(?i)true|on|yes"));
    }
    if (!WHOLE_KEYS.contains(key) && !NUMBER_KEYS.contains(key)) {
      return text;
    }
    try {
      BigDecimal number = new BigDecimal(text).stripTrailingZeros();
      return WHOLE_KEYS.contains(key)
          ? Long.toString(
              OTHER_KEYS.contains(key) ? number.longValueExact() : number.intValueExact())
          : Math.abs(number.scale()) > 20 ? number.toString() : number.toPlainString();
    } catch (NumberFormatException | ArithmeticException notNumber) {
      throw wrong(
          key,
          key
              + " must be a "
              + (WHOLE_KEYS.contains(key) ? "whole number of ordinary size" : "number")
              + ", not '"
              + text
              + "'");
    }
  }

  /** Blames the key that a rule's message starts with, or else the given one. */
  <T> T checked(String key, Supplier<T> builder) {
    try {
      return builder.get();
    } catch (IllegalArgumentException broken) {
      String message = String.valueOf(broken.getMessage());
      throw AXES.stream()
          .filter(axis -> message.startsWith(axis + " "))
          .findFirst()
          .map(blamed -> wrong(blamed, message))
          .orElseGet(() -> wrong(key, key + ": " + message));
    }
  }

  /** Refuses some keys beside another, which already says what they would. */
  void exclude(String key, String reason, String... others) {
    for (String other : others) {
      if (given(key) && given(other)) {
        throw wrong(
            other,
            other + " makes no sense beside " + key + ", " + reason + "; leave one of them out");
      }
    }
  }

  /** Returns the complaint about a key, behind the place that sets it. */
  UsageException wrong(String key, String reason) {
    return new UsageException(
        (all.hasPath(key) ? place(all.getValue(key).origin(), "") + ": " : "") + reason);
  }
}
