package hammerspark.estimators.search.strategy;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Candidate;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.moves.Moves;
import hammerspark.estimators.uncertainty.Misfit;
import java.util.Optional;

/**
 * A candidate whose filters have poles, with the search that found it.
 *
 * @param coloured the same blocks with a noise model, even if they were fitted without one. A
 *     warm-up and the prediction intervals need that.
 */
public record Refined(Searcher searcher, Solution solution, Solution coloured)
    implements Candidate {
  Refined(Searcher searcher, Solution solution) {
    this(searcher, solution, solution);
  }

  /**
   * Returns a fit without a noise model, with one pole and one zero fitted to the errors that it
   * leaves.
   */
  static Refined ofWhite(Searcher searcher, Solution white) {
    Attempt noise = white.continuing(white.model().withNoise(Moves.SLOW_NOISE)).movingOnly();
    return new Refined(
        searcher,
        white,
        searcher.space().refinement().refine(noise, Refinement.Depth.ROUGH).orElse(white));
  }

  @Override
  public String name() {
    OutputModel model = solution.blocks();
    return model.structure()
        + (model.straight() && model.blocks() == Blocks.HAMMERSTEIN ? ", straight" : "")
        + (whitened() ? ", with a noise model" : "");
  }

  public Space space() {
    return searcher.space();
  }

  @Override
  public boolean ignoresColour() {
    return !whitened() && !coloured.blocks().noise().white();
  }

  /**
   * Tells whether a free run leaves something that the inputs explain, so that its errors are not
   * noise.
   */
  public boolean misfits(boolean closedLoop) {
    return Misfit.of(space().sample(), model(), space().residual(model()), closedLoop).found();
  }

  /** Tells whether the fit had a noise model. */
  public boolean whitened() {
    return !solution.blocks().noise().white();
  }

  @Override
  public OutputModel model() {
    return solution.model().withNoise(coloured.model().noise());
  }

  @Override
  public Optional<OutputModel> refitted(Sample rows) {
    return space()
        .refinement()
        .over(rows.records())
        .refine(solution.continuing(solution.model()), Refinement.Depth.ROUGH)
        .map(found -> found.model().withNoise(coloured.model().noise()));
  }
}
