package hammerspark.estimators.pipeline;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.screening.Upsets;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.starts.PlainLags;
import hammerspark.estimators.search.strategy.Refined;
import hammerspark.estimators.uncertainty.Misfit;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The model that the screen asks about the rows. One that was fitted to an upset has bent towards
 * it, and would hide it.
 */
final class UpsetWitness {
  /** Each fit without the suspects shows them better. So many are enough to find their ends. */
  private static final int REFITS = 4;

  /**
   * A model that has bent to an upset still leaves this share of y's variance in slow errors,
   * though none stands out.
   */
  private static final double BENT = 0.01;

  /** Errors of which the inputs explain this share are misfit. */
  private static final double MUCH = 0.2;

  /** Inputs can explain any one or two events by chance, so only so many can show misfit. */
  private static final int REPEATED = 3;

  private UpsetWitness() {}

  /**
   * Returns a candidate as it is, or else a model without the upsets that this brings to light. It
   * returns nothing if the inputs explain the stretches that stand out, so that they are no upsets.
   *
   * @param lead the best model by the criterion. Its noise model has taken much of an upset, so its
   *     dead times are often right.
   */
  static Optional<OutputModel> of(Refined best, Refined lead, boolean closedLoop) {
    Space space = best.space();

    Look first = Look.at(space, best.model());
    if (first.upsets().stream().allMatch(upsets -> upsets.suspects().isEmpty())
        && slowErrors(best) < BENT * space.independent().variance()) {
      return Optional.of(best.model());
    }
    Look own = refitted(space, first, Upsets::suspects, best::refitted);
    // The dead time may have bent too.
    Look stiff =
        Stream.<IntUnaryOperator>of(
                input -> best.model().input(input).delay(),
                input -> lead.model().input(input).delay(),
                space::shortestDelay)
            .map(delay -> IntStream.range(0, space.sample().inputs()).map(delay).boxed().toList())
            .distinct()
            .map(delays -> sturdy(space, best.model(), delays))
            .min(Comparator.comparingDouble(Look::usual))
            .orElseThrow();
    // The rows that a stiff model vouches for keep a free one straight.
    Look guided =
        stiff.events() == 0 ? stiff : refitted(space, stiff, Upsets::suspects, best::refitted);

    Look look =
        Stream.of(stiff, guided)
            .filter(other -> other.events() > 0 && other.usual() < own.usual())
            .min(Comparator.comparingDouble(Look::usual))
            .orElse(own);
    boolean misfit =
        look.events() >= REPEATED
            && Misfit.of(space.sample(), look.model(), space.residual(look.model()), closedLoop)
                .exceeds(MUCH);
    return misfit
        ? Optional.empty()
        : Optional.of(look.events() == 0 ? best.model() : look.model());
  }

  /**
   * Returns the mean product of neighbouring errors of a free run, to which white noise adds
   * nothing.
   */
  private static double slowErrors(Refined best) {
    double[] errors = Vectors.centred(Vectors.present(best.residual()));
    return Loops.BEST.dot(errors, 0, errors, 1, errors.length - 1) / errors.length;
  }

  /** A model, and what it leaves of each experiment. */
  private record Look(OutputModel model, List<Upsets> upsets) {
    static Look at(Space space, OutputModel model) {
      boolean ownOffsets = space.sample().pooled() && space.constraints().offset();
      return new Look(
          model,
          space.sample().experiments().stream()
              .map(one -> Upsets.of(model, ownOffsets, one))
              .toList());
    }

    long events() {
      return upsets.stream()
          .map(Upsets::certain)
          .mapToLong(rows -> rows.stream().filter(row -> !rows.get(row + 1)).count())
          .sum();
    }

    double usual() {
      return Vectors.norm(Vectors.present(upsets.stream().mapToDouble(Upsets::usual).toArray()));
    }
  }

  /**
   * Least trimmed squares with a lag and a parabola for each input, which are too stiff to follow
   * an upset.
   */
  private static Look sturdy(Space space, OutputModel bent, List<Integer> delays) {
    OutputModel plain = PlainLags.of(space, bent, delays::get, 3);
    Function<Sample, Optional<OutputModel>> fit =
        rows ->
            space
                .refinement()
                .over(rows.records())
                .refine(Attempt.of(plain, false), Refinement.Depth.ROUGH)
                .map(Solution::model);
    Look trimmed =
        refitted(
            space, Look.at(space, fit.apply(space.sample()).orElse(plain)), Upsets::worseHalf, fit);
    return refitted(space, trimmed, Upsets::suspects, fit);
  }

  private static Look refitted(
      Space space,
      Look start,
      Function<Upsets, BitSet> choice,
      Function<Sample, Optional<OutputModel>> fit) {
    List<Experiment> all = space.sample().experiments();
    Look look = start;
    List<BitSet> before = Collections.nCopies(all.size(), new BitSet());
    for (int refit = 0; refit < REFITS; refit++) {
      List<BitSet> rows = look.upsets().stream().map(choice).toList();
      if (rows.equals(before)) {
        break;
      }
      before = rows;
      List<Experiment> rest =
          IntStream.range(0, all.size())
              .mapToObj(place -> Upsets.without(rows.get(place), all.get(place)))
              .toList();
      look =
          Look.at(space, fit.apply(new Sample(rest, space.sample().pooled())).orElse(look.model()));
    }
    return look;
  }
}
