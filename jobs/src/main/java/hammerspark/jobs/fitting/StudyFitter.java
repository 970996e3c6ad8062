package hammerspark.jobs.fitting;

import hammerspark.estimators.Estimators;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.methods.Estimator;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Normalisation;
import hammerspark.estimators.model.Scores;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.simulation.Case;
import hammerspark.estimators.simulation.Trial;
import hammerspark.jobs.study.Cell;
import hammerspark.jobs.study.Study;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SignalTables;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Makes the experiments of a study from their numbers, and fits and scores them. */
public final class StudyFitter {
  private final Study study;
  private final List<Estimator> estimators;

  public StudyFitter(Study study, List<Estimator> estimators) {
    this.study = study;
    this.estimators = estimators;
  }

  private Case draw(long index) {
    Cell cell = study.cellOf(index);
    return cell.rig().draw(cell.scenario(), cell.streams(study.seed(), study.runOf(index)));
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
    int inputs = cell.rig().inputs();
    TableRow shared =
        identity(index)
            .set(Fits.OUTPUT, SignalTables.Y.name())
            .set(
                Fits.INPUTS,
                IntStream.range(0, inputs)
                    .mapToObj(input -> SignalTables.input(input, study.inputs()).name())
                    .toList());
    Case drawn;
    try {
      drawn = draw(index);
    } catch (IllegalArgumentException overflow) {
      return FittingStage.failures(
          shared,
          estimators,
          Code.NUMERICAL.saying("the simulation failed: " + overflow.getMessage()));
    }
    List<Structure> structures = new ArrayList<>();
    for (int input = 0; input < inputs; input++) {
      double[] range = reachedRange(drawn.experiment(), input);
      double low = range[0];
      double high = range[1];
      Structure given = cell.structure();
      structures.add(
          given.basis().local() && low < high
              ? given.withBasis(given.basis().over(low, high))
              : given);
      shared
          .set(Fits.U_MIN, inputs == 1 ? low : Double.NaN)
          .set(Fits.U_MAX, inputs == 1 ? high : Double.NaN);
    }
    return FittingStage.rows(
        shared,
        estimators,
        () -> {
          Problem problem =
              Problem.ofInputs(Records.of(drawn.experiment()), structures)
                  .withOrder(cell.scenario().order())
                  .withBlocks(cell.blocks())
                  .withSeed(cell.streams(study.seed(), study.runOf(index)).seedFor("estimator"));
          var unused = problem.moments();
          return estimator -> Estimators.fit(estimator, problem).normalised(Normalisation.FIRST);
        },
        (fit, row) -> score(cell, drawn, fit, row.set(Fits.SAMPLES, cell.scenario().samples())));
  }

  /** Returns the least and the greatest value of an input. Its last row reaches no output. */
  private static double[] reachedRange(Experiment experiment, int input) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int t = 0, end = experiment.rows() - 1; t < end; t++) {
      double u = experiment.u(input, t);
      if (u < low) {
        low = u;
      }
      if (u > high) {
        high = u;
      }
    }
    return new double[] {low, high};
  }

  private static void score(Cell cell, Case drawn, Fit fit, TableRow row) {
    OutputModel model = fit.blocks();
    Function<Experiment, SimulationError> error =
        experiment ->
            SimulationError.of(
                experiment, FreeRun.of(model, experiment, 0), 1, experiment.rows(), any -> true);
    SimulationError fitted = error.apply(drawn.experiment());
    row.set(Fits.FIT_Y, fitted.fit())
        .set(Fits.RMSE_Y, fitted.rmse())
        .set(Fits.FIT_SIMULATION, error.apply(drawn.fresh()).fit());
    // Only between Hammerstein models do g and f mean the same. Several inputs give their mean.
    if (cell.rig().blocks() != Blocks.HAMMERSTEIN
        || !model.structure().equals(Blocks.HAMMERSTEIN.label())) {
      return;
    }
    List<Column> columns =
        List.of(Fits.FIT_G, Fits.FIT_G_ALIGNED, Fits.FIT_F, Fits.FIT_F_CENTRED, Fits.COVERAGE_G);
    double[] means = new double[columns.size()];
    for (int input = 0; input < drawn.parts().size(); input++) {
      Vectors.addTo(
          means, 1.0 / drawn.parts().size(), scores(drawn.parts().get(input), fit, input, row));
    }
    IntStream.range(0, means.length).forEach(i -> row.set(columns.get(i), means[i]));
  }

  private static double[] scores(Trial truth, Fit fit, int input, TableRow row) {
    int lags = fit.extent().lags();
    Function<OutputModel, double[]> taps =
        model -> Arrays.copyOf(model.input(input).filter().impulse(lags), truth.g().length);
    double[] g = taps.apply(fit.blocks());
    double[] f =
        fit.blocks()
            .input(input)
            .last(Curve.class)
            .map(curve -> curve.at(truth.inputs()))
            .orElseGet(() -> new double[truth.f().length]);
    Optional<double[]> deviations =
        row.has(Fits.G_SD)
            ? Optional.of(Arrays.copyOf(row.numbers(Fits.G_SD), g.length))
            : fit.ensemble().map(near -> near.deviations(taps));
    return new double[] {
      Scores.fit(truth.g(), g),
      Scores.alignedFit(truth.g(), g),
      Scores.fit(truth.f(), f),
      Scores.centredFit(truth.f(), f),
      deviations.map(sizes -> Scores.coverage(truth.g(), g, sizes)).orElse(Double.NaN)
    };
  }

  /** Returns the rows of the samples table for one experiment. */
  public Iterator<TableRow> samples(long index) {
    Experiment experiment = draw(index).experiment();
    String name = study.cellOf(index).experiment(study.runOf(index));
    List<Column> inputs =
        IntStream.range(0, experiment.inputs())
            .mapToObj(input -> SignalTables.input(input, study.inputs()))
            .toList();
    return IntStream.range(0, experiment.rows())
        .mapToObj(
            t -> {
              TableRow row =
                  new TableRow()
                      .set(Fits.EXPERIMENT, name)
                      .set(SignalTables.T, t)
                      .set(SignalTables.Y, experiment.y(t));
              for (int input = 0; input < inputs.size(); input++) {
                row.set(inputs.get(input), experiment.u(input, t));
              }
              return row;
            })
        .iterator();
  }

  /** Returns the rows of the truth table for one experiment: one for each input. */
  public Iterator<TableRow> truth(long index) {
    Case drawn = draw(index);
    boolean straight = study.cellOf(index).rig().blocks() == Blocks.WIENER;
    return IntStream.range(0, drawn.parts().size())
        .mapToObj(
            input -> {
              Trial trial = drawn.parts().get(input);
              return identity(index)
                  .set(SignalTables.CHANNEL, input + 1)
                  .set(Fits.G, trial.g())
                  .set(
                      Fits.C,
                      straight ? new double[] {0, 1} : trial.c().length == 0 ? null : trial.c())
                  .set(Fits.B, trial.linearBlock().numerator())
                  .set(Fits.A, trial.linearBlock().denominator())
                  .set(SignalTables.TRUE_NOISE, drawn.noiseVariance());
            })
        .iterator();
  }
}
