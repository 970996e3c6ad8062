package hammerspark.estimators.validation;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.priors.SlowPoles;
import hammerspark.estimators.search.Candidate;
import hammerspark.estimators.search.SearchTrace;
import hammerspark.estimators.search.Space;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/**
 * Chooses among candidates as their users will: by free runs on rows that the fit has not seen.
 *
 * <p>The candidate with the best evidence is the favourite. Another takes its place only by a clear
 * win, and the spread over the stretches says what is clear. One thread uses a judge at a time.
 */
public final class Judge {
  /**
   * Slow noise spans the stretches, so their spread understates it. A challenger must gain this
   * share besides.
   */
  private static final double MARGIN = 0.1;

  /**
   * It must gain this share where a free run flatters it. A new slow pole carries drift on from the
   * warm-up, and in a closed loop a fit can read the noise off the input.
   */
  private static final double WIDE_MARGIN = 0.25;

  /**
   * A shape was chosen on all rows, the held-out ones too, which flatters it the more the more it
   * has chosen. So it must gain this share times the log of its price over the favourite's: a
   * seventh for twice the price.
   */
  private static final double HINDSIGHT = 0.2;

  private final Space space;
  private final boolean closedLoop;
  private final SearchTrace trace;
  private final List<Stretch> stretches;

  /**
   * Whether the record can spare any rows. One step test cannot, so it is judged on its fitted
   * rows.
   */
  private final boolean holdsOut;

  private final Map<Candidate, List<Optional<OutputModel>>> refitted = new HashMap<>();

  private final Map<Run, List<double[]>> runs = new HashMap<>();
  private final Map<Run, List<double[]>> fittedRuns = new HashMap<>();

  /** The free runs of a candidate, in the rows that follow some dead time. */
  private record Run(Candidate candidate, int delay) {}

  /** Prepares to judge models of the rows of a space, by the errors as they count there. */
  public Judge(Space space, boolean closedLoop, SearchTrace trace) {
    this.space = space;
    this.closedLoop = closedLoop;
    this.trace = trace;
    stretches = Stretch.of(space.sample());
    holdsOut = stretches.stream().filter(Stretch::moves).count() > 1;
  }

  /**
   * Returns the candidate that serves best.
   *
   * @param evidence the score of each candidate, of which less is better. There must be one.
   */
  public <C extends Candidate> C best(Map<C, Double> evidence) {
    return best(evidence, (challenger, favourite) -> MARGIN);
  }

  /**
   * Returns the simplest candidate that no other clearly beats.
   *
   * @param prices what each candidate has chosen, as a positive number
   */
  public <C extends Candidate> C simplest(Map<C, Double> prices) {
    return best(prices, (challenger, favourite) -> HINDSIGHT * Math.log(challenger / favourite));
  }

  /** The margin is given the scores of the challenger and of the favourite. */
  private <C extends Candidate> C best(Map<C, Double> scores, DoubleBinaryOperator margin) {
    Map.Entry<C, Double> favourite =
        Collections.min(scores.entrySet(), Map.Entry.comparingByValue());
    Map<C, Double> winners = new LinkedHashMap<>(scores);
    winners
        .entrySet()
        .removeIf(
            other ->
                other.equals(favourite)
                    || !beats(
                        other.getKey(),
                        favourite.getKey(),
                        margin.applyAsDouble(other.getValue(), favourite.getValue())));
    return winners.isEmpty() ? favourite.getKey() : best(winners, margin);
  }

  /**
   * Tells whether the record can choose by free runs alone. It must have rows to spare, and no
   * closed loop, in which a free run flatters a fit that reads the noise off the input.
   */
  public boolean impartial() {
    return holdsOut && !closedLoop;
  }

  /** Tells whether a challenger clearly runs better than a favourite. */
  public boolean beats(Candidate challenger, Candidate favourite) {
    return beats(challenger, favourite, MARGIN);
  }

  private boolean beats(Candidate challenger, Candidate favourite, double margin) {
    SlowPoles slow = new SlowPoles(space.sample().longest());
    boolean flattered = closedLoop || (slow.in(challenger.model()) && !slow.in(favourite.model()));
    double needed = flattered ? Math.max(WIDE_MARGIN, margin) : margin;
    Contest seen = onFittedRows(challenger, favourite);
    // One that is behind even on the rows that it was fitted to is spared its refits.
    Contest contest = seen.odds() < 1 ? seen : contest(challenger, favourite);
    boolean wins = contest.won(needed);
    trace.note(
        "%s %s against %s: %s", wins ? "*" : " ", challenger.name(), favourite.name(), contest);
    return wins;
  }

