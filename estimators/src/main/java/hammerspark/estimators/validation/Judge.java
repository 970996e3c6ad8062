package hammerspark.estimators.validation;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Taps;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Responses;
import hammerspark.estimators.search.SearchTrace;
import hammerspark.estimators.search.Space;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Chooses among finalists as their users will: by free runs on rows that the fit has not seen.
 *
 * <p>The finalists come in the order in which they are trusted. A later one takes the lead only by
 * a clear win, and the spread over the stretches says what is clear. One thread uses a judge at a
 * time.
 */
public final class Judge {
  /**
   * Slow noise spans the stretches, so their spread understates it. A rival that can follow such
   * noise must gain this share besides: one that ignores its colour, or a larger one of the same
   * structure.
   */
  private static final double MARGIN = 0.1;

  /**
   * It must gain this share where a free run flatters it. A new slow pole carries drift on from the
   * warm-up, and in a closed loop a fit without a noise model reads the noise off the input.
   */
  private static final double WIDE_MARGIN = 0.25;

  private final Space space;
  private final boolean closedLoop;
  private final SearchTrace trace;
  private final List<Stretch> stretches;

  /**
   * Whether the record can spare any rows. One step test cannot, so it is judged on its fitted
   * rows.
   */
  private final boolean holdsOut;

  private final Map<Finalist, List<Optional<OutputModel>>> refitted = new HashMap<>();

  private final Map<Run, List<double[]>> runs = new HashMap<>();

  /** The free runs of a finalist, in the rows that follow some dead time. */
  private record Run(Finalist finalist, int delay) {}

  /** Prepares to judge models of the rows of a space, by the errors as they count there. */
  public Judge(Space space, boolean closedLoop, SearchTrace trace) {
    this.space = space;
    this.closedLoop = closedLoop;
    this.trace = trace;
    stretches = Stretch.of(space.sample());
    holdsOut = stretches.stream().filter(Stretch::moves).count() > 1;
  }

  /** Returns the finalist that serves best. There must be one. */
  public <F extends Finalist> F best(List<F> finalists) {
    F leader = finalists.get(0);
    for (F rival : finalists.subList(1, finalists.size())) {
      int delay = Math.max(leader.model().delay(), rival.model().delay());
      Contest contest = Contest.of(counted(leader, delay), counted(rival, delay));
      double margin = margin(leader, rival);
      // Another structure has already passed the criterion, so it needs less unless a free run
      // flatters it.
      boolean vouched =
          margin < WIDE_MARGIN && !rival.model().structure().equals(leader.model().structure());
      boolean wins = contest.won(margin) || (vouched && contest.mostlyWon());
      trace.note("%s %s against %s: %s", wins ? "*" : " ", rival.name(), leader.name(), contest);
      leader = wins ? rival : leader;
    }
    return leader;
  }

  /**
   * Returns the error of a finalist's free runs on rows that it did not see, unless none can be
   * spared.
   */
  public Optional<SimulationError> heldOut(Finalist finalist) {
    if (!holdsOut) {
      return Optional.empty();
    }
    double[] errors =
        errors(finalist, finalist.model().delay()).stream().reduce(new double[0], Vectors::concat);
    SimulationError total = SimulationError.NONE;
    int at = 0;
    for (Experiment experiment : space.sample().experiments()) {
      double[] run =
          Vectors.plus(experiment.y(), -1, Arrays.copyOfRange(errors, at, at + experiment.rows()));
      boolean[] reliable =
          FreeRun.reliableRows(finalist.model(), experiment, reach(finalist.model()), Initial.ZERO);
      total =
          total.plus(
              SimulationError.of(
                  experiment, run, 0, run.length, t -> reliable[t] && !Double.isNaN(run[t])));
      at += run.length;
    }
    return Optional.of(total).filter(error -> Double.isFinite(error.fit()));
  }

  /**
   * Returns a finalist as it was fitted without each stretch, or nothing if no rows can be spared.
   */
  public List<OutputModel> refits(Finalist finalist) {
    return holdsOut ? refitted(finalist).stream().flatMap(Optional::stream).toList() : List.of();
  }

  private List<Optional<OutputModel>> refitted(Finalist finalist) {
    return refitted.computeIfAbsent(
        finalist,
        unused ->
            space
                .spread(stretches)
                .map(
                    stretch ->
                        holdsOut
                            ? finalist.refitted(stretch.rest())
                            : Optional.of(finalist.model()))
                .toList());
  }

  /** Returns for how many rows a missing input may show in a model's output. */
  private int reach(OutputModel model) {
    return model.inputs().stream()
        .mapToInt(
            chain ->
                chain
                    .last(Taps.class)
                    .map(taps -> taps.g().length)
                    .orElse(space.sample().longest()))
        .max()
        .orElseThrow();
  }

  private double margin(Finalist leader, Finalist rival) {
    OutputModel held = leader.model();
    OutputModel offered = rival.model();
    boolean careless = rival.ignoresColour() && !leader.ignoresColour();
    if ((careless && closedLoop)
        || (space.independent().slow(offered) && !space.independent().slow(held))) {
      return WIDE_MARGIN;
    }
    // A pole that outlasts the record is an integrator with a parameter to spare.
    boolean leaks =
        IntStream.range(0, held.inputs().size())
            .anyMatch(
                input ->
                    held.input(input).integrates()
                        && Responses.outlasts(offered.input(input), space.sample()));
    if (leaks) {
      return WIDE_MARGIN;
    }

    return careless || (offered.structure().equals(held.structure()) && size(offered) > size(held))
        ? MARGIN
        : 0;
  }

  private static int size(OutputModel model) {
    return model.inputs().stream().mapToInt(chain -> chain.parameters().length).sum();
  }

  /** A run that follows a coarse sensor's steps is no better for it. */
  private List<double[]> counted(Finalist finalist, int delay) {
    return errors(finalist, delay).stream().map(space.refinement()::counted).toList();
  }

  private List<double[]> errors(Finalist finalist, int delay) {
    return runs.computeIfAbsent(new Run(finalist, delay), unused -> run(finalist, delay));
  }

  /** A stretch without which a finalist cannot be fitted is not scored. */
  private List<double[]> run(Finalist finalist, int delay) {
    List<Optional<OutputModel>> models = refitted(finalist);
    return IntStream.range(0, stretches.size())
        .mapToObj(
            index ->
                Vectors.shifted(
                    stretches.get(index).errors(models.get(index).orElse(finalist.model()), delay),
                    models.get(index).isPresent() ? 0 : Double.NaN))
        .toList();
  }
}
