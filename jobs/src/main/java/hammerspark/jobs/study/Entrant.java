package hammerspark.jobs.study;

import hammerspark.estimators.Identification;
import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.moments.Problem;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An estimator in a study, with settings of its own, as in {@code kop(lags=15 basis=legendre:3)}.
 *
 * @param name the whole text, which the tables show
 */
public record Entrant(String name, String estimator, Map<String, String> settings)
    implements Serializable {
  private static final List<String> KEYS =
      List.of(
          "lags", "delay", "stride", "basis", "order", "structure", "noise", "initial", "offset");
  private static final Pattern FORM = Pattern.compile("([^()]+)(?:\\(([^(),]*)\\))?");

  /** Reads an entrant, or throws IllegalArgumentException. */
  static Entrant parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "write '"
              + text
              + "' as a name, or as kop(lags=15 delay=2) with blanks between the settings");
    }
    Map<String, String> settings = new TreeMap<>();
    for (MatchResult word :
        Pattern.compile("\\S+")
            .matcher(Objects.toString(parts.group(2), "").replaceAll("\\s*=\\s*", "="))
            .results()
            .toList()) {
      String[] pair = word.group().split("=", 2);
      if (pair.length < 2 || !KEYS.contains(pair[0]) || settings.put(pair[0], pair[1]) != null) {
        throw new IllegalArgumentException(
            "in "
                + text
                + ", '"
                + word.group()
                + "' is no setting, or comes twice; write key=value, with one of "
                + String.join(", ", KEYS));
      }
    }
    return new Entrant(text, parts.group(1).strip(), settings);
  }

  private <T> Optional<T> setting(String key, Function<String, T> reading) {
    return Optional.ofNullable(settings.get(key)).map(reading);
  }

  private Optional<Integer> whole(String key) {
    return setting(
        key,
        text -> {
          if (!text.matches("\\d{1,9}")) {
            throw new IllegalArgumentException(
                "in " + name + ", " + key + " must be a whole number");
          }
          return Integer.valueOf(text);
        });
  }

  /** Tells whether a setting is the first of its two words. */
  private Optional<Boolean> either(String key, String first, String second) {
    return setting(
        key,
        text -> {
          if (!text.equals(first) && !text.equals(second)) {
            throw new IllegalArgumentException(
                "in " + name + ", " + key + " must be " + first + " or " + second);
          }
          return text.equals(first);
        });
  }

  private Optional<Initial> initial() {
    return either("initial", "zero", "unknown").map(zero -> zero ? Initial.ZERO : Initial.UNKNOWN);
  }

  /** Returns what it is told of one input, in place of what all are told. */
  public Structure told(Structure usual) {
    return new Structure(
        setting("basis", Basis::parse).orElse(usual.basis()),
        whole("lags").orElse(usual.lags()),
        whole("delay").orElse(usual.delay()),
        whole("stride").orElse(settings.containsKey("lags") ? 1 : usual.stride()),
        initial().orElse(usual.initial()),
        either("offset", "on", "off").orElse(usual.offset()));
  }

  /** Returns a problem with the order and the blocks that it is told. */
  public Problem posed(Problem problem, Cell cell) {
    Problem ordered =
        problem
            .withOrder(whole("order").orElse(cell.order()))
            .withBlocks(setting("structure", Blocks::parse).orElse(cell.blocks()));
    return settings.containsKey("basis") ? ordered.withBasisRequired() : ordered;
  }

  /** Returns the settings of a blind fit: those of identify, with its own as the options. */
  public Identification blind(Cell cell) {
    Identification blind =
        Identification.automatic()
            .withBlocks(setting("structure", Blocks::parse).orElse(cell.blocks()));
    blind = whole("stride").map(blind::withStride).orElse(blind);
    blind = setting("basis", Basis::parse).map(blind::withBasis).orElse(blind);
    blind = whole("lags").map(blind::withLags).orElse(blind);
    blind = whole("delay").map(blind::withDelay).orElse(blind);
    blind = whole("order").map(blind::withOrder).orElse(blind);
    blind = initial().map(blind::withInitial).orElse(blind);
    blind = either("offset", "on", "off").map(blind::withOffset).orElse(blind);
    return either("noise", "auto", "white").map(blind::withNoiseModel).orElse(blind);
  }

  /** Throws IllegalArgumentException unless its settings suit a scenario. */
  void check(Cell cell) {
    var unused = blind(cell);
    if (cell.blind() && estimator.equals("nlhw") && !settings.containsKey("order")) {
      throw new IllegalArgumentException(
          "a blind nlhw is not told the order; write nlhw(order=2), or use kop-oe");
    }
    if (!cell.blind() && settings.containsKey("noise")) {
      throw new IllegalArgumentException(
          "in "
              + name
              + ", noise needs blind = true; otherwise auto has a noise model, and the others have"
              + " none");
    }
    cell.told().forEach(this::told);
  }
}
