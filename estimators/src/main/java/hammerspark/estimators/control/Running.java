package hammerspark.estimators.control;

/** A controller at work, between limits. The exported code does the same. */
final class Running {
  private final Controller controller;
  private final double low;
  private final double high;
  private double integral;
  private double derivative;
  private double last;

  /** Starts without a bump, from an output and an error. */
  Running(Controller controller, double low, double high, double output, double error) {
    this.controller = controller;
    this.low = low;
    this.high = high;
    integral = output - controller.kp() * error;
    last = error;
  }

  /**
   * Returns the output for the error of the next row. At a limit, the integral does not move on
   * towards it.
   */
  double step(double error) {
    derivative =
        (controller.filterTime() * derivative + controller.kp() * controller.td() * (error - last))
            / (controller.filterTime() + 1);
    last = error;
    double others = controller.kp() * error + derivative;
    double wanted = integral + controller.kp() * error / controller.ti();
    integral =
        Math.max(
            Math.min(integral, low - others), Math.min(Math.max(integral, high - others), wanted));
    return Math.max(low, Math.min(high, others + integral));
  }
}
