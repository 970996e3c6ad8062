package hammerspark.estimators.posterior;

import hammerspark.estimators.blocks.Block;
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
    return Arrays.stream(model.active()).mapToObj(input -> of(model, input, sample)).toList();
  }

  /** Returns those of one input. */
  static InputMoves of(OutputModel model, int input, Sample sample) {
    Chain chain = model.opened().input(input);
    // A move is pending from its own row on, since the plant may answer it sooner than the others.
    double[] held = sample.joined(experiment -> experiment.heldInputs()[input]);
    Chain lag =
        Chain.of(
            new Delay(chain.delay()), Poles.lag(chain.only(Block::linear).span(sample.longest())));
    double[] gap = Vectors.plus(held, -1, sample.through(lag, held));
    return new InputMoves(Vectors.product(gap, gap));
  }

  /**
   * Returns how many moves of some squared size there are. Only a move makes the pending square
   * rise. A smaller one counts by its square, and a larger one still counts only once.
   */
  private double count(double square) {
    return Arrays.stream(Vectors.differences(pending))
        .filter(rise -> rise > 0)
        .map(rise -> Math.min(1, rise / square))
        .sum();
  }

  /** Returns how many moves as large as the largest would add up to all. */
  double count() {
    return count(pending[Vectors.peak(pending)]);
  }

  /** Returns how many moves are more than slight beside the largest. */
  double notable() {
    return count(Math.pow(Disagreement.SLIGHT, 2) * pending[Vectors.peak(pending)]);
  }

  /**
   * Returns the odds that a stretch which was left out is no upset, but the plant's own answer to
   * the move with which it begins. They are (s / m)^2 / q for the likeliest such stretch. Here s is
   * the share of that move which is pending, and q is the share of rows in which as much is, which
   * is the chance of such a start for an upset. And m counts the moves of that size, since each one
   * that the plant obeys speaks for the blocks.
   *
   * @param whole the sample with those stretches
   * @param without the same rows, with y missing in them
   */
  public double oddsOfAnswer(Sample whole, Sample without) {
    double[] y = whole.joined(Experiment::y), left = without.joined(Experiment::y);
    int[] seen = Vectors.presentPlaces(y);
    double odds = 0;
    for (int place = 0, missing = 0; place < seen.length; place++) {
      missing = Double.isNaN(left[seen[place]]) ? missing + 1 : 0;
      for (int back = 0; missing == ONSET && back < ONSET; back++) {
        odds = Math.max(odds, oddsAt(seen[place - back]));
      }
    }
    return odds;
  }

  private double oddsAt(int row) {
    if (pending[row] == 0) {
      return 0;
    }
    int move = row;
    while (move > 0 && pending[move - 1] >= pending[move]) {
      move--;
    }
    double chance =
        (double) Arrays.stream(pending).filter(own -> own >= pending[row]).count() / pending.length;
    return Math.pow(pending[row] / pending[move] / Math.max(1, count(pending[move])), 2) / chance;
  }
}
