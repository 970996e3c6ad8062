package hammerspark.jobs.input.formats;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import hammerspark.jobs.input.cells.GridRow;
import hammerspark.jobs.input.cells.Numbers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Rewrites lines that name each of their values, as JSON or as name:value, as the rows of a plain
 * table.
 */
final class NamedLines {
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();
  private static final Pattern NAME =
      Pattern.compile("(?U)(?<![^\\s,;|>])(\\p{L}[\\w./()\\[\\]°%-]*) ?[:=] ?");

  private NamedLines() {}

  /** Returns the rewriting, if most of the later lines of a file's head are of one such kind. */
  static Optional<Instruments.Rewriting> of(List<String> head) {
    List<String> later =
        head.subList(head.size() / 2, head.size()).stream()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .toList();
    for (Function<String, Map<String, String>> reader :
        List.<Function<String, Map<String, String>>>of(NamedLines::ofJson, NamedLines::ofPairs)) {
      List<Map<String, String>> rows =
          later.stream()
              .limit(20)
              .map(reader)
              .filter(
                  cells -> cells.values().stream().map(Numbers::bare).anyMatch(Numbers::numeric))
              .toList();
      if (2 * rows.size() > Math.min(20, later.size())
          && rows.stream().flatMap(cells -> cells.keySet().stream()).distinct().count() > 1) {
        List<String> names =
            head.stream().flatMap(line -> reader.apply(line).keySet().stream()).distinct().toList();
        return Optional.of(
            new Instruments.Rewriting(
                () -> line -> row(line, reader.apply(line), names),
                false,
                Optional.of(joined(names.stream()))));
      }
    }
    return Optional.empty();
  }

  /** A line that names nothing stays as it is, and counts as a bad line. */
  private static String row(String line, Map<String, String> cells, List<String> names) {
    return cells.isEmpty()
        ? line
        : joined(names.stream().map(name -> cells.getOrDefault(name, "")));
  }

  private static String joined(Stream<String> cells) {
    return cells
        .map(cell -> '"' + cell.replace("\"", "\"\"").replaceAll("[\\t\\r\\n]", " ") + '"')
        .collect(Collectors.joining("\t"));
  }

  private static Map<String, String> ofJson(String line) {
    Map<String, String> cells = new LinkedHashMap<>();
    try {
      if (line.stripLeading().startsWith("{")) {
        flatten("", JSON.readTree(line), cells);
      }
      return cells;
    } catch (JsonProcessingException broken) {
      return Map.of();
    }
  }

  /** The field b of an object a is the column a.b. */
  private static void flatten(String prefix, JsonNode object, Map<String, String> cells) {
    object
        .fieldNames()
        .forEachRemaining(
            name -> {
              JsonNode value = object.get(name);
              if (value.isObject()) {
                flatten(prefix + name + ".", value, cells);
              } else {
                cells.put(prefix + name, value.isNull() ? "" : value.asText());
              }
            });
  }

  /** A value reaches up to the next name. What stands before the first is the time. */
  private static Map<String, String> ofPairs(String line) {
    List<MatchResult> names = NAME.matcher(line).results().toList();
    Map<String, String> cells = new LinkedHashMap<>();
    String before =
        names.isEmpty() ? "" : bare(line.substring(0, names.get(0).start()).replace("->", ""));
    if (GridRow.value(before)) {
      cells.put("time", before);
    } else if (!before.isEmpty()) {
      return cells;
    }
    for (int i = 0; i < names.size(); i++) {
      cells.put(
          names.get(i).group(1),
          bare(
              line.substring(
                  names.get(i).end(),
                  i + 1 < names.size() ? names.get(i + 1).start() : line.length())));
    }
    return cells;
  }

  private static String bare(String text) {
    return text.replaceAll("^[\\s>\\[]+|[\\s,;|\\]>]+$", "");
  }
}
