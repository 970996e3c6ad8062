package hammerspark.jobs.input.formats;

import java.io.Serializable;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * What a table says about one of its files, which the file does not hold itself.
 *
 * @param table the name of a table that has a log, which makes its files one whole; else empty
 * @param columns the columns that such a log lists, without those of the partitions
 * @param values the file's value of each partition column; empty for null
 * @param shares the share of the table's bytes that has each value of each partition column
 */
public record TablePart(
    String table,
    List<String> columns,
    Map<String, String> values,
    Map<String, Map<String, Double>> shares)
    implements Serializable {
  /** A file that stands alone. */
  public static final TablePart NONE = new TablePart("", List.of(), Map.of(), Map.of());

  /** So many values of a partition column are enough to show what it is. */
  private static final int MOST_VALUES = 100;

  /** The whole table's cells outnumber a file's own in a sample by this factor. */
  private static final int WEIGHT = 10;

  /** Returns the files of one table, each with its partition values. */
  public static List<InputFile> assign(
      String table, List<String> columns, Map<InputFile, Map<String, String>> files) {
    double bytes = Math.max(1, files.keySet().stream().mapToLong(InputFile::length).sum());
    Map<String, Map<String, Double>> shares = new HashMap<>();
    files.forEach(
        (file, values) ->
            values.forEach(
                (column, value) -> {
                  Map<String, Double> own =
                      shares.computeIfAbsent(column, unused -> new TreeMap<>());
                  if (own.size() < MOST_VALUES || own.containsKey(value)) {
                    own.merge(value, (double) file.length() / bytes, Double::sum);
                  }
                }));
    return files.entrySet().stream()
        .map(entry -> entry.getKey().in(new TablePart(table, columns, entry.getValue(), shares)))
        .toList();
  }

  /** Returns the value of each folder that is named column=value, in a file's name. */
  public static Map<String, String> valuesIn(String name) {
    Map<String, String> values = new LinkedHashMap<>();
    Pattern.compile("([^/=]+)=([^/]+)/")
        .matcher(name)
        .results()
        .forEach(
            folder ->
                values.put(
                    folder.group(1),
                    folder.group(2).equals("__HIVE_DEFAULT_PARTITION__")
                        ? ""
                        : decoded(folder.group(2))));
    return values;
  }

  static String decoded(String value) {
    return URLDecoder.decode(
        value.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), StandardCharsets.UTF_8);
  }

  /** Returns a column that the file lacks: its own rows, and then the values of the whole table. */
  List<String> sample(String column, int rows) {
    List<String> cells =
        new ArrayList<>(Collections.nCopies(rows, values.getOrDefault(column, "")));
    shares
        .getOrDefault(column, Map.of())
        .forEach(
            (value, share) ->
                cells.addAll(Collections.nCopies((int) Math.ceil(WEIGHT * rows * share), value)));
    return cells;
  }
}
