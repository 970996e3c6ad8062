package hammerspark.estimators.simulation;

import hammerspark.estimators.numerics.Vectors;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The signals that engineers test plants with. Each lies between -1 and 1, and differs from run to
 * run.
 */
final class TestSignals {
  /** The feedback of a shift register of 2, 3 and more bits that passes through all its states. */
  private static final int[] FEEDBACK = {
    0x3, 0x6, 0xC, 0x14, 0x30, 0x60, 0xB8, 0x110, 0x240, 0x500, 0xE08, 0x1C80, 0x3802, 0x6000,
    0xD008, 0x12000, 0x20400, 0x72000, 0x90000, 0x140000, 0x300000, 0x420000, 0xE10000
  };

  /** Sweeps and sines reach this many cycles a row, at which a cycle still has four rows. */
  private static final double FASTEST = 0.25;

  private TestSignals() {}

  /** Returns the shortest maximum-length sequence that does not repeat, from a random state. */
  static double[] prbs(UniformRandomProvider random, int rows, int hold) {
    int length = Math.max(2, Integer.SIZE - Integer.numberOfLeadingZeros((rows - 1) / hold + 1));
    int state = random.nextInt(1, 1 << length);
    double[] signal = new double[rows];
    for (int t = 0; t < rows; t++) {
      state = t % hold == 0 ? state >> 1 ^ (-(state & 1) & FEEDBACK[length - 2]) : state;
      signal[t] = 2 * (state & 1) - 1;
    }
    return signal;
  }

  /** Returns random levels, each held for some rows. */
  static double[] steps(UniformRandomProvider random, int rows, int hold) {
    double[] signal = new double[rows];
    for (int t = 0; t < rows; t++) {
      signal[t] = t % hold == 0 ? random.nextDouble(-1, 1) : signal[t - 1];
    }
    return signal;
  }

  /**
   * Returns equal sines with random phases, at harmonics of the record that are even on a log
   * scale.
   */
  static double[] multisine(UniformRandomProvider random, int rows, int lines) {
    double[] signal = new double[rows];
    long harmonic = 0;
    for (int line = 0; line < lines; line++) {
      harmonic =
          Math.max(
              harmonic + 1,
              Math.round(StrictMath.pow(FASTEST * rows, line / Math.max(1.0, lines - 1))));
      double phase = random.nextDouble();
      for (int t = 0; t < rows; t++) {
        signal[t] += StrictMath.sin(2 * Math.PI * ((double) (harmonic * t % rows) / rows + phase));
      }
    }
    return Vectors.scaled(1 / Math.abs(signal[Vectors.peak(signal)]), signal);
  }

  /**
   * Returns a sine whose frequency rises by a constant factor in each row, from one cycle a record.
   */
  static double[] chirp(UniformRandomProvider random, int rows) {
    double[] signal = new double[rows];
    double cycles = random.nextDouble();
    for (int t = 0; t < rows; t++) {
      signal[t] = StrictMath.sin(2 * Math.PI * cycles);
      cycles += StrictMath.pow(FASTEST * rows, (double) t / rows) / rows;
    }
    return signal;
  }
}
