package hammerspark.estimators.refinement;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Curve;
import org.jspecify.annotations.Nullable;

/**
 * The signal that enters a chain. Most candidates of a search share their curve or its basis with
 * the one before, so it remembers the last of each. Nobody may change what it hands out.
 */
final class Input {
  private final double[] values;
  private volatile @Nullable Bent bent;
  private volatile @Nullable Terms terms;

  private record Bent(Curve curve, double[] values) {}

  private record Terms(Basis basis, double[][] values) {}

  Input(double[] values) {
    this.values = values;
  }

  double[] values() {
    return values;
  }

  /** Returns the signal behind a curve. */
  @SuppressWarnings("ReferenceEquality") // Only the very same curve is known to give the same.
  double[] through(Curve curve) {
    Bent last = bent;
    if (last == null || last.curve() != curve) {
      bent = last = new Bent(curve, curve.at(values));
    }
    return last.values();
  }

  /** Returns the functions of a basis on the signal. */
  double[][] terms(Basis basis) {
    Terms last = terms;
    if (last == null || !last.basis().equals(basis)) {
      terms = last = new Terms(basis, basis.evaluate(values));
    }
    return last.values();
  }
}
