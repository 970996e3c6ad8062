package hammerspark.estimators.blocks;

import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** A curve at the output, or none at all, on one record. */
final class CurveRun implements Sensing {
  private final Optional<Curve> curve;
  private final double[] sum;
  private final double[] output;

  CurveRun(Chain chain, double[] sum, Start start) {
    this.sum = sum;
    curve = chain.curve();
    output = chain.blocks().isEmpty() ? sum : chain.simulate(sum, start);
  }

  @Override
  public double[] output() {
    return output;
  }

  @Override
  public void pass(List<double[]> changes, Supplier<double[]> arrays) {
    if (curve.isPresent() && !changes.isEmpty()) {
      double[] slopes = curve.get().slopes(Arrays.copyOf(sum, Vectors.longest(changes)));
      changes.replaceAll(
          change -> {
            double[] bent = change.length == sum.length ? arrays.get() : new double[change.length];
            Vectors.multiply(change, slopes, bent);
            return bent;
          });
    }
  }

  @Override
  public List<double[]> byParameter(Supplier<double[]> arrays) {
    return curve.map(own -> List.of(own.basis().evaluate(sum, arrays))).orElse(List.of());
  }
}
