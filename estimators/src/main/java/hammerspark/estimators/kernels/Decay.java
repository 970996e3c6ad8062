package hammerspark.estimators.kernels;

/** The geometric envelope that all kernels share. */
final class Decay {
  /** The envelope stops falling here, where a tap is zero already, to keep clear of underflow. */
  private static final double FLOOR = 1e-60;

  private Decay() {}

  static double logistic(double x) {
    return 1 / (1 + Math.exp(-x));
  }

  /** Returns ratio^k for k from 1. */
  static double[] envelope(double ratio, int taps) {
    double[] envelope = new double[taps];
    double value = 1;
    for (int k = 0; k < taps; k++) {
      value = value * ratio > FLOOR ? value * ratio : FLOOR;
      envelope[k] = value;
    }
    return envelope;
  }
}
