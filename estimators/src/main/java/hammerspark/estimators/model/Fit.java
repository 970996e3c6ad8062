package hammerspark.estimators.model;

import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A fitted model with what its estimator knows about it. Each {@code with} returns a copy. */
public final class Fit implements Serializable {
  private static final long serialVersionUID = 1;

  /** A gain below this share of the taps' norm is zero, as far as rounding can tell. */
  private static final double NO_GAIN = 1e-10;

  private final HammersteinModel model;
  private final EnumMap<Statistic, Double> statistics;
  private final @Nullable Uncertainty uncertainty;
  private final List<String> warnings;
  private final @Nullable String chosen;

  private Fit(
      HammersteinModel model,
      EnumMap<Statistic, Double> statistics,
      @Nullable Uncertainty uncertainty,
      List<String> warnings,
      @Nullable String chosen) {
    this.chosen = chosen;
    this.model = model;
    this.statistics = statistics;
    this.uncertainty = uncertainty;
    this.warnings = warnings;
  }

  /** Returns a fit that knows only its model. */
  public static Fit of(HammersteinModel model) {
    return new Fit(model, new EnumMap<>(Statistic.class), null, List.of(), null);
  }

  /** Returns the model. */
  public HammersteinModel model() {
    return model;
  }

  /** Returns a statistic, if the estimator reports it. */
  public OptionalDouble get(Statistic statistic) {
    Double value = statistics.get(statistic);
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  /** Returns the uncertainty of the model, if the estimator reports it. */
  public Optional<Uncertainty> uncertainty() {
    return Optional.ofNullable(uncertainty);
  }

  /** Returns the reasons to doubt the model, in plain words. */
  public List<String> warnings() {
    return warnings;
  }

  /** Returns the estimator that made this fit, if another one chose it. */
  public Optional<String> chosen() {
    return Optional.ofNullable(chosen);
  }

  /** Names the estimator that was chosen. */
  public Fit withChosen(String estimator) {
    return new Fit(model, statistics, uncertainty, warnings, estimator);
  }

  /** Sets a statistic. */
  public Fit with(Statistic statistic, double value) {
    EnumMap<Statistic, Double> more = new EnumMap<>(statistics);
    more.put(statistic, value);
    return new Fit(model, more, uncertainty, warnings, chosen);
  }

  /** Sets the uncertainty. */
  public Fit with(Uncertainty other) {
    return new Fit(model, statistics, other, warnings, chosen);
  }

  /** Adds a warning. */
  public Fit withWarning(String warning) {
    return new Fit(
        model,
        statistics,
        uncertainty,
        Stream.concat(warnings.stream(), Stream.of(warning)).toList(),
        chosen);
  }

  /** Moves gain between f and g by a rule. The model's output stays the same. */
  public Fit normalised(Normalisation rule) {
    double[] g = model.g();
    double[] c = model.c();
    double norm = Vectors.norm(g);
    if (!(norm * Vectors.norm(c) > 0)) {
      throw new UnidentifiableException(
          "no relation between u and y: the estimated response is zero");
    }
    if (rule == Normalisation.DC && Math.abs(model.linearBlock().gain()) < NO_GAIN * norm) {
      return normalised(Normalisation.PEAK)
          .withWarning("the DC gain is zero, so g has unit norm instead");
    }
    double scale =
        switch (rule) {
          case FIRST ->
              Math.copySign(
                  norm, Arrays.stream(g).filter(tap -> tap != 0).findFirst().orElseThrow());
          case PEAK -> Math.copySign(norm, g[Vectors.peak(g)]);
          case DC -> model.linearBlock().gain();
        };
    // With r = ds / s: d(g / s) = (dg - r g) / s and d(c s) = (dc + r c) s.
    UnaryOperator<Uncertainty.Direction> change =
        step -> {
          double r =
              rule == Normalisation.DC
                  ? step.gain() / scale
                  : Vectors.dot(g, step.g()) / (norm * norm);
          return new Uncertainty.Direction(
              rescaled(step.g(), -r, g, 1 / scale),
              rescaled(step.c(), r, c, scale),
              (step.gain() - r * model.linearBlock().gain()) / scale);
        };
    return changed(
        HammersteinModel.of(
            model.structure(),
            Vectors.scaled(scale, c),
            model.linearBlock().times(1 / scale),
            model.offset()),
        change);
  }

  private static double[] rescaled(double[] step, double share, double[] value, double factor) {
    double[] result = new double[step.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = (step[i] + share * value[i]) * factor;
    }
    return result;
  }

  /**
   * Moves the mean of f into the offset. With an offset and an unknown start the data cannot tell
   * the two apart, and the output stays the same.
   *
   * @param means the mean of each basis function over the input
   */
  public Fit centred(double[] means) {
    double[] one = model.structure().basis().constant();
    double level = Vectors.dot(means, model.c());
    return changed(
        HammersteinModel.of(
            model.structure(),
            Vectors.plus(model.c(), -level, one),
            model.linearBlock(),
            model.offset() + level * model.linearBlock().gain()),
        step ->
            new Uncertainty.Direction(
                step.g(), Vectors.plus(step.c(), -Vectors.dot(means, step.c()), one), step.gain()));
  }

  private Fit changed(HammersteinModel other, UnaryOperator<Uncertainty.Direction> change) {
    return new Fit(
        other, statistics, uncertainty == null ? null : uncertainty.map(change), warnings, chosen);
  }
}
