package hammerspark.estimators.posterior;

import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.figures.StepTest;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/**
 * The changes of y that a model gives for the step of each input, against which those of rivals are
 * set.
 *
 * @param holds the rows for which each step is held
 * @param slack for each input, a difference that is slight beside the whole response. So a weak
 *     input may be vague.
 */
record Gains(OutputModel model, List<StepTest> steps, int[] holds, double[] slack) {

  static Gains of(OutputModel model, List<Channel> channels, Sample sample) {
    int[] inputs = model.active();
    List<StepTest> steps =
        Arrays.stream(inputs).mapToObj(input -> StepTest.of(channels, input)).toList();
    int[] holds =
        Arrays.stream(inputs).map(input -> Probe.hold(model, channels, input, sample)).toArray();
    double[] rows = new double[inputs.length];
    double[] sizes = new double[inputs.length];
    for (int place = 0; place < inputs.length; place++) {
      StepTest step = steps.get(place);
      Channel channel = channels.get(step.input());
      // A curve that turns over, or a response that falls back, is large though its gain is none.
      double[] changes =
          Arrays.stream(Probe.levels(sample, step.input(), channel))
              .filter(level -> level > channel.from() && level < channel.to())
              .map(level -> new StepTest(step.input(), step.levels(), level).change(model))
              .toArray();
      changes = Vectors.concat(changes, channel.peak() * step.size());
      rows[place] = model.integrates(step.input()) ? holds[place] : 1;
      sizes[place] = rows[place] * changes[Vectors.peak(changes)];
    }
    return new Gains(
        model,
        steps,
        holds,
        Arrays.stream(rows).map(own -> Disagreement.SLIGHT * Vectors.norm(sizes) / own).toArray());
  }

  /**
   * Returns for each input the probability, among a group's draws, that the model's gain is off by
   * more than a factor.
   */
  double[] chances(Ensemble.Group group, double factor) {
    double[] own = changes(model);
    double[] centre = changes(group.centre());
    double[] deviations = new Ensemble(List.of(group.weighing(1))).deviations(this::changes);
    double[] chances = new double[own.length];
    for (int place = 0; place < own.length; place++) {
      double size = Math.abs(own[place]);
      double mean = Math.copySign(1, own[place]) * centre[place];
      double scale = Math.sqrt(2) * deviations[place] + Double.MIN_NORMAL;
      double above = (Math.max(size * factor, size + slack[place]) - mean) / scale;
      double below = (mean - Math.min(size / factor, size - slack[place])) / scale;
      chances[place] =
          Double.isNaN(above) || Double.isNaN(below) ? 1 : (Erf.erfc(above) + Erf.erfc(below)) / 2;
    }
    return chances;
  }

  private double[] changes(OutputModel other) {
    return IntStream.range(0, holds.length)
        .mapToDouble(place -> steps.get(place).changeLike(model, other, holds[place]))
        .toArray();
  }
}
