package hammerspark.estimators.simulation;

import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Makes the runs of one scenario of a study. */
public sealed interface Bench extends Serializable {
  /** Returns the run that some random numbers give. */
  Run draw(Streams streams);

  /** Returns what drives each input. */
  List<Excitation> inputs();

  /** Returns the rows of a record, less one. */
  int samples();

  /** Tells whether all runs have one plant. */
  boolean fixesPlant();

  /** The systems of a scenario on a rig. */
  record OfRig(Scenario scenario, Rig rig, Given given) implements Bench {
    /** Throws IllegalArgumentException for a loop that has no delay. */
    public OfRig {
      Scenario.require(
          rig.feedback() == 0 || given.delay() > 0,
          "system.feedback needs a delay, so system.b must start with 0",
          given.b().length > 0 ? given.b()[0] : 0);
    }

    @Override
    public Run draw(Streams streams) {
      return rig.run(scenario, given, streams);
    }

    @Override
    public List<Excitation> inputs() {
      return Collections.nCopies(rig.inputs(), given.input());
    }

    @Override
    public int samples() {
      return scenario.samples();
    }

    @Override
    public boolean fixesPlant() {
      return given.fixesPlant();
    }
  }

  /**
   * A model of any structure, with its own noise.
   *
   * @param snr the variance of its output over that of its noise; NaN to keep the noise's size
   * @param deviation that size, over a record; likewise
   */
  record OfModel(
      OutputModel model, List<Excitation> inputs, int samples, double snr, double deviation)
      implements Bench {
    @Override
    public Run draw(Streams streams) {
      double[][] u = new double[inputs.size()][];
      double[][] fresh = new double[inputs.size()][];
      Arrays.setAll(
          u, input -> inputs.get(input).draw(streams.open("input " + input), samples + 1));
      Arrays.setAll(
          fresh,
          input -> inputs.get(input).drawFresh(streams.open("fresh input " + input), samples + 1));
      double[] clean = model.simulate(u);
      double power = Vectors.mean(model.noise().withVariance(1).growth(clean.length));
      double size = Double.isNaN(snr) ? deviation : Vectors.deviation(clean) / Math.sqrt(snr);
      Noise noise =
          Double.isNaN(size) ? model.noise() : model.noise().withVariance(size * size / power);
      double[] coloured =
          Filters.apply(
              noise.c(), noise.d(), InputSignal.coloured(streams.open("noise"), clean.length, 0));
      return new Run(
          Experiment.ofInputs(u, Vectors.plus(clean, Math.sqrt(noise.variance()), coloured)),
          Experiment.ofInputs(fresh, model.simulate(fresh)),
          model.withNoise(noise),
          List.of(),
          noise.variance() * power,
          /* regular= */ true);
    }

    @Override
    public boolean fixesPlant() {
      return true;
    }
  }
}
