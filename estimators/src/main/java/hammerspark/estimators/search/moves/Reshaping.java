package hammerspark.estimators.search.moves;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Realisation;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Responses;
import hammerspark.estimators.search.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A filter's impulse response, from which filters of other orders are realised. */
record Reshaping(Rational filter, double[] taps, int fewestPoles) {
  /**
   * The response is followed until this share of its energy is left, or to the end of the record.
   */
  private static final double TAIL = 1e-5;

  /** A filter needs no pole of its own where a loop follows. */
  Reshaping(Rational filter, Space space, Solution from) {
    this(
        filter,
        Responses.untilTail(Chain.of(filter), TAIL, space.sample().longest()),
        from.blocks().loop().isPresent() ? 0 : 1);
  }

  /**
   * Returns the filter without the mode of one of its {@link Filters#factors}, unless that is the
   * only one.
   */
  Optional<Rational> without(double[] factor) {
    List<double[]> others = new ArrayList<>(Filters.factors(filter.a()));
    others.removeIf(other -> Arrays.equals(other, factor));
    double[] a = Filters.product(others);
    int zeros = Math.max(0, filter.zeros() + a.length - filter.a().length);
    return a.length == 1
        ? by(0, zeros - filter.zeros(), -filter.poles())
        : Filters.stable(a) ? Optional.of(Realisation.withZeros(taps, zeros, a)) : Optional.empty();
  }

  /**
   * Returns the nearest filter with more or fewer zeros and poles, behind a delay that is up to one
   * row off.
   */
  Optional<Rational> by(int delay, int zeros, int poles) {
    double[] shifted =
        delay < 0
            ? Vectors.concat(new double[1], taps)
            : Arrays.copyOfRange(taps, delay, taps.length + delay);
    if (filter.zeros() + zeros < 0 || filter.poles() + poles < fewestPoles) {
      return Optional.empty();
    }
    if (filter.poles() + poles > 0) {
      return Optional.of(Realisation.of(shifted, filter.zeros() + zeros, filter.poles() + poles));
    }
    // The loop is slow beside these taps, so it is their sum that must stay.
    double[] b = Arrays.copyOf(shifted, filter.zeros() + zeros + 1);
    b[delay > 0 ? 0 : b.length - 1] += filter.steady(1) - Vectors.sum(b);
    return Optional.of(new Rational(b, new double[] {1}));
  }
}
