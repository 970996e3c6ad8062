package hammerspark.estimators.model;

import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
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
  private static final long serialVersionUID = 2;

  private final OutputModel blocks;
  private final Extent extent;
  private final Errors errors;
  private final EnumMap<Statistic, Double> statistics;
  private final Remarks remarks;

  /** The uncertainty in the form that the estimator gave. KOP's directions are far cheaper. */
  private record Errors(@Nullable Uncertainty directions, @Nullable Ensemble ensemble)
      implements Serializable {}

  private record Remarks(
      List<Finding> findings,
      @Nullable String chosen,
      Review review,
      List<String> trace,
      @Nullable Verdict verdict)
      implements Serializable {}

  private Fit(
      OutputModel blocks,
      Extent extent,
      Errors errors,
      EnumMap<Statistic, Double> statistics,
      Remarks remarks) {
    this.blocks = blocks;
    this.extent = extent;
    this.errors = errors;
    this.statistics = statistics;
    this.remarks = remarks;
  }

  /** Returns a fit that knows only its blocks. */
  public static Fit of(OutputModel blocks, Extent extent) {
    return new Fit(
        blocks,
        extent,
        new Errors(null, null),
        new EnumMap<>(Statistic.class),
        new Remarks(List.of(), null, Review.NONE, List.of(), null));
  }

  /**
   * Returns the model.
   *
   * @throws IllegalStateException if it has several inputs or further blocks; see {@link #blocks}
   */
  public HammersteinModel model() {
    return hammerstein()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "a "
                        + blocks.structure()
                        + " model of "
                        + blocks.inputs().size()
                        + " inputs is no HammersteinModel; use blocks()"));
  }

  /** Returns the model, if it is a Hammerstein one with one input. */
  public Optional<HammersteinModel> hammerstein() {
    return HammersteinModel.viewOf(blocks, extent);
  }

  /** Returns the model, whatever its structure. */
  public OutputModel blocks() {
    return blocks;
  }

  /** Returns the lags, the stride and whether there is an offset. */
  public Extent extent() {
    return extent;
  }

  /** Returns a statistic, if the estimator reports it. */
  public OptionalDouble get(Statistic statistic) {
    Double value = statistics.get(statistic);
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  /** Returns the uncertainty of {@link #model}, if there is one and the estimator reports it. */
  public Optional<Uncertainty> uncertainty() {
    Ensemble ensemble = errors.ensemble();
    return ensemble == null
        ? Optional.ofNullable(errors.directions())
        : hammerstein().map(model -> Uncertainty.viewOf(ensemble.alike(), model.structure()));
  }

  /** Returns the uncertainty of {@link #blocks}, if the estimator reports it. */
  public Optional<Ensemble> ensemble() {
    Uncertainty directions = errors.directions();
    return directions == null
        ? Optional.ofNullable(errors.ensemble())
        : hammerstein().map(directions::around);
  }

  /** Returns the reasons to doubt the model. */
  public List<Finding> findings() {
    return remarks.findings();
  }

  /** Returns the reasons to doubt the model, in plain words. */
  public List<String> warnings() {
    return findings().stream().map(Finding::message).toList();
  }

  /** Returns the estimator that made this fit, if another one chose it. */
  public Optional<String> chosen() {
    return Optional.ofNullable(remarks.chosen());
  }

  /** Returns each input's gain and lag, the structures that were tried, and the rows left out. */
  public Review review() {
    return remarks.review();
  }

  /** Returns a line for each candidate that the search tried, if a trace was asked for. */
  public List<String> trace() {
    return remarks.trace();
  }

  /**
   * Tells whether the model can be used. An estimator that is called on its own gives no verdict.
   */
  public Optional<Verdict> verdict() {
    return Optional.ofNullable(remarks.verdict());
  }

  /** Sets the verdict, and puts any reasons for it ahead of the other findings. */
  public Fit withVerdict(Verdict verdict, Finding... reasons) {
    return remarking(
        new Remarks(
            Stream.concat(Arrays.stream(reasons), findings().stream()).distinct().toList(),
            remarks.chosen(),
            review(),
            trace(),
            verdict));
  }

  /** Sets the trace. */
  public Fit withTrace(List<String> lines) {
    return remarking(
        new Remarks(findings(), remarks.chosen(), review(), List.copyOf(lines), remarks.verdict()));
  }

  /** Names the estimator that was chosen. */
  public Fit withChosen(String estimator) {
    return remarking(new Remarks(findings(), estimator, review(), trace(), remarks.verdict()));
  }

  /** Sets the review. */
  public Fit withReview(Review review) {
    return remarking(new Remarks(findings(), remarks.chosen(), review, trace(), remarks.verdict()));
  }

  /** Adds findings. */
  public Fit withFindings(List<Finding> more) {
    return remarking(
        new Remarks(
            Stream.concat(findings().stream(), more.stream()).toList(),
            remarks.chosen(),
            review(),
            trace(),
            remarks.verdict()));
  }

  /** Adds a finding. */
  public Fit withFinding(Finding finding) {
    return withFindings(List.of(finding));
  }

  private Fit remarking(Remarks other) {
    return new Fit(blocks, extent, errors, statistics, other);
  }

  /** Sets a statistic. */
  public Fit with(Statistic statistic, double value) {
    EnumMap<Statistic, Double> more = new EnumMap<>(statistics);
    more.put(statistic, value);
    return new Fit(blocks, extent, errors, more, remarks);
  }

  /** Sets the uncertainty. */
  public Fit with(Uncertainty other) {
    return changed(blocks, new Errors(other, null));
  }

  /** Sets the uncertainty. */
  public Fit withEnsemble(Ensemble ensemble) {
    return changed(blocks, new Errors(null, ensemble));
  }

  /** Sets the noise of the model. */
  public Fit withNoise(Noise noise) {
    return changed(blocks.withNoise(noise), errors);
  }

  /** Returns the fit with its model, and every model of its uncertainty, changed alike. */
  public Fit map(UnaryOperator<OutputModel> change) {
    return changed(
        change.apply(blocks),
        new Errors(null, ensemble().map(ensemble -> ensemble.map(change)).orElse(null)));
  }

  private Fit changed(OutputModel other, Errors otherErrors) {
    return new Fit(other, extent, otherErrors, statistics, remarks);
  }

  /** Moves gain between each input's curve and filter by a rule. The output stays the same. */
  public Fit normalised(Normalisation rule) {
    int lags = extent.lags();
    if (rule == Normalisation.DC && Scaling.lacksGain(blocks, lags)) {
      return normalised(Normalisation.PEAK)
          .withFinding(Code.ZERO_GAIN.saying("the DC gain is zero, so g has unit norm instead"));
    }
    OutputModel lead = Scaling.normalised(blocks, rule, lags);
    Uncertainty directions = errors.directions();
    if (directions == null) {
      return map(model -> Scaling.normalisedLike(lead, model, rule, lags));
    }
    HammersteinModel model = model();
    double[] g = model.g();
    double[] c = model.c();
    double gain = model.linearBlock().gain();
    double scale = Scaling.scale(blocks.input(0), rule, lags);
    // With r = ds / s: d(g / s) = (dg - r g) / s and d(c s) = (dc + r c) s.
    UnaryOperator<Uncertainty.Direction> change =
        step -> {
          double r =
              rule == Normalisation.DC
                  ? step.gain() / scale
                  : Vectors.dot(g, step.g()) / (scale * scale);
          return new Uncertainty.Direction(
              rescaled(step.g(), -r, g, 1 / scale),
              rescaled(step.c(), r, c, scale),
              (step.gain() - r * gain) / scale);
        };
    return changed(lead, new Errors(directions.map(change), null));
  }

  private static double[] rescaled(double[] step, double share, double[] value, double factor) {
    double[] result = new double[step.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = (step[i] + share * value[i]) * factor;
    }
    return result;
  }
}
