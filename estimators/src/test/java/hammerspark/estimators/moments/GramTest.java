package hammerspark.estimators.moments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.Samples;
import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.numerics.Matrices;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GramTest {
  private static final int TERMS = 9;

  @ParameterizedTest
  @CsvSource({
    "1, ZERO, false",
    "7, ZERO, false",
    "30, ZERO, true",
    "13, UNKNOWN, false",
    "33, UNKNOWN, true"
  })
  void bothFormsGiveTheProductsOfTheirEntries(int taps, Initial initial, boolean offset) {
    Random random = new Random(taps);
    Moments moments =
        Moments.of(
            Experiment.of(random.doubles(300, -1, 1).toArray(), Samples.normal(random, 300)),
            new Structure(Basis.of("monomial", TERMS), taps, 1, 1, initial, offset));
    assertThat(moments.gram).isInstanceOf(ShiftedGram.class);
    double[] g = Samples.normal(random, taps);
    double[] c = Samples.normal(random, TERMS);
    double[][] forTaps = Matrices.zeros(taps, taps);
    double[][] forTerms = Matrices.zeros(TERMS, TERMS);
    double[][] traces = Matrices.zeros(TERMS, TERMS);
    double[][] slopes = Matrices.zeros(TERMS, taps);
    for (int pair = 0; pair < TERMS * TERMS; pair++) {
      int a = pair / TERMS;
      int b = pair % TERMS;
      for (int j = 0; j < taps; j++) {
        traces[a][b] += moments.gram(a, j, b, j);
        for (int k = 0; k < taps; k++) {
          double entry = moments.gram(a, j, b, k);
          forTaps[j][k] += c[a] * c[b] * entry;
          forTerms[a][b] += g[j] * g[k] * entry;
          slopes[a][j] += c[b] * g[k] * entry;
          slopes[b][j] += c[a] * g[k] * entry;
        }
      }
    }
    for (Gram gram : new Gram[] {moments.gram, moments.gram.dense()}) {
      double[][] lower = Matrices.padded(taps);
      gram.forTaps(c, lower);
      assertStartsWith(Matrices.mirrored(lower, taps), forTaps);
      TermWeights weights = gram.forTerms(Matrices.lowerOuter(g));
      assertStartsWith(weights.matrix(), forTerms);
      assertThat(weights.times(c)).containsExactly(Matrices.times(forTerms, c), within(1e-8));
      assertStartsWith(gram.traces(), traces);
      assertStartsWith(gram.slopes(g, c), slopes);
    }
  }

  private static void assertStartsWith(double[][] found, double[][] expected) {
    for (int i = 0; i < expected.length; i++) {
      for (int j = 0; j < expected[i].length; j++) {
        assertThat(found[i][j]).isCloseTo(expected[i][j], within(1e-8));
      }
    }
  }
}
