package hammerspark.estimators.moments;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Taps;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Extent;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What an estimator is given: data, a structure and the moments, which are computed on first use
 * and then shared by all estimators. One thread uses it at a time.
 */
public final class Problem {
  private final Records records;
  private final Regressor regressor;
  private final Hints hints;

  /** The same problem before it was whitened, if it was. */
  private @Nullable Problem plain;

  private @Nullable Moments moments;
  private @Nullable BilinearForm form;

  private record Hints(OptionalInt order, long seed, boolean basisRequired, Blocks blocks) {}

  private Problem(Records records, Regressor regressor, Hints hints) {
    this.records = records;
    this.regressor = regressor;
    this.hints = hints;
  }

  /** Returns the problem of one experiment. */
  public static Problem of(Experiment experiment, Structure structure) {
    return ofInputs(Records.of(experiment), Collections.nCopies(experiment.inputs(), structure));
  }

  /** Returns the problem of one model for all the records, which have one input. */
  public static Problem of(Records records, Structure structure) {
    return ofInputs(records, List.of(structure));
  }

  /**
   * Returns the problem of records with several inputs.
   *
   * @param structures one for each input
   * @throws IllegalArgumentException if they differ in more than basis and delay
   */
  public static Problem ofInputs(Records records, List<Structure> structures) {
    Structure first = structures.get(0);
    for (Structure other : structures) {
      if (!Extent.of(other).equals(Extent.of(first)) || other.initial() != first.initial()) {
        throw new IllegalArgumentException(
            "inputs may differ only in basis and delay, but " + other + " is unlike " + first);
      }
    }
    return new Problem(
        records,
        Regressor.of(structures),
        new Hints(OptionalInt.empty(), 0, /* basisRequired= */ false, Blocks.HAMMERSTEIN));
  }

  private Problem with(Hints other) {
    return new Problem(records, regressor, other);
  }

  /** Returns the problem with the true order of the linear block given away. */
  public Problem withOrder(int known) {
    return with(new Hints(OptionalInt.of(known), seed(), basisRequired(), blocks()));
  }

  /** Returns the problem with a seed for estimators that draw random numbers. */
  public Problem withSeed(long other) {
    return with(new Hints(order(), other, basisRequired(), blocks()));
  }

  /** Returns the problem that asks for some blocks, of estimators that can fit them. */
  public Problem withBlocks(Blocks wanted) {
    return with(new Hints(order(), seed(), basisRequired(), wanted));
  }

  /** Returns the problem with each input in a basis of its own. */
  public Problem withBases(IntFunction<Basis> bases) {
    List<Structure> changed =
        IntStream.range(0, structures().size())
            .mapToObj(input -> structures().get(input).withBasis(bases.apply(input)))
            .toList();
    return changed.equals(structures())
        ? this
        : new Problem(records, new Regressor(changed, regressor.whitening()), hints);
  }

  /** Internal: returns the problem of a user who has asked for this very basis. */
  public Problem withBasisRequired() {
    return with(new Hints(order(), seed(), /* basisRequired= */ true, blocks()));
  }

  /** Internal: tells whether an automatic choice must keep the basis. */
  public boolean basisRequired() {
    return hints.basisRequired();
  }

  /** Returns the problem on other data. */
  public Problem withRecords(Records others) {
    return new Problem(others, regressor, hints);
  }

  /**
   * Returns the problem whose moments take the noise for e / D. Filtering y and every regressor by
   * D leaves the same problem with white noise.
   *
   * @param d starting with 1, and in steps of the stride
   */
  public Problem whitened(double[] d) {
    Problem whitened = new Problem(records, new Regressor(structures(), d.clone()), hints);
    whitened.plain = unwhitened();
    return whitened;
  }

  /** Returns D of the noise e / D that the moments assume: 1, unless they are whitened. */
  public double[] whitening() {
    return regressor.whitening().clone();
  }

  private Problem unwhitened() {
    if (plain == null && regressor.whitening().length > 1) {
      plain = new Problem(records, Regressor.of(structures()), hints);
    }
    return plain == null ? this : plain;
  }

  /** Returns the problem whose moments weigh each row of the experiment. */
  public Problem weighted(double[] weights) {
    var unused = experiment();
    return weightedBy(experiment -> weights);
  }

