package hammerspark.jobs.input.layout;

import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.Numbers;
import hammerspark.jobs.input.cells.StampReader;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a file calls its columns.
 *
 * @param labels each column's name and unit, or its position if it has none
 * @param names all the names by which each column can be asked for, its own first
 * @param sample gives a column's first cells, as text
 * @param own how many columns the file itself has. The others come from its partition.
 */
public record Header(
    List<String> labels, List<List<String>> names, IntFunction<List<String>> sample, int own) {
  private static final Pattern UNIT = Pattern.compile("\\s*(\\([^()]*\\)|\\[[^\\[\\]]*])$");

  private static final Pattern NUMBER = Pattern.compile("-?\\d+([.,]\\d*)?([eE][+-]?\\d+)?");

  /** So many cells show what a column holds. */
  private static final int COUNTED = 50;

  /** Returns the header of columns that have one name each. */
  public static Header of(List<String> names, IntFunction<List<String>> sample) {
    return new Header(names, names.stream().map(List::of).toList(), sample, names.size());
  }

  Labels.Label label(int column) {
    return new Labels.Label(
        names.get(column).isEmpty() ? Integer.toString(column + 1) : names.get(column).get(0),
        labels.get(column));
  }

  /** Returns the first cells of a column that are not empty. */
  Stream<String> filled(int column) {
    return sample.apply(column).stream().filter(cell -> !Numbers.missing(cell));
  }

  /** Tells whether most cells of a column pass a test. */
  boolean mostly(int column, Predicate<String> test) {
    List<String> cells = filled(column).limit(COUNTED).toList();
    return 2 * cells.stream().filter(test).count() > cells.size();
  }

  /** Tells whether a column holds dates, times of day or both. */
  boolean stamps(int column) {
    return mostly(column, StampReader::isStamp);
  }

  /** Tells whether a column's own name holds a pattern, in any letter case. */
  boolean hints(int column, Pattern pattern) {
    return !names.get(column).isEmpty() && pattern.matcher(folded(names.get(column).get(0))).find();
  }

  /** Tells whether most cells of a column are unlike all before them. */
  boolean differs(int column) {
    return 2 * filled(column).distinct().count() > filled(column).count();
  }

  /** Tells whether a column looks like a row number or a clock. */
  boolean counter(int column) {
    return (stamps(column) && differs(column))
        || counts(
            sample.apply(column).stream().limit(COUNTED).mapToDouble(Header::roughly).toArray());
  }

  /** Returns the plain numbers among the first cells of a column. */
  DoubleStream numbers(int column) {
    return filled(column).mapToDouble(Header::roughly).filter(Double::isFinite);
  }

  private static double roughly(String cell) {
    return NUMBER.matcher(cell).matches() ? Double.parseDouble(cell.replace(',', '.')) : Double.NaN;
  }

  public int size() {
    return labels.size();
  }

  /** Returns the columns with a name: exactly, or else in any letter case, or else less a unit. */
  public List<Integer> named(Collection<String> wanted) {
    List<UnaryOperator<String>> spellings =
        List.of(
            UnaryOperator.identity(),
            Header::folded,
            name -> folded(UNIT.matcher(Numbers.narrow(name)).replaceFirst("")));
    for (UnaryOperator<String> spelling : spellings) {
      Set<String> keys = wanted.stream().map(spelling).collect(Collectors.toSet());
      List<Integer> found =
          IntStream.range(0, size())
              .filter(i -> names.get(i).stream().map(spelling).anyMatch(keys::contains))
              .boxed()
              .toList();
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  static String folded(String name) {
    return java.text.Normalizer.normalize(name, java.text.Normalizer.Form.NFKC)
        .strip()
        .toLowerCase(Locale.ROOT)
        .replaceAll("[\\s_-]+", " ");
  }

  /** Lists the columns for a message. */
  String describe() {
    return "the columns are "
        + IntStream.range(0, Math.min(size(), 40))
            .mapToObj(
                i ->
                    (i + 1)
                        + (names.get(i).isEmpty()
                            ? " (no name)"
                            : " " + BadInputException.quote(labels.get(i))))
            .collect(Collectors.joining(", "))
        + (size() > 40 ? " and " + (size() - 40) + " more" : "");
  }

  /** Tells whether some values rise by one even step. */
  private static boolean counts(double[] values) {
    return values.length > 2
        && values[1] > values[0]
        && IntStream.range(2, values.length)
            .allMatch(
                i -> Math.abs((values[i] - values[i - 1]) / (values[1] - values[0]) - 1) < 0.25);
  }

  /** Returns the complaint that more than one column could play a part. */
  BadInputException several(String part) {
    return new BadInputException(
        "several columns could be " + part + "; give --" + part + " as a position: " + describe());
  }
}
