package hammerspark.estimators.pipeline;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Extent;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Bases;
import hammerspark.estimators.search.Constraints;
import hammerspark.estimators.search.Responses;
import hammerspark.estimators.search.Space;
import java.util.Arrays;
import java.util.List;

/** How many rows of the responses are reported, and fitted by the estimators that have no poles. */
final class Lags {
  /**
   * The tail beyond the lags holds less energy than the noise of one row, and at most this share.
   */
  private static final double TAIL = 1e-4;

  /** Past so many taps, neighbours share a value. KOP's work grows with their cube. */
  private static final int FREE_TAPS = 100;

  /** A long record gets up to twice as many, if each has so many rows. */
  private static final int ROWS_FOR_EACH_TAP = 12;

  /**
   * KOP gets at least so many lags. Its prior shrinks spare taps, and they catch what a low order
   * misses.
   */
  private static final int SPARE_LAGS = 32;

  /** A response is reported over at least so many rows. */
  private static final int SHORTEST = 8;

  /** On noise-free data the tail ends here, where its size is a millionth. */
  private static final double EXACT_TAIL = 1e-12;

  /**
   * Taps leave room for the terms that kop-smooth takes: so many in all, and so many for each of
   * several inputs.
   */
  private static final int ROOM_FOR_TERMS = 24;

  private static final int ROOM_FOR_EACH_INPUT = 6;

  private Lags() {}

  /** Returns the extent of a refined model: the rows in which its responses die out. */
  static Extent reported(Space space, Solution solution) {
    OutputModel model = Bases.stored(solution.blocks());
    List<Basis> bases =
        Arrays.stream(model.active())
            .mapToObj(input -> model.input(input).curve().orElseThrow().basis())
            .toList();
    return extent(space, needed(space, solution, SHORTEST), bases);
  }

  /** Returns the same for KOP, with spare lags where they cost few of the rows. */
  static Extent ofTaps(Space space, Solution solution, List<Basis> bases) {
    return extent(
        space,
        needed(space, solution, Math.max(SHORTEST, Math.min(SPARE_LAGS, affordable(space)))),
        bases);
  }

  /**
   * Returns an extent that reaches as far again as a lag that a model has missed, and as its
   * responses if the rows allow.
   */
  static Extent reaching(Space space, Solution solution, int lag, List<Basis> bases) {
    return extent(
        space,
        Math.min(
            space.summary().longest() / 3,
            Math.max(2 * lag, Math.min(affordable(space), 2 * needed(space, solution, SHORTEST)))),
        bases);
  }

  /** Returns the free taps that the rows of a space can pay for. */
  static int affordable(Space space) {
    return affordable(space.summary().longest());
  }

  private static int affordable(int rows) {
    return Math.max(1, Math.min(2 * FREE_TAPS, rows / ROWS_FOR_EACH_TAP));
  }

  private static int needed(Space space, Solution solution, int shortest) {
    OutputModel model = solution.blocks().opened();
    double share =
        Math.max(EXACT_TAIL, Math.min(TAIL, solution.meanSquare() / space.sample().spread()));
    int delay = model.delay();
    // An unknown start costs as many rows as there are lags.
    int room = space.summary().longest() / (solution.freeState() ? 3 : 2) - delay;
    int longest = Math.max(1, Math.min(Structure.MAX_LAGS / 3, room));
    int needed =
        Arrays.stream(model.active())
            .map(input -> Responses.untilTail(model.input(input).filter(), share, longest).length)
            .max()
            .orElse(1);
    return Math.min(longest, Math.max(shortest, needed));
  }

  private static Extent extent(Space space, int needed, List<Basis> bases) {
    return extent(space.constraints(), space.summary().longest(), needed, bases);
  }

  /** Returns the extent. Long responses share taps, so that the work stays bounded. */
  static Extent extent(Constraints constraints, int longest, int needed, List<Basis> bases) {
    int terms = bases.stream().mapToInt(Basis::terms).sum();
    int mostTaps =
        Math.min(
            Math.max(FREE_TAPS, affordable(longest)),
            Structure.MAX_UNKNOWNS
                / Math.max(terms, Math.max(ROOM_FOR_TERMS, ROOM_FOR_EACH_INPUT * bases.size())));
    Integer fixedLags = constraints.lags();
    Integer fixedStride = constraints.stride();
    int lags = fixedLags == null ? needed : fixedLags;
    int stride =
        fixedStride != null
            ? fixedStride
            : fixedLags != null ? 1 : (lags + mostTaps - 1) / mostTaps;
    int widest =
        fixedLags == null ? terms : bases.stream().mapToInt(Basis::terms).max().orElseThrow();
    int taps =
        Math.min(
            (lags + stride - 1) / stride,
            Math.min(Structure.MAX_TAPS, Structure.MAX_UNKNOWNS / widest));
    return new Extent(taps * stride, stride, constraints.offset());
  }
}
