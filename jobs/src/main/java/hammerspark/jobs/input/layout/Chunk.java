package hammerspark.jobs.input.layout;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import hammerspark.estimators.model.Finding;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of one experiment, in the order of their file. It is what the jobs shuffle, and Kryo
 * cannot take a record apart, so it names its own serializer.
 *
 * @param key the value of the experiment column, or else the file's name
 * @param source the file's name
 * @param origin what tells it from other experiments of that key: its file, or its partition
 * @param start the byte at which the part of the file that was read begins
 * @param sequence the chunk's place among those of that part
 * @param times empty if the file has no time column
 * @param signals each input and then each output: NaN where a row has no entry, or {@link #BAD}
 * @param failure why the experiment cannot be used
 */
@DefaultSerializer(JavaSerializer.class)
public record Chunk(
    String key,
    String source,
    String origin,
    RowOrder order,
    long start,
    int sequence,
    Labels labels,
    double[] times,
    double[][] signals,
    Notes notes,
    @Nullable Finding failure)
    implements Serializable {
  /** Stands for an entry that is there, but is not to be trusted. */
  public static final double BAD = Double.NEGATIVE_INFINITY;

  public static final Comparator<Chunk> FILE_ORDER =
      Comparator.comparing(Chunk::source)
          .thenComparingLong(Chunk::start)
          .thenComparingInt(Chunk::sequence);

  /**
   * What a reader noticed on the way.
   *
   * @param odd the cells that are no plain numbers, in the order of the first of each kind
   * @param otherTags some tags of a long table that were not asked for
   * @param loop the row of a table of loops that it was read for, or nothing
   */
  public record Notes(
      List<Finding> findings, List<OddCells> odd, List<String> otherTags, Map<String, String> loop)
      implements Serializable {}

  public int rows() {
    return signals.length == 0 ? 0 : signals[0].length;
  }
}
