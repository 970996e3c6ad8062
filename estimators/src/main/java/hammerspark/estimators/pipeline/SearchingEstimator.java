package hammerspark.estimators.pipeline;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.methods.Estimator;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.posterior.NearbyShapes;
import hammerspark.estimators.priors.Stated;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Constraints;

/** The estimators that refine KOP's response as blocks, and choose those blocks themselves. */
public final class SearchingEstimator implements Estimator {
  /** Keeps a basis that it is given, and takes the noise in a given problem for white. */
  public static final SearchingEstimator KOP_OE = new SearchingEstimator("kop-oe");

  /** Also chooses the basis and the noise, screens the rows, and takes KOP where that is better. */
  public static final SearchingEstimator AUTO = new SearchingEstimator("auto");

  private final String name;

  private SearchingEstimator(String name) {
    this.name = name;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean takesSeveralInputs() {
    return true;
  }

  @Override
  public Fit fit(Problem problem) {
    boolean free = equals(AUTO);
    Structure structure = problem.structure();
    Basis basis = structure.basis();
    boolean keepsBasis = !free || problem.basisRequired();
    Constraints constraints =
        new Constraints(
            structure.lags(),
            structure.delay(),
            structure.stride(),
            keepsBasis ? basis.family() : null,
            keepsBasis ? basis.terms() : null,
            /* paper= */ false,
            structure.initial(),
            structure.offset(),
            problem.blocks(),
            /* noise= */ free);
    Choice choice =
        Choice.of(
            Screened.of(
                problem.records(),
                new Request(
                    constraints,
                    problem.structures(),
                    /* screens= */ free,
                    /* traces= */ false,
                    Stated.NOTHING)));
    // What the caller has given is taken to be right, so only the nearby shapes are rivals.
    Solution close = choice.refinedOn(choice.chosen().space().sample().records());
    return new Estimates(choice, close, NearbyShapes.of(choice.chosen(), close))
        .ofSearch(this)
        .fit();
  }
}
