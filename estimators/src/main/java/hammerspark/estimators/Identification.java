package hammerspark.estimators;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.findings.Names;
import hammerspark.estimators.findings.Usability;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Normalisation;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.RecordSummary;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.pipeline.Pipeline;
import hammerspark.estimators.pipeline.Presentation;
import hammerspark.estimators.pipeline.Request;
import hammerspark.estimators.pipeline.Shortcut;
import hammerspark.estimators.priors.Stated;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.search.Constraints;
import hammerspark.estimators.signals.Signals;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The settings of an identification, from which {@link #fit} makes a model. What is not set is
 * chosen from the data. Each {@code with} returns a copy, and throws IllegalArgumentException for a
 * value that breaks a limit of {@link Structure}.
 */
public final class Identification implements Serializable {
  private static final long serialVersionUID = 2;

  private final String estimator;
  private final Constraints constraints;
  private final Normalisation normalisation;
  private final @Nullable Integer order;
  private final boolean traces;
  private final Stated stated;

  private Identification(
      String estimator,
      Constraints constraints,
      Normalisation normalisation,
      @Nullable Integer order,
      boolean traces,
      Stated stated) {
    this.stated = stated;
    this.traces = traces;
    this.estimator = estimator;
    this.constraints = constraints;
    this.normalisation = normalisation;
    this.order = order;
  }

  /** Returns the settings for a real record: all chosen, an offset, and an unknown start. */
  public static Identification automatic() {
    return new Identification(
        "auto",
        new Constraints(
            null, null, null, null, null, false, Initial.UNKNOWN, true, Blocks.HAMMERSTEIN, true),
        Normalisation.PEAK,
        null,
        false,
        Stated.NOTHING);
  }

  /** Returns the paper's settings: KOP, 30 lags, delay 1, five unscaled Legendre terms, at rest. */
  public static Identification paper() {
    return new Identification(
        "kop",
        new Constraints(
            30, 1, null, "legendre", 5, true, Initial.ZERO, false, Blocks.HAMMERSTEIN, false),
        Normalisation.FIRST,
        null,
        false,
        Stated.NOTHING);
  }

  private Identification with(Constraints other) {
    return new Identification(estimator, other, normalisation, order, traces, stated);
  }

  /** Sets the estimator, by a name that {@link Estimators} knows. */
  public Identification withEstimator(String name) {
    return new Identification(
        Estimators.named(name).name(), constraints, normalisation, order, traces, stated);
  }

  /** Sets the length of g; null leaves it to the data. */
  public Identification withLags(@Nullable Integer lags) {
    return with(constraints.withTiming(lags, constraints.delay(), constraints.stride()));
  }

  /** Sets the rows between u and the first tap; null leaves them to the data. */
  public Identification withDelay(@Nullable Integer delay) {
    return with(constraints.withTiming(constraints.lags(), delay, constraints.stride()));
  }

  /** Sets how many neighbouring taps share one value. Set it before lags that need it. */
  public Identification withStride(int stride) {
    return with(constraints.withTiming(constraints.lags(), constraints.delay(), stride));
  }

  /** Sets the family and the terms. Unless the settings are the paper's, it is scaled to u. */
  public Identification withBasis(Basis basis) {
    return with(constraints.withBasis(basis.family(), basis.terms()));
  }

  /** Sets the family of the basis, and leaves its size to the data. {@code auto} leaves both. */
  public Identification withFamily(String family) {
    return with(constraints.withBasis(family.equals("auto") ? null : family, null));
  }

  /** Sets what is known before the first row. */
  public Identification withInitial(Initial initial) {
    return with(constraints.withLevels(initial, constraints.offset()));
  }

  /** Sets whether a constant is added to y. */
  public Identification withOffset(boolean offset) {
    return with(constraints.withLevels(constraints.initial(), offset));
  }

  /**
   * Sets the structure that {@code auto} and {@code kop-oe} fit. Other estimators stay Hammerstein.
   */
  public Identification withBlocks(Blocks blocks) {
    return with(constraints.withModel(blocks, constraints.noise()));
  }

  /** Sets whether a noise model is chosen from the data. Otherwise the noise is taken as white. */
  public Identification withNoiseModel(boolean chosen) {
    return with(constraints.withModel(constraints.blocks(), chosen));
  }

  /** Sets how the gain is shared between f and g. */
  public Identification withNormalisation(Normalisation rule) {
    return new Identification(estimator, constraints, rule, order, traces, stated);
  }

  /** Sets the order that {@code nlhw} is told. */
  public Identification withOrder(int known) {
    if (known < 1 || known > Refinement.MAX_ORDER) {
      throw new IllegalArgumentException(
          "the order must be 1 to " + Refinement.MAX_ORDER + ", not " + known);
    }
    return new Identification(estimator, constraints, normalisation, known, traces, stated);
  }

  /** Sets whether {@link Fit#trace} lists what the search tried, and what each candidate scored. */
  public Identification withTrace(boolean wanted) {
    return new Identification(estimator, constraints, normalisation, order, wanted, stated);
  }

  /** Internal: sets what the user knows of the plant. */
  public Identification withStated(Stated known) {
    return new Identification(estimator, constraints, normalisation, order, traces, known);
  }

  /** Returns the name of the estimator. */
  public String estimator() {
    return estimator;
  }

  /** Tells whether lags, delay and terms are all given, so that a fit needs no search. */
  public boolean fixesStructure() {
    return constraints.complete();
  }

  /**
   * Tells whether a record whose inputs never move still says something: a level, or a transient.
   */
  public boolean learnsFromConstantInput() {
    return !constraints.offset() || constraints.initial() == Initial.ZERO;
  }

  /**
   * Returns each setting but the estimator as text, by the name of its command-line option. The
   * structure, the noise, splines and the trace are listed only where they are not the default.
   */
  public Map<String, String> describe() {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("lags", Objects.toString(constraints.lags(), "auto"));
    settings.put("delay", Objects.toString(constraints.delay(), "auto"));
    settings.put("stride", Objects.toString(constraints.stride(), "auto"));
    settings.put(
        "basis", constraints.firstFamily() + ":" + Objects.toString(constraints.terms(), "auto"));
    settings.put("scaled", Boolean.toString(!constraints.paper()));
    settings.put("initial", constraints.initial().name().toLowerCase(Locale.ROOT));
    settings.put("offset", constraints.offset() ? "on" : "off");
    settings.put("normalise", normalisation.name().toLowerCase(Locale.ROOT));
    settings.put("order", Objects.toString(order, "none"));
    if (constraints.blocks() != Blocks.HAMMERSTEIN) {
      settings.put("structure", constraints.blocks().label());
    }
    if (constraints.noise() == constraints.paper()) {
      settings.put("noise", constraints.noise() ? "auto" : "white");
    }
    // A free choice reads legendre:auto too, as it does in stored results.
    if (constraints.terms() == null && "legendre".equals(constraints.family())) {
      settings.put("splines", "off");
    }
    if (traces) {
      settings.put("trace", "on");
    }
    return settings;
  }

  /**
   * Screens the rows, chooses the structure, fits the model, normalises it and adds the findings.
   *
   * @throws UnidentifiableException if the record cannot give a model
   */
  public Fit fit(Experiment experiment) {
    return prepare(Records.of(experiment)).fit(Estimators.named(estimator));
  }

  /**
   * Does the same for each output of named signals.
   *
   * @throws UnidentifiableException if one of them cannot give a model
   */
  public Plant fit(Signals signals) {
    Map<String, Fit> fits = new LinkedHashMap<>();
    for (String output : signals.outputs()) {
      fits.put(
          output,
          prepare(Records.of(signals.experiment(output)), signals.inputs())
              .fit(Estimators.named(estimator)));
    }
    return new Plant(signals.inputs(), fits);
  }

  /**
   * Chooses the structure for one experiment or a pool, so that several estimators can share it.
   *
   * @throws UnidentifiableException if the records cannot give a model
   */
  public PreparedRecords prepare(Records records) {
    return prepare(records, List.of());
  }

  /** Does the same, with the names that findings call the inputs, or none to number them. */
  public PreparedRecords prepare(Records records, List<String> inputs) {
    RecordSummary summary = RecordSummary.of(records);
    List<String> names =
        inputs.isEmpty() ? Names.ofInputs(summary.inputs().size()) : Names.ofInputs(inputs);
    Usability.require(summary, names);
    Request request = new Request(constraints, List.of(), !constraints.paper(), traces, stated);
    Presentation presentation = new Presentation(normalisation, names, order);
    return new PreparedRecords(
        Shortcut.of(records, summary, request, presentation)
            .orElseGet(() -> Pipeline.run(records, request, presentation)));
  }
}
