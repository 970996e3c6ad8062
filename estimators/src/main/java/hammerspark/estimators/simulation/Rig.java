package hammerspark.estimators.simulation;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What a study builds around the systems of a {@link Scenario}.
 *
 * @param inputs how many systems are added up. Each is scaled to an output of the first one's
 *     variance.
 * @param blocks with an output curve, y is s tanh(x / s), where s is the deviation of the sum x. A
 *     filter ahead of the curve has a pole at 0.6, and keeps the variance of white input.
 * @param drift the variance of a random walk over the record, in units of the noise's
 * @param feedback the most that a controller adds to the first input, in units of its deviation
 */
public record Rig(int inputs, Blocks blocks, double drift, double feedback)
    implements Serializable {
  /** The paper's rig: one input, one Hammerstein system, and an open loop. */
  public static final Rig PAPER = new Rig(1, Blocks.HAMMERSTEIN, 0, 0);

  /** Checks each value, and throws IllegalArgumentException with the rule that is broken. */
  public Rig {
    Scenario.require(
        inputs >= 1 && inputs <= Experiment.MAX_INPUTS,
        "system.inputs must be 1 to " + Experiment.MAX_INPUTS,
        inputs);
    Scenario.require(
        blocks != Blocks.AUTO, "system.structure must name one structure", blocks.label());
    Scenario.require(drift >= 0 && Double.isFinite(drift), "noise.drift must be 0 or more", drift);
    Scenario.require(feedback >= 0 && feedback <= 2, "system.feedback must be 0 to 2", feedback);
    Scenario.require(
        feedback == 0 || blocks == Blocks.HAMMERSTEIN,
        "system.feedback needs the structure hammerstein",
        blocks.label());
  }

  Run run(Scenario scenario, Given given, Streams streams) {
    List<Trial> parts = new ArrayList<>();
    double[][] fresh = new double[inputs][];
    for (int input = 0; input < inputs; input++) {
      Streams own =
          input == 0
              ? streams
              : new Streams(streams.seed(), streams.scenario() + "|input " + input, streams.run());
      Trial part = scenario.draw(own, given);
      parts.add(
          input == 0
              ? part
              : scaled(part, Math.sqrt(parts.get(0).noiseVariance() / part.noiseVariance())));
      fresh[input] = given.input().drawFresh(own.open("fresh input"), scenario.samples() + 1);
    }
    Truth truth = new Truth(this, scenario, given, parts);
    if (equals(PAPER) && given.delay() == 1 && Double.isNaN(given.deviation())) {
      return truth.run(
          parts.get(0).experiment(),
          Experiment.sharing(fresh, truth.sum(fresh)),
          1,
          parts.get(0).noiseVariance());
    }
    double[][] u = parts.stream().map(part -> part.experiment().u()).toArray(double[][]::new);
    double[] sum = truth.sum(u);
    double scale = Vectors.deviation(sum);
    double deviation =
        Double.isNaN(given.deviation())
            ? Vectors.deviation(sensed(sum, scale)) / Math.sqrt(scenario.snr())
            : given.deviation();
    double[] walk =
        Vectors.centred(
            Vectors.runningSums(InputSignal.coloured(streams.open("drift"), sum.length, 0)));
    double[] noise =
        Vectors.scaled(
            deviation,
            Vectors.plus(
                scenario.noise(streams), Math.sqrt(drift) / Vectors.deviation(walk), walk));
    if (feedback > 0) {
      u[0] = truth.regulated(u, Vectors.plus(sum, 1, noise));
      sum = truth.sum(u);
    }
    return truth.run(
        Experiment.ofInputs(u, Vectors.plus(sensed(sum, scale), 1, noise)),
        Experiment.ofInputs(fresh, sensed(truth.sum(fresh), scale)),
        scale,
        deviation * deviation);
  }

  boolean bent() {
    return blocks == Blocks.WIENER || blocks == Blocks.HAMMERSTEIN_WIENER;
  }

  private double[] sensed(double[] sum, double scale) {
    return bent() ? Arrays.stream(sum).map(x -> scale * StrictMath.tanh(x / scale)).toArray() : sum;
  }

  /** The factor goes into f. Where f has no coefficients, its values carry it. */
  private static Trial scaled(Trial part, double factor) {
    return new Trial(
        part.experiment(),
        part.linearBlock(),
        part.g(),
        Vectors.scaled(factor, part.c()),
        part.inputs(),
        Vectors.scaled(factor, part.f()),
        part.noiseVariance());
  }
}
