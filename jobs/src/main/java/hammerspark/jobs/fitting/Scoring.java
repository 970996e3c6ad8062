package hammerspark.jobs.fitting;

import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.figures.Channels;
import hammerspark.estimators.figures.StepFigures;
import hammerspark.estimators.figures.StepTest;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Scores;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.RecordSummary;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.InformationBound;
import hammerspark.estimators.simulation.Bench;
import hammerspark.estimators.simulation.Run;
import hammerspark.jobs.study.Cell;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SweepFits;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * Scores the fits of one run against its truth. Every estimator, in any language, comes through
 * here.
 */
final class Scoring {
  private static final List<Column> OF_CHANNELS =
      List.of(
          Fits.FIT_G,
          Fits.FIT_G_ALIGNED,
          Fits.FIT_F,
          Fits.FIT_F_CENTRED,
          Fits.COVERAGE_G,
          SweepFits.G.bias(),
          SweepFits.G.rmse(),
          SweepFits.F.bias(),
          SweepFits.F.rmse());

  private final Cell cell;
  private final Run run;
  private final List<TrueChannel> channels = new ArrayList<>();
  private final Optional<Ensemble> bound;
  private final TableRow bounds = new TableRow();

  Scoring(Cell cell, Run run) {
    this.cell = cell;
    this.run = run;
    for (int input : TrueChannel.comparable(run.truth()) ? run.truth().active() : new int[0]) {
      channels.add(new TrueChannel(run, input, cell));
    }
    bound = cell.figures() && run.regular() ? bound() : Optional.empty();
    bound.ifPresent(
        near -> {
          double[][] fresh = run.fresh().heldInputs();
          bounds
              .set(
                  SweepFits.SIMULATION.bound(),
                  Vectors.norm(near.deviations(model -> model.simulate(fresh)))
                      / Vectors.norm(Vectors.centred(run.fresh().y())))
              .set(SweepFits.G.bound(), mean(channel -> Vectors.norm(near.deviations(channel::g))))
              .set(
                  SweepFits.F.bound(),
                  mean(
                      channel ->
                          Vectors.norm(near.deviations(channel::f))
                              / Vectors.norm(channel.trueF())));
        });
  }

  private Optional<Ensemble> bound() {
    try {
      return Optional.of(InformationBound.of(run.truth(), run.experiment().heldInputs()));
    } catch (UnidentifiableException noBound) {
      return Optional.empty();
    }
  }

  private double mean(ToDoubleFunction<TrueChannel> score) {
    return channels.stream().mapToDouble(score).average().orElse(Double.NaN);
  }

  /** Returns a fit with its gains and lags, if the study asks for them. */
  Fit withFigures(Fit fit) {
    if (!cell.figures()) {
      return fit;
    }
    Records records = Records.of(run.experiment());
    return fit.withReview(
        fit.review().withChannels(Channels.of(fit, RecordSummary.of(records), Sample.of(records))));
  }

  /** Adds the scores of a fit to its row. */
  void score(Fit fit, TableRow row) {
    OutputModel model = fit.blocks();
    row.set(Fits.SAMPLES, cell.bench().samples());
    if (!row.has(Fits.FIT_Y)) {
      Experiment own = run.experiment();
      SimulationError fitted =
          error(own, FreeRun.of(model, own, model.start() == Start.REST ? 0 : own.rows()));
      row.set(Fits.FIT_Y, fitted.fit()).set(Fits.RMSE_Y, fitted.rmse());
    }
    Experiment fresh = known() ? fresh(run, model.start()) : run.fresh();
    double[] truth = fresh.y();
    double[] simulated = FreeRun.of(model, fresh, 0);
    double level = Vectors.mean(truth);
    row.set(Fits.FIT_SIMULATION, error(fresh, simulated).fit());
    setErrors(row, SweepFits.SIMULATION, truth, level, simulated, level, 1);
    boolean comparable = TrueChannel.comparable(model) && !channels.isEmpty();
    if (comparable) {
      // Several inputs give their mean.
      double[] means = new double[OF_CHANNELS.size()];
      for (TrueChannel channel : channels) {
        TableRow scores = channel.scores(fit, row, cell.blind());
        for (int i = 0; i < means.length; i++) {
          means[i] += 1.0 / channels.size() * scores.number(OF_CHANNELS.get(i));
        }
      }
      for (int i = 0; i < means.length; i++) {
        row.set(OF_CHANNELS.get(i), means[i]);
      }
      if (cell.bench().fixesPlant()) {
        setErrorCurves(model, row);
      }
    }
    if (cell.figures()) {
      fit.ensemble()
          .ifPresent(
              near -> {
                double[][] inputs = fresh.heldInputs();
                row.set(
                    SweepFits.SIMULATION.coverage(),
                    Scores.coverage(
                        truth, simulated, near.deviations(other -> other.simulate(inputs))));
                row.set(
                    SweepFits.F.coverage(),
                    comparable
                        ? mean(
                            channel ->
                                Scores.coverage(
                                    channel.trueF(), channel.f(model), near.deviations(channel::f)))
                        : Double.NaN);
              });
      if (known()) {
        setTrueFigures(fit.review().channels(), row.fillFrom(bounds));
      }
    }
  }

