package hammerspark.estimators.basis;

/**
 * A function with a cubic on each of some even intervals of [-1, 1], and a straight line beyond
 * each end.
 *
 * @param powers four coefficients for each piece, from the lowest power up. Their variable counts
 *     intervals from the piece's lower end. That of the first piece starts one interval below -1.
 */
record Cubics(double[] powers) {
  /**
   * Returns the function from its intervals' own cubics, in places 1 and up, with room for both
   * ends.
   */
  static Cubics withEnds(double[] powers) {
    int last = powers.length - 8;
    powers[0] = powers[4] - powers[5];
    powers[1] = powers[5];
    powers[last + 4] = powers[last] + powers[last + 1] + powers[last + 2] + powers[last + 3];
    powers[last + 5] = powers[last + 1] + 2 * powers[last + 2] + 3 * powers[last + 3];
    return new Cubics(powers);
  }

  private int intervals() {
    return powers.length / 4 - 2;
  }

  /** Returns the function at some inputs, of which low and high stand for -1 and 1. */
  double[] at(double[] inputs, double low, double high) {
    int last = intervals() + 1;
    double scale = intervals() / (high - low);
    double[] result = new double[inputs.length];
    for (int t = 0; t < inputs.length; t++) {
      if (t > 0 && inputs[t] == inputs[t - 1]) {
        result[t] = result[t - 1];
        continue;
      }
      double position = (inputs[t] - low) * scale + 1;
      int piece = Math.max(0, Math.min((int) position, last));
      double s = position - piece;
      int at = 4 * piece;
      result[t] = powers[at] + s * (powers[at + 1] + s * (powers[at + 2] + s * powers[at + 3]));
    }
    return result;
  }

  /** Returns the derivative by an input whose range has some width. */
  Cubics derivative(double width) {
    double[] slopes = new double[powers.length];
    for (int at = 0; at < powers.length; at += 4) {
      for (int power = 1; power < 4; power++) {
        slopes[at + power - 1] = power * powers[at + power] * intervals() / width;
      }
    }
    return new Cubics(slopes);
  }
}
