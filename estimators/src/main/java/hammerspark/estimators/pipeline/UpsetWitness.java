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
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.screening.Upsets;
import hammerspark.estimators.search.Space;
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
 *
 * @param misfit whether the inputs explain the stretches that stand out, so that they are no upsets
 */
record UpsetWitness(OutputModel model, boolean misfit) {
  /** Each fit without the suspects shows them better. So many are enough to find their ends. */
  private static final int REFITS = 4;

  /**
   * A model that has bent to an upset still leaves this share of y's variance in slow errors,
   * though none stands out.
   */
  private static final double BENT = 0.01;

  /** Errors of which the inputs explain this share are misfit. */
  private static final double MUCH = 0.2;

  /** The stiff model is believed if its usual miss is within this factor of the searched one's. */
  private static final double AS_WELL = 1.2;

  /** Inputs can explain any one or two events by chance, so only so many can show misfit. */
  private static final int REPEATED = 3;

  /** A plain lag starts with this share of the record for its time constant. */
  private static final double FIRST_LAG = 0.01;

  /**
   * Returns a finalist as it is, or else a model without the upsets that this brings to light.
   *
   * @param lead the best model by the criterion. Its noise model has taken much of an upset, so its
   *     dead times are often right.
   */
  static UpsetWitness of(Refined best, Refined lead, boolean closedLoop) {
    Space space = best.space();
    Look first = Look.at(space, best.model());
    if (first.upsets().stream().allMatch(upsets -> upsets.suspects().isEmpty())
        && slowErrors(best) < BENT * space.independent().variance()) {
      return new UpsetWitness(best.model(), false);
    }
    Look own = refitted(space, first, Upsets::suspects, best::refitted);
    // The dead time may have bent too.
    Look stiff =
        Stream.of(
                delays(best.model(), input -> best.model().input(input).delay()),
                delays(best.model(), input -> lead.model().input(input).delay()),
                delays(best.model(), space::shortestDelay))
            .distinct()
            .map(delays -> sturdy(space, best.model(), delays))
            .min(Comparator.comparingDouble(Look::usual))
            .orElseThrow();
    // The rows that a stiff model vouches for keep a free one straight.
    Look guided =
        stiff.events() == 0 ? stiff : refitted(space, stiff, Upsets::suspects, best::refitted);
    // A free curve can bend to an upset at a level that the log has nowhere else.
    Look look =
        Stream.of(stiff, guided)
            .filter(other -> other.events() > 0 && other.usual() < AS_WELL * own.usual())
            .min(Comparator.comparingDouble(Look::usual))
            .orElse(own);
    boolean misfit =
        look.events() >= REPEATED
            && Misfit.of(space.sample(), look.model(), space.residual(look.model()), closedLoop)
                    .share()
                > MUCH;
    return new UpsetWitness(look.events() == 0 || misfit ? best.model() : look.model(), misfit);
  }

  /**
   * Returns the mean product of neighbouring errors of a free run, to which white noise adds
   * nothing.
   */
  private static double slowErrors(Refined best) {
    double[] errors = Vectors.centred(Vectors.present(best.space().residual(best.model())));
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

  private static List<Delay> delays(OutputModel model, IntUnaryOperator rows) {
    return IntStream.range(0, model.inputs().size()).map(rows).mapToObj(Delay::new).toList();
  }

  /**
   * Least trimmed squares with a lag and a parabola for each input, which are too stiff to follow
   * an upset.
   */
  private static Look sturdy(Space space, OutputModel bent, List<Delay> delays) {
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
                  delays.get(input),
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