  /** Tells whether the plant's blocks are known, which those of a function are not. */
  private boolean known() {
    return !(cell.bench() instanceof Bench.OfFunction);
  }

  /**
   * Keeps the errors of g and f point by point, with the inputs taking turns, so that runs can be
   * averaged.
   */
  private void setErrorCurves(OutputModel model, TableRow row) {
    setErrorCurve(row, SweepFits.G, channel -> channel.errorOfG(model));
    setErrorCurve(row, SweepFits.F, channel -> channel.errorOfF(model));
  }

  private void setErrorCurve(
      TableRow row, SweepFits.CurveColumns quantity, Function<TrueChannel, double[]> error) {
    List<double[]> errors = channels.stream().map(error).toList();
    int count = errors.size();
    double[] all =
        new double[count * errors.stream().mapToInt(own -> own.length).max().orElseThrow()];
    Arrays.setAll(
        all,
        i ->
            i / count < errors.get(i % count).length
                ? errors.get(i % count)[i / count] / Math.sqrt(count)
                : 0);
    if (Vectors.finite(all)) {
      row.set(quantity.errors().orElseThrow(), all).set(quantity.rmse(), Vectors.norm(all));
    }
  }

  /** Returns the fresh record as the plant gives it if it starts as a model does. */
  static Experiment fresh(Run run, Start start) {
    OutputModel truth = run.truth();
    return start == truth.start()
        ? run.fresh()
        : run.fresh()
            .withOutput(
                new OutputModel(
                        truth.inputs(), truth.output(), truth.offset(), start, truth.noise())
                    .simulate(run.fresh().heldInputs()));
  }

  private static SimulationError error(Experiment experiment, double[] simulated) {
    return SimulationError.of(experiment, simulated, 1, experiment.rows(), any -> true);
  }

  /**
   * Sets the errors e of factor × (estimate - its level) against t = truth - its level, as shares:
   * the bias is sum(e sign t) / sum |t|, and the size is |e| / |t|.
   */
  static void setErrors(
      TableRow row,
      SweepFits.CurveColumns quantity,
      double[] truth,
      double trueLevel,
      double[] estimate,
      double level,
      double factor) {
    double outwards = factor * Loops.BEST.outwards(truth, trueLevel, estimate, level);
    double errors = Loops.BEST.distance(truth, trueLevel - factor * level, factor, estimate);
    row.set(quantity.bias(), outwards / Loops.BEST.outwards(truth, trueLevel, truth, trueLevel) - 1)
        .set(quantity.rmse(), Math.sqrt(errors / Vectors.squaresAbout(truth, trueLevel)));
  }

  /** The truth takes the very step that the fit's figures come from. */
  private void setTrueFigures(List<Channel> fitted, TableRow row) {
    int count = SweepFits.FIGURES.size();
    double[][] truths = Matrices.zeros(count, fitted.size());
    double[][] least = Matrices.zeros(count, fitted.size());
    for (int input = 0; input < fitted.size(); input++) {
      StepFigures figures = new StepFigures(run.truth(), StepTest.of(fitted, input));
      double[] values = figures.values();
      double[] deviations = bound.map(figures::bounds).orElse(Vectors.filled(count, Double.NaN));
      for (int figure = 0; figure < count; figure++) {
        double unit =
            figure != StepFigures.GAIN
                ? cell.sampleTime()
                : run.truth().integrates(input) ? 1 / cell.sampleTime() : 1;
        truths[figure][input] = unit * values[figure];
        least[figure][input] = unit * deviations[figure];
      }
    }
    for (int figure = 0; figure < count; figure++) {
      row.set(SweepFits.FIGURES.get(figure).truth(), truths[figure])
          .set(SweepFits.FIGURES.get(figure).bound(), least[figure]);
    }
  }
}
