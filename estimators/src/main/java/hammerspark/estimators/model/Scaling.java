package hammerspark.estimators.model;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;

/** Moves gain between the curve and the filter of each input. The output stays the same. */
final class Scaling {
  /** A gain below this share of the taps' norm is zero, as far as rounding can tell. */
  private static final double NO_GAIN = 1e-10;

  private Scaling() {}

  /** Tells whether some input's filter passes nothing at zero frequency. */
  static boolean lacksGain(OutputModel model, int lags) {
    return Arrays.stream(model.active())
        .mapToObj(input -> model.input(input).filter())
        .anyMatch(
            filter -> Math.abs(filter.steady(1)) < NO_GAIN * Vectors.norm(filter.impulse(lags)));
  }

  /** Returns what a rule divides a chain's filter by. */
  static double scale(Chain chain, Normalisation rule, int lags) {
    double[] g = chain.filter().impulse(lags);
    double norm = Vectors.norm(g);
    if (!(norm > 0)) {
      throw noResponse();
    }
    return switch (rule) {
      case FIRST -> Math.copySign(norm, firstNonzero(g));
      case PEAK -> Math.copySign(norm, g[Vectors.peak(g)]);
      case DC -> chain.filter().steady(1);
    };
  }

  private static double firstNonzero(double[] g) {
    int tap = 0;
    while (g[tap] == 0) {
      tap++;
    }
    return g[tap];
  }

  static OutputModel normalised(OutputModel model, Normalisation rule, int lags) {
    if (model.active().length > 0
        && Arrays.stream(model.active())
            .allMatch(input -> Vectors.norm(model.input(input).curve().orElseThrow().c()) == 0)) {
      throw noResponse();
    }
    OutputModel result = model;
    for (int input : model.active()) {
      Chain chain = model.input(input);
      result = result.withInput(input, chain.withGainInCurve(scale(chain, rule, lags)));
    }
    return result;
  }

  /** Normalises a neighbour of a model, with that model's signs even where the rule is in doubt. */
  static OutputModel normalisedLike(
      OutputModel lead, OutputModel model, Normalisation rule, int lags) {
    OutputModel result = model;
    for (int input : model.active()) {
      Chain chain = model.input(input);
      Chain guide = lead.input(input).dynamics();
      int rows = guide.delay() + lags;
      double sign = Vectors.dot(guide.impulse(rows), chain.dynamics().impulse(rows));
      double scale = scale(chain, rule, lags);
      result =
          result.withInput(
              input,
              chain.withGainInCurve(rule == Normalisation.DC ? scale : Math.copySign(scale, sign)));
    }
    return result;
  }

  private static UnidentifiableException noResponse() {
    return new UnidentifiableException(
        Code.NO_RELATION, "no relation between u and y: the estimated response is zero");
  }
}
