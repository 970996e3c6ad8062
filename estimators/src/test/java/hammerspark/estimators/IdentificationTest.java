package hammerspark.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.methods.Estimator;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IdentificationTest {
  private static final Identification KOP = Identification.automatic().withEstimator("kop");
  private static final double[] NOISE = Samples.normal(new Random(5), 900);
  private static final Experiment RECORD = Samples.lag(NOISE, 0.6, 4, 0.02, 1);

  private static double[] signal(int rows, IntToDoubleFunction value) {
    return IntStream.range(0, rows).mapToDouble(value).toArray();
  }

  private static double score(Fit fit) {
    return fit.get(Statistic.FIT).orElseThrow();
  }

  private static String warnings(Identification settings, Experiment experiment) {
    return String.join("\n", settings.fit(experiment).warnings());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 4, 25})
  void findsTheDelayAndTheTermsAndHasNoComplaint(int delay) {
    Fit fit = KOP.fit(Samples.lag(NOISE, 0.6, delay, 0.02, 1));
    assertThat(fit.model().structure().delay()).isEqualTo(delay);
    assertThat(fit.model().structure().basis().terms()).isEqualTo(3);
    assertThat(fit.get(Statistic.RMSE).orElseThrow()).isCloseTo(0.02, withinPercentage(10));
    assertThat(fit.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"kop", "auto", "linear", "kop-smooth"})
  void unitsDoNotMatter(String estimator) {
    double expected = score(KOP.withEstimator(estimator).fit(RECORD));
    for (double unit : new double[] {1e5, 1e-3, 7, 11}) {
      Experiment rescaled =
          Experiment.of(
              signal(900, t -> (RECORD.u(t) + 30) * unit), signal(900, t -> RECORD.y(t) / unit));
      assertThat(score(KOP.withEstimator(estimator).fit(rescaled)))
          .as("unit %s", unit)
          .isCloseTo(expected, within(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"legendre", "hermite", "monomial", "piecewise", "spline"})
  @Tag("slow")
  void everyFamilyFits(String family) {
    // A corner, for which a free choice takes splines.
    Experiment cornered = Samples.lag(signal(900, t -> Math.max(0, NOISE[t])), 0.6, 4, 0.02, 1);
    Experiment record = Experiment.of(NOISE, cornered.y());
    assertThat(Identification.automatic().fit(record).model().structure().basis().family())
        .isEqualTo("spline");
    for (String estimator : List.of("kop", "auto")) {
      Fit fit = KOP.withEstimator(estimator).withFamily(family).fit(record);
      assertThat(fit.model().structure().basis().family()).as(estimator).isEqualTo(family);
      assertThat(score(fit)).as(estimator).isGreaterThan(85);
    }
  }

  @Test
  void aMissingValueRemovesOnlyTheRowsThatItReaches() {
    Experiment holed =
        Experiment.of(
            signal(900, t -> t == 400 ? Double.NaN : RECORD.u(t)),
            signal(900, t -> t == 700 ? Double.NaN : RECORD.y(t)));
    Identification fixed = KOP.withLags(20).withDelay(4);
    assertThat(fixed.fit(holed).get(Statistic.SAMPLES)).hasValue(900 - 23 - 20 - 1);
    Stream.of("kop", "kop-oe", "kop-robust")
        .forEach(
            name ->
                assertThat(score(fixed.withEstimator(name).fit(holed))).as(name).isGreaterThan(92));
  }

  @Test
  @Tag("slow")
  void aSlowOversampledRecordSharesItsTaps() {
    Fit fit = KOP.fit(Samples.lag(signal(30_000, t -> NOISE[t / 150]), 0.997, 0, 0.01, 1));
    assertThat(fit.model().structure().stride()).isGreaterThan(1);
    assertThat(score(fit)).isGreaterThan(96);
  }

  @Test
  void aPoolGivesOneModelDespiteItsOffsets() {
    List<Experiment> members =
        IntStream.range(0, 6)
            .mapToObj(
                i -> {
                  Experiment own =
                      Samples.lag(
                          Arrays.copyOfRange(NOISE, 150 * i, 150 * i + 150), 0.6, 1, 0.02, i);
                  return Experiment.of(own.u(), signal(150, t -> own.y(t) + 100 * i));
                })
            .toList();
    double[] g = KOP.prepare(Records.pooled(members)).fit(Estimators.named("auto")).model().g();
    assertThat(g[1] / g[0]).isCloseTo(0.6, within(0.01));
  }

  @Test
  void autoPrefersTheLinearModelWhereItIsEnough() {
    Experiment linear =
        Experiment.of(
            NOISE,
            signal(
                900,
                t -> t < 2 ? 0 : NOISE[t] - NOISE[t - 2] + 0.3 * RECORD.u((t * 7 + 450) % 900)));
    assertThat(Identification.automatic().fit(linear).model().structure().basis().terms())
        .isEqualTo(2);
    assertThat(Identification.automatic().fit(RECORD).chosen())
        .isPresent()
        .get()
        .isNotEqualTo("linear");
  }

  @Test
  @Tag("slow")
  void autoLeavesSpikesOutAndSaysSoButKeepsTruePeaks() {
    Fit fit =
        Identification.automatic()
            .fit(Experiment.of(NOISE, signal(900, t -> t % 250 == 100 ? -999 : RECORD.y(t))));
    assertThat(fit.warnings())
        .singleElement()
        .asString()
        .contains("spikes in 4 rows (101, 351, 601, 851)");
    assertThat(
            SimulationError.of(RECORD, FreeRun.of(fit.blocks(), RECORD, 50), 50, 900, row -> true)
                .rmse())
        .isCloseTo(0.02, withinPercentage(10));
    assertThat(
            IntStream.range(0, 40)
                .mapToObj(run -> warnings(KOP, Samples.paper(100, run).experiment())))
        .noneMatch(text -> text.contains("spikes"));
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 100, 400})
  void autoFitsASingleStepWhereverItComes(int row) {
    Random random = new Random(row);
    Experiment step =
        Experiment.of(
            signal(800, t -> t < row ? 30 : 50),
            signal(
                800,
                t ->
                    20
                        + (t < row ? 0 : 8 * (1 - Math.pow(0.98, t - row)))
                        + 0.02 * random.nextGaussian()));
    double[] run =
        Identification.automatic().fit(step).model().simulate(signal(2000, t -> t == 0 ? 30 : 50));
    assertThat(new double[] {run[0], run[51], run[1999]})
        .containsExactly(new double[] {20, 20 + 8 * (1 - Math.pow(0.98, 50)), 28}, within(0.1));
  }

  @Test
  void refusesWhatCannotBeIdentified() {
    assertThatThrownBy(() -> KOP.fit(Experiment.of(new double[900], RECORD.y())))
        .isInstanceOf(UnidentifiableException.class)
        .hasMessageContaining("input is constant");
    assertThatThrownBy(() -> KOP.fit(Experiment.of(NOISE, new double[900])))
        .hasMessageContaining("output is constant");
    assertThatThrownBy(() -> KOP.fit(RECORD.slice(0, 6))).hasMessageContaining("too few rows");
    assertThatThrownBy(() -> KOP.withLags(100).fit(RECORD.slice(0, 90)))
        .hasMessageContaining("too few rows");
    assertThatThrownBy(() -> KOP.withBasis(Legendre.withTerms(20)).withLags(900))
        .hasMessageContaining("5000");
  }

  @Test
  void warnsInPlainWords() {
    assertThat(warnings(KOP, Samples.lag(signal(900, t -> Math.signum(NOISE[t])), 0.6, 1, 0.02, 1)))
        .contains("two levels");
    assertThat(
            warnings(
                KOP.withBasis(Legendre.withTerms(6)),
                Samples.lag(
                    signal(900, t -> Math.max(-1, Math.min(1, Math.rint(NOISE[t])))),
                    0.6,
                    1,
                    0.02,
                    1)))
        .contains("only 3 levels");
    assertThat(warnings(KOP, Samples.lag(signal(900, t -> Math.sin(0.21 * t)), 0.6, 1, 0.02, 1)))
        .contains("poor excitation");
    assertThat(warnings(KOP.withLags(10).withDelay(0), Samples.lag(NOISE, 0.9, 0, 0.002, 1)))
        .contains("not died out", "correlated with the input");
    assertThat(warnings(KOP, Experiment.of(NOISE, Samples.normal(new Random(99), 900))))
        .contains("no relation");
    assertThat(warnings(KOP.withLags(20).withDelay(4), RECORD.slice(0, 55)))
        .contains("too few rows");
  }

  @ParameterizedTest
  @ValueSource(strings = {"kop", "auto", "kop-smooth", "kop-ss", "als"})
  void noiseFreeDataFit(String estimator) {
    Fit fit = KOP.withEstimator(estimator).fit(Samples.lag(NOISE, 0.5, 1, 0, 1));
    assertThat(score(fit)).isGreaterThan(99.99);
    assertThat(fit.warnings()).isEmpty();
  }

  @Test
  @Tag("slow")
  void oddRecordsGiveAFiniteModelOrAReason() {
    List<String> names = Estimators.all().stream().map(Estimator::name).toList();
    Map<String, Integer> fitted = new TreeMap<>();
    for (int seed = 0; seed < 240; seed++) {
      Random random = new Random(31L * seed);
      int rows = 10 + random.nextInt(90);
      int event = random.nextInt(rows);
      double[] u =
          signal(
              rows,
              List.<IntToDoubleFunction>of(
                      t -> t == event ? 1 : 0,
                      t -> t > event ? 5 : 0,
                      t -> t,
                      t -> t % 2,
                      t -> Math.exp(4 * NOISE[t]))
                  .get(seed % 5));
      double[] y =
          random.nextBoolean()
              ? Samples.lag(u, 0.7, 1, random.nextInt(2), seed).y()
              : Samples.normal(random, rows);
      Identification settings =
          (random.nextBoolean() ? Identification.paper() : Identification.automatic())
              .withOrder(2)
              .withEstimator(names.get(seed % names.size()));
      try {
        assertThat(Vectors.finite(settings.fit(Experiment.of(u, y)).model().simulate(u)))
            .as("seed %d", seed)
            .isTrue();
        fitted.merge(settings.estimator(), 1, Integer::sum);
      } catch (UnidentifiableException reason) {
        assertThat(reason).hasMessageMatching("[a-z].{20,}");
      }
    }
    // Each estimator gets 20 records. Few are too short for its unknowns.
    assertThat(fitted)
        .containsOnlyKeys(names)
        .containsEntry("auto", 20)
        .allSatisfy((name, count) -> assertThat(count).as(name).isGreaterThanOrEqualTo(13));
    assertThat(fitted.values().stream().mapToInt(count -> count).sum()).isGreaterThanOrEqualTo(226);
  }
}
