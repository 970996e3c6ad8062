package hammerspark.jobs.input.layout;

import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.Cells;
import hammerspark.jobs.input.cells.Numbers;
import hammerspark.jobs.input.cells.States;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Turns the cells of each row into samples, for wide and long tables of every format. */
public final class RowReader {
  private final ColumnRoles selection;
  private final Chunker sink;
  private final List<Optional<Quality>> qualities;
  private final double[] values;

  /** The place of the condition among the signals, or none, and the number that it names. */
  private final int gate;

  private final double limit;

  /** The signal of each tag that has been met, or none. */
  private final Map<String, Integer> signalOfTag = new HashMap<>();

  public RowReader(ColumnRoles selection, Chunker sink) {
    this.selection = selection;
    this.sink = sink;
    sink.begin(selection);
    qualities = selection.qualities();
    values = new double[selection.signals().length];
    gate =
        selection.condition().isPresent()
            ? selection.labels().inputs().size() - 1
            : ColumnRoles.ABSENT;
    limit = selection.condition().map(Condition::number).orElse(Double.NaN);
  }

  /**
   * Reads one row. A fault that cannot pass as a missing value fails the row's experiment.
   *
   * @param place names the row for a message
   */
  public void accept(Cells cells, Supplier<String> place) {
    String key =
        selection.experiment() == ColumnRoles.ABSENT
            ? sink.fileKey()
            : cells.text(selection.experiment());
    if (key.isEmpty()) {
      throw new BadInputException("the experiment's name is missing").at(place.get());
    }
    try {
      read(key, cells, place);
    } catch (BadInputException bad) {
      reject(key, bad, place);
    }
  }

  void reject(String key, BadInputException bad, Supplier<String> place) {
    if (selection.experiment() == ColumnRoles.ABSENT) {
      throw bad.at(place.get());
    }
    sink.reject(key, () -> place.get() + ": " + bad.getMessage());
  }

  /** Takes a whole line as missing. Without a time column it keeps its place among the rows. */
  void skip(String key, Supplier<String> fault) {
    sink.count(key, OddCells.Kind.UNREADABLE, 0, "", fault);
    if (selection.time() == ColumnRoles.ABSENT) {
      Arrays.fill(values, Chunk.BAD);
      sink.add(key, Double.NaN, values);
    }
  }

  private void read(String key, Cells cells, Supplier<String> place) {
    int only =
        selection.tag() == ColumnRoles.ABSENT
            ? ColumnRoles.ABSENT
            : signalOf(cells.text(selection.tag()));
    boolean gated =
        gate != ColumnRoles.ABSENT
            && (selection.tag() == ColumnRoles.ABSENT
                || selection.signals()[gate] != selection.signals()[0]
                || names(gate, cells.text(selection.tag())));
    if (selection.tag() != ColumnRoles.ABSENT
        && only == ColumnRoles.ABSENT
        && !(gated && names(gate, cells.text(selection.tag())))) {
      sink.passOver(key, cells.text(selection.tag()));
      return;
    }
    double time;
    try {
      time = selection.time() == ColumnRoles.ABSENT ? 0 : time(key, cells, place);
    } catch (BadInputException bad) {
      String fault = excused(bad, cells.text(selection.time()), selection.time());
      skip(key, () -> place.get() + ": " + fault);
      return;
    }
    boolean empty = true;
    for (int signal = 0; signal < values.length; signal++) {
      boolean own = signal != gate && (selection.tag() == ColumnRoles.ABSENT || signal == only);
      values[signal] = own ? value(key, cells, signal, place) : Double.NaN;
      empty &= Double.isNaN(values[signal]);
    }
    if (only != ColumnRoles.ABSENT && empty) {
      values[only] = Chunk.BAD;
    }
    if (gated) {
      values[gate] = state(key, cells);
    }
    if (Double.isFinite(time)) {
      sink.add(key, time, values);
    } else if (!empty) {
      skip(key, () -> place.get() + ": the time is missing; fill it in, or give --time none");
    }
  }

