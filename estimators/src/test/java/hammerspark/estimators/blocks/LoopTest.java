package hammerspark.estimators.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.LoopCases;
import hammerspark.estimators.Plants;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.figures.StepTest;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LoopTest {
  private static final Curve CURVE =
      new Curve(Legendre.withTerms(3).over(-1, 1), new double[] {0, 0.3, 0.05});
  private static final int[] DELAYS = {2, 0};

  private static OutputModel model(Loop loop, Start start) {
    return OutputModel.of(
            Arrays.stream(DELAYS)
                .mapToObj(
                    rows ->
                        Chain.of(
                            CURVE,
                            new Delay(rows),
                            new Rational(new double[] {0.6, 0.2}, new double[] {1, -0.3})))
                .toList(),
            7,
            start)
        .withOutput(Chain.of(loop));
  }

  /** The formula of the manual, row by row, from rest. */
  private static double[] byFormula(OutputModel model, double[][] u) {
    Loop loop = model.loop().orElseThrow();
    double[] a = loop.integrates() ? Filters.multiply(loop.a(), 1, -1) : loop.a();
    double[] sum = model.sum(u);
    double[] x = new double[a.length + sum.length];
    for (int t = 0, now = a.length; t < sum.length; t++, now++) {
      double[] z = {x[now - 1], x[now - 1] - x[now - 2], t < 2 ? 0 : u[0][t - 2], u[1][t]};
      Arrays.setAll(z, i -> (z[i] - loop.centres()[i]) / loop.spans()[i]);
      x[now] = sum[t] + loop.bias();
      for (LoopTerm term : loop.terms()) {
        for (int i = 0; i < term.weights().length; i++) {
          double at =
              Math.max(-3, Math.min(3, Vectors.dot(term.direction(), z) + term.shift() - i));
          double factor = term.factor() < 0 ? 1 : Math.max(-2, Math.min(2, z[term.factor()]));
          x[now] +=
              loop.size() * factor * term.weights()[i] * at * (27 + at * at) / (27 + 9 * at * at);
        }
      }
      for (int k = 1; k < a.length; k++) {
        x[now] -= a[k] * x[now - k];
      }
    }
    return Vectors.shifted(Arrays.copyOfRange(x, a.length, x.length), model.offset());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRunFollowsTheFormulaAlsoFarOutsideTheRange(boolean integrates) {
    Random random = new Random(1);
    OutputModel model = model(LoopCases.ofEveryTerm(integrates), Start.REST);
    double[][] u = {
      Vectors.scaled(3, Plants.steps(random, 300)), Vectors.scaled(3, Plants.steps(random, 300))
    };
    assertThat(model.simulate(u)).containsExactly(byFormula(model, u), within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSteadyStartStaysAndASmallStepFollowsTheLinearisation(boolean integrates) {
    OutputModel model = model(LoopCases.ofEveryTerm(integrates), Start.STEADY);
    double[] levels = {0.4, -0.3};
    double[][] still = {Vectors.filled(60, levels[0]), Vectors.filled(60, levels[1])};
    double[] y = model.simulate(still);
    assertThat(integrates ? Vectors.differences(y) : y)
        .containsOnly(
            new double[] {new StepTest(0, levels, 1).steady(model, levels[0])}, within(1e-10));
    for (int input = 0; input < 2; input++) {
      double[] step = Plants.signal(60, t -> t < 5 ? 0 : 1);
      double[][] moved = still.clone();
      moved[input] = Vectors.plus(still[input], 1e-6, step);
      Linearisation local = model.linearised(input, levels);
      assertThat(Vectors.scaled(1e6, Vectors.plus(model.simulate(moved), -1, y)))
          .containsExactly(
              new Delay(local.delay())
                  .simulate(Filters.apply(local.b(), local.a(), step), Start.REST),
              within(1e-3));
    }
  }

  @Test
  void aLoopWithNoTermsIsAPlainModel() {
    Random random = new Random(2);
    OutputModel shared = model(LoopCases.ofEveryTerm(false).withTerms(List.of()), Start.STEADY);
    double[][] u = {Plants.steps(random, 100), Plants.steps(random, 100)};
    assertThat(shared.structure()).isEqualTo("hammerstein");
    assertThat(shared.withoutEmptyLoop().loop()).isEmpty();
    assertThat(shared.withoutEmptyLoop().simulate(u))
        .containsExactly(shared.simulate(u), within(1e-10));
  }

  @Test
  void aLoopThatSwingsByItselfDoesNotSettle() {
    Loop loop = LoopCases.ofEveryTerm(false);
    LoopTerm push =
        new LoopTerm(LoopTerm.NO_FACTOR, Vectors.unit(4, Loop.RATE), 0, new double[] {30}, false);
    assertThat(Settling.of(model(loop, Start.STEADY))).isTrue();
    assertThat(Settling.of(model(loop.withTerms(List.of(push)), Start.STEADY))).isFalse();
  }

  @Test
  void anUnstableOrInconsistentLoopIsRefused() {
    Loop loop = LoopCases.ofEveryTerm(false);
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                new Loop(
                    new double[] {1, -1.01}, false, 0, 1, loop.centres(), loop.spans(), List.of()));
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> new Loop(loop.a(), true, 0, 1, loop.centres(), loop.spans(), loop.terms()))
        .withMessageContaining("level");
  }
}
