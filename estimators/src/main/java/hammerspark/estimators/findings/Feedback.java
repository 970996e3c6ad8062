package hammerspark.estimators.findings;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.priors.Stated;
import hammerspark.estimators.search.Autoregression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds inputs that y moves.
 *
 * <p>An innovation is the part of a signal that the last rows do not foretell. In an open loop,
 * those of an input owe nothing to earlier ones of y. If they go with those of the same row, either
 * a controller or the plant answers within the row, and the shape of that answer tells which.
 *
 * @param loops what moves each input
 */
public record Feedback(List<Link> loops) {
  /** Integral action answers the sum of the surprises in y. That sum forgets over 100 rows. */
  private static final double FORGETTING = 0.99;

  /** An input whose past foretells all but this share of its changes follows a programme, not y. */
  private static final double PROGRAMMED = 0.003;

  /**
   * An input's innovations are capped at this quantile, so that set-point steps do not hide the
   * rest.
   */
  private static final double CAP = 0.9;

  /**
   * A plant's step response grows to this many times its first row. A controller's inverse fades.
   */
  private static final double GROWTH = 1.5;

  /** The step response is followed for so many rows. */
  private static final int SETTLING = 60;

  /** An input that stands still in this share of the rows does not answer each row's noise. */
  private static final double HELD = 0.5;

  /**
   * Where the inputs' own moves cause less than this share of y's variance, y's answer to them is
   * lost beside their answer to y.
   */
  private static final double EXCITED = 0.2;

  /** A controller that acts within the row ties the capped innovations at least this closely. */
  private static final double INSTANT = 0.65;

  /**
   * Ramps change their rate by less than this share from row to row, and less than this share of
   * their rows are corners.
   */
  private static final double RAMP = 0.25;

  /**
   * How one input hangs on y.
   *
   * @param instant whether a controller seems to act on the y of the same row
   */
  public record Link(Loop loop, boolean instant) {
    static final Link OPEN = new Link(Loop.OPEN, false);
  }

  /** What moves an input. */
  public enum Loop {
    /** Not y. */
    OPEN,
    /** Either y moves it within the row, or it moves y. */
    UNCLEAR,
    /** Little but y moves it: the set point is fixed, or the columns are swapped. */
    UNEXCITED,
    /** Earlier values of y move it. */
    CLOSED
  }

  /**
   * Tests the inputs of a sample with its suspect rows, and without. False rows can hide a loop. So
   * can their absence, since a controller sees them too.
   */
  public static Feedback of(Sample sample, Sample cleared, boolean answersAtOnce) {
    Feedback feedback = of(cleared, answersAtOnce);
    return feedback.any() || cleared.equals(sample) ? feedback : of(sample, answersAtOnce);
  }

  /**
   * Tests each input.
   *
   * @param answersAtOnce whether the user has said that the plant answers within the row
   */
  public static Feedback of(Sample sample, boolean answersAtOnce) {
    int inputs = sample.inputs();
    Lagged lagged = Lagged.of(sample).orElse(null);
    if (lagged == null) {
      return new Feedback(Collections.nCopies(inputs, Link.OPEN));
    }
    double[] surprise = lagged.innovations(lagged.output(), true, true);
    double[] sameRow = lagged.innovations(lagged.output(), true, false);
    double[] sum = new double[surprise.length];
    for (int t = 1; t < sum.length; t++) {
      sum[t] = FORGETTING * sum[t - 1] + surprise[t - 1];
    }
    double[] builtUp = lagged.beyondInputs(sum);
    List<Link> links =
        IntStream.range(0, inputs)
            .mapToObj(
                input -> {
                  double[] moves = lagged.innovations(input, false, false);
                  double[] changes =
                      Vectors.plus(lagged.column(input, 0), -1, lagged.column(input, 1));
                  if (Vectors.norm(moves) < PROGRAMMED * Vectors.norm(changes)) {
                    return Link.OPEN;
                  }
                  double[] bends =
                      Vectors.plus(
                          changes,
                          -1,
                          Vectors.plus(lagged.column(input, 1), -1, lagged.column(input, 2)));
                  double[] capped =
                      ramps(changes, bends)
                          ? withoutCorners(bends)
                          : capped(whereMoved(moves, changes));
                  boolean atOnce =
                      !answersAtOnce
                          && linked(capped, sameRow, 0)
                          && !plantAnswers(lagged, input, moves);
                  boolean instant = atOnce && correlation(capped, sameRow) > INSTANT;
                  if (pullsBack(lagged, input)
                      || linked(capped, builtUp, 0)
                      || IntStream.rangeClosed(1, lagged.memory())
                          .anyMatch(lag -> linked(capped, surprise, lag))) {
                    return new Link(Loop.CLOSED, instant);
                  }
                  return atOnce ? new Link(Loop.UNCLEAR, instant) : Link.OPEN;
                })
            .toList();
    Feedback found = new Feedback(links);
    return found.any() && !answersAtOnce && lagged.excitation() < EXCITED
        ? new Feedback(
            links.stream()
                .map(
                    link ->
                        link.loop() == Loop.OPEN ? link : new Link(Loop.UNEXCITED, link.instant()))
                .toList())
        : found;
  }

