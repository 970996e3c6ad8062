package hammerspark.jobs.input;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;

/**
 * Some rows of one experiment, in the order of their file.
 *
 * @param key the value of the experiment column, or else the file's name
 * @param source the file's name
 * @param start the byte at which the part of the file that was read begins
 * @param sequence the chunk's place among those of that part
 * @param times empty if the file has no time column
 * @param problem why the experiment cannot be used, or empty
 */
public record Chunk(
    String key,
    String source,
    long start,
    int sequence,
    Labels labels,
    double[] times,
    double[] u,
    double[] y,
    String problem,
    List<String> warnings)
    implements Serializable {
  static final Comparator<Chunk> FILE_ORDER =
      Comparator.comparing(Chunk::source)
          .thenComparingLong(Chunk::start)
          .thenComparingInt(Chunk::sequence);
}
