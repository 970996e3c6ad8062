package hammerspark.estimators.search;

import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A stepwise search under one criterion. It takes the moves in turn, and goes to the best neighbour
 * that each offers, until none offers a better one. One thread uses it at a time.
 *
 * <p>A refinement costs some ten evaluations, and the forecast of one Gauss-Newton step costs one.
 * So all neighbours get a forecast, and only those with a chance are refined, for as long as they
 * keep it.
 */
public final class Walk {
  /** Of the neighbours of one move, at most so many are refined. */
  public static final int TRIES = 3;

  /** A start is refined if its forecast is within this much of a win. Forecasts are first order. */
  private static final double FORECAST_SLACK = 2.5;

  /**
   * A smaller gain is what one more step of the same refinement brings, and is no reason to move.
   */
  private static final double TIE = 0.5;

  /** A walk refines at most so many candidates for each input. Most need under a tenth of that. */
  private static final int BUDGET = 300;

  private final Space space;
  private final Criterion criterion;
  private final SearchTrace trace;

  /** The shapes that have been refined, each with the best promise that it was refined from. */
  private final Map<Shape, Double> visited = new HashMap<>();

  private int budget;

  private record Forecast(Solution start, Shape shape, double promise) {}

  /** Prepares a walk. */
  public Walk(Space space, Criterion criterion, SearchTrace trace) {
    this(space, criterion, trace, BUDGET * space.sample().inputs());
  }

  Walk(Space space, Criterion criterion, SearchTrace trace, int budget) {
    this.space = space;
    this.criterion = criterion;
    this.trace = trace;
    this.budget = budget;

    trace.note("scores for rows worth %.0f", criterion.worth());
  }

  public Criterion criterion() {
    return criterion;
  }

  /** Returns the model that no move can better, or the best so far when the budget is spent. */
  public Solution from(Solution start, List<Move> moves) {
    Solution best = start;
    for (int turn = 0, idle = 0; idle < moves.size(); turn++) {
      if (budget <= 0) {
        trace.cutShort();
        break;
      }
      Move move = moves.get(turn % moves.size());
      Solution next =
          step(best, move.name(), ranked(neighbours(best, move)), move.foreseeable(best));
      idle = next.equals(best) ? idle + 1 : 0;
      best = next;
    }
    return best;
  }

  /** Returns the best of some attempts if that beats a solution, and otherwise that solution. */
  public Solution step(Solution from, String name, List<Attempt> attempts) {
    return step(from, name, ranked(evaluated(attempts)), /* foreseeable= */ true);
  }

  private Solution step(Solution from, String name, Stream<Forecast> ranked, boolean foreseeable) {
    // A shape may have several minima, so it is visited again from a start that promises more.
    List<Forecast> fresh =
        ranked
            .filter(
                one ->
                    one.promise()
                        < visited.getOrDefault(one.shape(), Double.POSITIVE_INFINITY) - TIE)
            .limit(TRIES)
            .toList();
    Solution best = from;
    double lowest = criterion.score(from);
    for (Forecast forecast : fresh) {
      double limit =
          !foreseeable && forecast.equals(fresh.get(0))
              ? Double.POSITIVE_INFINITY
              : lowest + FORECAST_SLACK;
      if (forecast.promise() < limit) {
        Solution found = refined(forecast.start(), reached -> criterion.promise(reached) > limit);
        double score = criterion.score(found);
        boolean kept = score < lowest - TIE;
        visit(name, forecast, score, kept);
        best = kept ? found : best;
        lowest = kept ? score : lowest;
      }
    }
    return best;
  }

  /** Refines those few attempts that promise most, whatever they promise. */
  public List<Solution> refineBest(String name, List<Attempt> attempts, int count) {
    return refinedAll(name, ranked(evaluated(attempts)).limit(count).toList());
  }