  private static double correlation(double[] x, double[] y) {
    return Math.abs(Vectors.dot(x, y)) / (Vectors.norm(x) * Vectors.norm(y));
  }

  /**
   * Where an input seldom moves, its innovations in between are a slow residue of the regression.
   * That would match any drift in y.
   */
  private static double[] whereMoved(double[] moves, double[] changes) {
    boolean seldom =
        Arrays.stream(changes).filter(change -> change == 0).count() > CAP * changes.length;
    double[] kept = moves.clone();
    Arrays.setAll(kept, t -> seldom && changes[t] == 0 ? 0 : moves[t]);
    return kept;
  }

  /** Tells whether an input mostly goes on at the rate that it had. */
  private static boolean ramps(double[] changes, double[] bends) {
    int[] moving = IntStream.range(0, changes.length).filter(row -> changes[row] != 0).toArray();
    return moving.length > 0
        && Vectors.median(Vectors.magnitudes(Vectors.picked(bends, moving)))
            < RAMP * Vectors.median(Vectors.magnitudes(Vectors.picked(changes, moving)));
  }

  /**
   * The innovations of ramps are their corners, and a residue of those. A plant with friction
   * answers both in ways that pass for surprises. A controller would show between the corners too.
   */
  private static double[] withoutCorners(double[] bends) {
    double corner = Vectors.quantiles(Vectors.magnitudes(bends), 1 - RAMP)[0];
    double[] between =
        Arrays.stream(bends).map(bend -> Math.abs(bend) > corner ? 0 : bend).toArray();
    // Each row's noise in the logged input shows in three bends, and in the surprises that follow.
    return Vectors.norm(between) == 0
        ? between
        : Filters.apply(Autoregression.of(between, 1, Lagged.MEMORY), new double[] {1}, between);
  }

  /**
   * Tells whether y follows an input's large moves one way, and goes the other way after its small
   * ones. The first are set-point changes, and the second a controller that backs off. This finds
   * one that does not see the sensor's noise.
   */
  private static boolean pullsBack(Lagged lagged, int input) {
    double[] moves = Vectors.plus(lagged.column(input, 1), -1, lagged.column(input, 2));
    double[] answers =
        Vectors.centred(
            Vectors.plus(lagged.column(lagged.output(), 0), -1, lagged.column(lagged.output(), 1)));
    double cap = moves.length == 0 ? 0 : Vectors.quantiles(Vectors.magnitudes(moves), CAP)[0];
    double[] small = Arrays.stream(moves).map(move -> Math.abs(move) > cap ? 0 : move).toArray();
    double[] large = Vectors.plus(moves, -1, small);
    return Vectors.dot(small, answers) * Vectors.dot(large, answers) < 0
        && linked(small, answers, 0)
        && linked(large, answers, 0);
  }

