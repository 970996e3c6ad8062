package hammerspark.jobs.fitting;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Scores;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.simulation.Run;
import hammerspark.jobs.study.Cell;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SweepFits;
import hammerspark.jobs.tables.TableRow;
import java.util.Arrays;
import java.util.Optional;

/**
 * One input of a true Hammerstein plant, to hold estimates against. The gain may sit in g or in f,
 * so both are compared at the scale where g has unit norm.
 */
final class TrueChannel {
  /** A response is followed until its last half holds this share of its norm. */
  private static final double DIED_OUT = 1e-3;

  /** A norm this close to one is one, and is not divided by. */
  private static final double ROUNDING = 1e-12;

  private final int input;
  private final int delay;
  private final double[] inputs;
  private final double[] f;
  private final double[] taps;
  private final double[] whole;
  private final double norm;

  /**
   * The inputs at which f is compared: the same for all runs of one plant, and otherwise the run's
   * own.
   */
  private final double[] points;

  /** The true f there. */
  private final double[] atPoints;

  /** Takes an input of a run. */
  TrueChannel(Run run, int input, Cell cell) {
    int lags = cell.told().get(input).lags();
    this.input = input;
    Chain chain = run.truth().input(input);
    delay = chain.delay();
    boolean drawn = input < run.parts().size();
    inputs = drawn ? run.parts().get(input).inputs() : run.experiment().input(input);
    f = drawn ? run.parts().get(input).f() : curve(run.truth(), inputs);
    points = cell.bench().fixesPlant() ? cell.points().get(input) : inputs;
    atPoints = cell.bench().fixesPlant() ? curve(run.truth(), points) : f;
    taps = drawn ? run.parts().get(input).g() : chain.filter().impulse(lags);
    int rows = 4 * (delay + Math.max(lags, chain.parameters().length));
    double[] response = chain.dynamics().impulse(rows);
    while (rows < Structure.MAX_LAGS
        && Vectors.norm(Arrays.copyOfRange(response, rows / 2, rows))
            > DIED_OUT * Vectors.norm(response)) {
      rows *= 2;
      response = chain.dynamics().impulse(rows);
    }
    norm = Vectors.norm(response);
    whole = Vectors.scaled(1 / norm, response);
  }

  /**
   * Tells whether a model is a plain Hammerstein one, in which g and f mean what they do in the
   * truth.
   */
  static boolean comparable(OutputModel model) {
    return model.structure().equals(Blocks.HAMMERSTEIN.label());
  }

  private double[] curve(OutputModel model, double[] at) {
    return model
        .input(input)
        .curve()
        .map(curve -> curve.at(at))
        .orElseGet(() -> new double[at.length]);
  }

  /**
   * Returns a model's whole response with its delay, as far as the truth's or its own taps reach.
   */
  private double[] response(OutputModel model) {
    Chain dynamics = model.input(input).dynamics();
    return dynamics.impulse(Math.max(whole.length, dynamics.delay() + dynamics.taps()));
  }

  /** Returns the norm of a response, with the sign that makes it agree with the truth. */
  private double scale(double[] response) {
    double size = Vectors.norm(response);
    return size == 0
        ? 1
        : Math.copySign(size, Vectors.dot(whole, Arrays.copyOf(response, whole.length)));
  }

  /** Returns a model's g at unit norm, over the rows of the true one. */
  double[] g(OutputModel model) {
    double[] response = response(model);
    return Vectors.scaled(1 / scale(response), Arrays.copyOf(response, whole.length));
  }

  /** Returns the f that goes with that g, less its mean. */
  double[] f(OutputModel model, double[] at) {
    return Vectors.scaled(scale(response(model)), Vectors.centred(curve(model, at)));
  }

  double[] f(OutputModel model) {
    return f(model, points);
  }

  double[] trueG() {
    return whole;
  }

  double[] trueF() {
    return Vectors.scaled(norm, Vectors.centred(atPoints));
  }

  /** Returns a model's whole response at unit norm, less the true one. */
  double[] errorOfG(OutputModel model) {
    double[] response = response(model);
    return Vectors.plus(
        Vectors.scaled(1 / scale(response), response), -1, Arrays.copyOf(whole, response.length));
  }

  /** Returns the error of the f that goes with it, over the norm of the true f. */
  double[] errorOfF(OutputModel model) {
    return Vectors.scaled(1 / Vectors.norm(trueF()), Vectors.plus(f(model), -1, trueF()));
  }

  /** Returns the taps of a model that stand where the true ones do. */
  private double[] taps(OutputModel model) {
    Chain chain = model.input(input);
    int early = delay - chain.delay();
    double[] own = chain.filter().impulse(taps.length + Math.max(0, early));
    return early >= 0
        ? Arrays.copyOfRange(own, early, own.length)
        : new Delay(-early).simulate(own, Start.REST);
  }

  private static double unit(double[] taps) {
    double size = Vectors.norm(taps);
    return size == 0 || Math.abs(size - 1) < ROUNDING ? 1 : size;
  }

  /**
   * Returns the paper's scores of a fit, and its errors over the whole response.
   *
   * @param row the fit's row, which may hold the deviations of its taps
   * @param byPeak whether the fit's largest tap is positive, and not its first
   */
  TableRow scores(Fit fit, TableRow row, boolean byPeak) {
    OutputModel model = fit.blocks();
    double[] own = taps(model);
    double[] curve = curve(model, inputs);
    double trueScale = Math.copySign(unit(taps), taps[byPeak ? Vectors.peak(taps) : 0]);
    double ownScale = unit(own);
    double[] trueTaps = Vectors.scaled(1 / trueScale, taps);
    double[] g = Vectors.scaled(1 / ownScale, own);
    double[] trueCurve = trueScale == 1 ? f : Vectors.scaled(trueScale, f);
    double[] ownCurve = ownScale == 1 ? curve : Vectors.scaled(ownScale, curve);
    Optional<double[]> deviations =
        row.numbers(Fits.G_SD).length == g.length && model.input(input).delay() == delay
            ? Optional.of(row.numbers(Fits.G_SD))
            : fit.ensemble().map(near -> near.deviations(this::taps));
    TableRow scores =
        new TableRow()
            .set(Fits.FIT_G, Scores.fit(trueTaps, g))
            .set(Fits.FIT_G_ALIGNED, Scores.alignedFit(trueTaps, g))
            // With an offset, the level of f is arbitrary.
            .set(Fits.FIT_F, fit.extent().offset() ? Double.NaN : Scores.fit(trueCurve, ownCurve))
            .set(Fits.FIT_F_CENTRED, Scores.centredFit(trueCurve, ownCurve))
            .set(
                Fits.COVERAGE_G,
                deviations
                    .map(sizes -> Scores.coverage(trueTaps, g, Vectors.scaled(1 / ownScale, sizes)))
                    .orElse(Double.NaN));
    double[] response = response(model);
    double scale = scale(response);
    Scoring.setErrors(
        scores, SweepFits.G, Arrays.copyOf(whole, response.length), 0, response, 0, 1 / scale);
    Scoring.setErrors(
        scores, SweepFits.F, f, Vectors.mean(f), curve, Vectors.mean(curve), scale / norm);
    return scores;
  }
}
