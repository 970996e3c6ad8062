package hammerspark.estimators.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.basis.Legendre;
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
}
