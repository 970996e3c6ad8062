package hammerspark.estimators.search.moves;

import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Scores;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.numerics.Whitener;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Move;
import hammerspark.estimators.search.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Gives the noise more or fewer poles and zeros, up to two of each. */
record NoiseMove() implements Move {
  @Override
  public String name() {
    return "noise";
  }

  @Override
  public List<Attempt> neighbours(Space space, Solution from) {
    OutputModel model = from.model();
    return !space.constraints().noise()
            || (model.noise().white() && uncorrelated(space.refinement().errors(from)))
        ? List.of()
        : near(model.noise().c(), model.noise().d()).stream()
            .map(noise -> space.shared(from, model.withNoise(noise)))
            .toList();
  }

  /**
   * A pole pays only if the errors go with their own past: with the last one, or with a slow mean
   * of them. Each correlation times the root of the rows is standard normal by chance.
   */
  private static boolean uncorrelated(double[] errors) {
    double[] earlier = Vectors.concat(new double[1], Arrays.copyOf(errors, errors.length - 1));
    double[] slow = Filters.divide(earlier, Moves.SLOW_NOISE.d());
    double chance = Scores.BAND * Vectors.norm(errors) / Math.sqrt(errors.length);
    return Stream.of(earlier, slow)
        .allMatch(past -> Math.abs(Vectors.dot(errors, past)) < chance * Vectors.norm(past));
  }

  private static List<Noise> near(double[] c, double[] d) {
    List<Noise> others = new ArrayList<>();
    if (d.length <= Whitener.MAX_ORDER) {
      others.add(new Noise(c, Vectors.concat(d, 0), 0));
    }
    if (c.length < d.length) {
      others.add(new Noise(Vectors.concat(c, 0), d, 0));
    }
    if (d.length == Whitener.MAX_ORDER) {
      others.add(
          new Noise(
              Filters.multiply(c, Moves.SLOW_NOISE.c()),
              Filters.multiply(d, Moves.SLOW_NOISE.d()),
              0));
    }
    others.add(c.length == 1 ? Moves.SLOW_NOISE : new Noise(shortened(c), d, 0));
    if (d.length > c.length) {
      others.add(new Noise(c, shortened(d), 0));
    }
    if (d.length + c.length > 3) {
      others.addAll(List.of(Noise.WHITE, Moves.SLOW_NOISE));
    }
    return others;
  }

  /** Drops the last reflection coefficient, which keeps the rest stable. */
  private static double[] shortened(double[] polynomial) {
    return polynomial.length == 2
        ? new double[] {1}
        : new double[] {1, polynomial[1] / (1 + polynomial[2])};
  }
}
