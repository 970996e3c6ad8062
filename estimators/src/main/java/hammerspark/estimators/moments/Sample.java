package hammerspark.estimators.moments;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Review;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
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

  /** A run that leaves less than this share of a sensor's step follows y exactly. */
  private static final double EXACT = 1e-4;

  /** Takes the experiments, and of a long one the stretches, in which each input moves most. */
  public static Sample of(Records records) {
    List<Experiment> best =
        records.reduce(
            experiment ->
                new ArrayList<>(List.of(Excerpt.joined(experiment, stretches(experiment)))),
            (first, second) -> {
              first.addAll(second);
              // Sorting out now and then keeps the work in step with the pool.
              return rowsOf(first) > 4L * first.get(0).inputs() * mostRows(first.get(0))
                  ? liveliest(first)
                  : first;
            });
    return new Sample(
        rowsOf(best) > mostRows(best.get(0)) ? liveliest(best) : best, records.single().isEmpty());
  }

  /** Returns the stretches of an experiment that a sample takes. */
  public static List<Review.Rows> stretches(Experiment experiment) {
    return Excerpt.forChoices(experiment, mostRows(experiment));
  }

  private static int mostRows(Experiment experiment) {
    return Math.max(FEWEST_ROWS, ROWS / experiment.inputs());
  }

  private static long rowsOf(List<Experiment> experiments) {
    long rows = 0;
    for (Experiment experiment : experiments) {
      rows += experiment.rows();
    }
    return rows;
  }

  /**
   * Each input fills its share of the rows with the experiments in which it varies most. They keep
   * their order.
   */
  private static ArrayList<Experiment> liveliest(List<Experiment> all) {
    int inputs = all.get(0).inputs();
    BitSet kept = new BitSet();
    for (int input = 0; input < inputs; input++) {
      int own = input;
      double[] spread =
          all.stream()
              .map(one -> Vectors.present(one.input(own)))
              .mapToDouble(u -> u.length > 1 ? Vectors.deviation(u) : 0)
              .toArray();
      int room = mostRows(all.get(0)) / inputs;
      for (int place :
          IntStream.range(0, all.size())
              .boxed()
              .sorted(Comparator.comparingDouble(index -> -spread[index]))
              .toList()) {
        kept.set(place, room > 0 || kept.get(place));
        room -= room > 0 ? all.get(place).rows() : 0;
      }
    }
    return kept.stream().mapToObj(all::get).collect(Collectors.toCollection(ArrayList::new));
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
    return rowsOf(experiments);
  }

  /** Returns the experiment in which y moves most. */
  public Experiment liveliest() {
    return Collections.max(
        experiments,
        Comparator.comparingDouble(experiment -> Vectors.norm(Vectors.aboutMean(experiment.y()))));
  }

  /** Returns the rows of the longest experiment. */
  public int longest() {
    int longest = 0;
    for (Experiment experiment : experiments) {
      longest = Math.max(longest, experiment.rows());
    }
    return longest;
  }

  /** Returns a signal of each experiment, one after the other. */
  public double[] joined(Function<Experiment, double[]> signal) {
    return experiments.size() == 1
        ? signal.apply(experiments.get(0))
        : Vectors.joined(experiments.stream().map(signal).toList());
  }

  /**
   * Returns a {@link #joined} signal, with NaN where y is missing for too long to show what it
   * does.
   */
  public double[] inSight(double[] signal) {
    return byExperiment(signal, Sight::of);
  }

  /** Returns a {@link #joined} signal with each experiment's own rows changed by themselves. */
  private double[] byExperiment(
      double[] signal, BiFunction<Experiment, double[], double[]> change) {
    if (experiments.size() == 1) {
      return change.apply(experiments.get(0), signal);
    }
    List<double[]> parts = new ArrayList<>();
    int first = 0;
    for (Experiment experiment : experiments) {
      parts.add(
          change.apply(experiment, Arrays.copyOfRange(signal, first, first + experiment.rows())));
      first += experiment.rows();
    }
    return Vectors.joined(parts);
  }

  /** Runs a chain over each experiment's own rows of a joined signal, from a steady start. */
  public double[] through(Chain chain, double[] signal) {
    return byExperiment(signal, (unused, own) -> chain.simulate(own, Start.STEADY));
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

  /**
   * Returns that step, given the deviation that a model leaves of y. It is zero if the model
   * follows y exactly, unless it can only do so because y has fewer values than an input has.
   */
  public double sensorStep(double left) {
    double step = sensorStep();
    if (left > EXACT * step) {
      return step;
    }
    int values = Vectors.distinct(Vectors.present(joined(Experiment::y))).length;
    boolean rounded =
        IntStream.range(0, inputs())
            .anyMatch(
                input ->
                    Vectors.distinct(Vectors.present(joined(experiment -> experiment.input(input))))
                            .length
                        > values);
    return rounded ? step : 0;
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
