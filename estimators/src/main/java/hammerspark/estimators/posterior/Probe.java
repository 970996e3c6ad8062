package hammerspark.estimators.posterior;

import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.figures.StepTest;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A test on which models are compared.
 *
 * @param runs each has a signal for every input, and begins in a steady state
 */
record Probe(List<double[][]> runs) {
  /** The steps that an input makes on its own. */
  private static final int STEPS = 12;

  /**
   * Returns input of a record's own kind: its own, and then the same backwards. That has the same
   * levels and the same spectrum, but other moves.
   */
  static Probe likeRecord(Sample sample) {
    return new Probe(
        List.<double[][]>of(
            Arrays.stream(sample.liveliest().heldInputs())
                .map(u -> Vectors.concat(u, Vectors.reversed(u, u.length)))
                .toArray(double[][]::new)));
  }

  /**
   * Returns a test that the record did not choose: each input alone, in steps across its range,
   * held until the model has settled.
   */
  static Probe ofSteps(OutputModel model, List<Channel> channels, Sample sample) {
    List<double[][]> runs = new ArrayList<>();
    for (int input : model.active()) {
      Channel own = channels.get(input);
      // A plant's dynamics may give way only under a move that is larger than any in the record.
      double[] levels =
          Vectors.concat(levels(sample, input, own), own.from(), own.to(), own.from());
      int hold = hold(model, channels, input, sample);
      double[][] run =
          channels.stream()
              .map(channel -> Vectors.filled(levels.length * hold, channel.median()))
              .toArray(double[][]::new);
      Arrays.setAll(run[input], row -> levels[row / hold]);
      runs.add(run);
    }
    return new Probe(runs);
  }

  /** Returns the rows for which a step is held. */
  static int hold(OutputModel model, List<Channel> channels, int input, Sample sample) {
    return Math.max(
        2, Math.min(sample.longest(), StepTest.of(channels, input).response(model).length) / 2);
  }

  /**
   * Multiples of the golden ratio cover the range evenly, and go both ways. An input that takes a
   * few levels, again and again, is tested at those. So is one of two levels, whose curve is only
   * the line through them.
   */
  static double[] levels(Sample sample, int input, Channel channel) {
    double[] u =
        Vectors.present(sample.inSight(sample.joined(experiment -> experiment.input(input))));
    double[] taken = Vectors.distinct(u);
    long moves = Arrays.stream(Vectors.differences(u)).filter(move -> move != 0).count();
    boolean few =
        taken.length == 2
            || (taken.length > 0 && 2L * taken.length <= moves && taken.length <= 2 * STEPS);
    return IntStream.rangeClosed(0, STEPS)
        .mapToDouble(step -> (0.5 + step * (Math.sqrt(5) - 1) / 2) % 1)
        .map(
            share ->
                few
                    ? taken[(int) (share * taken.length)]
                    : channel.low() + share * (channel.high() - channel.low()))
        .toArray();
  }

  /** Returns a model's output in each run, less its mean there. */
  double[][] output(OutputModel model) {
    return runs.stream().map(run -> Vectors.centred(model.simulate(run))).toArray(double[][]::new);
  }

  private double squaresFrom(OutputModel model, double[][] output) {
    double squares = 0;
    for (int run = 0; run < output.length; run++) {
      double[] own = model.simulate(runs.get(run));
      squares += Loops.BEST.distance(own, Vectors.mean(own), 1, output[run]);
    }
    return squares;
  }

  /**
   * Returns the mean squared distance of a group from some output, as a share of that output's
   * variance. It is at most one, so that a wild rival counts as wholly wrong and no more.
   */
  double distance(Ensemble.Group group, double[][] output) {
    double[][] centre = output(group.centre());
    double squares = 0, size = 0;
    for (int run = 0; run < output.length; run++) {
      squares += Loops.BEST.distance(centre[run], 0, 1, output[run]);
      size += Vectors.dot(output[run], output[run]);
    }
    for (Ensemble.Step step : group.steps()) {
      squares += squaresFrom(step.model(), centre) / (step.size() * step.size());
    }
    double share = squares / size;
    return share < 1 ? share : 1;
  }
}
