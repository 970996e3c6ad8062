package hammerspark.jobs.input.layout;

import hammerspark.jobs.input.cells.GridRow;
import hammerspark.jobs.input.cells.Numbers;
import hammerspark.jobs.input.cells.States;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the columns of a long table, which has a row for each time, tag and value.
 *
 * @param tags the names that the user gave the signals
 */
record TagFinder(Header header, List<String> tags) {
  static final List<String> TAG_NAMES =
      List.of(
          "tag",
          "tagname",
          "tag name",
          "name",
          "signal",
          "variable",
          "sensor",
          "channel",
          "point",
          "item",
          "metric",
          "parameter");
  static final List<String> VALUE_NAMES = List.of("value", "val", "reading");
  private static final Pattern TAG_HINT =
      Pattern.compile(String.join("|", TAG_NAMES) + "|field|entity");
  private static final Pattern VALUE_HINT = Pattern.compile("value|wert|reading");

  private boolean isTag(String cell) {
    return tags.stream().anyMatch(Numbers.narrow(cell)::equalsIgnoreCase);
  }

  /** Returns the column whose first cells hold most of the tags. */
  Optional<Integer> holder() {
    ToLongFunction<Integer> held =
        column -> header.filled(column).distinct().filter(this::isTag).count();
    return IntStream.range(0, header.size())
        .boxed()
        // A measurement may well be 101 once.
        .filter(
            column ->
                held.applyAsLong(column) > 0
                    && (wordy(column) || header.hints(column, TAG_HINT) || !header.differs(column)))
        .max(
            Comparator.comparingLong(held).thenComparing(column -> header.hints(column, TAG_HINT)));
  }

  /**
   * Returns the column in which later rows first show a tag. They are read only if the first rows
   * leave a choice.
   */
  Optional<Integer> holderIn(Supplier<Stream<GridRow>> later) {
    List<Integer> words = wordyColumns();
    if (words.size() < 2) {
      return Optional.empty();
    }
    try (Stream<GridRow> rows = later.get()) {
      return rows.flatMap(row -> words.stream().filter(column -> isTag(row.cell(column))))
          .findFirst();
    }
  }

  private List<Integer> wordyColumns() {
    return IntStream.range(0, header.size()).boxed().filter(this::wordy).toList();
  }

  /** Returns the column of the tags, where the first rows hold other tags than those asked for. */
  Optional<Integer> guess() {
    List<Integer> words = wordyColumns();
    return only(words)
        .or(() -> only(words.stream().filter(column -> header.hints(column, TAG_HINT)).toList()));
  }

  private boolean wordy(int column) {
    return header.mostly(column, cell -> !GridRow.value(cell) && !isReading(cell));
  }

  private static boolean isReading(String cell) {
    return Numbers.numeric(Numbers.bare(cell)) || States.known(cell.toLowerCase(Locale.ROOT));
  }

  /** Returns the one column that is named like values, or else whose readings go up and down. */
  Optional<Integer> values(List<Integer> free, int tag) {
    List<Integer> readings =
        free.stream()
            .filter(
                column ->
                    !header.stamps(column) && header.filled(column).anyMatch(TagFinder::isReading))
            .toList();
    return only(readings)
        .or(
            () ->
                only(readings.stream().filter(column -> header.hints(column, VALUE_HINT)).toList()))
        .or(() -> only(readings.stream().filter(column -> varies(column, tag)).toList()));
  }

  private boolean varies(int column, int tag) {
    Ticks ticks = Ticks.of(header, column, List.of(tag));
    return (ticks.steps().length == 0 || (ticks.backwards() > 0 && !ticks.rises()))
        && !Quality.named(header, column);
  }

  private static Optional<Integer> only(List<Integer> columns) {
    return columns.size() == 1 ? Optional.of(columns.get(0)) : Optional.empty();
  }
}
