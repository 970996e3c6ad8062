package hammerspark.estimators.moments;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.model.Experiment;
import java.io.Serializable;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Internal: what records hold, before any model.
 *
 * @param longest the rows of the longest experiment
 * @param outputs the rows that have an output
 * @param low the smallest input
 * @param high the largest input
 * @param levels distinct inputs, up to one more than any basis has terms
 * @param outputVaries whether the output changes within some experiment
 */
public record Census(
    int longest, long outputs, double low, double high, Set<Double> levels, boolean outputVaries)
    implements Serializable {
  /** Counts what the records hold. */
  public static Census of(Records records) {
    return records.reduce(Census::count, Census::plus);
  }

  private static Census count(Experiment experiment) {
    long outputs = 0;
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    double firstOutput = 0;
    boolean outputVaries = false;
    Set<Double> levels = new HashSet<>();
    for (int t = 0; t < experiment.rows(); t++) {
      double u = experiment.u(t);
      if (!Double.isNaN(u)) {
        low = Math.min(low, u);
        high = Math.max(high, u);
        if (levels.size() <= Basis.MAX_TERMS) {
          levels.add(u + 0.0);
        }
      }
      if (!Double.isNaN(experiment.y(t))) {
        firstOutput = outputs++ == 0 ? experiment.y(t) : firstOutput;
        outputVaries |= experiment.y(t) != firstOutput;
      }
    }
    return new Census(experiment.rows(), outputs, low, high, levels, outputVaries);
  }

  private Census plus(Census other) {
    Set<Double> both =
        Stream.concat(levels.stream(), other.levels.stream())
            .distinct()
            .limit(Basis.MAX_TERMS + 1)
            .collect(Collectors.toCollection(HashSet::new));
    return new Census(
        Math.max(longest, other.longest),
        outputs + other.outputs,
        Math.min(low, other.low),
        Math.max(high, other.high),
        both,
        outputVaries || other.outputVaries);
  }
}