  private static double[] capped(double[] moves) {
    if (moves.length == 0) {
      return moves;
    }
    // An input that mostly stands still has only rounding below the quantile.
    double cap =
        Math.max(
            Vectors.quantiles(Vectors.magnitudes(moves), CAP)[0], 0.01 * Vectors.deviation(moves));
    double[] capped = new double[moves.length];
    for (int t = 0; t < capped.length; t++) {
      capped[t] = Math.max(-cap, Math.min(cap, moves[t]));
    }
    return capped;
  }

  /**
   * z = sum of p / root of the sum of p^2, for the products p, holds for any variance of each row.
   */
  private static boolean linked(double[] moves, double[] surprise, int lag) {
    int from = Math.min(lag, moves.length);
    double sum = Math.abs(Loops.BEST.dot(moves, from, surprise, 0, moves.length - from));
    return sum > ResidualCorrelations.MATERIAL * Vectors.norm(moves) * Vectors.norm(surprise)
        && sum
            > ResidualCorrelations.CLEAR
                * Vectors.norm(
                    Vectors.product(Arrays.copyOfRange(moves, from, moves.length), surprise));
  }

  /**
   * Tells whether the answer within the row is a plant's, or the input is no controller's output. A
   * loop has memory, so its past foretells most of its input.
   */
  private static boolean plantAnswers(Lagged lagged, int input, double[] moves) {
    double[] step = lagged.stepResponse(input, SETTLING);
    double[] now = lagged.column(input, 0);
    double still =
        Arrays.stream(Vectors.plus(now, -1, lagged.column(input, 1)))
            .filter(change -> change == 0)
            .count();
    return Math.min(step[Lagged.MEMORY] / step[0], step[SETTLING - 1] / step[0]) > GROWTH
        || 2 * Vectors.dot(moves, moves) > Vectors.dot(now, now)
        || still > HELD * now.length;
  }

  /**
   * Returns the same, with what a logged set point has shown of the first input in place of a
   * guess.
   */
  public Feedback knowing(Stated.Control control) {
    List<Link> links = new ArrayList<>(loops);
    links.set(
        0,
        control.known()
            ? new Link(control.excited() ? Loop.CLOSED : Loop.UNEXCITED, control.instant())
            : loops.get(0));
    return new Feedback(links);
  }

  /** Returns the inputs that a controller seems to move within the row. */
  public Set<Integer> instant() {
    return IntStream.range(0, loops.size())
        .filter(input -> loops.get(input).instant())
        .boxed()
        .collect(Collectors.toUnmodifiableSet());
  }

  /** Tells whether little but y moves some input. */
  boolean unexcited() {
    return loops.stream().anyMatch(link -> link.loop() == Loop.UNEXCITED);
  }

  public boolean any() {
    return loops.stream().anyMatch(link -> link.loop() != Loop.OPEN);
  }

  /** Returns a finding for each input that y may move, given what to call the inputs. */
  public List<Finding> findings(List<String> names) {
    return IntStream.range(0, loops.size())
        .filter(input -> loops.get(input).loop() != Loop.OPEN)
        .mapToObj(input -> Code.FEEDBACK.formatted(message(loops.get(input)), names.get(input)))
        .toList();
  }

  private static String message(Link link) {
    String trust =
        " The fit allows for feedback, and holds as far as set-point changes moved the loop; if"
            + " there were none, add some";
    String open = ". If the loop is open and the plant answers within the row, give --delay 0";
    return switch (link.loop()) {
      case UNEXCITED ->
          "y moves %s, and little else does: the loop has a fixed set point, or the columns are"
              + " swapped. Such a record shows the controller, so do not trust the model; check the"
              + " columns, and log set-point changes"
              + (link.instant() ? open : "");
      case UNCLEAR -> "y seems to move %s within the row, as a controller does." + trust + open;
      default -> "y moves %s: the loop is closed, or the columns are swapped." + trust;
    };
  }
}
