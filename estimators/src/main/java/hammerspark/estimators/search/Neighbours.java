package hammerspark.estimators.search;

import hammerspark.estimators.refinement.Solution;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The evaluated neighbours of the solution at which the last walk through a space stood. The bands
 * need the same ones again. One thread uses it at a time.
 */
public final class Neighbours {
  private final Map<Move, List<Solution>> starts = new HashMap<>();
  private Optional<Solution> centre = Optional.empty();

  private Optional<Map.Entry<Solution, double[]>> residual = Optional.empty();

  private final Shortlist shortlist = new Shortlist();

  Neighbours() {}

  Shortlist shortlist() {
    return shortlist;
  }

  /** Several moves of each input look at what the same solution leaves. */
  synchronized double[] residual(Solution of, Supplier<double[]> run) {
    residual =
        residual
            .filter(last -> last.getKey().equals(of))
            .or(() -> Optional.of(Map.entry(of, run.get())));
    return residual.orElseThrow().getValue().clone();
  }

  Optional<Solution> centre() {
    return centre;
  }

  List<Solution> of(Solution from, Move move, Supplier<List<Solution>> evaluation) {
    if (!centre.equals(Optional.of(from))) {
      centre = Optional.of(from);
      starts.clear();
    }
    return starts.computeIfAbsent(move, unused -> evaluation.get());
  }
}
