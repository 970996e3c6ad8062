package hammerspark.jobs.input;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.input.layout.Chunk;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Tells which of the chunks that share a key are one experiment. Those from several files are if
 * their times never meet, or if the files are parts of one table in one partition. Otherwise each
 * file, or each partition, has its own.
 */
final class Grouping {
  private Grouping() {}

  /** Returns the chunks of each experiment. */
  static List<Pieces> experiments(List<Chunk> chunks) {
    // A loop need not be in every file of a folder.
    if (chunks.stream().anyMatch(chunk -> chunk.rows() > 0)) {
      chunks.removeIf(
          chunk ->
              !chunk.notes().loop().isEmpty()
                  && chunk.failure() != null
                  && chunk.failure().code() == Code.MISSING_INPUT);
    }
    chunks.sort(Chunk.FILE_ORDER);
    String key = chunks.get(0).key();
    Map<String, List<Chunk>> groups =
        chunks.stream()
            .collect(Collectors.groupingBy(Chunk::origin, TreeMap::new, Collectors.toList()));
    if (groups.size() == 1 || timesNeverMeet(groups.values())) {
      return List.of(new Pieces(key, chunks));
    }
    return groups.entrySet().stream()
        .map(
            entry ->
                new Pieces(
                    entry.getKey().isEmpty() ? key : entry.getKey() + "/" + key, entry.getValue()))
        .toList();
  }

  private static boolean timesNeverMeet(Collection<List<Chunk>> files) {
    if (files.stream()
        .flatMap(List::stream)
        .anyMatch(chunk -> chunk.failure() == null && chunk.labels().time().isEmpty())) {
      return false;
    }
    // In a long table, one file for each tag has the same times, but never for the same signal.
    int signals =
        files.stream()
            .flatMap(List::stream)
            .mapToInt(chunk -> chunk.signals().length)
            .max()
            .orElse(0);
    return IntStream.range(0, signals)
        .allMatch(
            signal -> {
              double[] all =
                  files.stream()
                      .flatMapToDouble(
                          file -> Arrays.stream(Vectors.distinct(timesOf(file, signal))))
                      .sorted()
                      .toArray();
              double[] steps = Vectors.differences(all);
              // Two runs with jitter meet nearly, not exactly.
              return steps.length == 0
                  || Vectors.quantiles(steps, 0)[0] > 0.1 * Vectors.quantiles(steps, 0.9)[0]
                  || apart(files, signal);
            });
  }

  /** Tells whether each file's entries of a signal end before the next one's begin. */
  private static boolean apart(Collection<List<Chunk>> files, int signal) {
    List<DoubleSummaryStatistics> spans =
        files.stream()
            .map(file -> Arrays.stream(timesOf(file, signal)).summaryStatistics())
            .filter(span -> span.getCount() > 0)
            .sorted(Comparator.comparingDouble(DoubleSummaryStatistics::getMin))
            .toList();
    return IntStream.range(1, spans.size())
        .allMatch(i -> spans.get(i - 1).getMax() < spans.get(i).getMin());
  }

  /** Returns the times at which a signal has a value. */
  static double[] timesOf(List<Chunk> file, int signal) {
    return file.stream()
        .filter(chunk -> signal < chunk.signals().length)
        .flatMapToDouble(
            chunk ->
                IntStream.range(0, chunk.times().length)
                    .filter(row -> !Double.isNaN(chunk.signals()[signal][row]))
                    .mapToDouble(row -> chunk.times()[row]))
        .toArray();
  }
}
