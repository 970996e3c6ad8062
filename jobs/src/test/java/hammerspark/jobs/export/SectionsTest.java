package hammerspark.jobs.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SectionsTest {
  /** Runs the form as the C code does, in double precision. */
  private static double[] run(Sections form, double[] input) {
    double[] output = Filters.convolve(form.taps(), 0, input);
    double[] x = new Delay(form.taps().length - 1).simulate(input, Start.REST);
    for (int at = 0; at < form.lags().length; at += Sections.WIDTH) {
      double[] lag = Arrays.copyOfRange(form.lags(), at, at + Sections.WIDTH);
      double position = 0;
      double speed = 0;
      for (int t = 0; t < x.length; t++) {
        double pull = lag[0] * (x[t] - position);
        output[t] += lag[2] * position + lag[3] * speed;
        x[t] = position;
        position += lag[1] > 0 ? speed : pull;
        speed += lag[1] > 0 ? pull - lag[1] * speed : 0;
      }
    }
    return output;
  }

  @Test
  void anyFilterKeepsItsResponse() {
    Random random = new Random(5);
    for (int filter = 0; filter < 300; filter++) {
      double[] a = {1};
      for (int factor = random.nextInt(4); factor > 0; factor--) {
        double radius = random.nextInt(9) == 0 ? 0 : random.nextDouble(-0.97, 0.97);
        a =
            Filters.multiply(
                a,
                random.nextBoolean()
                    ? new double[] {1, -radius}
                    : new double[] {
                      1, 2 * radius * Math.cos(random.nextDouble(3)), radius * radius
                    });
      }
      double[] b = random.doubles(1 + random.nextInt(9), -1, 1).toArray();
      double[] input = random.doubles(200, -1, 1).toArray();
      double[] expected = Filters.apply(b, a, input);
      assertThat(run(Sections.of(b, a), input))
          .containsExactly(expected, within(1e-9 * Vectors.norm(expected)));
    }
  }
}
