package hammerspark.jobs.input;

import hammerspark.estimators.model.Experiment;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A named experiment as it was read, or the reason why it could not be.
 *
 * @param experiment on an even grid, with NaN where rows were dropped
 * @param positions the place on that grid of each row of the file
 * @param times the time of each row of the file; empty if it has none
 * @param sampleTime NaN if there are no times
 * @param problem empty unless the experiment cannot be used
 */
public record Recording(
    String name,
    String source,
    Labels labels,
    Experiment experiment,
    int[] positions,
    double[] times,
    double sampleTime,
    List<String> warnings,
    String problem)
    implements Serializable {
  /** The most rows that one experiment may have. */
  public static final int MAX_ROWS = 20_000_000;

  public boolean usable() {
    return problem.isEmpty();
  }

  /** Returns the time of a row of the file, or its number if there are no times. */
  public double timeOf(int row) {
    return times.length == 0 ? row : times[row];
  }

  /** Returns the length of the grid that some leading rows of the file take up. */
  public int gridRows(long fileRows) {
    return fileRows >= positions.length ? experiment.rows() : positions[(int) fileRows];
  }

  /**
   * Puts the chunks that share a key together. Chunks from several files are one experiment if the
   * files are parts of one table, or if their times never meet. Otherwise each file has its own.
   */
  public static List<Recording> assemble(List<Chunk> chunks) {
    chunks.sort(Chunk.FILE_ORDER);
    String key = chunks.get(0).key();
    Map<String, List<Chunk>> bySource =
        chunks.stream()
            .collect(Collectors.groupingBy(Chunk::source, TreeMap::new, Collectors.toList()));
    if (bySource.size() == 1
        || bySource.keySet().stream().allMatch(InputFile::partOfTable)
        || timesNeverMeet(bySource.values())) {
      return List.of(join(key, chunks));
    }
    return bySource.entrySet().stream()
        .map(entry -> join(entry.getKey() + "/" + key, entry.getValue()))
        .toList();
  }

  private static boolean timesNeverMeet(Collection<List<Chunk>> files) {
    if (files.stream().flatMap(List::stream).anyMatch(chunk -> chunk.labels().time().isEmpty())) {
      return false;
    }
    double[] all =
        files.stream()
            .flatMapToDouble(file -> Arrays.stream(concatenate(file, Chunk::times)).distinct())
            .sorted()
            .toArray();
    double[] steps =
        IntStream.range(1, all.length).mapToDouble(i -> all[i] - all[i - 1]).sorted().toArray();
    // Two runs with jitter meet nearly, not exactly.
    return steps.length == 0 || steps[0] > 0.1 * steps[steps.length * 9 / 10];
  }

  private static Recording join(String name, List<Chunk> chunks) {
    Chunk first = chunks.get(0);
    long sources = chunks.stream().map(Chunk::source).distinct().count();
    String source = first.source() + (sources > 1 ? " and " + (sources - 1) + " more" : "");
    Optional<String> problem =
        chunks.stream().map(Chunk::problem).filter(text -> !text.isEmpty()).findFirst();
    try {
      return problem.isPresent()
          ? failed(name, source, problem.get())
          : onGrid(name, source, sources > 1, chunks);
    } catch (BadInputException bad) {
      return failed(name, source, source + ": " + bad.getMessage());
    }
  }

  private static Recording onGrid(String name, String source, boolean spread, List<Chunk> chunks) {
    long rows = chunks.stream().mapToLong(chunk -> chunk.u().length).sum();
    long timed = chunks.stream().mapToLong(chunk -> chunk.times().length).sum();
    if (rows > MAX_ROWS) {
      throw new BadInputException(
          "the experiment has "
              + rows
              + " rows, and the limit is "
              + MAX_ROWS
              + "; cut it into several and give --pool");
    }
    if (timed < rows && spread) {
      throw new BadInputException(
          "the experiment is spread over several files, and has no time column to put its rows in"
              + " order");
    }
    Labels labels = chunks.get(0).labels();
    List<String> warnings =
        chunks.stream()
            .flatMap(chunk -> chunk.warnings().stream())
            .distinct()
            .collect(Collectors.toCollection(ArrayList::new));
    double[] u = concatenate(chunks, Chunk::u);
    double[] y = concatenate(chunks, Chunk::y);
    double[] times = concatenate(chunks, Chunk::times);
    chunks.clear();
    if (timed == 0) {
      return new Recording(
          name,
          source,
          labels,
          Experiment.of(u, y),
          IntStream.range(0, u.length).toArray(),
          times,
          Double.NaN,
          warnings,
          "");
    }
    Timeline timeline = Timeline.of(times, u, y);
    warnings.addAll(timeline.warnings());
    return new Recording(
        name,
        source,
        labels,
        Experiment.of(placed(u, timeline), placed(y, timeline)),
        timeline.positions(),
        Arrays.stream(timeline.order()).mapToDouble(row -> times[row]).toArray(),
        timeline.step(),
        warnings,
        "");
  }

  private static double[] placed(double[] values, Timeline timeline) {
    int[] positions = timeline.positions();
    double[] grid = new double[positions[positions.length - 1] + 1];
    Arrays.fill(grid, Double.NaN);
    for (int i = 0; i < positions.length; i++) {
      grid[positions[i]] = values[timeline.order()[i]];
    }
    return grid;
  }

  private static double[] concatenate(List<Chunk> chunks, Function<Chunk, double[]> column) {
    double[] all = new double[chunks.stream().mapToInt(chunk -> column.apply(chunk).length).sum()];
    int at = 0;
    for (Chunk chunk : chunks) {
      double[] part = column.apply(chunk);
      System.arraycopy(part, 0, all, at, part.length);
      at += part.length;
    }
    return all;
  }

  /** Returns this recording, refused for a reason. */
  public Recording refused(String reason) {
    return failed(name, source, reason);
  }

  private static Recording failed(String name, String source, String problem) {
    return new Recording(
        name,
        source,
        Labels.NONE,
        Experiment.of(new double[0], new double[0]),
        new int[0],
        new double[0],
        Double.NaN,
        List.of(),
        problem);
  }
}
