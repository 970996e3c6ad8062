package hammerspark.estimators.selection;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.methods.KernelEstimator;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Census;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Chooses what the user left open of lags, delay and terms, one at a time, by KOP's held-out error.
 */
public final class StructureSearch {
  private static final int SHORTEST = 8;
  private static final int LONGEST = 30_000;
  private static final double LADDER_STEP = 1.5;

  /**
   * The ladder ends after this many rungs that are no better, once half the output is explained.
   */
  private static final int PATIENCE = 3;

  /**
   * A longer response is taken while its error is within this share of the lowest. The kernel
   * shrinks taps that are not needed, but nothing restores those that were cut off.
   */
  private static final double LONGER = 0.05;

  private static final int FIRST_TERMS = 4;
  private static final List<Integer> POLYNOMIAL_TERMS = List.of(2, 3, 4, 5, 6, 7, 8, 10);
  private static final List<Integer> SPLINE_TERMS = List.of(2, 4, 6, 9, 13, 18, 24);

  private final Records records;
  private final Census census;
  private final Wishes wishes;
  private final Map<Structure, Double> errors = new HashMap<>();

  private StructureSearch(Records records, Census census, Wishes wishes) {
    this.records = records;
    this.census = census;
    this.wishes = wishes;
  }

  /** Returns the structure for records whose input varies. */
  public static Structure choose(Records records, Census census, Wishes wishes) {
    return new StructureSearch(records, census, wishes).run();
  }

  private Structure run() {
    Integer delay = wishes.delay();
    Integer terms = wishes.terms();
    OptionalInt event = Excitation.loneEvent(records);
    if (event.isPresent()) {
      // With an unknown start, lags beyond the quiet rows would cost the very rows that follow the
      // event.
      int room =
          wishes.initial() == Initial.ZERO
              ? (census.longest() - event.getAsInt()) / 2
              : Math.min(event.getAsInt(), census.longest() - event.getAsInt());
      int shift = delay == null ? 0 : delay;
      return structure(
          basis(terms == null ? 2 : terms),
          Objects.requireNonNullElse(wishes.lags(), Math.max(1, Math.min(LONGEST, room - shift))),
          shift);
    }
    Structure best =
        bestLags(basis(terms == null ? FIRST_TERMS : terms), delay == null ? 0 : delay);
    best = terms == null ? bestTerms(best) : best;
    best = delay == null ? bestDelay(best) : best;
    return bestLags(best.basis(), best.delay());
  }

  /** An input with few levels fixes no more terms than it has levels. */
  private Basis basis(int wanted) {
    Basis basis = Basis.of(wishes.family(), Math.max(wanted, Basis.fewestTerms(wishes.family())));
    int levels = census.levels().size();
    if (levels < basis.terms()) {
      basis = Basis.of(basis.local() ? "legendre" : basis.family(), levels);
    }
    return wishes.scaled() || Basis.of(wishes.family(), Basis.fewestTerms(wishes.family())).local()
        ? basis.over(census.low(), census.high())
        : basis;
  }

  private double error(Structure structure) {
    return errors.computeIfAbsent(
        structure,
        candidate ->
            new CrossValidation(Problem.of(records, candidate)).error(KernelEstimator.KOP));
  }

  /**
   * Long responses share taps, so that the work stays bounded and short records are not swamped.
   */
  private Structure structure(Basis basis, int lags, int delay) {
    Integer fixed = wishes.stride();
    int mostTaps =
        Math.min(
            Math.max(100, Math.min(200, census.longest() / 12)),
            Structure.MAX_UNKNOWNS / Math.max(basis.terms(), 24));
    int stride =
        fixed != null ? fixed : wishes.lags() != null ? 1 : (lags + mostTaps - 1) / mostTaps;
    int taps =
        Math.min(
            (lags + stride - 1) / stride,
            Math.min(Structure.MAX_TAPS, Structure.MAX_UNKNOWNS / basis.terms()));
    return new Structure(basis, taps * stride, delay, stride, wishes.initial(), wishes.offset());
  }

  private Structure bestLags(Basis basis, int delay) {
    Integer fixed = wishes.lags();
    if (fixed != null) {
      return structure(basis, fixed, delay);
    }
    // An unknown start costs as many rows as there are lags.
    int longest =
        Math.max(
            1,
            Math.min(
                LONGEST, census.longest() / (wishes.initial() == Initial.ZERO ? 2 : 3) - delay));
    List<Structure> rungs = new ArrayList<>();
    for (double lags = SHORTEST; ; lags *= LADDER_STEP) {
      rungs.add(structure(basis, Math.min((int) lags, longest), delay));
      Structure best = CrossValidation.simplest(rungs, this::error);
      if (lags >= longest || (rungs.size() - rungs.indexOf(best) > PATIENCE && error(best) < 0.5)) {
        return rungs.stream()
            .filter(
                rung ->
                    rung.equals(best)
                        || (Double.isFinite(error(rung))
                            && error(rung) <= error(best) * (1 + LONGER)))
            .reduce((shorter, longer) -> longer)
            .orElseThrow();
      }
    }
  }

  private Structure bestTerms(Structure current) {
    List<Structure> ladder =
        (current.basis().local() ? SPLINE_TERMS : POLYNOMIAL_TERMS)
            .stream()
                .map(this::basis)
                .filter(basis -> basis.terms() * current.taps() <= Structure.MAX_UNKNOWNS)
                .distinct()
                .map(current::withBasis)
                .toList();
    return CrossValidation.climb(ladder, PATIENCE, this::error);
  }

  /** Takes the longest delay, up to the first tap that stands out, that does no clear harm. */
  private Structure bestDelay(Structure current) {
    int onset = onset(current);
    List<Structure> candidates = new ArrayList<>();
    for (int delay :
        List.of(onset, onset - current.stride(), onset - 2 * current.stride(), onset / 2)) {
      Integer fixed = wishes.lags();
      if (delay > 0) {
        candidates.add(
            structure(
                current.basis(),
                fixed == null ? Math.max(SHORTEST, current.lags() - delay) : fixed,
                delay));
      }
    }
    return candidates.stream()
        .filter(candidate -> error(candidate) <= error(current) * (1 + LONGER))
        .findFirst()
        .orElse(current);
  }

  private int onset(Structure current) {
    try {
      Fit fit = KernelEstimator.KOP.fit(Problem.of(CrossValidation.leadingRows(records), current));
      double[] g = fit.model().g();
      double[] deviations = fit.uncertainty().orElseThrow().tapDeviations();
      double floor = 0.01 * Math.abs(g[Vectors.peak(g)]);
      return IntStream.range(0, g.length)
          .filter(k -> Math.abs(g[k]) > Math.max(floor, 3.5 * deviations[k]))
          .findFirst()
          .orElse(0);
    } catch (UnidentifiableException reportedByTheFinalFit) {
      return 0;
    }
  }
}
