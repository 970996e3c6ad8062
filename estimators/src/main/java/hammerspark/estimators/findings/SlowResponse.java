package hammerspark.estimators.findings;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Responses;
import java.util.Arrays;
import java.util.List;

/** A response that outlasts its lags, or the record, as that of an unstable plant does. */
final class SlowResponse implements Check {
  /** A response has not died out while its last tenth is above this share of its peak. */
  private static final double TAIL = 0.1;

  @Override
  public List<Finding> of(Subject subject) {
    OutputModel model = subject.fit().blocks().opened();
    int lags = subject.fit().extent().lags();
    List<Chain> filters =
        Arrays.stream(model.active()).mapToObj(input -> model.input(input).filter()).toList();
    if (filters.stream()
        .anyMatch(filter -> filter.finite() && lags > 1 && lingers(filter.impulse(lags)))) {
      return List.of(
          Code.TRUNCATED.saying(
              "the response has not died out within "
                  + lags
                  + " lags; use more lags, a longer record or kop-oe"));
    }
    return filters.stream().anyMatch(filter -> Responses.outlasts(filter, subject.sample()))
        ? List.of(
            Code.UNSETTLED.saying(
                "the response has not died out within the record, as when a plant integrates or is"
                    + " unstable, so its gain is a guess; log a longer test, and predict with"
                    + " --warm-up"))
        : List.of();
  }

  private static boolean lingers(double[] response) {
    double[] g = Vectors.magnitudes(response);
    return Vectors.mean(Arrays.copyOfRange(g, g.length - Math.max(1, g.length / 10), g.length))
        > TAIL * g[Vectors.peak(g)];
  }
}
