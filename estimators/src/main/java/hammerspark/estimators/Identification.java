package hammerspark.estimators;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Normalisation;
import hammerspark.estimators.moments.Census;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.rational.OutputError;
import hammerspark.estimators.selection.Diagnoses;
import hammerspark.estimators.selection.Spikes;
import hammerspark.estimators.selection.StructureSearch;
import hammerspark.estimators.selection.Wishes;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings of an identification, from which {@link #fit} makes a model. What is not set is
 * chosen from the data. Each {@code with} returns a copy, and throws IllegalArgumentException for a
 * value that breaks a limit of {@link Structure}.
 */
public final class Identification implements Serializable {
  private static final long serialVersionUID = 1;
  private static final String DEFAULT_FAMILY = "legendre";

  private final String estimator;
  private final Wishes wishes;
  private final Normalisation normalisation;
  private final @Nullable Integer order;

  private Identification(
      String estimator, Wishes wishes, Normalisation normalisation, @Nullable Integer order) {
    this.estimator = estimator;
    this.wishes = wishes;
    this.normalisation = normalisation;
    this.order = order;
  }

  /** Returns the settings for a real record: all chosen, an offset, and an unknown start. */
  public static Identification automatic() {
    return new Identification(
        "auto",
        new Wishes(null, null, null, DEFAULT_FAMILY, null, true, Initial.UNKNOWN, true),
        Normalisation.PEAK,
        null);
  }

  /** Returns the paper's settings: KOP, 30 lags, delay 1, five unscaled Legendre terms, at rest. */
  public static Identification paper() {
    return new Identification(
        "kop",
        new Wishes(30, 1, null, "legendre", 5, false, Initial.ZERO, false),
        Normalisation.FIRST,
        null);
  }

  private Identification with(Wishes other) {
    return new Identification(estimator, other, normalisation, order);
  }

  private Identification withTiming(
      @Nullable Integer lags, @Nullable Integer delay, @Nullable Integer stride) {
    return with(
        new Wishes(
            lags,
            delay,
            stride,
            wishes.family(),
            wishes.terms(),
            wishes.scaled(),
            wishes.initial(),
            wishes.offset()));
  }

  private Identification withModel(
      String family, @Nullable Integer terms, Initial initial, boolean offset) {
    return with(
        new Wishes(
            wishes.lags(),
            wishes.delay(),
            wishes.stride(),
            family,
            terms,
            wishes.scaled(),
            initial,
            offset));
  }

  /** Sets the estimator, by a name that {@link Estimators} knows. */
  public Identification withEstimator(String name) {
    return new Identification(Estimators.named(name).name(), wishes, normalisation, order);
  }

  /** Sets the length of g; null leaves it to the data. */
  public Identification withLags(@Nullable Integer lags) {
    return withTiming(lags, wishes.delay(), wishes.stride());
  }

  /** Sets the rows between u and the first tap; null leaves them to the data. */
  public Identification withDelay(@Nullable Integer delay) {
    return withTiming(wishes.lags(), delay, wishes.stride());
  }

  /** Sets how many neighbouring taps share one value. Set it before lags that need it. */
  public Identification withStride(int stride) {
    return withTiming(wishes.lags(), wishes.delay(), stride);
  }

  /** Sets the family and the terms. Unless the settings are the paper's, it is scaled to u. */
  public Identification withBasis(Basis basis) {
    return withModel(basis.family(), basis.terms(), wishes.initial(), wishes.offset());
  }

  /** Sets the family of the basis, and leaves its size to the data. */
  public Identification withFamily(String family) {
    return withModel(family, null, wishes.initial(), wishes.offset());
  }

  /** Sets what is known before the first row. */
  public Identification withInitial(Initial initial) {
    return withModel(wishes.family(), wishes.terms(), initial, wishes.offset());
  }

  /** Sets whether a constant is added to y. */
  public Identification withOffset(boolean offset) {
    return withModel(wishes.family(), wishes.terms(), wishes.initial(), offset);
  }

  /** Sets how the gain is shared between f and g. */
  public Identification withNormalisation(Normalisation rule) {
    return new Identification(estimator, wishes, rule, order);
  }

  /** Sets the order that {@code nlhw} is told. */
  public Identification withOrder(int known) {
    if (known < 1 || known > OutputError.MAX_ORDER) {
      throw new IllegalArgumentException(
          "the order must be 1 to " + OutputError.MAX_ORDER + ", not " + known);
    }
    return new Identification(estimator, wishes, normalisation, known);
  }

  /** Returns the name of the estimator. */
  public String estimator() {
    return estimator;
  }

  /** Returns each setting but the estimator as text, by the name of its command-line option. */
  public Map<String, String> describe() {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("lags", Objects.toString(wishes.lags(), "auto"));
    settings.put("delay", Objects.toString(wishes.delay(), "auto"));
    settings.put("stride", Objects.toString(wishes.stride(), "auto"));
    settings.put("basis", wishes.family() + ":" + Objects.toString(wishes.terms(), "auto"));
    settings.put("scaled", Boolean.toString(wishes.scaled()));
    settings.put("initial", wishes.initial().name().toLowerCase(Locale.ROOT));
    settings.put("offset", wishes.offset() ? "on" : "off");
    settings.put("normalise", normalisation.name().toLowerCase(Locale.ROOT));
    settings.put("order", Objects.toString(order, "none"));
    return settings;
  }

  /**
   * Chooses the structure, fits the model, normalises it and adds the diagnoses as warnings.
   *
   * @throws UnidentifiableException if the record cannot give a model
   */
  public Fit fit(Experiment experiment) {
    return prepare(Records.of(experiment)).fit(Estimators.named(estimator));
  }

  /**
   * Chooses the structure for one experiment or a pool, so that several estimators can share it.
   *
   * @throws UnidentifiableException if the records cannot give a model
   */
  public PreparedRecords prepare(Records records) {
    Census census = Census.of(records);
    Diagnoses.requireUsable(census);
    boolean searches = wishes.lags() == null || wishes.delay() == null || wishes.terms() == null;
    int[] spikes = searches ? Spikes.find(records, census, wishes) : new int[0];
    Records screened = Spikes.without(records, spikes);
    Problem problem = Problem.of(records, StructureSearch.choose(screened, census, wishes));
    if (wishes.terms() != null || !wishes.family().equals(DEFAULT_FAMILY)) {
      problem = problem.withBasisRequired();
    }
    List<String> warnings =
        Stream.concat(
                Diagnoses.ofInput(records, census, wishes).stream(),
                Diagnoses.ofSpikes(spikes).stream())
            .toList();
    return new PreparedRecords(
        order == null ? problem : problem.withOrder(order),
        screened,
        census,
        normalisation,
        warnings);
  }
}
