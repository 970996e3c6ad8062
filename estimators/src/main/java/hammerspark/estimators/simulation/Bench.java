package hammerspark.estimators.simulation;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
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

  /** Tells whether all runs have one plant whose blocks are known. */
  boolean fixesPlant();

  /** Returns each input of a run, or of its fresh record, from a stream of its own. */
  default double[][] signals(Streams streams, boolean fresh) {
    double[][] u = new double[inputs().size()][];
    Arrays.setAll(
        u,
        input ->
            fresh
                ? inputs().get(input).drawFresh(streams.open("fresh input " + input), samples() + 1)
                : inputs().get(input).draw(streams.open("input " + input), samples() + 1));
    return u;
  }

  /**
   * A plant that runs elsewhere, such as a function in Python. It is handed each input, and its
   * answers come back.
   *
   * @param scenario gives the rows and the noise
   * @param deviation the noise's own size; NaN to take the scenario's SNR
   */
  record OfFunction(Scenario scenario, List<Excitation> inputs, double deviation) implements Bench {
    /** Returns the run while it still waits for the answers: both outputs are zero. */
    @Override
    public Run draw(Streams streams) {
      double[] nothing = new double[samples() + 1];
      return run(streams, nothing, nothing, 0);
    }

    /** Returns the run, given the plant's answers to its input and to its fresh input. */
    public Run answered(Streams streams, double[] response, double[] fresh) {
      Scenario.require(
          response.length == samples() + 1
              && fresh.length == response.length
              && Vectors.finite(response)
              && Vectors.finite(fresh),
          "the plant must give a finite number for each of the " + (samples() + 1) + " rows",
          Arrays.stream(response).filter(Double::isFinite).count()
              + " and "
              + Arrays.stream(fresh).filter(Double::isFinite).count());
      Scenario.requireMovement(response);
      double size =
          Double.isNaN(deviation)
              ? Vectors.deviation(response) / Math.sqrt(scenario.snr())
              : deviation;
      return run(streams, Vectors.plus(response, size, scenario.noise(streams)), fresh, size);
    }

    /** Nothing is known of the plant's blocks, so all inputs of the truth are idle. */
    private Run run(Streams streams, double[] y, double[] freshOutput, double size) {
      return new Run(
          Experiment.ofInputs(signals(streams, false), y),
          Experiment.ofInputs(signals(streams, true), freshOutput),
          OutputModel.of(Collections.nCopies(inputs.size(), Chain.IDLE), 0, Start.STEADY),
          List.of(),
          size * size,
          /* regular= */ false);
    }

    @Override
    public int samples() {
      return scenario.samples();
    }

    @Override
    public boolean fixesPlant() {
      return false;
    }
  }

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
      double[][] u = signals(streams, false);
      double[][] fresh = signals(streams, true);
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
