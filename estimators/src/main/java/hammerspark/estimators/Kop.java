package hammerspark.estimators;

import hammerspark.estimators.basis.Basis;

/** The paper's estimator in the paper's setting. */
public final class Kop {
  private Kop() {}

  /** Returns KOP for a system at rest, with one row of delay and no offset. */
  public static Identification of(Basis basis, int lags) {
    return Identification.paper().withBasis(basis).withLags(lags);
  }
}
