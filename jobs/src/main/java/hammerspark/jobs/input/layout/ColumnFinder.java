package hammerspark.jobs.input.layout;

import hammerspark.estimators.model.Experiment;
import hammerspark.jobs.input.cells.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the columns: by the options, then by their usual names, then as the only reading left. */
public final class ColumnFinder {
  private static final List<String> INPUT_NAMES = List.of("u", "input");
  private static final List<String> OUTPUT_NAMES = List.of("y", "output");
  private static final List<String> TIME_NAMES =
      List.of("t", "time", "timestamp", "datetime", "date time");
  private static final List<String> RARER_TIME_NAMES =
      List.of(
          "time s",
          "time ms",
          "time sec",
          "t s",
          "t ms",
          "time stamp",
          "elapsed",
          "elapsed time",
          "millis",
          "zeit");
  private static final List<String> TAG_NAMES =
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
  private static final List<String> VALUE_NAMES = List.of("value", "val", "reading");

  private final Header header;
  private final ReadOptions options;
  private final Set<Integer> taken = new HashSet<>();

  private ColumnFinder(Header header, ReadOptions options) {
    this.header = header;
    this.options = options;
  }

  /** Returns the selection, or throws {@link BadInputException} with the columns that there are. */
  public static ColumnRoles select(Header header, ReadOptions options) {
    return new ColumnFinder(header, options).select();
  }

  private ColumnRoles select() {
    int time = asked(ReadOptions.Key.TIME);
    int experiment = asked(ReadOptions.Key.EXPERIMENT);
    taken.add(experiment);
    if (isLong()) {
      return ofLongTable(time, experiment);
    }
    ReadOptions.Known known = options.known();
    // Stored positions would point at other signals in a file with other columns.
    boolean byKnown =
        !known.inputs().isEmpty()
            && header.names().stream().anyMatch(names -> !names.isEmpty())
            && known.inputs().stream().noneMatch(name -> name.matches("\\d+"));
    List<Integer> inputs =
        new ArrayList<>(
            signals(
                ReadOptions.Key.U, byKnown ? known.inputs() : wanted(ReadOptions.Key.U), false));
    List<Integer> outputs =
        new ArrayList<>(
            signals(
                ReadOptions.Key.Y,
                byKnown ? known.outputs() : wanted(ReadOptions.Key.Y),
                !options.outputNeeded()));
    taken.add(time);
    boolean inputOpen = inputs.isEmpty() && !usual("u", INPUT_NAMES).map(inputs::add).orElse(false);
    boolean outputOpen =
        outputs.isEmpty() && !usual("y", OUTPUT_NAMES).map(outputs::add).orElse(false);
    time = timeColumn(time);
    experiment = orUsual(ReadOptions.Key.EXPERIMENT, experiment, List.of("experiment"));
    List<Integer> free =
        IntStream.range(0, header.size())
            .filter(column -> !taken.contains(column))
            .boxed()
            .toList();
    int open = (inputOpen ? 1 : 0) + (outputOpen ? 1 : 0);
    // A clock beside one signal is no pair of u and y.
    if (open > 0
        && (free.size() == open || (free.size() == 1 && !options.outputNeeded()))
        && (free.size() == 1 || free.stream().noneMatch(header::counter))) {
      Iterator<Integer> next = free.iterator();
      Stream.of(inputs, outputs)
          .filter(part -> part.isEmpty() && next.hasNext())
          .forEach(part -> part.add(next.next()));
    }
    boolean noInput = inputs.isEmpty() || inputs.contains(ColumnRoles.ABSENT);
    boolean noOutput =
        options.outputNeeded() && (outputs.isEmpty() || outputs.contains(ColumnRoles.ABSENT));
    if (noInput || noOutput) {
      throw new BadInputException(
          "cannot tell which "
              + (!noInput
                  ? "column is y; give --y"
                  : noOutput ? "columns are u and y; give --u and --y" : "column is u; give --u")
              + ", by name or position: "
              + header.describe());
    }
    List<Integer> read = outputs.isEmpty() ? List.of(ColumnRoles.ABSENT) : outputs;
    return new ColumnRoles(
        header,
        timed(labels(inputs), labels(read), time),
        Stream.concat(inputs.stream(), read.stream()).mapToInt(Integer::intValue).toArray(),
        time,
        experiment,
        ColumnRoles.ABSENT);
  }

  private List<Labels.Label> labels(List<Integer> columns) {
    List<Labels.Label> labels =
        columns.stream()
            .map(
                column ->
                    column == ColumnRoles.ABSENT ? new Labels.Label("", "") : header.label(column))
            .toList();
    // Columns that share a name were given by position, and go by it.
    return IntStream.range(0, labels.size())
        .mapToObj(
            i ->
                labels.get(i).name().isEmpty()
                        || labels.stream()
                                .filter(other -> other.name().equals(labels.get(i).name()))
                                .count()
                            == 1
                    ? labels.get(i)
                    : new Labels.Label(Integer.toString(columns.get(i) + 1), labels.get(i).title()))
        .toList();
  }

  private Labels timed(List<Labels.Label> inputs, List<Labels.Label> outputs, int time) {
    return time == ColumnRoles.ABSENT
        ? new Labels(inputs, outputs, "", false)
        : new Labels(inputs, outputs, header.labels().get(time), header.stamps(time));
  }

  /** A table is long if it has tags and values, and its inputs are no columns. */
  private boolean isLong() {
    if (options.get(ReadOptions.Key.TAG).isPresent()
        || options.get(ReadOptions.Key.VALUE).isPresent()) {
      return true;
    }
    List<String> inputs =
        options.get(ReadOptions.Key.U).isPresent() ? wanted(ReadOptions.Key.U) : INPUT_NAMES;
    return !header.named(TAG_NAMES).isEmpty()
        && !header.named(VALUE_NAMES).isEmpty()
        && inputs.stream()
            .allMatch(name -> header.named(List.of(name)).isEmpty() && position(name).isEmpty());
  }

