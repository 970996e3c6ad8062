package hammerspark.estimators.simulation;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The systems of one run on a rig. */
record Truth(Rig rig, Scenario scenario, Given given, List<Trial> parts) {
  private static final Rational PREFILTER =
      new Rational(new double[] {0.8}, new double[] {1, -0.6});

  /** Past this many deviations the sensor's curve is flat. */
  private static final double SENSED = 6;

  /** The sensor's curve as a block, for the true figures. It is within 1e-4 of tanh. */
  private static final class Sensor {
    private static final double[] POINTS = Vectors.grid(-SENSED, SENSED, 8 * Basis.MAX_TERMS);
    static final Curve TANH =
        Curve.through(
            Basis.of("spline", Basis.MAX_TERMS).over(-SENSED, SENSED),
            POINTS,
            Arrays.stream(POINTS).map(StrictMath::tanh).toArray());

    private Sensor() {}
  }

  /** Returns the run of two records, given the deviation of the sum that the sensor sees. */
  Run run(Experiment experiment, Experiment fresh, double scale, double variance) {
    List<Chain> chains = new ArrayList<>();
    for (int input = 0; input < parts.size(); input++) {
      Chain chain =
          Chain.of(curve(input), new Delay(given.delay()), parts.get(input).linearBlock().block());
      chains.add(
          rig.blocks() == Blocks.WIENER_HAMMERSTEIN
              ? chain.replacing(0, PREFILTER, curve(input))
              : chain);
    }
    double pole = scenario.colour();
    OutputModel model =
        new OutputModel(
            chains,
            rig.bent()
                ? Chain.of(
                    new Curve(
                        Sensor.TANH.basis().over(-SENSED * scale, SENSED * scale),
                        Vectors.scaled(scale, Sensor.TANH.c())))
                : Chain.of(),
            0,
            Start.REST,
            new Noise(new double[] {1}, new double[] {1, -pole}, variance * (1 - pole * pole)));
    return new Run(
        experiment,
        fresh,
        model,
        parts,
        variance,
        !rig.bent() && rig.drift() == 0 && scenario.outliers() == 0);
  }

  private Curve curve(int input) {
    double[] c = rig.blocks() == Blocks.WIENER ? new double[] {0, 1} : parts.get(input).c();
    Curve curve = scenario.nonlinearity().curve(c);
    return c.length == 0
        ? curve.mapped(factor(input), 0)
        : rig.blocks() == Blocks.WIENER_HAMMERSTEIN ? curve : given.input().rebased(curve);
  }

  private double factor(int input) {
    return Math.sqrt(parts.get(0).noiseVariance() / parts.get(input).noiseVariance());
  }

  private double[] hidden(int input, double[] u) {
    Trial part = parts.get(input);
    if (rig.blocks() == Blocks.WIENER) {
      return u;
    }
    double[] f =
        scenario
            .nonlinearity()
            .apply(
                part.c(),
                rig.blocks() == Blocks.WIENER_HAMMERSTEIN ? PREFILTER.simulate(u, Start.REST) : u);
    return part.c().length > 0 ? f : Vectors.scaled(factor(input), f);
  }

  double[] sum(double[][] u) {
    double[] sum = output(0, u[0]);
    for (int input = 1; input < u.length; input++) {
      Vectors.addTo(sum, 1, output(input, u[input]));
    }
    return sum;
  }

  private double[] output(int input, double[] u) {
    return parts.get(input).linearBlock().filter(hidden(input, u), given.delay());
  }

  /**
   * Returns the first input in a closed loop: its open-loop value, less a controller's answer to
   * the y of the same row. That answer saturates, so every loop stays bounded.
   */
  double[] regulated(double[][] u, double[] open) {
    Trial part = parts.get(0);
    double[] b = part.linearBlock().numerator();
    double[] a = part.linearBlock().denominator();
    double[] before = hidden(0, u[0]);
    double sign = Math.signum(b[0] * Vectors.dot(Vectors.centred(before), u[0]));
    double reach = rig.feedback() * Vectors.deviation(u[0]);
    double level = Vectors.mean(open);
    double spread = Vectors.deviation(open);
    double[] closed = u[0].clone();
    // The linear block's input and output, less what they are in the open loop.
    double[] in = new double[closed.length];
    double[] out = new double[closed.length];
    for (int t = 0; t < closed.length; t++) {
      for (int k = 0; k < Math.max(a.length, b.length) && k <= t; k++) {
        int row = t - given.delay() - k;
        out[t] +=
            (k < b.length && row >= 0 ? b[k] * in[row] : 0)
                - (k > 0 && k < a.length ? a[k] * out[t - k] : 0);
      }
      closed[t] -= sign * reach * StrictMath.tanh((open[t] + out[t] - level) / spread);
      in[t] = hidden(0, new double[] {closed[t]})[0] - before[t];
    }
    return closed;
  }
}
