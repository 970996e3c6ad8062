package hammerspark.estimators.moments;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Internal: the sum of squared errors of the model g (x) c, which is y'y - 2 g'Bc + g'A(c)g with
 * A(c) the sum of c[a] c[b] G[a][b].
 */
public final class BilinearForm {
  /** A term is dropped once the others explain all but this share of it. */
  private static final double DEPENDENT = 1e-11;

  /** What is left of a term is rounding below this share of the floors of those that explain it. */
  private static final double ROUNDING = 1e-2;

  private static final int POWER_STEPS = 8;

  private final Moments moments;
  private final boolean projected;
  private final double[] floors;

  /** Worked out on first use. */
  private double @Nullable [][] traces;

  private BilinearForm(Moments moments, boolean projected, double[] floors) {
    this.moments = moments;
    this.projected = projected;
    this.floors = floors;
  }

  static BilinearForm of(Moments moments, boolean projected) {
    return new BilinearForm(moments, projected, Vectors.scaled(DEPENDENT, moments.totals.sizes()));
  }

  /**
   * Returns the form of some terms alone, once other regressors have had their share.
   *
   * @param explained what P'P and P'y lose, term after term and tap after tap, with y last
   */
  public static BilinearForm ofPart(Moments all, int first, int terms, double[][] explained) {
    return of(all.part(first, terms, explained), true);
  }

  /** Returns the same form, in which one term's coefficient is held at zero. */
  public BilinearForm without(int term) {
    double[] raised = floors.clone();
    raised[term] = Double.POSITIVE_INFINITY;
    return new BilinearForm(moments, projected, raised);
  }

  public Moments moments() {
    return moments;
  }

  /** Writes the lower half of A(c) into the leading rows and columns of a matrix. */
  public void forTaps(double[] c, double[][] out) {
    moments.gram.forTaps(c, out);
  }

  /**
   * Returns Q[a][b] = trace(G[a][b] W) for a symmetric W.
   *
   * @param weights the lower half of W, with zeros above it. That half may be overwritten.
   */
  public TermWeights forTerms(double[][] weights) {
    return moments.gram.forTerms(weights);
  }

  /** Returns A(c) in the steps between the taps, unless the record has too many edges for that. */
  public Optional<SummedGram> summed() {
    return moments.gram instanceof ShiftedGram shifted
        ? Optional.of(shifted.summed())
        : Optional.empty();
  }

  /** Returns Bc. */
  public double[] crossTaps(double[] c) {
    return Matrices.transposeTimes(moments.cross, c);
  }

  /**
   * The products of a constant regressor.
   *
   * @param withTaps with the signal of c at each tap
   */
  public record Offset(double[] withTaps, double withOutput, double withItself) {}

  /** Returns what an offset would add to the model, which is nothing if it has one already. */
  public Offset offset(double[] c) {
    return projected
        ? new Offset(new double[moments.taps()], 0, 1)
        : new Offset(
            Matrices.transposeTimes(moments.sums, c),
            moments.totals.outputSum(),
            moments.totals.weight());
  }

  /** Returns B'g. */
  public double[] crossTerms(double[] g) {
    return Matrices.times(moments.cross, g);
  }

  /** Returns the derivative of A(c)g - Bc by each coefficient. */
  public double[][] slopes(double[] g, double[] c) {
    double[][] slopes = moments.gram.slopes(g, c);
    for (int b = 0; b < slopes.length; b++) {
      slopes[b] = Vectors.plus(Arrays.copyOf(slopes[b], g.length), -1, moments.cross[b]);
    }
    return slopes;
  }

  /** Returns the Gram matrix of the basis signals, added up over the taps. */
  public double[][] termGram() {
    if (traces == null) {
      traces = moments.gram.traces();
    }
    return Matrices.mirrored(traces, traces.length);
  }

  /** Returns {@link #termGram} with the signals' means removed. */
  public double[][] centredTermGram() {
    double[][] result = termGram();
    for (int a = 0; !projected && a < result.length; a++) {
      Vectors.addTo(
          result[a], -1 / moments.totals.weight(), Matrices.times(moments.sums, moments.sums[a]));
    }
    return result;
  }

  /** Factors a matrix on the scale of {@link #termGram}, without the terms that add nothing. */
  public Cholesky factorTerms(double[][] matrix) {
    double[] raised = floors.clone();
    Cholesky factor = Cholesky.of(matrix, raised);
    for (int term = 0; term < raised.length; term++) {
      if (factor.get(term, term) > 0 && onlyRounding(factor, term)) {
        raised[term] = Double.POSITIVE_INFINITY;
        factor = Cholesky.of(matrix, raised);
      }
    }
    return factor;
  }

  /**
   * What is left of a term is a difference of the terms before it, and carries their rounding. A
   * spline that sees few rows is far smaller than they are, so its own size is no yardstick.
   */
  private boolean onlyRounding(Cholesky factor, int term) {
    // These weights combine the terms into that remainder, scaled to a size of one.
    double[] weights = factor.backward(Vectors.unit(floors.length, term));
    double rounding = 0;
    for (int other = 0; other < term; other++) {
      rounding +=
          weights[other] == 0 ? 0 : ROUNDING * weights[other] * weights[other] * floors[other];
    }
    return rounding > 1;
  }

  /**
   * Returns a first guess at c: the direction whose signal correlates best with the output.
   *
   * @param metric the matrix by which the basis is whitened
   */
  public double[] firstGuess(double[][] metric) {
    Cholesky whitening = factorTerms(metric);
    double meanOutput = projected ? 0 : moments.totals.outputSum() / moments.totals.weight();
    double[][] centred = Matrices.plus(moments.cross, -meanOutput, moments.sums);
    double[][] outer = new double[centred.length][];
    double[] guess = new double[centred.length];
    double largest = 0;
    for (int a = 0; a < centred.length; a++) {
      outer[a] = Matrices.times(centred, centred[a]);
      double[] candidate = whitening.solve(outer[a]);
      if (candidate[a] > largest) {
        largest = candidate[a];
        guess = candidate;
      }
    }
    if (!(largest > 0)) {
      throw new UnidentifiableException(
          Code.NO_RELATION,
          "no relation between u and y: one of them does not vary in the rows that can be used");
    }
    for (int step = 0; step < POWER_STEPS; step++) {
      guess =
          whitening.solve(
              Matrices.times(
                  outer, Vectors.scaled(1 / Math.abs(guess[Vectors.peak(guess)]), guess)));
    }
    return Vectors.scaled(1 / Math.abs(guess[Vectors.peak(guess)]), guess);
  }
}
