package hammerspark.estimators.selection;

import hammerspark.estimators.methods.Estimator;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.moments.Records;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Judges an estimator by free runs over blocks of rows whose output it was not shown.
 *
 * <p>Marginal likelihood is no judge here: it takes the noise for white, and overfits if it is not.
 */
final class CrossValidation {
  private static final int FOLDS = 4;

  /** Only this many leading rows of an experiment take part, which bounds the work. */
  private static final int MOST_ROWS = 200_000;

  /** A candidate must lower the squared error by this share to displace a simpler one. */
  private static final double TIE = 0.005;

  /** Errors below this share of the output's spread are all as good as zero. */
  private static final double EXACT = 1e-9;

  private final Records records;

  private final List<Problem> folds = new ArrayList<>();

  CrossValidation(Problem problem) {
    records = leadingRows(problem.records());

    for (int fold = 0; fold < FOLDS; fold++) {
      int held = fold;
      folds.add(
          problem.withRecords(
              records.map(
                  experiment ->
                      experiment.withoutOutput(
                          edge(experiment, held), edge(experiment, held + 1)))));
    }
  }

  static Records leadingRows(Records records) {
    return records.map(experiment -> experiment.slice(0, Math.min(experiment.rows(), MOST_ROWS)));
  }

  private static int edge(Experiment experiment, int fold) {
    return (int) ((long) experiment.rows() * fold / FOLDS);
  }

  /** Returns the held-out squared error over the output's spread; infinite if most fits fail. */
  double error(Estimator estimator) {
    SimulationError total = SimulationError.NONE;
    int failures = 0;
    boolean pooled = records.single().isEmpty();
    for (int fold = 0; fold < FOLDS; fold++) {
      int held = fold;

      Problem problem = folds.get(fold);
      try {
        HammersteinModel model = estimator.fit(problem).model();
        total =
            total.plus(
                records.reduce(
                    experiment -> heldOut(model, experiment, held, pooled), SimulationError::plus));
      } catch (UnidentifiableException | ArithmeticException failed) {
        // The other blocks may lack all excitation. Such a block counts as predicted by its mean.
        failures++;
        Initial initial = problem.structure().initial();
        total =
            total.plus(
                records.reduce(
                    experiment -> byMean(experiment, held, initial), SimulationError::plus));
      }
    }
    double error = total.squares() / total.spread() + EXACT;
    return 2 * failures > FOLDS || Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
  }

  /** Returns the first candidate whose error ties with the lowest, so list the simplest first. */
  static <T> T simplest(List<T> candidates, ToDoubleFunction<T> error) {
    if (candidates.size() == 1) {
      return candidates.get(0);
    }
    double[] errors = candidates.stream().mapToDouble(error).toArray();
    double lowest = Arrays.stream(errors).min().orElseThrow();
    return candidates.get(
        IntStream.range(0, errors.length)
            .filter(i -> errors[i] <= lowest * (1 + TIE))
            .findFirst()
            .orElseThrow());
  }

  /** Returns {@link #simplest} of a ladder's rungs, up to where so many in a row are no better. */
  static <T> T climb(List<T> ladder, int patience, ToDoubleFunction<T> error) {
    for (int tried = 1; ; tried++) {
      T best = simplest(ladder.subList(0, tried), error);
      if (tried == ladder.size() || tried - ladder.indexOf(best) > patience) {
        return best;
      }
    }
  }

  /** The first tenth of a record sets the state, so that all candidates are scored alike. */
  private static int warmUp(Experiment experiment, Initial initial) {
    return initial == Initial.ZERO ? 0 : experiment.rows() / 10;
  }

  private static SimulationError byMean(Experiment experiment, int fold, Initial initial) {
    int from = Math.max(edge(experiment, fold), warmUp(experiment, initial));
    SimulationError error =
        SimulationError.of(
            experiment,
            new double[experiment.rows()],
            from,
            edge(experiment, fold + 1),
            row -> true);
    return new SimulationError(error.rows(), error.spread(), error.spread());
  }

  private static SimulationError heldOut(
      HammersteinModel model, Experiment experiment, int fold, boolean ownOffset) {
    Structure structure = model.structure();
    int warmUp = warmUp(experiment, structure.initial());
    int from = Math.max(edge(experiment, fold), warmUp);
    int to = edge(experiment, fold + 1);
    if (ownOffset) {
      HammersteinModel own =
          model.withOffsetFor(experiment.withoutOutput(edge(experiment, fold), to));
      return SimulationError.of(
          experiment, own.simulate(experiment, warmUp), from, to, row -> true);
    }
    int start =
        model.linearBlock().order() > 0
            ? 0
            : Math.max(0, from - structure.delay() - structure.lags());
    Experiment part = experiment.slice(start, to);
    return SimulationError.of(
        part, model.simulate(part, start == 0 ? warmUp : 0), from - start, to - start, row -> true);
  }
}
