package hammerspark.estimators.uncertainty;

import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;

/**
 * Input of the same kind as a record's: its own, and then the same backwards. That has the same
 * levels and the same spectrum, but other moves.
 */
record Probe(double[][] inputs) {
  /** In a pool, the experiment in which y moves most stands for all. */
  static Probe of(Sample sample) {
    Experiment liveliest =
        Collections.max(
            sample.experiments(),
            Comparator.comparingDouble(
                experiment -> Vectors.norm(Vectors.aboutMean(experiment.y()))));
    return new Probe(
        Arrays.stream(liveliest.heldInputs())
            .map(input -> Vectors.concat(input, Vectors.reversed(input, input.length)))
            .toArray(double[][]::new));
  }

  /** Returns a model's output less its mean, on a scale on which the norm is the deviation. */
  double[] run(OutputModel model) {
    double[] output = model.simulate(inputs);
    return Vectors.scaled(1 / Math.sqrt(output.length), Vectors.centred(output));
  }

  /** Returns the root mean square by which the models of an ensemble differ. */
  double spread(Ensemble ensemble) {
    return Vectors.norm(ensemble.deviations(this::run));
  }

  /** Returns the root mean square by which two models differ. */
  double distance(OutputModel first, OutputModel second) {
    return Vectors.norm(Vectors.plus(run(first), -1, run(second)));
  }
}
