package hammerspark.estimators.figures;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Loop;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Fixes what the data cannot: where gain and level sit along a chain. The output stays the same.
 *
 * <ul>
 *   <li>A filter ahead of a curve has a gain of one, so that the curve is in the unit of u.
 *   <li>With an offset and an unknown start, each curve has a mean of zero over the record.
 *   <li>An output curve sees a signal with a deviation of one, and ends higher than it starts.
 * </ul>
 */
public final class StandardScale {
  /** The rows that stand for the record. Every model of an ensemble is run over them. */
  private static final int ROWS = 5000;

  /** An input that goes straight into its curve is stood for by so many of its quantiles. */
  private static final int QUANTILES = 256;

  /** A gain below this share of the response's norm is too near zero to be scaled to one. */
  private static final double NO_GAIN = 1e-3;

  private final Experiment reference;
  private final double[][] inputs;
  private final double[][] typical;
  private final boolean levelIsFree;

  private StandardScale(Sample sample, boolean levelIsFree) {
    Experiment first = sample.experiments().get(0);
    reference = first.slice(0, Math.min(first.rows(), ROWS));
    inputs = reference.heldInputs();
    double[] shares = Vectors.grid(0.5 / QUANTILES, 1 - 0.5 / QUANTILES, QUANTILES);
    typical =
        IntStream.range(0, inputs.length)
            .mapToObj(
                input ->
                    Vectors.quantiles(
                        Vectors.present(sample.joined(experiment -> experiment.input(input))),
                        shares))
            .toArray(double[][]::new);
    this.levelIsFree = levelIsFree;
  }

  /** Returns a fit on the standard scale. */
  public static Fit of(Fit fit, Sample sample) {
    OutputModel lead = fit.blocks();
    boolean levelIsFree = fit.extent().offset() && lead.start() == Start.STEADY;
    if (!levelIsFree && lead.blocks() == Blocks.HAMMERSTEIN) {
      return fit;
    }
    StandardScale scale = new StandardScale(sample, levelIsFree);
    double sign =
        lead.output()
            .curve()
            .map(
                curve ->
                    curve.steady(curve.basis().high()) < curve.steady(curve.basis().low())
                        ? -1.0
                        : 1.0)
            .orElse(1.0);
    return fit.map(model -> scale.apply(model, sign));
  }

  private OutputModel apply(OutputModel given, double sign) {
    OutputModel model = given;
    double moved = 0;
    for (int input : model.active()) {
      Chain chain = withUnitPrefilter(model.input(input));
      if (levelIsFree && !chain.integrates()) {
        Chain head = chain.part(0, chain.dynamicsFrom());
        double level =
            Vectors.mean(
                head.simulate(
                    head.blocks().size() == 1 ? typical[input] : inputs[input], Start.STEADY));
        chain = chain.with(chain.curve().orElseThrow().mapped(1, -level));
        moved += chain.dynamics().steady(level);
      }
      model = model.withInput(input, chain);
    }
    Optional<Loop> loop = model.loop();
    if (loop.isPresent()) {
      return model.withOutput(Chain.of(loop.get().withBias(loop.get().bias() + moved)));
    }
    Optional<Curve> output = model.output().curve();
    return output.isEmpty()
        ? model.withOffset(model.offset() + moved)
        : withStandardOutput(
            model.withOutput(Chain.of(seenThrough(output.get(), 1, -moved))), sign);
  }

  private Chain withUnitPrefilter(Chain chain) {
    return chain
        .prefilter()
        .map(
            filter -> {
              double norm = Vectors.norm(Chain.of(filter).impulse(ROWS));
              double gain = Math.abs(filter.steady(1)) > NO_GAIN * norm ? filter.steady(1) : norm;
              return chain
                  .replacing(chain.blocks().indexOf(filter), filter.times(1 / gain))
                  .with(seenThrough(chain.curve().orElseThrow(), 1 / gain, 0));
            })
        .orElse(chain);
  }

  private OutputModel withStandardOutput(OutputModel given, double sign) {
    double[] sum = FreeRun.sum(given, reference, given.integrates() ? reference.rows() : 0);
    double deviation = Vectors.deviation(sum);
    double factor = deviation > 0 ? sign / deviation : sign;
    OutputModel model = given;
    for (int input : model.active()) {
      Chain chain = model.input(input);
      model = model.withInput(input, chain.with(chain.curve().orElseThrow().mapped(factor, 0)));
    }
    Curve curve = model.output().curve().orElseThrow();
    double level = levelIsFree ? Vectors.mean(curve.at(sum)) : 0;
    return model
        .withOutput(Chain.of(seenThrough(curve, factor, 0).mapped(1, -level)))
        .withOffset(model.offset() + level);
  }

  /** Returns the curve that gives at factor x + shift what another gives at x. */
  private static Curve seenThrough(Curve curve, double factor, double shift) {
    Basis basis = curve.basis();
    double[] x = Vectors.grid(basis.low(), basis.high(), 4 * basis.terms());
    double[] seen = Vectors.shifted(Vectors.scaled(factor, x), shift);
    return factor > 0
        ? new Curve(basis.over(seen[0], seen[seen.length - 1]), curve.c())
        : Curve.through(basis.over(seen[seen.length - 1], seen[0]), seen, curve.at(x));
  }
}
