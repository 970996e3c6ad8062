package hammerspark.estimators.evidence;

import static java.util.Objects.requireNonNull;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Problem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** KOP for any number of inputs. It tunes them in turn, each on what the others leave. */
public final class KopFit {
  /** The rounds end once the objective moves by less than this for each input. */
  private static final double SETTLED = 1e-3;

  private static final int ROUNDS = 60;

  /** In so many rounds an input also starts afresh, since the first saw the others as noise. */
  private static final int FRESH_ROUNDS = 2;

  /**
   * An input is idle unless it lowers the objective by this much, and by 2 for each term. Its
   * hyperparameters gain that much by chance less than once in a thousand records.
   */
  private static final double IDLE = 10;

  private final Problem problem;
  private final Tuner tuner;
  private final SummedPrior prior;
  private final SortedMap<Integer, Tuner.Tuned> tuned = new TreeMap<>();
  private int evaluations;

  private KopFit(Problem problem, Tuner tuner) {
    this.problem = problem;
    this.tuner = tuner;
    prior = new SummedPrior(problem);
  }

  /**
   * Returns the posterior mean under the likeliest prior.
   *
   * @param inflation a factor on the standard deviations, for noise that is not Gaussian
   */
  public static Fit of(Problem problem, Tuner tuner, double inflation) {
    if (problem.structures().size() > 1) {
      return new KopFit(problem, tuner).run(inflation);
    }
    Tuner.Tuned only = tuner.tune(problem.form(), problem.structure().basis(), null);
    Fit fit = only.optimum().toFit(problem, only.evaluations(), inflation);
    return only.smoothing() > 0 ? fit.with(Statistic.SMOOTHING, only.smoothing()) : fit;
  }

  private Fit run(double inflation) {
    int inputs = problem.structures().size();
    double objective = Double.POSITIVE_INFINITY;
    for (int round = 0; ; round++) {
      double before = objective;
      for (int input = 0; input < inputs; input++) {
        objective = tune(input, round < FRESH_ROUNDS);
      }
      boolean settled = Math.abs(before - objective) < SETTLED * inputs;
      if (settled || round == ROUNDS) {
        Fit fit = describe(inflation).with(Statistic.OBJECTIVE, objective);
        return settled ? fit : fit.withFinding(Optimum.NOT_CONVERGED);
      }
    }
  }

  /** Tunes one input, and returns the whole objective without the penalties on f. */
  private double tune(int input, boolean fresh) {
    SummedPrior.Remainder left = prior.without(input);
    Basis basis = problem.structures().get(input).basis();
    Tuner.Tuned earlier = tuned.remove(input);
    List<Tuner.Tuned> found = new ArrayList<>();
    if (earlier != null) {
      found.add(tuner.tune(left.form(), basis, earlier));
    }
    if (earlier == null || fresh) {
      try {
        found.add(tuner.tune(left.form(), basis, null));
      } catch (UnidentifiableException nothingToExplain) {
        // An input that never moves, or only as the others do, stays idle.
      }
    }
    evaluations += found.stream().mapToInt(Tuner.Tuned::evaluations).sum();
    double count = (double) problem.moments().count();
    double idle = count * (1 + Math.log(left.form().moments().energy() / count));
    Optional<Tuner.Tuned> best =
        found.stream()
            .filter(one -> one.optimum().point().value() < idle - IDLE - 2 * basis.terms())
            .min(Comparator.comparingDouble(one -> one.optimum().point().value()));
    best.ifPresent(
        one -> {
          tuned.put(input, one);
          prior.set(input, one.optimum().point());
        });
    return left.logDeterminant()
        + best.map(one -> one.optimum().point().value() - one.optimum().point().penalty())
            .orElse(idle);
  }

  private Fit describe(double inflation) {
    if (tuned.isEmpty()) {
      throw new UnidentifiableException(
          Code.NO_RELATION, "no relation between u and y: no input explains any of it");
    }
    List<double[]> taps = prior.taps();
    List<double[]> c = new ArrayList<>();
    problem.structures().forEach(structure -> c.add(new double[structure.basis().terms()]));
    tuned.forEach((input, one) -> c.set(input, one.optimum().point().c()));
    Fit fit = problem.fitOfInputs(taps, c);
    OutputModel model = fit.blocks();
    // Each input's errors allow for the other inputs' taps, but are taken as independent of them.
    List<Ensemble.Step> steps = new ArrayList<>();
    tuned.forEach(
        (input, one) -> {
          Structure structure = problem.structures().get(input);
          Fit.of(OutputModel.of(List.of(model.input(input)), 0, model.start()), fit.extent())
              .with(one.optimum().uncertainty(structure, inflation))
              .ensemble()
              .orElseThrow()
              .groups()
              .get(0)
              .steps()
              .forEach(
                  step ->
                      steps.add(
                          new Ensemble.Step(
                              model.withInput(input, step.model().input(0)), step.size())));
        });
    return fit.withEnsemble(Ensemble.of(model, steps))
        .with(
            Statistic.NOISE_VARIANCE,
            requireNonNull(tuned.get(tuned.lastKey())).optimum().point().noise()
                * problem.structure().stride())
        .with(
            Statistic.EFFECTIVE_PARAMETERS,
            tuned.values().stream().mapToDouble(one -> one.optimum().point().effectiveTaps()).sum())
        .with(Statistic.EVALUATIONS, evaluations);
  }
}
