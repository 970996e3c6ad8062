package hammerspark.jobs.input.formats;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;

/**
 * A file to read.
 *
 * @param name its path below the input that the user gave
 */
public record InputFile(Path path, String name, long length, long modified, TablePart part)
    implements Serializable {
  /** Spark names the parts of a table by their task and their job. */
  private static final Pattern OF_SPARK = Pattern.compile("part-\\d{5}-\\p{XDigit}{8}-.*");

  /** Returns a file that stands alone. */
  public InputFile(Path path, String name, long length, long modified) {
    this(path, name, length, modified, TablePart.NONE);
  }

  InputFile in(TablePart table) {
    return new InputFile(path, name, length, modified, table);
  }

  public InputFile named(String other) {
    return new InputFile(path, other, length, modified, part);
  }

  /** Tells whether a table's writer dealt rows out to this file, so that it means nothing alone. */
  boolean dealt() {
    return !part.table().isEmpty() || OF_SPARK.matcher(path.getName()).matches();
  }

  /**
   * Returns the name of its table: that of the log, or its folder without some partition columns.
   */
  String table(Set<String> without) {
    if (!part.table().isEmpty()) {
      return part.table();
    }
    List<String> folders = List.of(name.split("/", -1));
    Path root = path;
    for (int level = 0; level < folders.size() && !root.isRoot(); level++) {
      root = root.getParent();
    }
    String below =
        folders.stream()
            .limit(folders.size() - 1L)
            .filter(folder -> !without.contains(folder.replaceFirst("=.*", "")))
            .collect(Collectors.joining("/"));
    return below.isEmpty() ? root.getName() : below;
  }

  /** Tells whether the file is one of many that hold a single table, as Spark writes them. */
  public static boolean partOfTable(String name) {
    return name.substring(name.lastIndexOf('/') + 1).startsWith("part-");
  }
}