  /** Returns the problem whose moments weigh the rows of each experiment as a task says. */
  public Problem weightedBy(Records.Task<double[]> weighing) {
    Problem weighted = withRecords(records);
    Regressor columns = regressor;
    weighted.moments =
        checked(
            records.reduce(
                experiment -> {
                  double[] weights = weighing.apply(experiment);
                  return Accumulator.moments(experiment, columns, row -> weights[row]);
                },
                Moments::plus));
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
                    Code.UNSUPPORTED,
                    "this estimator needs the rows of one experiment, so it cannot pool"));
  }

  /** Returns the structure of the first input. */
  public Structure structure() {
    return regressor.common();
  }

  /** Returns the structure of each input. The moments hold their terms in this order. */
  public List<Structure> structures() {
    return regressor.inputs();
  }

  /** Returns the true order, which only an estimator that claims to be told it may read. */
  public OptionalInt order() {
    return hints.order();
  }

  /** Returns the seed. */
  public long seed() {
    return hints.seed();
  }

  /** Returns the blocks that are asked for. Most estimators fit a Hammerstein model regardless. */
  public Blocks blocks() {
    return hints.blocks();
  }

  /**
   * Returns the moments.
   *
   * @throws UnidentifiableException if too few rows can be used
   */
  public Moments moments() {
    if (moments == null) {
      Regressor columns = regressor;
      if (columns.terms() * structure().taps() > Structure.MAX_UNKNOWNS) {
        throw new UnidentifiableException(
            Code.UNSUPPORTED,
            structure().taps()
                + " taps with "
                + columns.terms()
                + " terms over all inputs pass the limit of "
                + Structure.MAX_UNKNOWNS
                + " taps times terms; use fewer, or a larger stride");
      }
      moments =
          checked(
              records.reduce(
                  experiment -> Accumulator.moments(experiment, columns, row -> 1), Moments::plus));
    }
    return moments;
  }

  private Moments checked(Moments found) {
    int needed = regressor.terms() + 3;
    if (found.count() < needed) {
      throw new UnidentifiableException(
          Code.TOO_FEW_ROWS,
          "too few rows: "
              + found.rows()
              + " can be used with "
              + structure().lags()
              + " lags and a delay of "
              + regressor.longestDelay()
              + ", and more than "
              + needed * structure().stride()
              + " are needed");
    }
    if (!Double.isFinite(found.energy()) || !Vectors.finite(found.totals.sizes())) {
      throw new UnidentifiableException(
          Code.NUMERICAL, "the values of u or y are too large to square; rescale them");
    }
    return found;
  }

  /** Internal: returns the moments in the form that the built-in estimators use. */
  public BilinearForm form() {
    if (form == null) {
      form = BilinearForm.of(moments(), structure().offset());
    }
    return form;
  }

  /** Returns the fit with these free taps and coefficients, and the offset that goes with them. */
  public Fit fitOf(double[] taps, double[] c) {
    return fitOfInputs(List.of(taps), List.of(c));
  }

  /**
   * Returns the fit with free taps and coefficients for each input. One whose c is zero is idle.
   */
  public Fit fitOfInputs(List<double[]> taps, List<double[]> c) {
    if (taps.size() != structures().size() || c.size() != taps.size()) {
      throw new IllegalArgumentException(
          "the problem has " + structures().size() + " inputs, not " + taps.size());
    }
    List<Chain> chains = new ArrayList<>();
    for (int input = 0; input < taps.size(); input++) {
      if (!Vectors.finite(taps.get(input)) || !Vectors.finite(c.get(input))) {
        throw new UnidentifiableException(
            Code.NUMERICAL, "the estimate is not finite: the data do not fix the model");
      }
      Structure own = structures().get(input);
      chains.add(
          taps.size() > 1 && Vectors.norm(c.get(input)) == 0
              ? Chain.IDLE
              : Chain.of(
                  new Curve(own.basis(), c.get(input)),
                  new Delay(own.delay()),
                  new Taps(own.spread(taps.get(input)))));
    }
    // A filter that removes drift removes the level too, so the offset comes from plain moments.
    double offset = structure().offset() ? unwhitened().moments().meanResidual(taps, c) : 0;
    return Fit.of(
            OutputModel.of(chains, offset, structure().initial().start()), Extent.of(structure()))
        .with(Statistic.SAMPLES, (double) moments().rows());
  }
}
