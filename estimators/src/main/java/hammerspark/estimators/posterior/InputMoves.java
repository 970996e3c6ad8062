package hammerspark.estimators.posterior;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.screening.Upsets;
import hammerspark.estimators.search.Poles;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The moves of one input, as a model feels them. However many rows a record has, it shows how the
 * plant departs from the blocks only once for each move.
 *
 * @param pending for each row, the square of what the model has yet to answer of the input's moves
 */
public record InputMoves(double[] pending) {
  /** An upset is no shorter, and the screen places its start within so many rows. */
  private static final int ONSET = Upsets.WIDTH;

  /** Returns the moves of each input that acts in a model. */
  public static List<InputMoves> of(OutputModel model, Sample sample) {
    return Arrays.stream(model.active())
        .mapToObj(input -> of(model.opened().input(input), input, sample))
        .toList();
  }

  private static InputMoves of(Chain chain, int input, Sample sample) {
    double[] late =
        sample.through(
            Chain.of(new Delay(chain.delay())),
            sample.joined(experiment -> experiment.heldInputs()[input]));
    Chain lag = Chain.of(Poles.lag(chain.span(sample.longest())));
    double[] gap = Vectors.plus(late, -1, sample.through(lag, late));
    return new InputMoves(Vectors.product(gap, gap));
  }

  /** Only a move makes the pending square rise, so its rises add up to the squares of all moves. */
  private double total() {
    return Arrays.stream(Vectors.differences(pending)).filter(rise -> rise > 0).sum();
  }

  /** Returns how many moves as large as the largest would add up to all. */
  double count() {
    return total() / (pending[Vectors.peak(pending)] + Double.MIN_NORMAL);
  }

  /**
   * Returns the odds that a stretch which was left out is no upset, but the plant's own answer to
   * the move with which it begins. They are s^2 / q for the likeliest such stretch. Here q is the
   * share of rows in which as much is pending, which is the chance of such a start for an upset.
   * And s is that move's share of all moves, since each one that the plant obeys speaks for the
   * blocks.
   *
   * @param whole the sample with those stretches
   * @param without the same rows, with y missing in them
   */
  public double oddsOfAnswer(Sample whole, Sample without) {
    double[] y = whole.joined(Experiment::y), left = without.joined(Experiment::y);
    int[] seen = IntStream.range(0, y.length).filter(row -> !Double.isNaN(y[row])).toArray();
    double most = 0;
    for (int place = 0, missing = 0; place < seen.length; place++) {
      missing = Double.isNaN(left[seen[place]]) ? missing + 1 : 0;
      for (int back = 0; missing == ONSET && back < ONSET; back++) {
        most = Math.max(most, pending[seen[place - back]]);
      }
    }
    double start = most;
    double chance =
        (double) Arrays.stream(pending).filter(own -> own >= start).count() / pending.length;
    return start > 0 ? Math.pow(start / total(), 2) / chance : 0;
  }
}
