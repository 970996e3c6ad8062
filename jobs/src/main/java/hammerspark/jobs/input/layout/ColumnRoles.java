package hammerspark.jobs.input.layout;

import hammerspark.jobs.input.cells.StampReader;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * The column that plays each part, counted from zero, or {@link #ABSENT}.
 *
 * @param signals the column of each input and then of each output. In a long table it is the column
 *     of the values for them all, and the labels hold the tags.
 * @param tag the column of the tags of a long table
 * @param condition what the last input stands for, if it is no input of the plant
 */
public record ColumnRoles(
    Header header,
    Labels labels,
    int[] signals,
    TimeColumns clock,
    int experiment,
    int tag,
    Optional<Condition> condition) {
  public static final int ABSENT = -1;

  /** Returns the roles of a table whose rows are all used. */
  public ColumnRoles(
      Header header, Labels labels, int[] signals, TimeColumns clock, int experiment, int tag) {
    this(header, labels, signals, clock, experiment, tag, Optional.empty());
  }

  /**
   * Returns these roles with a column that is held as an input is: a set point, or that of a
   * condition.
   */
  ColumnRoles withInput(String name, int column, Optional<Condition> wanted) {
    List<Labels.Label> inputs =
        Stream.concat(labels.inputs().stream(), Stream.of(new Labels.Label(name, name))).toList();
    return new ColumnRoles(
        header,
        new Labels(inputs, labels.outputs(), labels.time(), labels.stamped()),
        ArrayUtils.insert(labels.inputs().size(), signals, column),
        clock,
        experiment,
        tag,
        wanted);
  }

  /** Returns the column of the clock. */
  public int time() {
    return clock.column();
  }

  /** Tells whether the times name their zone. */
  boolean zoned() {
    return clock.stamped() && header.filled(time()).limit(1).anyMatch(StampReader::hasZone);
  }

  /** Returns the columns that are read, each once. */
  public List<Integer> columns() {
    return IntStream.concat(
            IntStream.concat(
                IntStream.concat(IntStream.of(experiment, tag), clock.columns()),
                Arrays.stream(signals)),
            qualities().stream().flatMap(Optional::stream).mapToInt(Quality::column))
        .filter(column -> column != ABSENT)
        .distinct()
        .boxed()
        .toList();
  }

  /** Returns each signal's quality column. One that is itself a signal is none. */
  List<Optional<Quality>> qualities() {
    return Arrays.stream(signals)
        .mapToObj(
            signal ->
                signal == ABSENT
                    ? Optional.<Quality>empty()
                    : Quality.of(header, signal, signals, tag != ABSENT)
                        .filter(
                            quality ->
                                Arrays.stream(signals)
                                    .noneMatch(other -> other == quality.column())))
        .toList();
  }
}
