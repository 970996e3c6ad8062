package hammerspark.estimators.methods;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Taps;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Realisation;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Internal: the prediction-error fit that is told the true order, started from ALS. */
public final class KnownOrderEstimator implements Estimator {
  @Override
  public String name() {
    return "nlhw";
  }

  @Override
  public Fit fit(Problem problem) {
    int order =
        problem
            .order()
            .orElseThrow(
                () -> new UnidentifiableException(Code.UNSUPPORTED, "nlhw must be told the order"));
    Fit first = new AlternatingLeastSquares().fit(problem);
    OutputModel start = first.blocks();
    Chain chain = start.input(0);
    chain =
        chain.replacing(chain.indexOf(Taps.class), Realisation.of(first.model().g(), order, order));
    Refinement refinement = new Refinement(problem.records(), problem.structure().offset());
    Solution begun =
        refinement
            .evaluate(
                new Attempt(
                    start.withInput(0, chain),
                    problem.structure().initial() == Initial.UNKNOWN,
                    new int[] {0},
                    held(problem, first.model().c()),
                    /* plain= */ true,
                    /* inflation= */ 1,
                    new double[1]))
            .orElseThrow(
                () ->
                    new UnidentifiableException(
                        Code.NUMERICAL, "the first transfer function overflows"));
    if (begun.rows() <= begun.unknowns()) {
      throw new UnidentifiableException(
          Code.TOO_FEW_ROWS,
          "too few rows: "
              + begun.rows()
              + " for the "
              + begun.unknowns()
              + " unknowns of order "
              + order);
    }
    Solution found = refinement.refine(begun, Refinement.Depth.FULL);
    return refinement
        .describe(found, first.extent())
        .withEnsemble(new Ensemble(List.of(found.errors(1, 1))));
  }

  /** The term that adds most to f keeps the gain. Terms that the data cannot show stay as well. */
  private static int[] held(Problem problem, double[] c) {
    double[][] variance = problem.form().centredTermGram();
    double[] weight = new double[c.length];
    Arrays.setAll(weight, a -> c[a] * c[a] * variance[a][a]);
    int[] shown = problem.form().factorTerms(problem.form().termGram()).kept();
    return IntStream.range(0, c.length)
        .filter(term -> term == Vectors.peak(weight) || Arrays.binarySearch(shown, term) < 0)
        .toArray();
  }
}
