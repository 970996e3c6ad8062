package hammerspark.estimators.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The loops that take several signals at once, against their formulas. */
class SideBySideTest {
  private static final List<Loops> LOOPS = List.of(new PlainLoops(), Loops.BEST);

  private final Random random = new Random(1);

  private double[] noise(int rows) {
    return Stream.generate(random::nextGaussian).limit(rows).mapToDouble(x -> x).toArray();
  }

  private List<double[]> signals(int count, int rows) {
    return Stream.generate(() -> noise(rows)).limit(count).toList();
  }

  private double[] stable(int order) {
    return Filters.product(
        Stream.generate(() -> new double[] {1, random.nextDouble(-0.8, 0.8)})
            .limit(order)
            .toList());
  }

  private static double inner(double[] x, double[] y, int from, int to) {
    return IntStream.range(from, Math.min(to, Math.min(x.length, y.length)))
        .mapToDouble(t -> x[t] * y[t])
        .sum();
  }

  @Test
  void aTimesEachQuotientGivesItsSignalBack() {
    for (int order = 0; order <= 10; order++) {
      for (int count = 0; count <= 7; count++) {
        double[] a = stable(order);
        List<double[]> given = signals(count, 1 + random.nextInt(60));
        List<double[]> divided = given.stream().map(double[]::clone).toList();
        Filters.divideInPlace(divided, a);
        for (int i = 0; i < count; i++) {
          assertThat(Filters.convolve(a, 0, divided.get(i)))
              .containsExactly(given.get(i), within(1e-10));
        }
      }
    }
  }

  @Test
  void aGramMatrixHoldsTheInnerProductsWhereverShortSignalsStand() {
    for (int trial = 0; trial < 200; trial++) {
      int rows = trial < 5 ? 5000 : 1 + random.nextInt(80);
      double[][] signals =
          Stream.generate(() -> noise(random.nextInt(6) == 0 ? random.nextInt(rows) : rows))
              .limit(1 + random.nextInt(11))
              .toArray(double[][]::new);
      int from = random.nextInt(rows);
      for (double[][] gram :
          List.of(Matrices.gram(signals, from, rows), Matrices.gramByPairs(signals, from, rows))) {
        for (int i = 0; i < signals.length; i++) {
          for (int j = 0; j < signals.length; j++) {
            assertThat(gram[i][j])
                .isCloseTo(inner(signals[i], signals[j], from, rows), within(1e-9));
          }
        }
      }
    }
  }

  @Test
  void aConvolutionAboutALevelEqualsItsSum() {
    for (int trial = 0; trial < 200; trial++) {
      double[] x = noise(random.nextInt(120));
      double[] taps = noise(1 + random.nextInt(20));
      int delay = random.nextInt(trial % 2 == 0 ? 4 : 130);
      double level = random.nextGaussian();
      double[] sums = new double[x.length];
      for (int k = 0; k < taps.length; k++) {
        for (int t = delay + k; t < x.length; t++) {
          sums[t] += taps[k] * (x[t - delay - k] - level);
        }
      }
      assertThat(Filters.convolve(taps, delay, x, level)).containsExactly(sums, within(1e-12));
      for (Loops loops : LOOPS) {
        double[] y = new double[x.length];
        loops.convolve(taps, delay, x, level, y);
        assertThat(y).containsExactly(sums, within(1e-12));
      }
    }
  }

  @Test
  void positionsAreHeldToTheRangeAndMissingOnesStayMissing() {
    double[] x = {Double.NaN, 1, 2, 3, 4, 5, 6, 9, Double.NEGATIVE_INFINITY, 3.5, Double.NaN};
    double[] positions = {Double.NaN, -1, -1, -0.5, 0, 0.5, 1, 1, -1, -0.25, Double.NaN};
    for (Loops loops : LOOPS) {
      for (int rows = 0; rows <= x.length; rows++) {
        assertThat(loops.positions(Arrays.copyOf(x, rows), 2, 6))
            .isEqualTo(Arrays.copyOf(positions, rows));
      }
    }
  }

  @Test
  void aBankOfPolesGivesTheSumsOfEachAlone() {
    for (int count = 1; count < 20; count++) {
      List<double[]> poles = Stream.generate(() -> stable(2)).limit(count).toList();
      double[] drive = noise(50);
      double[] target = noise(50);
      for (Loops loops : LOOPS) {
        double[][] sums =
            loops.resonate(
                poles.stream().mapToDouble(a -> a[1]).toArray(),
                poles.stream().mapToDouble(a -> a[2]).toArray(),
                drive,
                target);
        for (int i = 0; i < count; i++) {
          double[] mode = Filters.divide(drive, poles.get(i));
          double[] late = Filters.convolve(new double[] {1}, 1, mode);
          double[][][] pairs = {
            {mode, mode}, {mode, late}, {late, late}, {mode, target}, {late, target}
          };
          for (int k = 0; k < pairs.length; k++) {
            assertThat(sums[k][i]).isCloseTo(inner(pairs[k][0], pairs[k][1], 0, 50), within(1e-8));
          }
        }
      }
    }
  }

  @Test
  void signalsThatAreWhitenedInPlaceAndTogetherComeOutAsSingleOnes() {
    for (int trial = 0; trial < 100; trial++) {
      boolean[] used = new boolean[1 + random.nextInt(400)];
      int unbroken = random.nextInt(used.length);
      IntStream.range(0, used.length)
          .forEach(t -> used[t] = t >= unbroken || random.nextInt(5) > 0);
      Whitener whitener = new Whitener(stable(trial % 3), stable(trial / 3 % 3), used);
      List<double[]> given = signals(trial % 8, used.length);
      List<double[]> white = given.stream().map(double[]::clone).toList();
      whitener.applyInPlace(white);
      for (int i = 0; i < given.size(); i++) {
        assertThat(Arrays.copyOf(white.get(i), whitener.count()))
            .containsExactly(whitener.apply(given.get(i)), within(1e-12));
      }
    }
  }

  @Test
  void theFactorsOfAPolynomialMultiplyBack() {
    for (int trial = 0; trial < 300; trial++) {
      double[] monic = Vectors.concat(new double[] {1}, noise(1 + trial % 7));
      monic[monic.length - 1] *= trial % 5 == 0 ? 0 : Math.pow(10, -(trial % 13));
      double tolerance = monic.length <= 3 ? 1e-14 : 1e-11;
      assertThat(Filters.product(Filters.factors(monic))).containsExactly(monic, within(tolerance));
    }
  }
}
