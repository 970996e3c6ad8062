package hammerspark.estimators.search.starts;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Integrator;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Poles;
import hammerspark.estimators.search.Responses;
import hammerspark.estimators.search.Space;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Makes the slowest pole of an input's filter an exact integrator. */
record IntegratorStart() implements Extension {
  @Override
  public String name() {
    return "an integrator";
  }

  @Override
  public List<OutputModel> near(Space space, Solution from) {
    OutputModel model = from.model();
    return model.loop().isPresent()
        ? List.of()
        : Extension.eachInputWithout(
            Integrator.class, model, input -> integrating(space, model.input(input), input));
  }

  /**
   * The rest of a model has bent to the leak of a pole that outlasts the record, and only a walk
   * undoes that.
   */
  @Override
  public boolean wanted(Space space, Solution from) {
    return from.blocks().inputs().stream()
        .anyMatch(chain -> !chain.integrates() && Responses.outlasts(chain, space.sample()));
  }

  private static List<Chain> integrating(Space space, Chain chain, int input) {
    Rational filter = chain.rational();
    int place = chain.indexOf(Rational.class);
    List<double[]> poles = new ArrayList<>(Filters.factors(filter.a()));
    poles.remove(Collections.max(poles, Comparator.comparingDouble(Filters::radius)));
    List<Chain> chains = new ArrayList<>();
    Rational.ifStable(filter.b(), poles.isEmpty() ? new double[] {1, 0} : Filters.product(poles))
        .ifPresent(rest -> chains.add(chain.replacing(place, new Integrator(), rest)));
    // The rest of the filter may be bent to make up for a leak, so it also starts afresh, as a lag.
    double[] g = Chain.of(filter).impulse(space.sample().longest());
    int peak = Vectors.peak(g);
    for (double[] lag : Poles.lags(2 + Math.min(peak, (int) Math.sqrt(g.length)))) {
      Chain afresh = chain.replacing(place, new Integrator(), Poles.unitGain(lag).times(g[peak]));
      chains.addAll(
          List.of(
              afresh, afresh.with(new Delay((chain.delay() + space.shortestDelay(input)) / 2))));
    }
    return chains;
  }
}
