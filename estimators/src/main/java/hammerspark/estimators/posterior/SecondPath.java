package hammerspark.estimators.posterior;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Innovations;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Criterion;
import hammerspark.estimators.search.Poles;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.strategy.Refined;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * A second way from an input to y, which is far slower than the model's or comes far later, as
 * through a wall that soaks up heat or through a recycle. A noise model takes its effect for drift,
 * and the blocks bend to hide the rest. So it shows only in a fit that is given the path.
 */
public final class SecondPath {
  /** Slow paths are tried at these multiples of the model's mean lag. */
  private static final List<Double> SLOWER = List.of(4.0, 16.0);

  /** A slow path has a slope and a bend, and an echo has a size and a delay. */
  private static final int UNKNOWNS = 2;

  private final Space space;
  private final Solution own;
  private final Sample sample;

  private SecondPath(Refined chosen) {
    space = chosen.space();
    own = chosen.solution();
    sample = space.sample();
  }

  /**
   * Returns the error to expect of such paths, as a share of the response's deviation. It is the
   * root mean square of their effects, each weighed by its probability.
   */
  public static double error(Refined chosen, boolean closedLoop) {
    if (!chosen.whitened()) {
      return 0;
    }
    double[] response = response(chosen.model(), chosen.space().sample());
    double size = Vectors.deviation(response);
    // Small errors hide nothing that matters, and misfit that is found counts already.
    return Vectors.deviation(Vectors.present(chosen.residual())) > Disagreement.SLIGHT * size
            && !chosen.misfits(closedLoop)
        ? new SecondPath(chosen).expectedEffect(response) / size
        : 0;
  }

  /**
   * The scores count in full, unlike those of rivals. Fitted to true drift, a path is as large as
   * that drift, and half of its price would leave some doubt on every such record.
   */
  private double expectedEffect(double[] response) {
    Criterion criterion = space.around(own);
    ToDoubleFunction<Disturbance.Fitted> score =
        path -> criterion.misfit(path.both().meanSquare()) + criterion.priceOfPart(UNKNOWNS);
    List<Disturbance.Fitted> paths = fitted();
    double without = criterion.misfit(own.meanSquare());
    double best = paths.stream().mapToDouble(score).reduce(without, Math::min);
    double squares = 0, total = Math.exp((best - without) / 2);
    for (Disturbance.Fitted path : paths) {
      double odds = Math.exp((best - score.applyAsDouble(path)) / 2);
      double[] effect = Vectors.plus(response(path.both().model(), path.disturbed()), -1, response);
      squares += odds * Math.pow(Vectors.deviation(effect), 2);
      total += odds;
    }
    return Math.sqrt(squares / total);
  }

  private static double[] response(OutputModel model, Sample sample) {
    return sample.joined(one -> Vectors.centred(model.simulate(one.heldInputs())));
  }

  private List<Disturbance.Fitted> fitted() {
    return Arrays.stream(own.blocks().active())
        .boxed()
        .flatMap(
            input ->
                Stream.concat(
                    SLOWER.stream().map(factor -> slow(input, factor)), Stream.of(echo(input))))
        .flatMap(signals -> Disturbance.Fitted.of(own, space, signals).stream())
        .toList();
  }

  /** The input, scaled to [-1, 1], and its square pass one lag. */
  private Function<Experiment, List<double[]>> slow(int input, double factor) {
    Chain chain = own.blocks().opened().input(input);
    Chain lag =
        Chain.of(new Delay(chain.delay()), Poles.lag(factor * chain.span(sample.longest())));
    double low = space.line(input).low(), high = space.line(input).high();
    return one -> {
      double[] u = Loops.BEST.positions(one.heldInputs()[input], low, high);
      return lag.simulateAll(List.of(u, Vectors.product(u, u)), Start.STEADY);
    };
  }

  /** The input's own part of y comes again, after the delay at which it explains most. */
  private Function<Experiment, List<double[]>> echo(int input) {
    Chain chain = own.blocks().opened().input(input);
    double[] part = space.through(chain, input);
    double[] residual = space.residual(own);
    int[] known = Vectors.presentPlaces(residual);
    double[] drive = Innovations.of(own.blocks().noise(), part, known);
    int most = sample.longest() / 2;
    double[] errors =
        Arrays.copyOf(
            Innovations.of(own.blocks().noise(), residual, known),
            part.length + most + Loops.SLACK);
    double[] matches =
        Loops.BEST.correlate(new double[][] {drive}, 0, errors, drive.length, most)[0];
    // The echo of the last moves falls beyond the record.
    double[] energy = Vectors.runningSums(Vectors.product(drive, drive));
    double[] explained = new double[most];
    Arrays.setAll(
        explained,
        delay ->
            matches[delay]
                * matches[delay]
                / (energy[energy.length - 1 - delay] + Double.MIN_NORMAL));
    Delay delay = new Delay(Vectors.peak(explained));
    double unit = 1 / Vectors.deviation(part);
    return one ->
        List.of(
            Vectors.scaled(
                unit,
                delay.simulate(
                    chain.simulate(one.heldInputs()[input], Start.STEADY), Start.STEADY)));
  }
}
