package hammerspark.estimators.search.starts;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.search.Poles;
import hammerspark.estimators.search.Space;
import java.util.Collections;
import java.util.function.IntUnaryOperator;

/**
 * A start that is too stiff to have followed anything but the inputs: a low polynomial and one lag
 * for each.
 */
public final class PlainLags {
  /** Each lag starts with this share of the record for its time constant. */
  private static final double FIRST_LAG = 0.01;

  private PlainLags() {}

  /** Returns that start for the inputs that a model has, with some dead times and so many terms. */
  public static OutputModel of(Space space, OutputModel like, IntUnaryOperator delays, int terms) {
    Rational lag =
        Poles.unitGain(new double[] {1, -Math.exp(-1 / (FIRST_LAG * space.sample().longest()))});
    OutputModel start =
        OutputModel.of(
            Collections.nCopies(space.sample().inputs(), Chain.IDLE), like.offset(), like.start());
    for (int input : like.active()) {
      Basis basis = space.summary().input(input).spannedBy(Legendre.withTerms(terms));
      start =
          start.withInput(
              input,
              Chain.of(new Curve(basis, basis.line()), new Delay(delays.applyAsInt(input)), lag));
    }
    return start;
  }
}
