package hammerspark.jobs.input;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a file calls its columns.
 *
 * @param labels each column's name and unit, or its position if it has none
 * @param names all the names by which each column can be asked for
 * @param counters the columns that look like a row number or a clock
 */
record Header(List<String> labels, List<List<String>> names, Set<Integer> counters) {
  private static final Pattern UNIT = Pattern.compile("\\s*(\\([^()]*\\)|\\[[^\\[\\]]*])$");

  static Header of(List<String> names) {
    return new Header(names, names.stream().map(List::of).toList(), Set.of());
  }

  int size() {
    return labels.size();
  }

  /** Returns the columns with a name: exactly, or else in any letter case, or else less a unit. */
  List<Integer> named(Collection<String> wanted) {
    List<UnaryOperator<String>> spellings =
        List.of(
            UnaryOperator.identity(),
            Header::folded,
            name -> folded(UNIT.matcher(name).replaceFirst("")));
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

  private static String folded(String name) {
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
  static boolean counts(double[] values) {
    return values.length > 2
        && values[1] > values[0]
        && IntStream.range(2, values.length)
            .allMatch(
                i -> Math.abs((values[i] - values[i - 1]) / (values[1] - values[0]) - 1) < 0.25);
  }
}
