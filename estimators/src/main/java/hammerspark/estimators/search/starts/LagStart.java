package hammerspark.estimators.search.starts;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Poles;
import hammerspark.estimators.search.Space;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The first-order lag with dead time that is nearest to a record, from a steady start. Every dead
 * time is tried. That finds the response of a single step, whose few moves tell KOP little.
 */
public final class LagStart {
  /** The record is looked at in so many rows. The search then trims the dead time. */
  private static final int POINTS = 200;

  private LagStart() {}

  /**
   * Returns a model with a lag for the only input of a ladder, or nothing if no lag explains
   * anything.
   */
  public static Optional<OutputModel> addedTo(OutputModel others, KopLadder ladder) {
    Space space = ladder.space();
    int input = ladder.inputs()[0];
    int every = 1 + ladder.left().longest() / POINTS;
    int shortest = space.shortestDelay(input);
    int count =
        space.delayIsFree() ? Math.max(1, (ladder.left().longest() / 2 - shortest) / every) : 1;
    Basis line = space.line(input);
    Curve straight = new Curve(line, line.line());
    Basis basis =
        space
            .fixedBasis(input)
            .orElseGet(() -> space.constraints().basis(2, space.summary().input(input)));
    Optional<Chain> best = Optional.empty();
    double most = 0;
    for (double[] pole : Poles.lags(ladder.left().longest())) {
      Chain lag = Chain.of(straight, new Delay(shortest), Poles.unitGain(pole));
      double[] products = new double[count];
      double[] squares = new double[count];
      ladder
          .left()
          .experiments()
          .forEach(
              experiment ->
                  addSums(
                      lag.simulate(experiment.heldInput(), others.start()),
                      experiment.y(),
                      every,
                      products,
                      squares));
      for (int shift = 0; shift < count; shift++) {
        double gain = products[shift] / squares[shift];
        if (Double.isFinite(gain) && gain * products[shift] > most) {
          most = gain * products[shift];
          best =
              Optional.of(
                  lag.with(straight.mapped(gain, 0).in(basis))
                      .with(new Delay(shortest + shift * every)));
        }
      }
    }
    return best.map(chain -> others.withInput(input, chain).withNoise(Noise.WHITE));
  }

  /** Adds x'y and x'x, about their means, for x late by each multiple of some rows. */
  private static void addSums(
      double[] x, double[] y, int every, double[] products, double[] squares) {
    int[] rows = IntStream.range(0, y.length).filter(t -> !Double.isNaN(y[t])).toArray();
    int[] seen =
        IntStream.iterate(0, i -> i < rows.length, i -> i + every).map(i -> rows[i]).toArray();
    double[] outputs = Arrays.stream(seen).mapToDouble(t -> y[t]).toArray();
    double[] late = new double[seen.length];
    for (int shift = 0; shift < products.length && seen.length > 0; shift++) {
      for (int i = 0; i < late.length; i++) {
        late[i] = x[Math.max(0, seen[i] - shift * every)] - x[0];
      }
      double[] centred = Vectors.centred(late);
      products[shift] += Vectors.dot(centred, outputs);
      squares[shift] += Vectors.dot(centred, centred);
    }
  }
}
