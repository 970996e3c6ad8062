package hammerspark.jobs.input;

import hammerspark.jobs.input.formats.InputFile;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.apache.spark.Partitioner;

/**
 * Shares experiments out among batches. The largest files go to the batch with the least work so
 * far, so the longest start first. Other experiments go by name, since their size is not known yet.
 */
public final class Batches extends Partitioner {
  private static final long serialVersionUID = 1;

  /** With more files than this in each batch, chance evens the batches out. */
  private static final int PLACED_FOR_EACH = 128;

  private final int count;
  private final HashMap<String, Integer> placed = new HashMap<>();

  /** Plans some batches for some files. */
  public Batches(int count, List<InputFile> files) {
    this.count = count;
    record Load(int batch, long bytes) {}
    PriorityQueue<Load> loads =
        new PriorityQueue<>(Comparator.comparingLong(Load::bytes).thenComparingInt(Load::batch));
    IntStream.range(0, count).forEach(batch -> loads.add(new Load(batch, 0)));
    files.stream()
        .sorted(
            Comparator.comparingLong(InputFile::length).reversed().thenComparing(InputFile::name))
        .limit((long) PLACED_FOR_EACH * count)
        .forEach(
            file -> {
              Load lightest = loads.remove();
              placed.put(file.name(), lightest.batch());
              loads.add(new Load(lightest.batch(), lightest.bytes() + file.length()));
            });
  }

  /** Leaves some experiments in the batches that hold them. */
  public Batches keeping(Map<String, Integer> stored) {
    placed.putAll(stored);
    return this;
  }

  @Override
  public int numPartitions() {
    return count;
  }

  @Override
  public int getPartition(Object key) {
    return placed.getOrDefault(key.toString(), Math.floorMod(key.hashCode(), count));
  }
}
