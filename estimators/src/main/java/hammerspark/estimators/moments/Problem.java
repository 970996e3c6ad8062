package hammerspark.estimators.moments;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.TransferFunction;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.numerics.Vectors;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * What an estimator is given: data, a structure and the moments, which are computed on first use
 * and then shared by all estimators. One thread uses it at a time.
 */
public final class Problem {
  private final Records records;
  private final Structure structure;
  private final OptionalInt order;
  private final long seed;
  private final boolean basisRequired;
  private @Nullable Moments moments;
  private @Nullable BilinearForm form;

  private Problem(
      Records records, Structure structure, OptionalInt order, long seed, boolean basisRequired) {
    this.records = records;
    this.structure = structure;
    this.order = order;
    this.seed = seed;
    this.basisRequired = basisRequired;
  }

  /** Returns the problem of one experiment. */
  public static Problem of(Experiment experiment, Structure structure) {
    return of(Records.of(experiment), structure);
  }

  /** Returns the problem of one model for all the records. */
  public static Problem of(Records records, Structure structure) {
    return new Problem(records, structure, OptionalInt.empty(), 0, /* basisRequired= */ false);
  }

  /** Returns the problem with the true order of the linear block given away. */
  public Problem withOrder(int known) {
    return new Problem(records, structure, OptionalInt.of(known), seed, basisRequired);
  }

  /** Returns the problem with a seed for estimators that draw random numbers. */
  public Problem withSeed(long other) {
    return new Problem(records, structure, order, other, basisRequired);
  }

  /** Returns the problem in another basis. */
  public Problem withBasis(Basis basis) {
    return basis.equals(structure.basis())
        ? this
        : new Problem(records, structure.withBasis(basis), order, seed, basisRequired);
  }

  /** Internal: returns the problem of a user who has asked for this very basis. */
  public Problem withBasisRequired() {
    return new Problem(records, structure, order, seed, /* basisRequired= */ true);
  }

  /** Internal: tells whether an automatic choice must keep the basis. */
  public boolean basisRequired() {
    return basisRequired;
  }

  /** Returns the problem on other data. */
  public Problem withRecords(Records others) {
    return new Problem(others, structure, order, seed, basisRequired);
  }

  /** Returns the problem whose moments weigh each row of the experiment. */
  public Problem weighted(double[] weights) {
    Problem weighted = withRecords(records);
    weighted.moments = checked(Accumulator.moments(experiment(), structure, row -> weights[row]));
    return weighted;
  }

  /** Returns the data. */
  public Records records() {
    return records;
  }

  /**
   * Returns the rows themselves.
   *
   * @throws UnidentifiableException if the records are pooled
   */
  public Experiment experiment() {
    return records
        .single()
        .orElseThrow(
            () ->
                new UnidentifiableException(
                    "this estimator needs the rows of one experiment, so it cannot pool"));
  }

  /** Returns the structure. */
  public Structure structure() {
    return structure;
  }

  /** Returns the true order, which only an estimator that claims to be told it may read. */
  public OptionalInt order() {
    return order;
  }

  /** Returns the seed. */
  public long seed() {
    return seed;
  }

  /**
   * Returns the moments.
   *
   * @throws UnidentifiableException if too few rows can be used
   */
  public Moments moments() {
    if (moments == null) {
      Structure shape = structure;
      moments = checked(records.reduce(experiment -> Moments.of(experiment, shape), Moments::plus));
    }
    return moments;
  }

  private Moments checked(Moments found) {
    int needed = structure.basis().terms() + 3;
    if (found.count() < needed) {
      throw new UnidentifiableException(
          "too few rows: "
              + found.rows()
              + " can be used with "
              + structure.lags()
              + " lags and a delay of "
              + structure.delay()
              + ", and more than "
              + needed * structure.stride()
              + " are needed");
    }
    if (!Double.isFinite(found.energy()) || !Vectors.finite(found.totals.sizes())) {
      throw new UnidentifiableException(
          "the values of u or y are too large to square; rescale them");
    }
    return found;
  }

  /** Internal: returns the moments in the form that the built-in estimators use. */
  public BilinearForm form() {
    if (form == null) {
      form = BilinearForm.of(moments(), structure.offset());
    }
    return form;
  }

  /** Returns the fit with these free taps and coefficients, and the offset that goes with them. */
  public Fit fitOf(double[] taps, double[] c) {
    if (!Vectors.finite(taps) || !Vectors.finite(c)) {
      throw new UnidentifiableException(
          "the estimate is not finite: the data do not fix the model");
    }
    double offset = structure.offset() ? moments().meanResidual(taps, c) : 0;
    return Fit.of(
            HammersteinModel.of(
                structure, c, TransferFunction.finite(structure.spread(taps)), offset))
        .with(Statistic.SAMPLES, (double) moments().rows());
  }
}
