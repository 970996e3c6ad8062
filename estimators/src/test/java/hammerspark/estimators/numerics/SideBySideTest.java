package hammerspark.estimators.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
    for (int order = 0; order <= 20; order++) {
      for (int count = 0; count <= 7; count++) {
        double[] a = stable(order);
        List<double[]> given = signals(count, 1 + random.nextInt(400));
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
  void aResponseOfManyPolesDiesOutWithoutSubnormalNumbers() {
    for (int order = 9; order <= 20; order++) {
      double[] response = Filters.impulse(new double[] {1}, stable(order), 8000);
      assertThat(Arrays.stream(response).filter(y -> y != 0 && Math.abs(y) < Double.MIN_NORMAL))
          .isEmpty();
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
        loops.convolve(taps, delay, x, level, y, 0);
        assertThat(y).containsExactly(sums, within(1e-12));
      }
    }
  }

  @Test
  void filtersInPlaceFromSomeRowOnSeeNothingBeforeIt() {
    for (int trial = 0; trial < 300; trial++) {
      double[] x = noise(1 + random.nextInt(300));
      int first = random.nextInt(x.length + 1);
      double[] head = Arrays.copyOf(x, first);
      double[] rest = Arrays.copyOfRange(x, first, x.length);
      double[] a = stable(trial % 11);
      for (Loops loops : LOOPS) {
        double[] y = x.clone();
        loops.convolve(a, trial % 3, y, 0.5, y, first);
        assertThat(y)
            .containsExactly(
                Vectors.concat(head, Filters.convolve(a, trial % 3, rest, 0.5)), within(1e-12));
      }
      Recursion.run(a, List.of(x), first);
      assertThat(x).containsExactly(Vectors.concat(head, Filters.divide(rest, a)), within(1e-9));
    }
  }

  @Test
  void aResponseThatDiesOutHoldsNoSubnormalNumbers() {
    for (int order = 1; order <= 10; order++) {
      double[] a = Filters.product(Collections.nCopies(order, new double[] {1, -0.7}));
      List<double[]> responses = Stream.generate(() -> Vectors.unit(5000, 0)).limit(7).toList();
      Filters.divideInPlace(responses, a);
      for (double[] response : responses) {
        assertThat(Arrays.stream(response))
            .allMatch(y -> y == 0 || Math.abs(y) >= Double.MIN_NORMAL);
      }
    }
  }

  @Test
  void sumsHoldEachEntryOnceAtEveryLength() {
    for (int rows = 0; rows < 300; rows++) {
      double[] x = noise(rows);
      double[] y = noise(rows);
      double[] signs = Arrays.stream(x).map(value -> Math.signum(Math.rint(value))).toArray();
      double[] sides = Arrays.stream(x).map(value -> 1 + Math.rint(value)).toArray();
      double[] apart = IntStream.range(0, rows).mapToDouble(t -> x[t] - 2 - 3 * y[t]).toArray();
      for (Loops loops : LOOPS) {
        assertThat(loops.sum(x)).isCloseTo(Arrays.stream(x).sum(), within(1e-11));
        assertThat(loops.outwards(sides, 1, y, 3))
            .isCloseTo(inner(signs, Vectors.shifted(y, -3), 0, rows), within(1e-10));
        assertThat(loops.distance(x, 2, 3, y))
            .isCloseTo(inner(apart, apart, 0, rows), within(1e-9));
        assertThat(loops.dot(x, rows / 7, y, rows / 7, rows - rows / 7))
            .isCloseTo(inner(x, y, rows / 7, rows), within(1e-11));
      }
    }
  }

  private static double[] lane(double[] abreast, int lane) {
    return IntStream.range(0, abreast.length / Abreast.WIDTH)
        .mapToDouble(place -> abreast[Abreast.WIDTH * place + lane])
        .toArray();
  }

  @Test
  void eightRidgeRegressionsAbreastSolveTheirOwnNormalEquations() {
    for (int size = 1; size < 15; size++) {
      int count = size;
      int rows = 1 + random.nextInt(700);
      List<double[]> signals = signals(count, rows);
      double[][] cut =
          signals.stream()
              .map(signal -> Abreast.stretches(signal, rows, 0))
              .toArray(double[][]::new);
      double[] b = noise(Abreast.WIDTH * count);
      for (Loops loops : LOOPS) {
        double[][] grams = loops.gramAbreast(cut);
        double[][] lower = Abreast.factor(grams, 0.5);
        double[] x = new double[b.length];
        IntStream.range(0, count).forEach(i -> loops.substituteAbreast(lower[i], b, x, i));
        IntStream.iterate(count - 1, i -> i >= 0, i -> i - 1)
            .forEach(i -> loops.subtractAbreast(lower[i], x, i));
        assertThat(Abreast.solve(lower, b)).containsExactly(x, within(1e-9));
        double squares = 0;
        for (int lane = 0; lane < Abreast.WIDTH; lane++) {
          int from = rows * lane / Abreast.WIDTH;
          int to = rows * (lane + 1) / Abreast.WIDTH;
          double[] own = lane(x, lane);
          double[] fitted = Matrices.transposeTimes(signals.toArray(double[][]::new), own);
          squares += inner(fitted, fitted, from, to);
          for (int i = 0; i < count; i++) {
            assertThat(inner(signals.get(i), fitted, from, to) + 0.5 * own[i])
                .isCloseTo(lane(b, lane)[i], within(1e-9));
          }
        }
        assertThat(Abreast.quadratic(grams, x)).isCloseTo(squares, within(1e-9));
      }
    }
  }

  @Test
  void scratchLendsAnArrayAgainOnlyOnceItIsBackAndOnlyAtItsLength() {
    double[] first;
    try (Scratch outer = new Scratch(11)) {
      first = outer.get();
      try (Scratch inner = new Scratch(11)) {
        assertThat(inner.get()).isNotSameAs(first).isNotSameAs(outer.get());
      }
    }
    try (Scratch again = new Scratch(11);
        Scratch longer = new Scratch(12)) {
      assertThat(again.get()).isSameAs(first);
      assertThat(longer.get()).hasSize(12);
    }
  }

  @Test
  void scratchKeepsNoArrayOfALongRecord() {
    double[] first;
    try (Scratch scratch = new Scratch(3_000_000)) {
      first = scratch.get();
    }
    try (Scratch scratch = new Scratch(3_000_000)) {
      assertThat(scratch.get() == first).isFalse();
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

  /** The oracle takes one signal, row by row, from a past that is written out. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void aRecursionWhoseWeightsChangeAgreesWithAPlainLoop(int older) {
    Random random = new Random(older);
    int rows = 300, first = 7;
    double[] near = random.doubles(rows, 0, 0.6).toArray(),
        far = random.doubles(rows, -0.2, 0).toArray();
    double[] weights = random.doubles(older, -0.05, 0.05).toArray(),
        past = random.doubles(5).toArray();
    for (int count = 1; count <= 5; count++) {
      List<double[]> signals =
          Stream.generate(() -> random.doubles(rows, -1, 1).toArray()).limit(count).toList();
      List<double[]> solved = signals.stream().map(double[]::clone).toList();
      new VaryingRecursion(near, far, weights).run(solved, first, past);
      for (int i = 0; i < count; i++) {
        double[] x = signals.get(i), y = x.clone();
        for (int age = 0; age < past.length; age++) {
          y[first - 1 - age] = past[age] * x[first];
        }
        for (int t = first; t < rows; t++) {
          y[t] += near[t] * y[t - 1] + far[t] * y[t - 2];
          for (int k = 0; k < older; k++) {
            y[t] += weights[k] * y[t - 3 - k];
          }
        }
        System.arraycopy(x, 0, y, 0, first);
        assertThat(solved.get(i)).containsExactly(y, within(1e-12));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 37})
  void severalRightHandSidesComeOutAsEachDoesAlone(int columns) {
    Random random = new Random(columns);
    double[][] signals =
        Stream.generate(() -> random.doubles(20, -1, 1).toArray())
            .limit(9)
            .toArray(double[][]::new);
    signals[4] = new double[20];
    Cholesky factor = Cholesky.of(Matrices.gram(signals));
    double[][] rows =
        Stream.generate(() -> random.doubles(columns).toArray()).limit(9).toArray(double[][]::new);
    double[][] solved = Matrices.transpose(factor.forwardAll(rows));
    for (int column = 0; column < columns; column++) {
      assertThat(solved[column])
          .containsExactly(factor.forward(Matrices.transpose(rows)[column]), within(1e-12));
    }
  }
}
