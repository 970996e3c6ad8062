package hammerspark.jobs.cli;

import hammerspark.estimators.Estimators;
import hammerspark.estimators.Identification;
import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Normalisation;
import hammerspark.estimators.pipeline.SearchingEstimator;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.fitting.Knowledge;
import hammerspark.jobs.fitting.RecordFitter;
import hammerspark.jobs.fitting.Training;
import hammerspark.jobs.history.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what is fitted. */
final class FitOptions {
  private static final String AUTO = "auto";

  /** The values of a switch. */
  enum Switch {
    ON,
    OFF
  }

  /** Whether a noise model is fitted. */
  enum NoiseModel {
    AUTO,
    WHITE
  }

  @Option(
      names = "--estimators",
      split = ",",
      paramLabel = "NAME",
      description =
          "auto (default), kop, kop-oe, kop-dc, kop-ss, kop-robust, kop-smooth, kop-simplex,"
              + " linear, ls-op, als, nlhw.")
  List<String> estimators = new ArrayList<>();

  @Option(
      names = "--structure",
      paramLabel = "NAME",
      description =
          "hammerstein, wiener, hammerstein-wiener, wiener-hammerstein, or auto, which chooses"
              + " among them and also tries an integrator, backlash and a rate limit. Default:"
              + " auto, or hammerstein with --paper or an estimator that fits no other.")
  @Nullable String structure;

  @Option(
      names = "--process",
      paramLabel = "lag|two-lags|integrating",
      description = "The form of the dynamics, if you know it.")
  @Nullable String process;

  @Option(
      names = "--sign",
      paramLabel = "+,-",
      description = "The sign of each input's gain; ? where it is not known.")
  @Nullable String sign;

  @Option(names = "--monotone", description = "The inputs' curves only rise or only fall.")
  boolean monotone;

  @Option(
      names = "--dead-time",
      paramLabel = "FROM:TO",
      description = "The range of the dead time, such as 10s:40s.")
  @Nullable String deadTime;

  @Option(
      names = "--noise",
      paramLabel = "auto|white",
      description = "Whether a noise model is fitted. Default: auto, or white with --paper.")
  @Nullable NoiseModel noise;

  @Option(names = "--lags", paramLabel = "N", description = "The length of g. Default: auto.")
  @Nullable String lags;

  @Option(
      names = "--delay",
      paramLabel = "N",
      description = "Rows between u and the first tap. Default: auto.")
  @Nullable String delay;

  @Option(
      names = "--stride",
      paramLabel = "N",
      description = "Neighbouring taps that share one value. Default: 1, or auto with auto lags.")
  @Nullable Integer stride;

  @Option(
      names = "--basis",
      paramLabel = "FAMILY[:TERMS]",
      description =
          "legendre, hermite, monomial, piecewise or spline. Default: auto, which chooses among"
              + " polynomials and splines.")
  @Nullable String basis;

  @Option(names = "--order", paramLabel = "N", description = "The order that nlhw is told.")
  @Nullable Integer order;

  @Option(
      names = "--initial",
      paramLabel = "zero|unknown",
      description = "Whether the system starts at rest. Default: unknown.")
  @Nullable Initial initial;

  @Option(
      names = "--offset",
      paramLabel = "on|off",
      description = "Whether a constant is added to y. Default: on.")
  @Nullable Switch offset;

  @Option(
      names = "--normalise",
      paramLabel = "first|peak|dc",
      description =
          "Unit norm with the first or the largest tap positive, or unit DC gain. Default: peak.")
  @Nullable Normalisation normalisation;

  @Option(
      names = "--train",
      paramLabel = "N",
      description =
          "The leading rows to fit, as a number or a fraction. The rest validate. Default: all.")
  String train = "all";

  @Option(
      names = "--window",
      paramLabel = "SPAN",
      description =
          "Fits one model for each span, such as 7d, 12h, or a number in the clock's own unit, and"
              + " finds the changes.")
  @Nullable String window;

  @Option(
      names = "--paper",
      description =
          "Takes the paper's defaults: kop, 30 lags, delay 1, unscaled legendre:5, zero, off,"
              + " first.")
  boolean paper;

  @Option(
      names = "--trace",
      description = "Shows what the search tried for each record, and what each candidate scored.")
  boolean trace;

  Optional<Span> toWindow() {
    return Optional.ofNullable(window)
        .map(text -> Main.checked("--window", () -> Span.parse(text)));
  }