  private ColumnRoles ofLongTable(int askedTime, int askedExperiment) {
    taken.add(askedTime);
    int tag = orUsual(ReadOptions.Key.TAG, asked(ReadOptions.Key.TAG), TAG_NAMES);
    int value = orUsual(ReadOptions.Key.VALUE, asked(ReadOptions.Key.VALUE), VALUE_NAMES);
    int time = timeColumn(askedTime);
    if (tag == ColumnRoles.ABSENT || value == ColumnRoles.ABSENT || time == ColumnRoles.ABSENT) {
      throw new BadInputException(
          "a long table needs --tag, --value and --time: " + header.describe());
    }
    Labels labels = timed(tags(ReadOptions.Key.U, tag), tags(ReadOptions.Key.Y, tag), time);
    int[] signals = new int[labels.signals()];
    Arrays.fill(signals, value);
    return new ColumnRoles(
        header,
        labels,
        signals,
        time,
        orUsual(ReadOptions.Key.EXPERIMENT, askedExperiment, List.of("experiment")),
        tag);
  }

  private List<Labels.Label> tags(ReadOptions.Key key, int column) {
    String whole = options.get(key).orElse(key.label());
    List<String> names =
        whole.contains(",") && !header.sample().apply(column).contains(whole)
            ? options.list(key)
            : List.of(whole);
    return withinLimit(key, names).stream().map(name -> new Labels.Label(name, name)).toList();
  }

  /** Returns the names that an option lists. A column whose own name has a comma wins. */
  private List<String> wanted(ReadOptions.Key key) {
    List<String> parts =
        options.get(key).map(text -> List.of(text.split(",", -1))).orElse(List.of());
    List<String> names = new ArrayList<>();
    for (int from = 0, to; from < parts.size(); from = to) {
      to = parts.size();
      while (to > from + 1
          && header.named(List.of(String.join(",", parts.subList(from, to)).strip())).isEmpty()) {
        to--;
      }
      names.add(String.join(",", parts.subList(from, to)).strip());
    }
    return withinLimit(key, names);
  }

  private static List<String> withinLimit(ReadOptions.Key key, List<String> names) {
    if (key == ReadOptions.Key.U && names.size() > Experiment.MAX_INPUTS) {
      throw new BadInputException(
          "--u names " + names.size() + " inputs, and the limit is " + Experiment.MAX_INPUTS);
    }
    if (new HashSet<>(names).size() < names.size()) {
      throw new BadInputException("--" + key.label() + " names a signal twice");
    }
    return names;
  }

  private List<Integer> signals(ReadOptions.Key key, List<String> names, boolean optional) {
    List<Integer> columns = new ArrayList<>();
    for (String name : names) {
      int column = find(key, name, optional);
      if (column != ColumnRoles.ABSENT && !taken.add(column)) {
        throw new BadInputException(
            "--"
                + key.label()
                + " names a column that another option names too; "
                + header.describe());
      }
      columns.add(column);
    }
    return columns;
  }

  /** A column of timestamps is the time, whatever it is called. */
  private int timeColumn(int asked) {
    int time = orUsual(ReadOptions.Key.TIME, asked, TIME_NAMES);
    if (time == ColumnRoles.ABSENT && options.get(ReadOptions.Key.TIME).isEmpty()) {
      time =
          Stream.concat(
                  header.named(RARER_TIME_NAMES).stream(),
                  IntStream.range(0, header.size()).boxed())
              .filter(
                  column ->
                      !taken.contains(column)
                          && (header.named(RARER_TIME_NAMES).contains(column)
                              || header.stamps(column)))
              .findFirst()
              .orElse(ColumnRoles.ABSENT);
    }
    taken.add(time);
    return time;
  }

  private int asked(ReadOptions.Key key) {
    return options.get(key).map(name -> find(key, name, false)).orElse(ColumnRoles.ABSENT);
  }

  private int orUsual(ReadOptions.Key key, int asked, List<String> names) {
    taken.add(asked);
    return options.get(key).isPresent()
        ? asked
        : usual(key.label(), names).orElse(ColumnRoles.ABSENT);
  }

  private Optional<Integer> usual(String part, List<String> names) {
    List<Integer> columns =
        header.named(names).stream().filter(column -> !taken.contains(column)).toList();
    Optional<Integer> found =
        columns.isEmpty() ? Optional.empty() : Optional.of(only(part, columns));
    found.ifPresent(taken::add);
    return found;
  }

  private OptionalInt position(String name) {
    return name.matches("[1-9]\\d{0,8}") && Integer.parseInt(name) <= header.size()
        ? OptionalInt.of(Integer.parseInt(name) - 1)
        : OptionalInt.empty();
  }

  private int find(ReadOptions.Key key, String wanted, boolean optional) {
    List<Integer> named = header.named(List.of(wanted));
    if (!named.isEmpty()) {
      return only(key.label(), named);
    }
    if (position(wanted).isPresent() || optional || wanted.equals(ReadOptions.NONE)) {
      return position(wanted).orElse(ColumnRoles.ABSENT);
    }
    throw new BadInputException(
        "there is no column "
            + BadInputException.quote(wanted)
            + " for --"
            + key.label()
            + "; "
            + header.describe());
  }

  private int only(String part, List<Integer> columns) {
    if (columns.size() > 1) {
      throw new BadInputException(
          "several columns could be "
              + part
              + "; give --"
              + part
              + " as a position: "
              + header.describe());
    }
    return columns.get(0);
  }
}
