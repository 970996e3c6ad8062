package hammerspark.jobs.input.formats;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import hammerspark.jobs.files.Storage;
import hammerspark.jobs.files.StorageException;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.GridRow;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;

/**
 * The table that lists a plant's loops: a row for each, with its name, its signals and any options
 * of its own.
 */
public final class LoopTable {
  /** The cell that says where a row stands, for messages. */
  public static final String PLACE = "place";

  /** The cell that says what is wrong with a row, if anything is. */
  static final String FAULT = "fault";

  private static final List<String> NEEDED = List.of("loop", "u", "y");
  private static final List<String> FURTHER =
      List.of(
          "setpoint",
          "process",
          "structure",
          "sign",
          "monotone",
          "dead-time",
          "rate",
          "when",
          "from",
          "to");
  private static final ObjectMapper JSON = new ObjectMapper();

  private LoopTable() {}

  /**
   * Reads the table, and returns it as the text of an option.
   *
   * @throws UsageException if its first line is wrong. A wrong row only fails its loop.
   */
  public static String read(Storage storage, Path path) {
    if (!storage.exists(path)) {
      throw new UsageException("--loops: " + Storage.display(path) + ": no such file");
    }
    try (InputStream in = storage.open(path)) {
      TextLines lines = TextLines.open(in);
      List<String> names = List.of();
      Dialect dialect = null;
      Map<String, Map<String, String>> loops = new LinkedHashMap<>();
      for (String line = lines.next(); line != null; line = lines.next()) {
        dialect = names.isEmpty() || dialect == null ? Dialect.ofNames(line) : dialect;
        GridRow row = dialect.cut(lines.number(), line);
        String place = path.getName() + ", line " + row.number();
        if (!row.comment() && row.filled() > 0 && names.isEmpty()) {
          names = names(row, place);
        } else if (!row.comment() && row.filled() > 0) {
          Map<String, String> loop = loop(names, row, place);
          if (loops.putIfAbsent(loop.get("loop"), loop) != null) {
            loops.put(
                place,
                new TreeMap<>(
                    Map.of(
                        "loop",
                        place,
                        PLACE,
                        place,
                        FAULT,
                        "an earlier row is also called " + loop.get("loop"))));
          }
        }
      }
      if (loops.isEmpty()) {
        throw new UsageException(Storage.display(path) + " lists no loop");
      }
      return JSON.writeValueAsString(loops.values());
    } catch (BadInputException bad) {
      throw new UsageException(
          Storage.display(path) + ": " + bad.getMessage() + "; save the loops as CSV", bad);
    } catch (IOException unreadable) {
      throw new StorageException("read", path, unreadable);
    }
  }

  private static List<String> names(GridRow row, String place) {
    List<String> names =
        row.cells().subList(0, row.filled()).stream()
            .map(
                name ->
                    name.toLowerCase(Locale.ROOT)
                        .replaceFirst("^--", "")
                        .replaceAll("[_ ]", "-")
                        .replace("set-point", "setpoint"))
            .toList();
    if (!names.containsAll(NEEDED)
        || !names.stream().allMatch(name -> NEEDED.contains(name) || FURTHER.contains(name))) {
      throw new UsageException(
          place
              + " must name the columns loop, u and y, and may name "
              + String.join(", ", FURTHER)
              + "; it names "
              + String.join(", ", names));
    }
    return names;
  }

  private static Map<String, String> loop(List<String> names, GridRow row, String place) {
    Map<String, String> loop = new TreeMap<>(Map.of(PLACE, place));
    IntStream.range(0, names.size())
        .filter(column -> !row.cell(column).isEmpty())
        .forEach(column -> loop.put(names.get(column), row.cell(column)));
    NEEDED.stream()
        .filter(name -> !loop.containsKey(name))
        .findFirst()
        .ifPresent(name -> loop.put(FAULT, "its " + name + " is missing"));
    if (row.filled() > names.size()) {
      loop.put(
          FAULT,
          "it has more cells than the table has columns; put a list of inputs in double quotes");
    }
    loop.putIfAbsent("loop", place);
    return loop;
  }

  /** Returns the rows of a text that {@link #read} gave. */
  static List<Map<String, String>> rows(String text) {
    try {
      return JSON.readValue(text, new TypeReference<List<Map<String, String>>>() {});
    } catch (JsonProcessingException damaged) {
      throw new UsageException(
          "the stored table of loops is damaged: " + damaged.getOriginalMessage(), damaged);
    }
  }
}
