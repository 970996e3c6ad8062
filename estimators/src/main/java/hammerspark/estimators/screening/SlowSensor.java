package hammerspark.estimators.screening;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Review;
import hammerspark.estimators.numerics.Vectors;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * An analyser that holds its value between updates, on a line that adds a little noise. No value
 * repeats exactly.
 */
final class SlowSensor {

  private SlowSensor() {}

  /**
   * Returns the rows between the updates, if y moves in single jumps that a model does not make.
   */
  static Optional<Fault> of(double[] y, Witness witness) {
    double[] moves = Vectors.present(Vectors.differences(y));
    double noise =
        moves.length == 0
            ? 0
            : Vectors.median(Vectors.magnitudes(moves)) / Witness.MEDIAN_MAGNITUDE;
    List<Review.Rows> holds = Runs.of(y, Spikes.FAR * noise).all();
    if (noise == 0 || !StuckOutput.rhythmic(holds)) {
      return Optional.empty();
    }
    // Noise with heavy tails jumps too, but moves in between. A plant without a lag jumps only when
    // its input does.
    int[] starts = holds.stream().skip(1).mapToInt(Review.Rows::from).map(row -> row - 1).toArray();
    double[] jumps = Vectors.zeroFilled(Vectors.picked(Vectors.differences(y), starts));
    double[] slips =
        Vectors.zeroFilled(
            Vectors.picked(Vectors.differences(Vectors.plus(y, -1, witness.run())), starts));
    double energy = Vectors.dot(jumps, jumps);
    if (energy < (1 - Fault.RARE) * Vectors.dot(moves, moves)
        || 2 * Vectors.dot(slips, slips) < energy) {
      return Optional.empty();
    }
    // An update of a settled plant does not show, so a long hold is fresh after each usual one.
    int usual = (int) Vectors.median(holds.stream().mapToDouble(Review.Rows::length).toArray());
    BitSet stale = new BitSet();
    holds.forEach(
        hold ->
            IntStream.range(hold.from(), hold.to())
                .filter(
                    row ->
                        row > hold.from()
                            && ((row - hold.from()) % usual != 0 || hold.to() - row < usual))
                .forEach(stale::set));
    return Optional.of(new Fault(Code.HELD, Fault.OUTPUT, stale, y[stale.nextSetBit(0)]));
  }
}
