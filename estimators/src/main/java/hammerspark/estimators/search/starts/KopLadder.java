package hammerspark.estimators.search.starts;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Taps;
import hammerspark.estimators.methods.KernelEstimator;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Scores;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.Uncertainty;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Autoregression;
import hammerspark.estimators.search.Bases;
import hammerspark.estimators.search.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Asks KOP for first models of some inputs, over ever longer spans of their past.
 *
 * @param left the records of those inputs, with what the others leave of the output
 */
public record KopLadder(Space space, int[] inputs, Sample left) {
  /** The taps of each model. More cost their cube, and the refinement restores the detail. */
  private static final int TAPS = 48;

  /** Each rung spans this many times the rows of the one before. */
  private static final int GROWTH = 4;

  /** A response begins at the first tap that is this many deviations from zero. */
  private static final double ONSET = 3.5;

  /** The search finds further dynamics by itself if they are under this share of y's deviation. */
  private static final double MINOR = 0.1;

  /** From this correlation on, most of a residual is slow, and a longer span may explain it. */
  private static final double MOSTLY_SLOW = 0.5;

  /** With fewer rows for each tap, the taps can follow slow errors, and so make them look white. */
  private static final int ROWS_FOR_EACH_TAP = 12;

  /** Prepares to add some inputs to a model that lacks them. */
  public static KopLadder of(Space space, OutputModel others, int... inputs) {
    return new KopLadder(
        space,
        inputs,
        space
            .sample()
            .map(
                experiment ->
                    experiment.withOutput(leftBy(others, experiment)).withInputs(inputs)));
  }

  private static double[] leftBy(OutputModel others, Experiment experiment) {
    return others.active().length == 0
        ? Vectors.shifted(experiment.y(), -others.offset())
        : new Sample(List.of(experiment), false).residual(others, experiment);
  }

  /**
   * Returns the models of the rungs up to one that suffices, with their first tap at a delay. Given
   * structures are the only rung.
   */
  public List<KopStart> from(int delay) {
    if (!space.given().isEmpty()) {
      return rung(Arrays.stream(inputs).mapToObj(space.given()::get).toList());
    }
    int taps = Math.max(2, Math.min(TAPS, left.longest() / (2 + inputs.length)));
    List<KopStart> starts = new ArrayList<>();
    int stride = 1;
    do {
      starts.addAll(rung(structures(taps, stride, delay)));
      stride *= GROWTH;
    } while (taps * stride <= Math.min(left.longest(), Structure.MAX_LAGS)
        && starts.stream().noneMatch(KopStart::suffices));
    return starts;
  }

  private List<Structure> structures(int taps, int stride, int delay) {
    return Arrays.stream(inputs)
        .mapToObj(
            input ->
                new Structure(
                    basis(input),
                    taps * stride,
                    Math.max(delay, space.shortestDelay(input)),
                    stride,
                    space.constraints().initial(),
                    space.constraints().offset()))
        .toList();
  }

  /**
   * A long dead time wastes taps. Returns the models from shortly before its end, or none if it is
   * short.
   */
  public List<KopStart> beyond(int delay) {
    return space.delayIsFree() && delay > TAPS / 2 ? from(delay - delay / GROWTH) : List.of();
  }

  private Basis basis(int input) {
    return space
        .fixedBasis(input)
        .filter(fixed -> fixed.terms() <= 2 * Bases.FIRST_TERMS)
        .orElseGet(
            () -> space.constraints().basis(Bases.FIRST_TERMS, space.summary().input(input)));
  }

  /**
   * The first input is taken to have stood before the record, so that no row is lost to the lags.
   */
  private List<KopStart> rung(List<Structure> structures) {
    Structure common = structures.get(0);
    int lead =
        common.initial() == Initial.ZERO
            ? 0
            : common.lags() + structures.stream().mapToInt(Structure::delay).max().orElseThrow();
    Problem problem =
        Problem.ofInputs(left.map(experiment -> experiment.settledFor(lead)).records(), structures);
    // A coarse rung has few rows only because each is a mean of many.
    Function<Problem, Fit> kop =
        common.stride() > 1 ? KernelEstimator.KOP::fitOnce : KernelEstimator.KOP::fit;
    List<KopStart> starts = new ArrayList<>();
    try {
      Fit plain = kop.apply(problem);
      double[] residual = residual(plain);
      starts.add(start(plain, residual));
      double[] whitening = Autoregression.of(residual, common.stride(), 1);
      // Noise that is more coloured than chance allows may hide the response, so it is whitened
      // too.
      if (!starts.get(0).suffices()
          && -whitening[1] > Scores.BAND * Math.sqrt(common.stride() / (double) residual.length)) {
        Fit whitened = kop.apply(problem.whitened(whitening));
        starts.add(start(whitened, residual(whitened)));
      }
    } catch (UnidentifiableException | ArithmeticException tooLittle) {
      // Another rung may serve. If none does, the search says so.
    }
    return starts;
  }

  private double[] residual(Fit fit) {
    return left.joined(experiment -> left.residual(fit.blocks(), experiment));
  }

  private KopStart start(Fit fit, double[] residual) {
    Map<Integer, KopStart.Part> parts = new TreeMap<>();
    for (int place : fit.blocks().active()) {
      Chain chain = fit.blocks().input(place);
      Function<OutputModel, double[]> taps =
          model -> model.input(place).last(Taps.class).orElseThrow().g();
      double[] g = taps.apply(fit.blocks());
      double[] deviations =
          fit.uncertainty()
              .map(Uncertainty::tapDeviations)
              .orElseGet(() -> fit.ensemble().orElseThrow().deviations(taps));

      int onset =
          IntStream.range(0, space.delayIsFree() ? g.length : 0)
              .filter(k -> Math.abs(g[k]) > ONSET * deviations[k])
              .findFirst()
              .orElse(0);
      parts.put(
          inputs[place],
          new KopStart.Part(
              chain.curve().orElseThrow(),
              chain.delay() + onset,
              Arrays.copyOfRange(g, onset, g.length)));
    }
    double correlation = -Autoregression.of(residual, 1, 1)[1];
    return new KopStart(
        parts,
        fit.blocks().offset(),
        correlation,
        suffices(Vectors.present(residual), Math.abs(correlation)));
  }

  private boolean suffices(double[] residual, double correlation) {
    double unexplained =
        Vectors.deviation(residual)
            / Vectors.deviation(Vectors.present(left.joined(Experiment::y)));
    return residual.length >= ROWS_FOR_EACH_TAP * TAPS * inputs.length
        && 100 * (1 - unexplained) > SimulationError.WEAK
        && correlation < MOSTLY_SLOW
        && Math.sqrt(correlation) * unexplained < MINOR;
  }
}
