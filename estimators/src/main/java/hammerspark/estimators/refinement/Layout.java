package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Settling;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/**
 * Where the unknowns sit in the optimiser's vector: the moving chains, the output curve, the offset
 * if all rows share one, and the noise. Held parameters are left out.
 */
record Layout(Attempt attempt, boolean sharedOffset, Axes axes) implements Serializable {
  /** A sum is known to a percent while it is this share of its terms. */
  private static final double ROUNDING = 1e-14;

  static Layout of(Attempt attempt, boolean sharedOffset) {
    OutputModel model = attempt.model();
    // A loop that settles has its bias for a level. Its offset stays, so that its terms stay over
    // y's range.
    boolean biased =
        model.loop().isPresent() && !model.integrates() && model.start() == Start.STEADY;
    return new Layout(
        attempt, sharedOffset && !biased, attempt.plain() ? Axes.PLAIN : Axes.of(attempt));
  }

  /** Returns the same layout around another model of the same shape. */
  Layout at(OutputModel model) {
    return new Layout(attempt.at(model), sharedOffset, axes);
  }

  private double[] all() {
    OutputModel model = attempt.model();
    double[] x = new double[0];
    for (int input : attempt.moving()) {
      x = Vectors.concat(x, model.input(input).parameters());
    }
    x = Vectors.concat(x, model.output().parameters());
    return Vectors.concat(
        sharedOffset ? Vectors.concat(x, model.offset()) : x, NoiseParameters.of(model.noise()));
  }

  /** Returns the number of all parameters, the held ones too. */
  int size() {
    return all().length;
  }

  /** Returns the places, among so many parameters, that are not held. */
  int[] free(int count) {
    BitSet free = new BitSet();
    free.set(0, count);
    for (int held : attempt.held()) {
      free.clear(held);
    }
    int[] places = new int[free.cardinality()];
    for (int i = 0, place = -1; i < places.length; i++) {
      places[i] = place = free.nextSetBit(place + 1);
    }
    return places;
  }

  double[] start() {
    double[] all = axes.coordinates(all());
    return Vectors.picked(all, free(all.length));
  }

  /**
   * Returns the size of a move of the first unknowns, as a share of all parameters, or of one
   * polynomial's if that is more. A slow filter's gain is tiny beside the other parameters.
   */
  double reach(double[] move) {
    double[] all = axes.coordinates(all());
    double[] change = new double[all.length];
    int[] free = free(all.length);
    for (int i = 0; i < move.length; i++) {
      change[free[i]] = move[i];
    }
    double reach = Vectors.norm(change) / Vectors.norm(all);
    for (Axes.Group group : axes.groups()) {
      reach = Math.max(reach, group.norm(change) / (group.norm(all) + Double.MIN_NORMAL));
    }
    return reach;
  }

  /** Returns the model at a point, or nothing if a block cannot have its parameters. */
  Optional<OutputModel> modelAt(double[] point) {
    if (!Vectors.finite(point)) {
      return Optional.empty();
    }
    double[] coordinates = axes.coordinates(all());
    int[] free = free(coordinates.length);
    for (int i = 0; i < free.length; i++) {
      coordinates[free[i]] = point[i];
    }
    double[] x = axes.parameters(coordinates);
    OutputModel model = attempt.model();
    int at = 0;
    for (int place = 0; place <= attempt.moving().length; place++) {
      boolean last = place == attempt.moving().length;
      Chain chain = last ? model.output() : model.input(attempt.moving()[place]);
      int size = chain.parameters().length;
      Optional<Chain> changed = chain.withParameters(Arrays.copyOfRange(x, at, at + size));
      if (changed.isEmpty()) {
        return Optional.empty();
      }
      model =
          last
              ? model.withOutput(changed.get())
              : model.withInput(attempt.moving()[place], changed.get());
      at += size;
    }
    model = sharedOffset ? model.withOffset(x[at++]) : model;
    return Optional.of(
            model.withNoise(
                NoiseParameters.with(model.noise(), Arrays.copyOfRange(x, at, x.length))))
        .filter(this::allows);
  }

  /**
   * Tells whether any loop settles, and each filter has a gain. Behind very slow poles, A(1) is
   * lost in rounding.
   */
  boolean allows(OutputModel model) {
    for (int input : attempt.moving()) {
      for (Block block : model.input(input).blocks()) {
        if (!attempt.plain()
            && block instanceof Rational filter
            && Vectors.sum(filter.a()) < ROUNDING * Vectors.norm(filter.a())) {
          return false;
        }
      }
    }
    return Settling.of(model);
  }
}
