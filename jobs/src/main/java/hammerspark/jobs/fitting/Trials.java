package hammerspark.jobs.fitting;

import hammerspark.estimators.methods.Estimator;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Normalisation;
import hammerspark.estimators.model.Scores;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.simulation.Trial;
import hammerspark.jobs.study.Cell;
import hammerspark.jobs.study.Study;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.Signals;
import hammerspark.jobs.tables.TableRow;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/** Makes the experiments of a study from their numbers, and fits and scores them. */
public final class Trials {
  private final Study study;
  private final List<Estimator> estimators;

  public Trials(Study study, List<Estimator> estimators) {
    this.study = study;
    this.estimators = estimators;
  }

  private Trial draw(long index) {
    Cell cell = study.cellOf(index);
    return cell.scenario().draw(cell.streams(study.seed(), study.runOf(index)));
  }

  private TableRow identity(long index) {
    Cell cell = study.cellOf(index);
    return new TableRow()
        .set(Fits.EXPERIMENT, cell.experiment(study.runOf(index)))
        .set(Fits.RUN, study.runOf(index))
        .fillFrom(cell.keys());
  }

  /** Returns the rows of the fits table for one experiment. */
  public List<TableRow> fit(long index) {
    Cell cell = study.cellOf(index);
    Trial trial;
    try {
      trial = draw(index);
    } catch (IllegalArgumentException overflow) {
      return FittingStage.failures(
          identity(index), estimators, "the simulation failed: " + overflow.getMessage());
    }
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double u : trial.inputs()) {
      low = Math.min(low, u);
      high = Math.max(high, u);
    }
    Structure given = cell.structure();
    Structure structure =
        given.basis().local() && low < high
            ? given.withBasis(given.basis().over(low, high))
            : given;
    return FittingStage.rows(
        identity(index).set(Fits.U_MIN, low).set(Fits.U_MAX, high),
        estimators,
        () -> {
          Problem problem =
              Problem.of(trial.experiment(), structure)
                  .withOrder(cell.scenario().order())
                  .withSeed(cell.streams(study.seed(), study.runOf(index)).seedFor("estimator"));
          var unused = problem.moments();
          return estimator -> estimator.fit(problem).normalised(Normalisation.FIRST);
        },
        (fit, row) -> score(trial, fit.model(), row.set(Fits.SAMPLES, cell.scenario().samples())));
  }

  private static void score(Trial trial, HammersteinModel model, TableRow row) {
    double[] g = Arrays.copyOf(model.g(), trial.g().length);
    double[] f = model.f(trial.inputs());
    Experiment experiment = trial.experiment();
    SimulationError error =
        SimulationError.of(
            experiment, run(model, experiment, f), 1, experiment.rows(), any -> true);
    row.set(Fits.FIT_G, Scores.fit(trial.g(), g))
        .set(Fits.FIT_G_ALIGNED, Scores.alignedFit(trial.g(), g))
        .set(Fits.FIT_F, Scores.fit(trial.f(), f))
        .set(Fits.FIT_F_CENTRED, Scores.centredFit(trial.f(), f))
        .set(Fits.FIT_Y, error.fit())
        .set(Fits.RMSE_Y, error.rmse());
    if (row.has(Fits.G_SD)) {
      row.set(
          Fits.COVERAGE_G,
          Scores.coverage(trial.g(), g, Arrays.copyOf(row.numbers(Fits.G_SD), g.length)));
    }
  }

  /** From rest and with no offset, the run needs only the f that is at hand. */
  private static double[] run(HammersteinModel model, Experiment experiment, double[] f) {
    Structure structure = model.structure();
    boolean plain =
        structure.initial() == Initial.ZERO && structure.delay() > 0 && model.offset() == 0;
    return plain
        ? model.linearBlock().filter(Arrays.copyOf(f, experiment.rows()), structure.delay())
        : model.simulate(experiment.u());
  }

  /** Returns the rows of the samples table for one experiment. */
  public Iterator<TableRow> samples(long index) {
    Experiment experiment = draw(index).experiment();
    String name = study.cellOf(index).experiment(study.runOf(index));
    return IntStream.range(0, experiment.rows())
        .mapToObj(
            t ->
                new TableRow()
                    .set(Fits.EXPERIMENT, name)
                    .set(Signals.T, t)
                    .set(Signals.U, experiment.u(t))
                    .set(Signals.Y, experiment.y(t)))
        .iterator();
  }

  /** Returns the row of the truth table for one experiment. */
  public TableRow truth(long index) {
    Trial trial = draw(index);
    return identity(index)
        .set(Fits.G, trial.g())
        .set(Fits.C, trial.c().length == 0 ? null : trial.c())
        .set(Fits.B, trial.linearBlock().numerator())
        .set(Fits.A, trial.linearBlock().denominator())
        .set(Signals.TRUE_NOISE, trial.noiseVariance());
  }
}
