package hammerspark.estimators.figures;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.Onset;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.moments.RecordSummary;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Works out what each input of a fit does. */
public final class Channels {
  private Channels() {}

  /** Returns the figures of each input. */
  public static List<Channel> of(Fit fit, RecordSummary summary, Sample sample) {
    OutputModel model = fit.blocks();
    List<double[]> quantiles =
        IntStream.range(0, sample.inputs())
            .mapToObj(input -> quantiles(sample, input, summary.input(input)))
            .toList();
    double[] medians = quantiles.stream().mapToDouble(own -> own[1]).toArray();
    Optional<Ensemble> ensemble = fit.ensemble();
    double[] importance = importance(model, sample);
    List<Channel> channels = new ArrayList<>();
    for (int input = 0; input < medians.length; input++) {
      RecordSummary.Range range = summary.input(input);
      double[] own = quantiles.get(input);
      if (model.input(input).idle()) {
        double gain = range.varies() ? 0 : Double.NaN;
        channels.add(
            new Channel(
                range.low(),
                range.high(),
                own[0],
                own[1],
                own[2],
                0,
                gain,
                Double.NaN,
                0,
                Double.NaN,
                Double.NaN,
                Double.NaN,
                Double.NaN));
        continue;
      }
      double[] levels = medians.clone();
      levels[input] = own[0];
      StepFigures figures = new StepFigures(model, new StepTest(input, levels, own[2]));
      double[] values = figures.values();
      double[] deviations =
          ensemble.map(figures::deviations).orElse(Vectors.filled(values.length, Double.NaN));
      if (fit.review().weak().contains(input)) {
        // Its lag was assumed, and no share of y was shown to be its own.
        importance[input] = 0;
        Stream.of(values, deviations)
            .forEach(all -> Arrays.fill(all, StepFigures.TIME_CONSTANT, all.length, Double.NaN));
      }
      channels.add(
          new Channel(
              range.low(),
              range.high(),
              own[0],
              own[1],
              own[2],
              importance[input],
              values[StepFigures.GAIN],
              deviations[StepFigures.GAIN],
              figures.peak(),
              values[StepFigures.TIME_CONSTANT],
              values[StepFigures.DEAD_TIME],
              deviations[StepFigures.TIME_CONSTANT],
              deviations[StepFigures.DEAD_TIME]));
    }
    return channels;
  }

  /** Where an input stays at one level for most of the record, its whole range makes the step. */
  private static double[] quantiles(Sample sample, int input, RecordSummary.Range range) {
    double[] values =
        Vectors.present(sample.inSight(sample.joined(experiment -> experiment.input(input))));
    double[] found =
        values.length == 0
            ? Vectors.filled(3, range.low())
            : Vectors.quantiles(values, 0.1, 0.5, 0.9);
    return found[0] < found[2] ? found : new double[] {range.low(), found[1], range.high()};
  }

  /** The variance of what changes in y when an input's part is held at its mean, over y's own. */
  private static double[] importance(OutputModel model, Sample sample) {
    double[] lost = new double[model.inputs().size()];
    for (Experiment experiment : sample.experiments()) {
      double[] sum = FreeRun.sum(model, experiment, experiment.rows());
      double[][] inputs = experiment.heldInputs();
      Onset onset = Onset.of(model.start());
      double[] whole = model.sensing(sum, inputs, onset).output();
      double seen = Vectors.present(experiment.y()).length / (double) experiment.rows();
      for (int input : model.active()) {
        double[] part =
            model.active().length == 1
                ? Vectors.centred(sum)
                : part(model.input(input), inputs[input]);
        double[][] held = inputs.clone();
        held[input] = Vectors.filled(sum.length, Vectors.mean(inputs[input]));
        double[] change =
            Vectors.centred(
                Vectors.plus(
                    whole, -1, model.sensing(Vectors.plus(sum, -1, part), held, onset).output()));
        lost[input] += seen * Vectors.dot(change, change);
      }
    }
    double spread = sample.spread();
    return Arrays.stream(lost).map(squares -> Math.min(1, squares / spread)).toArray();
  }

  /** Returns a chain's output less its mean, from a start at the mean of its curve. */
  private static double[] part(Chain chain, double[] input) {
    double[] hidden =
        Vectors.centred(chain.part(0, chain.dynamicsFrom()).simulate(input, Start.STEADY));
    return Vectors.centred(chain.dynamics().simulate(hidden, Start.REST));
  }
}
