package hammerspark.estimators.pipeline;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Responses;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.moves.Moves;
import hammerspark.estimators.validation.Finalist;
import java.util.Optional;

/**
 * A finalist whose filters have poles, with the search that found it.
 *
 * @param noise what a warm-up and the prediction intervals take its errors for. They may be
 *     coloured though the fit took them for white.
 */
record Refined(Searcher searcher, Solution solution, Noise noise) implements Finalist {
  /**
   * A random walk reaches this many times its expected variance in under one record of a thousand.
   * What is within this factor of y's own variance is much of y.
   */
  private static final double STRAYING = 3;

  Refined(Searcher searcher, Solution solution) {
    this(searcher, solution, solution.model().noise());
  }

  /**
   * Returns this finalist with noise of one pole and one zero, fitted to the errors that it leaves.
   */
  Refined withColouredErrors() {
    return space()
        .refinement()
        .refine(
            solution.continuing(solution.model().withNoise(Moves.SLOW_NOISE)).movingOnly(),
            Refinement.Depth.ROUGH)
        .map(found -> new Refined(searcher, solution, found.model().noise()))
        .orElse(this);
  }

  @Override
  public String name() {
    OutputModel model = solution.blocks();
    return model.structure()
        + (straight() && model.blocks() == Blocks.HAMMERSTEIN ? ", straight" : "")
        + (space().independent().wariness() > 1 ? ", faster" : "")
        + (whitened() ? ", with a noise model" : "");
  }

  /** Tells whether all curves of the inputs are straight lines. */
  boolean straight() {
    return solution.blocks().inputs().stream()
        .allMatch(chain -> chain.curve().map(Curve::straight).orElse(true));
  }

  /** Tells whether a pole outlasts the record, even at the higher prices of a wary search. */
  boolean leaksThoughWary() {
    return space().independent().wariness() > 1
        && solution.blocks().inputs().stream()
            .anyMatch(chain -> Responses.outlasts(chain, space().sample()));
  }

  /** Returns the variance that a free run leaves of y. */
  double left() {
    return Math.pow(Vectors.deviation(Vectors.present(space().residual(model()))), 2);
  }

  /** Tells whether a free run leaves much of y, and more than noise of this model can come to. */
  boolean strays() {
    double left = left();
    return left > STRAYING * Vectors.mean(noise.growth(space().sample().longest()))
        && STRAYING * left > space().independent().variance();
  }

  /**
   * Tells whether the predictions are closer than the sensor resolves, which is to the variance
   * step^2 / 12.
   */
  boolean fitsRounding() {
    return 12 * solution.meanSquare() < Math.pow(space().sample().sensorStep(), 2);
  }

  Space space() {
    return searcher.space();
  }

  @Override
  public boolean ignoresColour() {
    return !whitened() && !noise.white();
  }

  /** Tells whether the fit had a noise model. */
  boolean whitened() {
    return !solution.blocks().noise().white();
  }

  @Override
  public OutputModel model() {
    return solution.model().withNoise(noise);
  }

  @Override
  public Optional<OutputModel> refitted(Sample rows) {
    return space()
        .refinement()
        .over(rows.records())
        .refine(solution.continuing(solution.model()), Refinement.Depth.ROUGH)
        .map(found -> found.model().withNoise(noise));
  }
}
