package hammerspark.estimators.refinement;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Curve;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The signal that enters a chain. Most candidates of a search share their curve or its basis with
 * the one before, so it remembers the last curve and some bases. Nobody may change what it hands
 * out.
 */
final class Input {

  private final double[] values;
  private volatile @Nullable Bent bent;
  private final Map<Basis, double[][]> terms = new HashMap<>();
  private long kept;
  private long room;

  private record Bent(Curve curve, double[] values) {}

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

  /** Lets it keep so many values of earlier bases, beside those of the last. */
  synchronized void makeRoom(long values) {
    room = values;
  }

  /** Returns the functions of a basis on the signal. */
  synchronized double[][] terms(Basis basis) {
    if (!terms.containsKey(basis)) {
      if (kept > room) {
        terms.clear();
        kept = 0;
      }
      kept += (long) basis.terms() * values.length;
    }
    return terms.computeIfAbsent(basis, unused -> basis.evaluate(values));
  }
}
