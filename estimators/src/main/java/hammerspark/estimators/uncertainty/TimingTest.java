package hammerspark.estimators.uncertainty;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Innovations;
import java.util.Arrays;
import org.apache.commons.math3.special.Gamma;

/**
 * Tests whether the errors take their steps when an input does. A drift keeps no time with the
 * inputs, so this finds misfit whose sign and size no feature follows, as of a valve that moves in
 * notches.
 *
 * <p>Each row gets the size of the step response that seems to begin there in the innovations. By
 * chance, the share p of rows that have a larger one than a move's is uniform. So -2 log p adds up
 * over m moves to a chi-square with 2 m degrees of freedom (Fisher's method). One load that falls
 * on a move cannot carry that sum.
 */
final class TimingTest {
  /** A move of less than this share of the largest may be only the noise of a measured input. */
  private static final double SMALL = 0.1;

  /** A response is followed for so many of its mean lags, after which little of it is new. */
  private static final double FOLLOWED = 2;

  private TimingTest() {}

  /** Takes the errors of a free run, with NaN where they are not known. */
  static boolean found(Sample sample, OutputModel model, double[] residual) {
    int[] known = Vectors.presentPlaces(residual);
    double[] innovations = Innovations.of(model.noise(), residual, known);
    return Arrays.stream(model.active())
        .anyMatch(input -> chance(sample, model, input, innovations, known) < ScoreTest.RARE);
  }

  private static double chance(
      Sample sample, OutputModel model, int input, double[] innovations, int[] known) {
    Chain chain = model.opened().input(input);
    int length = (int) Math.ceil(FOLLOWED * chain.span(sample.longest()));
    double[] step =
        Filters.apply(
            model.noise().d(),
            model.noise().c(),
            Vectors.runningSums(chain.filter().impulse(length)));
    int rows = innovations.length;
    double[] sizes =
        Vectors.magnitudes(
            Loops.BEST
                .correlate(
                    new double[][] {step},
                    0,
                    Arrays.copyOf(innovations, rows + length + Loops.SLACK),
                    length,
                    rows)[0]);
    double[] sorted = Vectors.picked(sizes, known);
    Arrays.sort(sorted);
    double[] moves =
        Vectors.magnitudes(Vectors.differences(sample.joined(one -> one.heldInputs()[input])));
    double least = SMALL * moves[Vectors.peak(moves)];
    double logs = 0;
    int count = 0;
    for (int before = 0; before < moves.length; before++) {
      int row = before + 1 + chain.delay();
      if (moves[before] > least && Arrays.binarySearch(known, row) >= 0) {
        logs -= Math.log(1 - (double) Arrays.binarySearch(sorted, sizes[row]) / sorted.length);
        count++;
        // Moves that share their rows would not be independent.
        before += length;
      }
    }
    return count == 0 ? 1 : Gamma.regularizedGammaQ(count, logs);
  }
}
