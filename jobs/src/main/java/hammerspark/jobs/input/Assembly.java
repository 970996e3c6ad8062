package hammerspark.jobs.input;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.Numbers;
import hammerspark.jobs.input.cells.StampReader;
import hammerspark.jobs.input.layout.Chunk;
import hammerspark.jobs.input.layout.Condition;
import hammerspark.jobs.input.layout.Header;
import hammerspark.jobs.input.layout.Labels;
import hammerspark.jobs.input.layout.ReadOptions;
import hammerspark.jobs.input.layout.RowOrder;
import hammerspark.jobs.input.time.ClockRepair;
import hammerspark.jobs.input.time.Entries;
import hammerspark.jobs.input.time.Grid;
import hammerspark.jobs.input.time.Instants;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts the chunks that share a key together, and on an even grid.
 *
 * @param from the first time that is used, or the first row from 1 where there are no times
 * @param step the step to resample to, or NaN to leave even rows as they are
 * @param condition what the rows that are used must meet
 * @param options all that the user has said
 */
public record Assembly(
    double from, double to, double step, @Nullable Condition condition, ReadOptions options)
    implements Serializable {
  /** Every row, as it is. */
  public static final Assembly ALL =
      new Assembly(
          Double.NEGATIVE_INFINITY,
          Double.POSITIVE_INFINITY,
          Double.NaN,
          null,
          ReadOptions.from(Map.of(), true));

  /**
   * Returns the assembly that some options ask for.
   *
   * @throws UsageException if one of them cannot be read
   */
  public static Assembly of(ReadOptions options) {
    Assembly assembly =
        new Assembly(
            value(options, ReadOptions.Key.FROM, ALL.from),
            value(options, ReadOptions.Key.TO, ALL.to),
            value(options, ReadOptions.Key.RESAMPLE, ALL.step),
            Condition.of(options).orElse(null),
            options);
    if (assembly.from > assembly.to || assembly.step <= 0) {
      throw new UsageException(
          assembly.step <= 0 ? "--resample must be positive" : "--from lies after --to");
    }
    return assembly;
  }

  private static double value(ReadOptions options, ReadOptions.Key key, double otherwise) {
    return options
        .get(key)
        .map(text -> time("--" + key.name().toLowerCase(Locale.ROOT), text))
        .orElse(otherwise);
  }

  /** Returns the number or the timestamp of an option, or throws {@link UsageException}. */
  public static double time(String option, String text) {
    try {
      StampReader clock = new StampReader(Stream.of(text));
      double value = clock.parse(text, Numbers.Mark.POINT);
      if (clock.inDoubt() || !Double.isFinite(value)) {
        throw new BadInputException(
            "write a number, or a time as 2024-01-31 12:00:00, not "
                + BadInputException.quote(text));
      }
      return value;
    } catch (BadInputException bad) {
      throw new UsageException(option + ": " + bad.getMessage(), bad);
    }
  }

  /** Returns the experiments of some chunks. */
  public List<Recording> apply(List<Chunk> chunks) {
    return Grouping.experiments(chunks).stream().map(this::join).toList();
  }

  /** Returns the experiment of some pieces, which it uses up. */
  public Recording join(Pieces pieces) {
    Map<String, String> loop = pieces.chunks().get(0).notes().loop();
    boolean failed = pieces.chunks().stream().anyMatch(chunk -> chunk.failure() != null);
    Assembly own = loop.isEmpty() || failed ? this : of(options.ofLoop(loop));
    Recording whole = own.joined(pieces);
    return whole instanceof Recording.Usable usable
        ? usable.ofLoop(loop, own.options.setpoint().isPresent())
        : whole;
  }

  private Recording joined(Pieces pieces) {
    String name = pieces.name();
    List<Chunk> chunks = pieces.chunks();
    String source = pieces.source();
    Labels labels =
        condition == null ? chunks.get(0).labels() : Gate.without(chunks.get(0).labels());
    Optional<Finding> failure =
        chunks.stream().map(Chunk::failure).filter(Objects::nonNull).findFirst();
    if (failure.isPresent()) {
      return new Recording.Unusable(name, source, labels, failure.get());
    }
    try {
      List<Finding> findings =
          chunks.stream()
              .flatMap(chunk -> chunk.notes().findings().stream())
              .distinct()
              .collect(Collectors.toCollection(ArrayList::new));
      check(chunks, pieces.files().size() > 1, condition != null && condition.optional());
      Labels settled = CellReview.settle(chunks, findings);
      Optional<Gate> gate = Optional.ofNullable(condition).map(wanted -> new Gate(wanted, chunks));
      Grid whole = grid(chunks, findings);
      Grid grid = whole.between(onClock(from, whole, labels), onClock(to, whole, labels));
      return gate.map(own -> own.apply(name, source, settled, grid, findings))
          .orElseGet(() -> Recording.Usable.of(name, source, settled, grid, findings));
    } catch (BadInputException bad) {
      return new Recording.Unusable(
          name, source, labels, Code.UNREADABLE.saying(source + ": " + bad.getMessage()));
    }
  }

  /** Among timestamps, a time without a date lies on the first day. */
  private static double onClock(double bound, Grid grid, Labels labels) {
    return labels.stamped()
            && grid.times().length > 0
            && bound >= 0
            && bound < ClockRepair.STAMPED
            && grid.times()[0] > ClockRepair.STAMPED
        ? bound + ClockRepair.DAY * Math.floor(grid.times()[0] / ClockRepair.DAY)
        : bound;
  }

  private static void check(List<Chunk> chunks, boolean spread, boolean lastOptional) {
    long rows = chunks.stream().mapToLong(Chunk::rows).sum();
    Labels labels = chunks.get(0).labels();
    if (rows > Grid.MAX_ROWS) {
      throw new BadInputException(
          "the experiment has "
              + rows
              + " rows, and the limit is "
              + Grid.MAX_ROWS
              + "; cut it into several and give --pool");
    }
    if (spread
        && chunks.stream()
            .anyMatch(
                chunk ->
                    chunk.labels().time().isEmpty()
                        || chunk.labels().signals() != labels.signals())) {
      throw new BadInputException(
          "the experiment is spread over several files, and has no time column to put its rows in"
              + " order");
    }
    List<String> otherTags =
        chunks.stream()
            .flatMap(chunk -> chunk.notes().otherTags().stream())
            .distinct()
            .map(BadInputException::quote)
            .toList();
    for (int input = 0;
        input < labels.inputs().size() - (lastOptional ? 1 : 0) && !otherTags.isEmpty();
        input++) {
      if (Grouping.timesOf(chunks, input).length == 0) {
        throw new BadInputException(
            "no row has the tag "
                + BadInputException.quote(labels.signal(input).name())
                + "; other tags are "
                + String.join(", ", otherTags));
      }
    }
  }

  private Grid grid(List<Chunk> chunks, List<Finding> findings) {
    Labels labels = chunks.get(0).labels();
    if (labels.time().isEmpty()) {
      if (!Double.isNaN(step)) {
        throw new BadInputException("--resample needs a time column");
      }
      return Grid.of(withTrueValues(entries(chunks), labels, findings).signals());
    }
    // Each file has its own order of rows, and so its own clock.
    List<Entries> files =
        chunks.stream()
            .collect(Collectors.groupingBy(Chunk::source, LinkedHashMap::new, Collectors.toList()))
            .values()
            .stream()
            .map(file -> ClockRepair.mended(entries(file), file.get(0).order(), findings))
            .toList();
    boolean ordered = chunks.stream().noneMatch(chunk -> chunk.order() == RowOrder.NONE);
    chunks.clear();
    Entries all = files.size() == 1 ? files.get(0) : joined(files);
    all = labels.stamped() && !ordered ? ClockRepair.overMidnight(all) : all;
    all = Instants.merged(all, ordered, findings);
    all = labels.stamped() ? all : ClockRepair.inSeconds(all, labels.time(), findings);
    return Grid.of(withTrueValues(all, labels, findings), step, findings);
  }

  /** Unwraps the signals of some rows in time order, and turns totals into rates, in place. */
  private Entries withTrueValues(Entries log, Labels labels, List<Finding> findings) {
    Header signals =
        Header.of(
            IntStream.range(0, labels.signals())
                .mapToObj(signal -> labels.signal(signal).name())
                .toList(),
            unused -> List.of());
    Set<Integer> rated = new HashSet<>();
    for (String total :
        options.list(ReadOptions.Key.RATE).stream()
            .filter(name -> !name.equals(ReadOptions.NONE))
            .toList()) {
      List<Integer> places = signals.named(List.of(total));
      if (places.isEmpty() && !signals.labels().contains("")) {
        throw new BadInputException(
            "--rate names "
                + BadInputException.quote(total)
                + ", but the signals are "
                + String.join(", ", signals.labels()));
      }
      rated.addAll(places);
    }
    for (int signal = 0; signal < labels.signals(); signal++) {
      if (rated.contains(signal)) {
        Rates.replace(log.signals()[signal], log.times(), signal < log.inputs());
      } else if (condition == null || signal != log.inputs() - 1) {
        Wraps.mend(log.signals()[signal], labels.signal(signal).title(), findings);
      }
    }
    return log;
  }

  private static Entries entries(List<Chunk> chunks) {
    return joined(
        chunks.stream()
            .map(
                chunk ->
                    new Entries(chunk.times(), chunk.signals(), chunk.labels().inputs().size()))
            .toList());
  }

  private static Entries joined(List<Entries> parts) {
    Entries first = parts.get(0);
    return new Entries(
        concatenate(parts, Entries::times),
        IntStream.range(0, first.signals().length)
            .mapToObj(signal -> concatenate(parts, part -> part.signals()[signal]))
            .toArray(double[][]::new),
        first.inputs());
  }

  private static double[] concatenate(List<Entries> parts, Function<Entries, double[]> column) {
    double[] all = new double[parts.stream().mapToInt(part -> column.apply(part).length).sum()];
    int at = 0;
    for (Entries part : parts) {
      double[] values = column.apply(part);
      System.arraycopy(values, 0, all, at, values.length);
      at += values.length;
    }
    return all;
  }
}
