package hammerspark.estimators.basis;

/** The paper's basis. */
public final class Legendre {
  private Legendre() {}

  /** Returns the Legendre polynomials of degree 0 to terms - 1, on the unscaled input. */
  public static Basis withTerms(int terms) {
    return Basis.of("legendre", terms);
  }
}
