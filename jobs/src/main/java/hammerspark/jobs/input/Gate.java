package hammerspark.jobs.input;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.layout.Chunk;
import hammerspark.jobs.input.layout.Condition;
import hammerspark.jobs.input.layout.Labels;
import hammerspark.jobs.input.layout.OddCells;
import hammerspark.jobs.input.time.Grid;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Takes out the rows that fail a condition. The plant's state is not known after them, so their
 * inputs go too.
 */
final class Gate {
  private final Condition condition;
  private final String values;

  /** Notes the values that some chunks show. */
  Gate(Condition condition, List<Chunk> chunks) {
    this.condition = condition;
    List<String> seen =
        chunks.stream()
            .flatMap(chunk -> chunk.notes().odd().stream())
            .filter(odd -> odd.kind() == OddCells.Kind.STATE)
            .map(OddCells::text)
            .distinct()
            .toList();
    List<String> named =
        seen.stream()
            .filter(text -> !text.isEmpty())
            .limit(20)
            .map(BadInputException::quote)
            .toList();
    values =
        named.isEmpty()
            ? "it has no values"
            : "its values are "
                + String.join(", ", named)
                + (seen.size() > named.size() ? " and more" : "");
  }

  /** Returns the recording of a grid whose last input is the condition. */
  Recording apply(String name, String source, Labels read, Grid grid, List<Finding> findings) {
    int place = read.inputs().size() - 1;
    Labels labels = without(read);
    double[] logged = grid.signals()[place];
    boolean absent = condition.optional() && Vectors.present(logged).length == 0;
    double[] met = absent ? Vectors.filled(logged.length, 1) : logged;
    if (Arrays.stream(met).noneMatch(state -> state > 0)) {
      return new Recording.Unusable(
          name,
          source,
          labels,
          Code.NO_MATCH.saying(source + ": no row has " + condition + "; " + values));
    }
    if (condition.excludes()
        && !condition.optional()
        && Arrays.stream(met).noneMatch(state -> state < 0)) {
      findings.add(
          Code.NO_MATCH.saying(
              condition.name()
                  + " is never "
                  + BadInputException.quote(condition.value())
                  + ", so every row was used; "
                  + values));
    }
    double[][] signals = ArrayUtils.remove(grid.signals(), place);
    for (double[] signal : signals) {
      Arrays.setAll(signal, row -> met[row] > 0 ? signal[row] : Double.NaN);
    }
    return Recording.Usable.of(
        name,
        source,
        labels,
        new Grid(signals, grid.positions(), grid.times(), grid.step()),
        findings);
  }

  /** Returns some labels without that of the condition. */
  static Labels without(Labels read) {
    return new Labels(
        List.copyOf(read.inputs().subList(0, Math.max(0, read.inputs().size() - 1))),
        read.outputs(),
        read.time(),
        read.stamped());
  }
}
