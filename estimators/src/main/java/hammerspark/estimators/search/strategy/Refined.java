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
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A candidate whose filters have poles, with the search that found it. It remembers the tests of
 * its errors, which several steps ask for. One thread uses those at a time.
 */
public final class Refined implements Candidate {
  private final Searcher searcher;
  private final Solution solution;
  private final Solution coloured;
  private final OutputModel model;
  private final Map<Boolean, Boolean> misfits = new HashMap<>();
  private double @Nullable [] residual;

  private Refined(Searcher searcher, Solution solution, Solution coloured) {
    this.searcher = searcher;
    this.solution = solution;
    this.coloured = coloured;
    model = solution.model().withNoise(coloured.model().noise());
  }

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
    return model.structure()
        + (model.straight() && model.blocks() == Blocks.HAMMERSTEIN ? ", straight" : "")
        + (whitened() ? ", with a noise model" : "");
  }

  public Searcher searcher() {
    return searcher;
  }

  public Solution solution() {
    return solution;
  }

  /**
   * Returns the same blocks with a noise model, even if they were fitted without one. A warm-up and
   * the prediction intervals need that.
   */
  public Solution coloured() {
    return coloured;
  }

  /** Returns what a free run leaves of the output, with NaN where that is not known. */
  public double[] residual() {
    if (residual == null) {
      residual = space().residual(model);
    }
    return residual.clone();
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
    return misfits.computeIfAbsent(
        closedLoop, unused -> Misfit.shows(space().sample(), model, residual(), closedLoop));
  }

  /**
   * Tells whether it has a further block beside coloured errors. That was picked to fit the very
   * misfit that the test looks for. A loop is always fitted as if the errors were white.
   */
  public boolean mayHideMisfit() {
    return (whitened() || (ignoresColour() && model.loop().isEmpty()))
        && model.bendsBeyondHammerstein();
  }

  /** Tells whether the fit had a noise model. */
  public boolean whitened() {
    return !solution.blocks().noise().white();
  }

  @Override
  public OutputModel model() {
    return model;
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
