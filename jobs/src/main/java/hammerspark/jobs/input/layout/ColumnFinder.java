package hammerspark.jobs.input.layout;

import hammerspark.estimators.model.Experiment;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.GridRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the columns: by the options, then by their usual names, then as the only reading left. */
public final class ColumnFinder {
  private static final List<String> INPUT_NAMES = List.of("u", "input");
  private static final List<String> OUTPUT_NAMES = List.of("y", "output");
  private final Header header;
  private final ReadOptions options;
  private final Supplier<Stream<GridRow>> later;
  private final Set<Integer> taken = new HashSet<>();

  private ColumnFinder(Header header, ReadOptions options, Supplier<Stream<GridRow>> later) {
    this.later = later;
    this.header = header;
    this.options = options;
  }

  /** Returns the selection, or throws {@link BadInputException} with the columns that there are. */
  public static ColumnRoles select(Header header, ReadOptions options) {
    return select(header, options, Stream::empty);
  }

  /** Does the same for a table whose later rows can be searched for a tag. */
  static ColumnRoles select(Header header, ReadOptions options, Supplier<Stream<GridRow>> later) {
    ColumnFinder finder = new ColumnFinder(header, options, later);
    Optional<Condition> condition = Condition.of(options);
    Optional<String> setpoint = options.setpoint();
    ColumnRoles plain =
        finder.select(
            Stream.concat(condition.map(Condition::name).stream(), setpoint.stream())
                .flatMap(name -> header.named(List.of(name)).stream())
                .toList());
    ColumnRoles roles =
        setpoint
            .map(
                name ->
                    plain.withInput(
                        name,
                        plain.tag() != ColumnRoles.ABSENT
                            ? plain.signals()[0]
                            : finder.find(ReadOptions.Key.SETPOINT, name, false),
                        Optional.empty()))
            .orElse(plain);
    return condition
        .map(
            wanted ->
                roles.withInput(
                    wanted.name(),
                    roles.tag() != ColumnRoles.ABSENT && !finder.isColumn(wanted.name())
                        ? roles.signals()[0]
                        : finder.find(ReadOptions.Key.WHEN, wanted.name(), wanted.optional()),
                    Optional.of(wanted)))
        .orElse(roles);
  }

  /** Returns the column of the clock as far as the options and the names show it. */
  public static int namedClock(Header header, ReadOptions options) {
    ColumnFinder finder = new ColumnFinder(header, options, Stream::empty);
    Stream.of(ReadOptions.Key.U, ReadOptions.Key.Y)
        .flatMap(key -> finder.wanted(key).stream())
        .forEach(name -> finder.taken.addAll(header.named(List.of(name))));
    return finder.clock(finder.asked(ReadOptions.Key.TIME), header.size()).column();
  }

