package hammerspark.estimators.pipeline;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.screening.Upsets;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.uncertainty.Misfit;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The model that the screen asks about the rows. One that was fitted to an upset has bent towards
 * it, and would hide it.
 *
 * @param misfit whether the inputs explain the stretches that stand out, so that they are no upsets
 */
record UpsetWitness(OutputModel model, boolean misfit) {
  /** Each fit without the suspects shows them better. So many are enough to find their ends. */
  private static final int REFITS = 4;

  /**
   * A model that leaves this share of y's variance may be bent past mending. Errors of which the
   * inputs explain as much are misfit.
   */
  private static final double MUCH = 0.2;

  /** A plain lag starts with this share of the record for its time constant. */
  private static final double FIRST_LAG = 0.01;

  /** Returns a finalist as it is, or else a model without the upsets that this brings to light. */
  static UpsetWitness of(Refined best, boolean closedLoop) {
    Space space = best.space();
    Optional<OutputModel> accuser =
        accusing(refitted(space, best.model(), Upsets::suspects, best::refitted))
            .or(
                () ->
                    best.left() > MUCH * space.independent().variance()
                        ? accusing(sturdy(space, best.model()))
                        : Optional.empty());
    boolean misfit =
        accuser
            .filter(
                model ->
                    Misfit.of(space.sample(), model, space.residual(model), closedLoop).share()
                        > MUCH)
            .isPresent();
    return new UpsetWitness(accuser.filter(unused -> !misfit).orElse(best.model()), misfit);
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
  }

  private static Optional<OutputModel> accusing(Look look) {
    return look.upsets().stream().allMatch(upsets -> upsets.certain().isEmpty())
        ? Optional.empty()
        : Optional.of(look.model());
  }

  /**
   * Least trimmed squares with a lag and a parabola for each input, which are too stiff to follow
   * an upset.
   */
  private static Look sturdy(Space space, OutputModel bent) {
    double pole = Math.exp(-1 / (FIRST_LAG * space.sample().longest()));
    OutputModel start =
        OutputModel.of(
            Collections.nCopies(space.sample().inputs(), Chain.IDLE), bent.offset(), bent.start());
    for (int input : bent.active()) {
      Basis parabola = space.summary().input(input).spannedBy(Legendre.withTerms(3));
      start =
          start.withInput(
              input,
              Chain.of(
                  new Curve(parabola, parabola.line()),
                  new Delay(bent.input(input).delay()),
                  new Rational(new double[] {1 - pole}, new double[] {1, -pole})));
    }
    OutputModel plain = start;
    Function<Sample, Optional<OutputModel>> fit =
        rows ->
            space
                .refinement()
                .over(rows.records())
                .refine(Attempt.of(plain, false), Refinement.Depth.ROUGH)
                .map(Solution::model);
    OutputModel trimmed =
        refitted(space, fit.apply(space.sample()).orElse(plain), Upsets::worseHalf, fit).model();
    return refitted(space, trimmed, Upsets::suspects, fit);
  }

  private static Look refitted(
      Space space,
      OutputModel start,
      Function<Upsets, BitSet> choice,
      Function<Sample, Optional<OutputModel>> fit) {
    List<Experiment> all = space.sample().experiments();
    Look look = Look.at(space, start);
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
