package hammerspark.estimators.moments;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.model.Experiment;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Internal: what records hold, before any model.
 *
 * @param longest the rows of the longest experiment
 * @param outputs the rows that have an output
 * @param outputVaries whether the output changes within some experiment
 */
public record RecordSummary(int longest, long outputs, List<Range> inputs, boolean outputVaries)
    implements Serializable {
  /**
   * The values that one input takes within {@link Sight} of y.
   *
   * @param levels distinct values, up to one more than any basis has terms
   */
  public record Range(double low, double high, Set<Double> levels) implements Serializable {
    private static Range of(double[] values) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      Set<Double> levels = new HashSet<>();
      for (double u : values) {
        if (!Double.isNaN(u)) {
          low = Math.min(low, u);
          high = Math.max(high, u);
          if (levels.size() <= Basis.MAX_TERMS) {
            levels.add(u + 0.0);
          }
        }
      }
      return new Range(low, high, levels);
    }

    private Range plus(Range other) {
      return new Range(
          Math.min(low, other.low),
          Math.max(high, other.high),
          Stream.concat(levels.stream(), other.levels.stream())
              .distinct()
              .limit(Basis.MAX_TERMS + 1)
              .collect(Collectors.toCollection(HashSet::new)));
    }

    public boolean varies() {
      return low < high;
    }

    /** Returns a basis over this range, or over [-1, 1] if the input never moves. */
    public Basis spannedBy(Basis basis) {
      return varies() ? basis.over(low, high) : basis.over(-1, 1);
    }
  }

  /** Counts what the records hold. */
  public static RecordSummary of(Records records) {
    return records.reduce(RecordSummary::count, RecordSummary::plus);
  }

  private static RecordSummary count(Experiment experiment) {
    long outputs = 0;
    double firstOutput = 0;
    boolean outputVaries = false;
    for (int t = 0; t < experiment.rows(); t++) {
      if (!Double.isNaN(experiment.y(t))) {
        firstOutput = outputs++ == 0 ? experiment.y(t) : firstOutput;
        outputVaries |= experiment.y(t) != firstOutput;
      }
    }
    return new RecordSummary(
        experiment.rows(),
        outputs,
        IntStream.range(0, experiment.inputs())
            .mapToObj(input -> Range.of(Sight.of(experiment, experiment.input(input))))
            .toList(),
        outputVaries);
  }

  private RecordSummary plus(RecordSummary other) {
    return new RecordSummary(
        Math.max(longest, other.longest),
        outputs + other.outputs,
        IntStream.range(0, inputs.size())
            .mapToObj(input -> input(input).plus(other.input(input)))
            .toList(),
        outputVaries || other.outputVaries);
  }

  public Range input(int index) {
    return inputs.get(index);
  }

  /** Returns the places of the inputs that move. */
  public int[] varying() {
    return IntStream.range(0, inputs.size()).filter(input -> input(input).varies()).toArray();
  }
}