  private ColumnRoles select(List<Integer> reserved) {
    int time = asked(ReadOptions.Key.TIME);
    int experiment = asked(ReadOptions.Key.EXPERIMENT);
    taken.add(experiment);
    Optional<Integer> tag = tagColumn();
    if (tag.isPresent()) {
      return ofLongTable(tag.get(), time, experiment);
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
    experiment = orUsual(ReadOptions.Key.EXPERIMENT, experiment, List.of("experiment"));
    int open = (inputOpen ? 1 : 0) + (outputOpen ? 1 : 0);
    TimeColumns clock = clock(time, open, experiment);
    List<Integer> free =
        free().stream()
            .filter(column -> column < header.own() && !reserved.contains(column))
            .toList();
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
        timed(labels(inputs), labels(read), clock),
        Stream.concat(inputs.stream(), read.stream()).mapToInt(Integer::intValue).toArray(),
        clock,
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

  private Labels timed(List<Labels.Label> inputs, List<Labels.Label> outputs, TimeColumns clock) {
    return new Labels(
        inputs,
        outputs,
        clock.column() == ColumnRoles.ABSENT ? "" : header.labels().get(clock.column()),
        clock.stamped());
  }

  private List<Integer> free() {
    return IntStream.range(0, header.size())
        .filter(column -> !taken.contains(column))
        .boxed()
        .toList();
  }

  private TagFinder tagFinder() {
    return new TagFinder(
        header,
        Stream.of(ReadOptions.Key.U, ReadOptions.Key.Y)
            .flatMap(
                key ->
                    Stream.concat(
                        Stream.of(options.get(key).orElse(key.label())),
                        options.list(key).stream()))
            .toList());
  }

  private boolean isColumn(String name) {
    return !header.named(List.of(name)).isEmpty() || position(name).isPresent();
  }

  /** Returns the column of the tags if the table is long: its inputs are no columns, but tags. */
  private Optional<Integer> tagColumn() {
    if (options.get(ReadOptions.Key.TAG).isPresent()) {
      return Optional.of(asked(ReadOptions.Key.TAG));
    }
    boolean named = options.get(ReadOptions.Key.U).isPresent();
    boolean told = options.get(ReadOptions.Key.VALUE).isPresent();
    if (!told
        && (named ? wanted(ReadOptions.Key.U) : INPUT_NAMES).stream().anyMatch(this::isColumn)) {
      return Optional.empty();
    }
    TagFinder finder = tagFinder();
    Optional<Integer> tag = finder.holder();
    if (tag.isEmpty() && (told || !header.named(TagFinder.VALUE_NAMES).isEmpty())) {
      tag = usual("tag", TagFinder.TAG_NAMES);
    }
    if (tag.isEmpty() && named && wanted(ReadOptions.Key.Y).stream().noneMatch(this::isColumn)) {
      tag =
          finder
              .holderIn(later)
              .or(finder::guess)
              .filter(column -> told || finder.values(free(), column).isPresent());
    }
    return told ? tag.or(() -> Optional.of(ColumnRoles.ABSENT)) : tag;
  }

  private ColumnRoles ofLongTable(int tag, int askedTime, int askedExperiment) {
    taken.addAll(List.of(tag, askedTime));
    int experiment = orUsual(ReadOptions.Key.EXPERIMENT, askedExperiment, List.of("experiment"));
    int value = orUsual(ReadOptions.Key.VALUE, asked(ReadOptions.Key.VALUE), TagFinder.VALUE_NAMES);
    if (value == ColumnRoles.ABSENT && tag != ColumnRoles.ABSENT) {
      List<Integer> clocks = header.named(ClockFinder.USUAL_NAMES);
      value =
          tagFinder()
              .values(free().stream().filter(column -> !clocks.contains(column)).toList(), tag)
              .orElse(ColumnRoles.ABSENT);
      taken.add(value);
    }
    TimeColumns clock = clock(askedTime, 0, tag, experiment);
    if (tag == ColumnRoles.ABSENT
        || value == ColumnRoles.ABSENT
        || clock.column() == ColumnRoles.ABSENT) {
      throw new BadInputException(
          "a long table needs its columns of tags, values and times; give "
              + (tag == ColumnRoles.ABSENT
                  ? "--tag"
                  : value == ColumnRoles.ABSENT ? "--value" : "--time")
              + ": "
              + header.describe());
    }
    Labels labels = timed(tags(ReadOptions.Key.U, tag), tags(ReadOptions.Key.Y, tag), clock);
    int[] signals = new int[labels.signals()];
    Arrays.fill(signals, value);
    return new ColumnRoles(header, labels, signals, clock, experiment, tag);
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

  /**
   * Returns the clock, and takes its columns.
   *
   * @param open how many signals still need a column
   * @param keys the columns that tell series of rows apart
   */
  private TimeColumns clock(int asked, int open, int... keys) {
    ClockFinder finder =
        new ClockFinder(
            header,
            free(),
            Arrays.stream(keys).filter(key -> key != ColumnRoles.ABSENT).boxed().toList());
    TimeColumns clock;
    if (options.get(ReadOptions.Key.TIME).isPresent()) {
      clock = asked == ColumnRoles.ABSENT ? TimeColumns.NONE : finder.parts().completed(asked);
    } else {
      clock = finder.byName();
      if (clock.column() == ColumnRoles.ABSENT
          && free().stream().filter(column -> column < header.own()).count() > open) {
        clock = finder.byValues();
      }
    }
    clock.columns().forEach(taken::add);
    return clock;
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
      throw header.several(part);
    }
    return columns.get(0);
  }
}
