package hammerspark.estimators.model;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * What may have gone into one chain's linear blocks before the first row, and what it leaves
 * behind.
 *
 * <p>A cold run takes the first input to have stood for ever. The true past differs from that by a
 * common level, and by a pulse in each of some intervals that grow with their age. A pulse is as
 * large as the record's own means over intervals of its width. The size of the level depends on the
 * view.
 */
final class PastInput implements Past {
  /**
   * Each interval is wider by its age over this. That gives every mode a pulse of its own speed.
   */
  private static final int WIDENING = 3;

  /** A response has died out where this share of its peak is left. */
  private static final double DIED_OUT = 1e-9;

  /** What is older than so many rows counts as one interval. */
  private static final int OLDEST = 1 << 14;

  /** The step response of the linear blocks, as far as it moves. */
  private final double[] step;

  /** Where it ends. Behind an integrator it never does, and the level is left to the caller. */
  private final double gain;

  private final List<Pulse> pulses = new ArrayList<>();

  /**
   * An input in the rows from one age up to, but without, another, with its deviation in each view.
   */
  private record Pulse(int young, int old, double anywhere, double wentOn) {}

  /** What the past is expected to differ by from the first input, if it went on. */
  private final double expected;

  PastInput(Chain chain, double[] input) {
    double[] hidden = chain.part(0, chain.dynamicsFrom()).simulate(input, Start.STEADY);
    boolean integrates = chain.integrates();
    int memory = memory(chain, OLDEST + input.length);
    int oldest = Math.min(memory, OLDEST);
    step =
        Vectors.runningSums(chain.dynamics().impulse(integrates ? oldest + input.length : memory));
    gain = chain.dynamics().steady(1);
    double mean = Vectors.mean(hidden);
    expected = mean - hidden[0];
    double[] sums = new double[hidden.length + 1];
    double sum = 0;
    for (int t = 0; t < hidden.length; t++) {
      sums[t + 1] = sum += hidden[t] - mean;
    }
    double anywhere =
        Math.max(
            fittedSpread(chain),
            Math.sqrt(Vectors.squaresAbout(hidden, hidden[0]) / hidden.length));
    double wentOn = spreadOfMeans(sums, 1 + hidden.length / WIDENING);
    pulses.add(new Pulse(0, integrates ? oldest : Integer.MAX_VALUE, anywhere, wentOn));
    double spread = 0;
    for (int age = 0, before = 0; age < oldest; age += before) {
      int width = Math.min(oldest - age, 1 + age / WIDENING);
      spread = width == before ? spread : spreadOfMeans(sums, width);
      before = width;
      // An input that stands still in this record may have moved before it, if only as noise does.
      pulses.add(
          new Pulse(
              age,
              age + width,
              Math.max(spread, anywhere / Math.sqrt(width)),
              Math.max(spread, wentOn / Math.sqrt(width))));
    }
  }

  /** Returns the rows after which a chain has forgotten a pulse, but for an integrator's level. */
  private static int memory(Chain chain, int most) {
    int least = chain.filter().parameters().length + 1;
    for (int rows = 4 * least; ; rows *= 4) {
      double[] g = chain.filter().impulse(Math.min(rows, most));
      double floor = DIED_OUT * Math.abs(g[Vectors.peak(g)]);
      int length = g.length;
      while (length > 1 && Math.abs(g[length - 1]) <= floor) {
        length--;
      }
      if (length + least < g.length || rows >= most) {
        return chain.delay() + length;
      }
    }
  }

  private static double fittedSpread(Chain chain) {
    return chain
        .curve()
        .filter(curve -> curve.basis().scaled())
        .map(
            curve ->
                Vectors.deviation(
                    curve.at(
                        Vectors.grid(
                            curve.basis().low(), curve.basis().high(), 4 * curve.basis().terms()))))
        .orElse(0.0);
  }

  /** Past half the record, means are taken to shrink as those of independent parts do. */
  private static double spreadOfMeans(double[] sums, int width) {
    int seen = Math.max(1, Math.min(width, sums.length / 2));
    double squares = 0;
    int count = 0;
    for (int from = 0; from + seen < sums.length; from += seen, count++) {
      double sum = sums[from + seen] - sums[from];
      squares += sum * sum;
    }
    return Math.sqrt(squares / count / seen / width);
  }

  @Override
  public int parts() {
    return pulses.size();
  }

  @Override
  public int reach() {
    return step.length;
  }

  @Override
  public double[] deviations(View view) {
    double[] deviations = new double[pulses.size()];
    for (int part = 0; part < deviations.length; part++) {
      deviations[part] =
          view == View.ANYWHERE ? pulses.get(part).anywhere() : pulses.get(part).wentOn();
    }
    return deviations;
  }

  @Override
  public void addExpected(View view, double[] signal) {
    if (view == View.WENT_ON) {
      add(0, expected, signal);
    }
  }

  @Override
  public void add(int part, double size, double[] signal) {
    Pulse pulse = pulses.get(part);
    int last = step.length - 1;
    for (int t = 0; t < Math.min(signal.length, step.length - pulse.young()); t++) {
      double end = pulse.old() == Integer.MAX_VALUE ? gain : step[Math.min(last, t + pulse.old())];
      signal[t] += size * (end - step[t + pulse.young()]);
    }
  }
}
