package hammerspark.estimators.moments;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Internal: a bounded part of some records in this JVM, on which every choice is made.
 *
 * @param pooled whether each experiment has an offset of its own
 */
public record Sample(List<Experiment> experiments, boolean pooled) {
  /** The rows of a sample with one input. Choices rarely change beyond them. */
  private static final int ROWS = 40_000;

  /** So many rows are kept, however many inputs there are. */
  private static final int FEWEST_ROWS = 20_000;

  /** Takes the leading experiments, and of a long one the leading rows in which an input moves. */
  public static Sample of(Records records) {
    return new Sample(
        records.reduce(experiment -> new ArrayList<>(List.of(leading(experiment))), Sample::joined),
        records.single().isEmpty());
  }

  private static int mostRows(Experiment experiment) {
    return Math.max(FEWEST_ROWS, ROWS / experiment.inputs());
  }

  private static Experiment leading(Experiment experiment) {
    int most = mostRows(experiment);
    if (experiment.rows() <= most) {
      return experiment;
    }
    int quiet =
        IntStream.range(1, experiment.rows())
            .filter(
                t ->
                    IntStream.range(0, experiment.inputs())
                        .anyMatch(
                            input ->
                                Math.abs(experiment.u(input, t) - experiment.u(input, t - 1)) > 0))
            .findFirst()
            .orElse(0);
    int from = Math.max(0, Math.min(quiet - most / 2, experiment.rows() - most));
    return experiment.slice(from, from + most);
  }

  private static ArrayList<Experiment> joined(
      ArrayList<Experiment> first, ArrayList<Experiment> second) {
    long rows = first.stream().mapToLong(Experiment::rows).sum();
    for (int i = 0; i < second.size() && rows < mostRows(first.get(0)); i++) {
      first.add(second.get(i));
      rows += second.get(i).rows();
    }
    return first;
  }

  public Records records() {
    return pooled ? Records.pooled(experiments) : Records.of(experiments.get(0));
  }

  public Sample map(UnaryOperator<Experiment> change) {
    return new Sample(experiments.stream().map(change).toList(), pooled);
  }

  public int inputs() {
    return experiments.get(0).inputs();
  }

  public long rows() {
    return experiments.stream().mapToLong(Experiment::rows).sum();
  }

  /** Returns the rows of the longest experiment. */
  public int longest() {
    return experiments.stream().mapToInt(Experiment::rows).max().orElseThrow();
  }

  /** Returns a signal of each experiment, one after the other. */
  public double[] joined(Function<Experiment, double[]> signal) {
    return experiments.size() == 1
        ? signal.apply(experiments.get(0))
        : experiments.stream().map(signal).flatMapToDouble(Arrays::stream).toArray();
  }

  /** Returns the sum of squared distances of each output from its experiment's mean. */
  public double spread() {
    return Math.pow(
        Vectors.norm(joined(experiment -> Vectors.centred(Vectors.present(experiment.y())))), 2);
  }

  /** Returns the least gap between values of y, which is the sensor's step if it has one. */
  public double sensorStep() {
    return Arrays.stream(
            Vectors.differences(Vectors.distinct(Vectors.present(joined(Experiment::y)))))
        .min()
        .orElse(0);
  }

  /** Returns what a free run leaves of an experiment's output, once that has set the state. */
  public double[] residual(OutputModel model, Experiment experiment) {
    OutputModel own = pooled ? FreeRun.withOffsetFor(model, experiment, 1) : model;
    double[] residual =
        Vectors.plus(experiment.y(), -1, FreeRun.of(own, experiment, experiment.rows()));
    Arrays.fill(residual, 0, Math.min(residual.length, FreeRun.firstJudged(model)), Double.NaN);
    return residual;
  }
}
