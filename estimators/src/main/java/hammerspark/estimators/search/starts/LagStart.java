package hammerspark.estimators.search.starts;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Poles;
import hammerspark.estimators.search.Space;
import java.util.Arrays;
import java.util.List;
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
    List<Glimpse> glimpses =
        ladder.left().experiments().stream().map(one -> Glimpse.of(one, every)).toList();
    Optional<Chain> best = Optional.empty();
    double most = 0;
    for (double[] pole : Poles.lags(ladder.left().longest())) {
      Chain lag = Chain.of(straight, new Delay(shortest), Poles.unitGain(pole));
      double[] products = new double[count];
      double[] squares = new double[count];
      for (Glimpse glimpse : glimpses) {
        glimpse.addSums(lag.simulate(glimpse.input(), others.start()), products, squares);
      }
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

  /** An experiment's input, and its output about the mean in one of every so many rows. */
  private record Glimpse(double[] input, int every, int[] rows, double[] outputs) {
    static Glimpse of(Experiment experiment, int every) {
      double[] y = experiment.y();
      int[] known = Vectors.presentPlaces(y);
      int[] rows =
          IntStream.iterate(0, i -> i < known.length, i -> i + every).map(i -> known[i]).toArray();
      return new Glimpse(
          experiment.heldInput(),
          every,
          rows,
          Vectors.centred(Arrays.stream(rows).mapToDouble(t -> y[t]).toArray()));
    }

    /** Adds x'y and x'x, about their means, for x late by each multiple of those rows. */
    void addSums(double[] x, double[] products, double[] squares) {
      for (int shift = 0; shift < products.length && rows.length > 0; shift++) {
        double sum = 0, product = 0, square = 0;
        for (int i = rows.length - 1; i >= 0 && rows[i] > shift * every; i--) {
          double late = x[rows[i] - shift * every] - x[0];
          sum += late;
          product += late * outputs[i];
          square += late * late;
        }
        products[shift] += product;
        squares[shift] += square - sum * sum / rows.length;
      }
    }
  }
}