  RecordFitter toFitter() {
    Identification settings = settings();
    List<String> names =
        estimators.isEmpty()
            ? List.of(settings.estimator())
            : estimators.stream().map(String::strip).distinct().toList();
    RecordFitter fitter =
        new RecordFitter(settings, names, Main.checked("--train", () -> Training.parse(train)))
            .knowing(knowledge());
    if (names.contains("nlhw") && order == null) {
      throw new UsageException(
          "nlhw must be told the order: give --order N, or use kop-oe, which chooses it");
    }
    // The user's own estimators are not at hand here, and fit no other structure.
    boolean chooses =
        Stream.of(SearchingEstimator.AUTO, SearchingEstimator.KOP_OE)
            .anyMatch(own -> names.contains(own.name()));
    if (!chooses && !fitter.knowledge().equals(Knowledge.NONE)) {
      throw new UsageException(
          "--process, --sign, --monotone, --dead-time and further blocks need the estimator auto or"
              + " kop-oe");
    }
    return structure == null && !paper && chooses ? fitter.withBlocks(Blocks.AUTO) : fitter;
  }

  /**
   * Looks the estimators up, which only a JVM with the user's jars can, and checks that they suit.
   */
  void checkEstimators(List<String> names, boolean pool) {
    if (structure != null
        && Knowledge.blocksOf(structure) != Blocks.HAMMERSTEIN
        && names.stream()
            .noneMatch(
                name ->
                    Estimators.choosesBlocks(
                        Main.checked("--estimators", () -> Estimators.named(name))))) {
      throw new UsageException(
          "--structure "
              + structure
              + " needs the estimator auto or kop-oe; the others fit a Hammerstein model");
    }
    if (pool && window != null) {
      throw new UsageException(
          "--pool gives one model and --window gives many, so choose one of them");
    }
    for (String name : names) {
      if (!Main.checked("--estimators", () -> Estimators.named(name)).pools() && pool) {
        throw new UsageException(
            name + " needs the rows of one experiment, so it cannot be used with --pool");
      }
    }
  }

  private Knowledge knowledge() {
    Map<String, String> stated = new TreeMap<>();
    Optional.ofNullable(structure)
        .filter(name -> name.contains("+"))
        .ifPresent(name -> stated.put("structure", name));
    Optional.ofNullable(process).ifPresent(name -> stated.put("process", name));
    Optional.ofNullable(sign).ifPresent(signs -> stated.put("sign", signs));
    Optional.ofNullable(deadTime).ifPresent(range -> stated.put("dead-time", range));
    if (monotone) {
      stated.put("monotone", "yes");
    }
    try {
      // The sample time is not known yet, so only the spelling is checked.
      var unused = new Knowledge(stated).stated(Double.MAX_VALUE, 1);
      return new Knowledge(stated);
    } catch (IllegalArgumentException wrong) {
      throw new UsageException(String.valueOf(wrong.getMessage()), wrong);
    }
  }

  private Identification settings() {
    Identification settings = paper ? Identification.paper() : Identification.automatic();
    // The lags come last, because the limit on them depends on the stride and the basis.
    settings = apply(settings, "--lags", lags, (current, text) -> current.withLags(null));
    settings = apply(settings, "--stride", stride, Identification::withStride);
    settings = apply(settings, "--basis", basis, FitOptions::withBasis);
    settings =
        apply(
            settings,
            "--lags",
            lags,
            (current, text) -> text.equals(AUTO) ? current : current.withLags(whole(text)));
    settings =
        apply(
            settings,
            "--delay",
            delay,
            (current, text) ->
                text.equals(AUTO) ? current.withDelay(null) : current.withDelay(whole(text)));
    settings =
        apply(
            settings,
            "--structure",
            structure,
            (current, text) -> current.withBlocks(Knowledge.blocksOf(text)));
    settings =
        apply(
            settings,
            "--noise",
            noise,
            (current, value) -> current.withNoiseModel(value == NoiseModel.AUTO));
    settings = apply(settings, "--order", order, Identification::withOrder);
    settings = apply(settings, "--initial", initial, Identification::withInitial);
    settings =
        apply(
            settings,
            "--offset",
            offset,
            (current, value) -> current.withOffset(value == Switch.ON));
    return apply(settings, "--normalise", normalisation, Identification::withNormalisation)
        .withTrace(trace);
  }

  private static <T> Identification apply(
      Identification settings,
      String option,
      @Nullable T value,
      BiFunction<Identification, T, Identification> change) {
    return value == null ? settings : Main.checked(option, () -> change.apply(settings, value));
  }

  private static Identification withBasis(Identification settings, String text) {
    String family = text.replaceFirst(":auto$", "");
    return family.contains(":")
        ? settings.withBasis(Basis.parse(text))
        : settings.withFamily(family);
  }

  private static int whole(String text) {
    if (!text.matches("-?\\d{1,9}")) {
      throw new IllegalArgumentException("'" + text + "' is neither a whole number nor auto");
    }
    return Integer.parseInt(text);
  }
}
