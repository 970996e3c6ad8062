package hammerspark.estimators.screening;

import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A level that an input takes in one stretch only. A curve can explain anything that y does there,
 * a trip too, by a cliff. Only a model that has seen neither the stretch nor the recovery from it
 * shows whether the curve would go there by itself.
 *
 * @param low the least value of the input in the stretch
 * @param high the greatest
 * @param cliff how far the curve is there from the straight line through all other rows
 * @param recovery the rows after the stretch in which y still shows it
 */
public record LoneLevel(int input, double low, double high, double cliff, int recovery)
    implements Serializable {
  /** Values within one of so many parts of the range are one level. */
  private static final int PARTS = 20;

  /** After so many of its mean lags, a plant has forgotten all but a four-hundredth of a trip. */
  private static final int FORGOTTEN = 6;

  /** Returns the lone level at which a model's curves stand out most, if there is one. */
  public static Optional<LoneLevel> of(OutputModel model, Sample sample) {
    return Arrays.stream(model.active())
        .boxed()
        .filter(input -> !model.input(input).curve().orElseThrow().straight())
        .flatMap(input -> all(sample, model.input(input), input))
        .max(Comparator.comparingDouble(LoneLevel::cliff));
  }

  private static Stream<LoneLevel> all(Sample sample, Chain chain, int input) {
    double[] u =
        Vectors.present(sample.inSight(sample.joined(experiment -> experiment.input(input))));
    double[] steady = chain.steadyAt(u);
    double[] range = Vectors.range(u, u.length);
    double reach = (range[1] - range[0]) / PARTS / 2;
    int recovery = chain.delay() + (int) (FORGOTTEN * chain.span(sample.longest()));
    return Arrays.stream(Vectors.grid(range[0], range[1], 2 * PARTS + 1))
        .boxed()
        .flatMap(
            level -> {
              BitSet inside = near(u, level, reach);
              int count = inside.cardinality();
              // The rows hang together, are more than a passage, and leave most of the record.
              if (count * 2 * PARTS < u.length
                  || 2 * (count + recovery) > u.length
                  || inside.length() - inside.nextSetBit(0) > count + count / PARTS) {
                return Stream.empty();
              }
              int[] rows = inside.stream().toArray();
              int[] others = IntStream.range(0, u.length).filter(row -> !inside.get(row)).toArray();
              Curve line =
                  Curve.through(
                      Legendre.withTerms(2).over(range[0], range[1]),
                      Vectors.picked(u, others),
                      Vectors.picked(steady, others));
              double cliff =
                  Vectors.mean(
                      Vectors.plus(
                          Vectors.picked(steady, rows), -1, line.at(Vectors.picked(u, rows))));
              return Stream.of(
                  new LoneLevel(input, level - reach, level + reach, Math.abs(cliff), recovery));
            });
  }

  private static BitSet near(double[] u, double level, double reach) {
    BitSet rows = new BitSet(u.length);
    for (int row = 0; row < u.length; row++) {
      if (Math.abs(u[row] - level) <= reach) {
        rows.set(row);
      }
    }
    return rows;
  }

  /**
   * Returns an experiment without the input in the stretch, and without y until it has recovered.
   */
  public Experiment apply(Experiment experiment) {
    BitSet rows = rows(experiment, 0);
    // An experiment of a pool may have no other level.
    BitSet missing =
        rows.cardinality() < Vectors.present(experiment.input(input)).length ? rows : new BitSet();
    return Fault.removed(
        List.of(new Fault(Code.UPSET, input, missing, Double.NaN), fault(experiment)), experiment);
  }

  /** Returns the outputs that {@link #apply} leaves out. */
  public Omissions omissions(Experiment experiment) {
    return Omissions.of(
        Stream.of(fault(experiment)).filter(fault -> !fault.rows().isEmpty()).toList(), false);
  }

  /** Tells whether a model that has not seen the stretch misses y there as it would in an upset. */
  public boolean upsets(OutputModel model, Sample sample) {
    return sample.experiments().stream()
        .anyMatch(
            one -> {
              Experiment rest = Fault.removed(List.of(fault(one)), one);
              Witness witness = Witness.of(model, sample.pooled(), rest);
              double[] misses =
                  Vectors.present(
                      new Fault(Code.UPSET, input, rows(one, 0), Double.NaN)
                          .of(Vectors.plus(one.y(), -1, witness.run())));
              return Witness.rootMeanSquare(misses)
                  > Math.max(Upsets.CERTAIN * witness.usual(), Upsets.MATERIAL * witness.spread());
            });
  }

  private Fault fault(Experiment experiment) {
    return new Fault(Code.UPSET, Fault.OUTPUT, rows(experiment, recovery), Double.NaN);
  }

  private BitSet rows(Experiment experiment, int after) {
    BitSet rows = new BitSet();
    IntStream.range(0, experiment.rows())
        .filter(row -> experiment.u(input, row) >= low && experiment.u(input, row) <= high)
        .forEach(row -> rows.set(row, Math.min(experiment.rows(), row + after + 1)));
    return rows;
  }
}