  /** A tag is found as a column is: exactly, or else in any letter case. */
  private int signalOf(String tag) {
    return signalOfTag.computeIfAbsent(
        tag,
        unused ->
            IntStream.range(0, values.length)
                .boxed()
                .filter(signal -> signal != gate && names(signal, tag))
                .max(
                    Comparator.comparing(
                        signal -> selection.labels().signal(signal).name().equals(tag)))
                .orElse(ColumnRoles.ABSENT));
  }

  private boolean names(int signal, String tag) {
    String name = selection.labels().signal(signal).name();
    return name.equals(tag) || name.equalsIgnoreCase(Numbers.narrow(tag));
  }

  private double state(String key, Cells cells) {
    int column = selection.signals()[gate];
    String text = column == ColumnRoles.ABSENT ? "" : cells.text(column).strip();
    if (text.isEmpty()) {
      return Double.NaN;
    }
    sink.count(key, OddCells.Kind.STATE, gate, text, () -> "");
    double number;
    try {
      number = Double.isNaN(limit) ? Double.NaN : cells.number(column);
    } catch (BadInputException word) {
      number =
          Numbers.quantity(text)
              .map(quantity -> cells.parse(column, quantity.number()))
              .orElse(Double.NaN);
    }
    return selection.condition().orElseThrow().input(text, number - limit);
  }

  private double value(String key, Cells cells, int signal, Supplier<String> place) {
    int column = selection.signals()[signal];
    if (column == ColumnRoles.ABSENT) {
      return Double.NaN;
    }
    Optional<Quality> quality = qualities.get(signal);
    if (quality.isPresent() && !quality.get().good(cells.text(quality.get().column()))) {
      String code = cells.text(quality.get().column());
      sink.count(
          key,
          OddCells.Kind.FLAGGED,
          0,
          "",
          () ->
              place.get()
                  + ": "
                  + selection.labels().signal(signal).title()
                  + " has the quality "
                  + BadInputException.quote(code));
      return Chunk.BAD;
    }
    try {
      double value = cells.number(column);
      if (!Double.isInfinite(value)) {
        return value;
      }
      sink.count(
          key,
          OddCells.Kind.UNREADABLE,
          0,
          "",
          () ->
              place.get()
                  + ": "
                  + selection.header().labels().get(column)
                  + ": a value is infinite");
    } catch (BadInputException bad) {
      OptionalDouble number = withoutUnit(key, cells, column, signal, place);
      if (number.isPresent()) {
        return number.getAsDouble();
      }
      String word = cells.text(column).strip().toLowerCase(Locale.ROOT);
      String fault = excused(bad, States.known(word) ? "" : word, column);
      sink.count(key, OddCells.Kind.WORD, signal, word, () -> place.get() + ": " + fault);
    }
    return Chunk.BAD;
  }

  private double time(String key, Cells cells, Supplier<String> place) {
    double own;
    try {
      own = cells.time(selection.time());
    } catch (BadInputException bad) {
      own = withoutUnit(key, cells, selection.time(), values.length, place).orElseThrow(() -> bad);
    }
    return selection.clock().time(own, cells);
  }

  /** Returns the number in a cell that has a unit, and counts that unit. */
  private OptionalDouble withoutUnit(
      String key, Cells cells, int column, int signal, Supplier<String> place) {
    String cell = cells.text(column).strip();
    Optional<Numbers.Quantity> quantity = Numbers.quantity(cell);
    if (quantity.isEmpty()) {
      return OptionalDouble.empty();
    }
    double number = cells.parse(column, quantity.get().number());
    sink.count(
        key,
        OddCells.Kind.UNIT,
        signal,
        quantity.get().unit(),
        () ->
            place.get()
                + ": "
                + selection.header().labels().get(column)
                + ": "
                + BadInputException.quote(cell));
    return OptionalDouble.of(number);
  }

  /** Returns the fault of a cell that holds a word. What may be a number is never dropped. */
  private String excused(BadInputException bad, String cell, int column) {
    BadInputException placed = bad.at(selection.header().labels().get(column));
    if (Numbers.mayBeNumber(cell) || Numbers.numeric(cell)) {
      throw placed;
    }
    return String.valueOf(placed.getMessage());
  }
}
