package hammerspark.estimators.uncertainty;

import hammerspark.estimators.blocks.Backlash;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.RateLimit;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Poles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Signals made from the inputs alone, which between them can follow most of what a real plant does
 * and blocks do not: a speed that depends on the level or the direction, friction, and inputs that
 * act on each other.
 *
 * <p>Each is a drive, such as the size of the move that is still to come, seen at once, through a
 * faster lag than the model's, and through the model's own dynamics.
 */
final class Features {
  /** The lags that look back on an input are this many times faster and slower than the model. */
  private static final double APART = 4;

  /** Play, sticking and a limit on speed are tried at these widths, in deviations of the input. */
  private static final List<Double> WIDTHS = List.of(0.3, 0.7, 1.5);

  /**
   * So many inputs get drives of their own, the strongest first. The work grows with their square.
   */
  private static final int MOST_INPUTS = 3;

  private final Sample sample;
  private final OutputModel model;
  private final double[] output;
  private final List<double[]> columns = new ArrayList<>();

  private Features(Sample sample, OutputModel model) {
    this.sample = sample;
    this.model = model.opened();
    output =
        standard(sample.joined(experiment -> FreeRun.of(model, experiment, experiment.rows())));
  }

  /**
   * Returns the features of a model on a sample, each with a mean of zero and a deviation of one.
   */
  static List<double[]> of(Sample sample, OutputModel model) {
    Features features = new Features(sample, model);
    int[] inputs =
        Arrays.stream(model.active())
            .boxed()
            .sorted(Comparator.comparingDouble(input -> -Vectors.deviation(features.part(input))))
            .limit(MOST_INPUTS)
            .mapToInt(Integer::intValue)
            .toArray();
    for (int input : inputs) {
      features.add(input, inputs);
    }
    return features.columns;
  }

  private double[] part(int input) {
    return sample.joined(
        experiment -> model.input(input).simulate(experiment.heldInputs()[input], Start.STEADY));
  }

  private double[] late(int input) {
    Delay delay = new Delay(model.input(input).delay());
    return standard(
        sample.joined(experiment -> delay.simulate(experiment.heldInputs()[input], Start.STEADY)));
  }

  private void add(int input, int[] inputs) {
    Chain chain = model.input(input);
    double span = chain.span(sample.longest());
    double[] u = late(input);
    List<double[]> drives = new ArrayList<>();
    List<double[]> levels = List.of(u, output);
    for (double[] level : levels) {
      drives.add(Vectors.product(level, level));
      drives.add(Vectors.product(level, Vectors.product(level, level)));
    }
    drives.add(u.clone());
    drives.add(Vectors.product(u, output));
    for (double rows : new double[] {span / APART, span, span * APART}) {
      double[] move = standard(Vectors.plus(u, -1, sample.through(lag(rows), u)));
      double[] size = Vectors.magnitudes(move);
      drives.addAll(List.of(move, size, Vectors.product(move, size)));
      levels.forEach(level -> drives.add(Vectors.product(move, level)));
    }
    for (double width : WIDTHS) {
      Stream.of(
              sample.through(Chain.of(new Backlash(width)), u),
              sample.through(Chain.of(new RateLimit(width / span, 1)), u),
              sticking(u, width))
          .forEach(valve -> drives.add(Vectors.plus(u, -1, valve)));
    }
    drives.add(Vectors.product(u, Vectors.grid(-1, 1, u.length)));
    Arrays.stream(inputs)
        .filter(other -> other != input)
        .forEach(other -> drives.add(Vectors.product(u, late(other))));
    Chain dynamics = chain.dynamics().with(new Delay(0));
    drives.forEach(Features::standard);
    columns.addAll(drives);
    for (Chain path : List.of(lag(span / APART), dynamics)) {
      through(path, drives).forEach(signal -> columns.add(standard(signal)));
    }
  }

  /** Returns a signal that stays put until another is some width away, and then jumps to it. */
  private static double[] sticking(double[] signal, double width) {
    double[] stuck = signal.clone();
    for (int t = 1; t < stuck.length; t++) {
      stuck[t] = Math.abs(signal[t] - stuck[t - 1]) > width ? signal[t] : stuck[t - 1];
    }
    return stuck;
  }

  private static Chain lag(double rows) {
    return Chain.of(Poles.lag(rows));
  }

  private List<double[]> through(Chain chain, List<double[]> signals) {
    return sample.experiments().size() == 1
        ? chain.simulateAll(signals, Start.STEADY)
        : signals.stream().map(signal -> sample.through(chain, signal)).toList();
  }

  /** Gives a signal a mean of zero and a deviation of one, in place, and returns it. */
  private static double[] standard(double[] signal) {
    double mean = Vectors.mean(signal);
    if (Double.isFinite(mean)) {
      Vectors.shift(signal, -mean, signal);
    } else {
      System.arraycopy(Vectors.aboutMean(signal), 0, signal, 0, signal.length);
    }
    double factor = Math.sqrt(signal.length) / Vectors.norm(signal);
    if (factor == 0 || !Double.isFinite(factor)) {
      Arrays.fill(signal, 0);
    } else {
      Vectors.scale(factor, signal, signal);
    }
    return signal;
  }
}
