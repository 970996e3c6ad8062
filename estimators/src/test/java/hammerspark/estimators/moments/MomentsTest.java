package hammerspark.estimators.moments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.Samples;
import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MomentsTest {
  private static Experiment record(Random random, int rows, boolean gaps) {
    double[] u = Samples.normal(random, rows);
    double[] y = Arrays.stream(Samples.normal(random, rows)).map(value -> value + 3).toArray();
    for (int i = 0; gaps && i < 3; i++) {
      u[random.nextInt(rows)] = Double.NaN;
      y[random.nextInt(rows)] = Double.NaN;
    }
    return Experiment.of(u, y);
  }

  /** The rows of [regressor, y, weight], one for each stride of rows, written out in full. */
  private static List<double[]> regressor(
      Experiment experiment, Structure structure, double[] weights) {
    int terms = structure.basis().terms();
    int stride = structure.stride();
    int size = structure.taps() * terms;
    List<double[]> rows = new ArrayList<>();
    for (int first = 0; first + stride <= experiment.rows(); first += stride) {
      double[] row = new double[size + 2];
      for (int t = first; t < first + stride; t++) {
        for (int lag = 0; lag < structure.lags(); lag++) {
          int source = t - structure.delay() - lag;
          for (int a = 0; a < terms; a++) {
            double before =
                structure.initial() == Initial.ZERO && t >= structure.delay() ? 0 : Double.NaN;
            row[lag / stride * terms + a] +=
                (source < 0 ? before : Math.pow(experiment.u(source), a)) / stride / stride;
          }
        }
        row[size] += weights[t] * experiment.y(t) / stride;
        row[size + 1] += weights[t] / stride;
      }
      row[size] /= row[size + 1];
      if (Vectors.finite(row)) {
        rows.add(row);
      }
    }
    double total = rows.stream().mapToDouble(row -> row[size + 1]).sum();
    for (int i = 0; structure.offset() && i <= size; i++) {
      int column = i;
      double mean = rows.stream().mapToDouble(row -> row[size + 1] * row[column]).sum() / total;
      rows.forEach(row -> row[column] -= mean);
    }
    return rows;
  }

  private static void assertMatches(Moments moments, List<double[]> rows) {
    int terms = moments.terms();
    int size = moments.taps() * terms;
    for (int pair = 0; pair < (size + 1) * (size + 1); pair++) {
      int i = pair / (size + 1);
      int j = pair % (size + 1);
      double expected = rows.stream().mapToDouble(row -> row[size + 1] * row[i] * row[j]).sum();
      if (i <= j) {
        assertThat(
                i == size
                    ? moments.energy()
                    : j == size
                        ? moments.cross(i % terms, i / terms)
                        : moments.gram(i % terms, i / terms, j % terms, j / terms))
            .isCloseTo(expected, within(1e-8 * (1 + Math.abs(expected))));
      }
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, 48);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void equalThoseOfTheFullRegressor(int seed) {
    Random random = new Random(7919L * seed);
    int stride = seed % 3 == 0 ? 3 : 1;
    Structure structure =
        new Structure(
            Basis.of("monomial", 2 + random.nextInt(4)),
            stride * (1 + random.nextInt(6)),
            random.nextInt(4),
            stride,
            seed % 2 == 0 ? Initial.ZERO : Initial.UNKNOWN,
            seed % 4 < 2);
    // Some records are longer than one slab.
    Experiment experiment = record(random, seed % 8 == 5 ? 40_000 : 200, stride == 1);
    double[] weights =
        random.doubles(experiment.rows()).map(weight -> seed % 5 < 2 ? weight : 1).toArray();
    List<double[]> rows = regressor(experiment, structure, weights);
    Moments moments = Problem.of(experiment, structure).weighted(weights).moments();
    assertMatches(moments, rows);
    assertThat(moments.count()).isEqualTo(rows.size() - (structure.offset() ? 1 : 0));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 20, 90, 250})
  void equalThoseOfTheFullRegressorWhereTheInputIsHeld(int hold) {
    Random random = new Random(hold);
    double[] levels = Samples.normal(random, 400);
    double[] u = IntStream.range(0, 400).mapToDouble(t -> levels[t / hold]).toArray();
    Experiment experiment = Experiment.of(u, Samples.normal(random, 400));
    double[] ones = DoubleStream.generate(() -> 1).limit(400).toArray();
    for (Initial initial : List.of(Initial.ZERO, Initial.UNKNOWN)) {
      Structure structure = new Structure(Basis.of("monomial", 5), 9, 2, 1, initial, false);
      assertMatches(Moments.of(experiment, structure), regressor(experiment, structure, ones));
    }
  }

  @Test
  void aPoolAddsItsMembersEachAboutItsOwnMean() {
    Random random = new Random(1);
    Structure structure = new Structure(Basis.of("monomial", 3), 4, 1, 1, Initial.UNKNOWN, true);
    List<Experiment> members = List.of(record(random, 50, false), record(random, 80, true));
    double[] ones = DoubleStream.generate(() -> 1).limit(80).toArray();
    assertMatches(
        Problem.of(Records.pooled(members), structure).moments(),
        members.stream().flatMap(member -> regressor(member, structure, ones).stream()).toList());
  }
}
