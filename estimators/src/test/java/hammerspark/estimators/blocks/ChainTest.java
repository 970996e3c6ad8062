package hammerspark.estimators.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ChainTest {
  @Test
  void anImpulseResponseIsTheRunOfAPulseWhateverTheBlocks() {
    Block taps = new Taps(new double[] {1, -2, 0.5});
    Block filter = new Rational(new double[] {0.3, 0.2, 0.1}, new double[] {1, -0.8});
    Block curve = new Curve(Legendre.withTerms(3), new double[] {1, 2, 3});
    for (List<Block> rest :
        List.of(
            List.of(taps),
            List.of(filter),
            List.of(filter, new Integrator()),
            List.of(curve, taps))) {
      for (int rows : new int[] {1, 2, 5, 40}) {
        Chain chain = new Chain(rest);
        for (Chain tried : List.of(chain, chain.replacing(0, new Delay(3), rest.get(0)))) {
          assertThat(tried.impulse(rows))
              .containsExactly(tried.simulate(Vectors.unit(rows, 0), Start.REST), within(1e-12));
        }
      }
    }
  }

  @Test
  void aRunEqualsThatOfItsBlocksInTurnAndLeavesItsInputAlone() {
    Random random = new Random(4);
    double[] input = random.doubles(300).toArray();
    double[] before = input.clone();
    Block taps = new Taps(random.doubles(60).toArray());
    Chain chain = Chain.of(new Delay(2), taps, new Delay(3), new Taps(new double[] {1, -2}), taps);
    for (Start start : Start.values()) {
      double[] expected = input;
      for (Block block : chain.blocks()) {
        expected = block.simulate(expected, start);
      }
      assertThat(chain.simulate(input, start)).containsExactly(expected);
      assertThat(input).containsExactly(before);
    }
  }

  @Test
  void aChainDescribesItselfAndItsLinearisationIsWhatASmallPulseDoes() {
    Chain chain =
        Chain.of(
            new RateLimit(0.5, 1),
            new Rational(new double[] {0.8}, new double[] {1, -0.6}),
            new Curve(Legendre.withTerms(3).over(0, 4), new double[] {1, 2, 3}),
            new Delay(2),
            new Integrator(),
            new Taps(new double[] {1, -0.5}));
    assertThat(chain.label())
        .isEqualTo("rate-limit, filter 0/1, legendre:3, delay 2, integrator, taps 2");
    assertThat(chain.timeConstants())
        .containsExactly(new double[] {-1 / Math.log(0.6)}, within(1e-12));
    assertThat(chain.steadyAt(new double[] {0.3, 1.7}))
        .containsExactly(new double[] {chain.steady(0.3), chain.steady(1.7)}, within(1e-12));
    double[] level = Vectors.filled(30, 1.7);
    double[] pulse = Vectors.unit(30, 1);
    double[] change =
        Vectors.plus(
            chain.simulate(Vectors.plus(level, 1e-7, pulse), Start.STEADY),
            -1,
            chain.simulate(level, Start.STEADY));
    Linearisation small = chain.linearised(1.7);
    assertThat(
            Filters.apply(
                small.b(), small.a(), new Delay(small.delay()).simulate(pulse, Start.REST)))
        .containsExactly(Vectors.scaled(1e7, change), within(1e-4));
  }
}
