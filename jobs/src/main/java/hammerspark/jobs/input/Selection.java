package hammerspark.jobs.input;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The column that plays each part, counted from zero, or {@link #ABSENT}. */
record Selection(Header header, int u, int y, int time, int experiment) {
  static final int ABSENT = -1;

  private static final List<List<String>> USUAL_NAMES =
      List.of(
          List.of("u", "input"),
          List.of("y", "output"),
          List.of("t", "time", "timestamp", "datetime", "date time"),
          List.of("experiment"));

  /** Takes what the options say, then the usual names, then the only reading that is left. */
  static Selection of(Header header, ReadOptions options) {
    List<Optional<String>> asked =
        Stream.of(options.u(), options.y(), options.time(), options.experiment())
            .map(Optional::ofNullable)
            .toList();
    List<String> parts = List.of("u", "y", "time", "experiment");
    int[] found = {ABSENT, ABSENT, ABSENT, ABSENT};
    for (int part = 0; part < found.length; part++) {
      if (asked.get(part).isPresent()) {
        int column =
            find(
                header,
                parts.get(part),
                asked.get(part).get(),
                part == 1 && !options.outputNeeded());
        if (column != ABSENT && taken(found, column) && part != 2) {
          throw new BadInputException(
              "--"
                  + parts.get(part)
                  + " names a column that another option names too; "
                  + header.describe());
        }
        found[part] = column;
      }
    }
    for (int part = 0; part < found.length; part++) {
      List<Integer> usual =
          header.named(USUAL_NAMES.get(part)).stream()
              .filter(column -> !taken(found, column))
              .toList();
      if (asked.get(part).isEmpty() && !usual.isEmpty()) {
        found[part] = only(header, parts.get(part), usual);
      }
    }
    List<Integer> open =
        IntStream.of(0, 1)
            .filter(part -> found[part] == ABSENT && asked.get(part).isEmpty())
            .boxed()
            .toList();
    List<Integer> free =
        IntStream.range(0, header.size()).filter(column -> !taken(found, column)).boxed().toList();
    // A clock beside one signal is no pair of u and y.
    if ((free.size() == open.size() || (free.size() == 1 && !options.outputNeeded()))
        && (free.size() == 1 || free.stream().noneMatch(header.counters()::contains))) {
      IntStream.range(0, Math.min(open.size(), free.size()))
          .forEach(i -> found[open.get(i)] = free.get(i));
    }
    if (found[0] == ABSENT || (found[1] == ABSENT && options.outputNeeded())) {
      throw new BadInputException(
          "cannot tell which "
              + (found[0] != ABSENT
                  ? "column is y; give --y"
                  : found[1] != ABSENT || !options.outputNeeded()
                      ? "column is u; give --u"
                      : "columns are u and y; give --u and --y")
              + ", by name or position: "
              + header.describe());
    }
    return new Selection(header, found[0], found[1], found[2], found[3]);
  }

  private static boolean taken(int[] found, int column) {
    return Arrays.stream(found).anyMatch(other -> other == column);
  }

  private static int find(Header header, String part, String wanted, boolean optional) {
    List<Integer> named = header.named(List.of(wanted));
    if (!named.isEmpty()) {
      return only(header, part, named);
    }
    if (wanted.matches("[1-9]\\d{0,8}") && Integer.parseInt(wanted) <= header.size()) {
      return Integer.parseInt(wanted) - 1;
    }
    if (optional || wanted.equals(ReadOptions.NONE)) {
      return ABSENT;
    }
    throw new BadInputException(
        "there is no column "
            + BadInputException.quote(wanted)
            + " for --"
            + part
            + "; "
            + header.describe());
  }

  private static int only(Header header, String part, List<Integer> columns) {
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

  String label(int column) {
    return column == ABSENT ? "" : header.labels().get(column);
  }

  Labels labels() {
    return new Labels(label(u), label(y), label(time));
  }
}