  /**
   * Returns the factor by which the free runs lower the odds of a candidate against the chosen one.
   */
  public double odds(Candidate loser, Candidate chosen) {
    // In a closed loop, a free run flatters a fit that reads the noise off the input.
    return closedLoop && chosen.ignoresColour() ? 1 : Math.min(1, contest(loser, chosen).odds());
  }

  /** Gives the challenger the advantage of having seen all rows. */
  private Contest onFittedRows(Candidate challenger, Candidate favourite) {
    int delay = Math.max(favourite.model().delay(), challenger.model().delay());
    return Contest.of(
        counted(favourite, delay),
        fittedRuns.computeIfAbsent(
            new Run(challenger, delay),
            unused ->
                stretches.stream()
                    .map(
                        stretch ->
                            space.refinement().counted(stretch.errors(challenger.model(), delay)))
                    .toList()));
  }

  /** Tells whether a candidate has come so far that it was fitted without each stretch. */
  public boolean tried(Candidate candidate) {
    return refitted.containsKey(candidate);
  }

  private Contest contest(Candidate challenger, Candidate favourite) {
    int delay = Math.max(favourite.model().delay(), challenger.model().delay());
    return Contest.of(counted(favourite, delay), counted(challenger, delay));
  }

  /**
   * Returns the error of a candidate's free runs on rows that it did not see, unless none can be
   * spared.
   */
  public Optional<SimulationError> heldOut(Candidate candidate) {
    if (!holdsOut) {
      return Optional.empty();
    }
    double[] errors =
        errors(candidate, candidate.model().delay()).stream()
            .reduce(new double[0], Vectors::concat);
    SimulationError total = SimulationError.NONE;
    int at = 0;
    for (Experiment experiment : space.sample().experiments()) {
      double[] run =
          Vectors.plus(experiment.y(), -1, Arrays.copyOfRange(errors, at, at + experiment.rows()));
      boolean[] reliable =
          FreeRun.reliableRows(
              candidate.model(), experiment, reach(candidate.model()), Initial.ZERO);
      total =
          total.plus(
              SimulationError.of(
                  experiment, run, 0, run.length, t -> reliable[t] && !Double.isNaN(run[t])));
      at += run.length;
    }
    return Optional.of(total).filter(error -> Double.isFinite(error.fit()));
  }

  /**
   * Returns a candidate as it was fitted without each stretch, or nothing if no rows can be spared.
   */
  public List<OutputModel> refits(Candidate candidate) {
    return holdsOut ? refitted(candidate).stream().flatMap(Optional::stream).toList() : List.of();
  }

  private List<Optional<OutputModel>> refitted(Candidate candidate) {
    return refitted.computeIfAbsent(
        candidate,
        unused ->
            space
                .spread(stretches)
                .map(
                    stretch ->
                        holdsOut
                            ? candidate.refitted(stretch.rest())
                            : Optional.of(candidate.model()))
                .toList());
  }

  /** Returns for how many rows a missing input may show in a model's output. */
  private int reach(OutputModel model) {
    return model.inputs().stream()
        .mapToInt(chain -> chain.finite() ? chain.taps() : space.sample().longest())
        .max()
        .orElseThrow();
  }

  /** A run that follows a coarse sensor's steps is no better for it. */
  private List<double[]> counted(Candidate candidate, int delay) {
    return errors(candidate, delay).stream().map(space.refinement()::counted).toList();
  }

  private List<double[]> errors(Candidate candidate, int delay) {
    return runs.computeIfAbsent(new Run(candidate, delay), unused -> run(candidate, delay));
  }

  /** A stretch without which a candidate cannot be fitted is not scored. */
  private List<double[]> run(Candidate candidate, int delay) {
    List<Optional<OutputModel>> models = refitted(candidate);
    return IntStream.range(0, stretches.size())
        .mapToObj(
            index ->
                Vectors.shifted(
                    stretches.get(index).errors(models.get(index).orElse(candidate.model()), delay),
                    models.get(index).isPresent() ? 0 : Double.NaN))
        .toList();
  }
}