  /**
   * Refines the best of some attempts at a further part that all lead to much the same minimum. If
   * that gains nothing on the solution without the part, the next few are refined only where they
   * promise to.
   */
  public List<Solution> refineAlike(String name, List<Attempt> attempts, Solution without) {
    List<Forecast> best = ranked(evaluated(attempts)).limit(TRIES).toList();
    List<Solution> found = new ArrayList<>(refinedAll(name, best.stream().limit(1).toList()));
    boolean gained = found.stream().anyMatch(first -> criterion.gains(first, without));
    found.addAll(
        refinedAll(
            name,
            best.stream()
                .skip(1)
                .filter(next -> gained || next.promise() < criterion.toGain(without))
                .toList()));
    return found;
  }

  /** Refines the best of some attempts, unless it promises to leave more than a mean square. */
  public List<Solution> refineBelow(String name, List<Attempt> attempts, double meanSquare) {
    return refinedAll(
        name,
        ranked(evaluated(attempts))
            .limit(1)
            .filter(one -> one.start().forecast() < meanSquare)
            .toList());
  }

  private List<Solution> refinedAll(String name, List<Forecast> best) {
    List<Solution> found = space.spread(best).map(forecast -> refined(forecast.start())).toList();
    for (int i = 0; i < found.size(); i++) {
      visit(name, best.get(i), criterion.score(found.get(i)), false);
    }
    return found;
  }

  /**
   * Refines those few neighbours of a solution that promise most, if they come within some distance
   * of its score. Where the last walk ended at the same solution, but for a tie, its neighbours
   * serve.
   */
  public List<Solution> rivals(Solution found, List<Move> moves, double distance, int count) {
    double own = criterion.score(found);
    Solution from =
        space
            .neighbours()
            .centre()
            .filter(last -> Shape.of(last).equals(Shape.of(found)))
            .filter(last -> Math.abs(criterion.score(last) - own) < TIE)
            .orElse(found);
    Set<Shape> seen = new HashSet<>(Set.of(Shape.of(found)));
    List<Solution> starts =
        ranked(moves.stream().flatMap(move -> neighbours(from, move).stream()).toList())
            .filter(one -> one.promise() < own + distance && seen.add(one.shape()))
            .limit(count)
            .map(Forecast::start)
            .toList();
    return space.spread(starts).map(this::refined).toList();
  }

  private void visit(String name, Forecast forecast, double score, boolean kept) {
    budget--;
    visited.merge(forecast.shape(), Math.min(forecast.promise(), score), Math::min);
    trace.tried(name, forecast.shape(), score, kept);
  }

  private List<Solution> neighbours(Solution from, Move move) {
    return space.neighbours().of(from, move, () -> evaluated(move.neighbours(space, from)));
  }

  private List<Solution> evaluated(List<Attempt> attempts) {
    List<Attempt> weighed =
        attempts.stream().map(attempt -> attempt.withInflation(criterion.inflation())).toList();
    return space
        .spread(space.neighbours().shortlist().of(weighed, space, criterion))
        .map(space.refinement()::evaluate)
        .flatMap(Optional::stream)
        .toList();
  }

  private Stream<Forecast> ranked(List<Solution> starts) {
    return starts.stream()
        .map(start -> new Forecast(start, Shape.of(start), criterion.promise(start)))
        .filter(forecast -> forecast.promise() < Double.POSITIVE_INFINITY)
        .sorted(Comparator.comparingDouble(Forecast::promise));
  }

  private Solution refined(Solution start) {
    return refined(start, reached -> false);
  }

  /** A forecast needs only the input that has changed. The others join in if they are few. */
  private Solution refined(Solution start, Predicate<Solution> hopeless) {
    Refinement refinement = space.refinement();
    return start.joint() || !space.joint()
        ? refinement.refine(start, Refinement.Depth.ROUGH, hopeless)
        : refinement
            .evaluate(start.continuing(start.blocks()))
            .map(all -> refinement.refine(all, Refinement.Depth.ROUGH, hopeless))
            .orElse(start);
  }
}
