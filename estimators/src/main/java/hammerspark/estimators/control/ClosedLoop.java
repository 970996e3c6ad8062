package hammerspark.estimators.control;

import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.figures.StepTest;

/**
 * A controller's answer on the nonlinear model, to a step of the set point and then to a step of
 * load at the valve.
 *
 * @param load what is added to the controller's u, from the middle row on
 */
public record ClosedLoop(double[] setpoint, double[] y, double[] u, double load) {
  /** The two steps each take this share of the span of u to answer. */
  private static final double MOVE = 0.05;

  /** Each is followed for so many times the loop's own time, up to so many rows. */
  private static final int SETTLING = 6;

  private static final int LONGEST = 50_000;

  /** Returns the rows for which each step is followed under a controller. */
  public static int rows(Valve valve, Controller controller) {
    // Integral action needs ti / (kp gain) to take a load out, and around an integrator about ti.
    double gain = valve.span().change(valve.model()) / valve.span().size();
    double own =
        Math.max(
            controller.ti(),
            valve.integrates() ? 0 : Math.abs(controller.ti() / controller.kp() / gain));
    return (int) Math.min(LONGEST, SETTLING * (own + valve.model().delay() + 1));
  }

  /**
   * Runs a loop that stands at one end of the span, and moves it inwards. Each row's y is read
   * before its u is set, so a model without delay gets one. A level that would drift there is taken
   * to be balanced by its outflow.
   */
  public static ClosedLoop of(
      Valve valve, Controller controller, Straightener table, boolean upper, int rows) {
    double start = upper ? valve.span().to() : valve.from();
    double move = (upper ? -MOVE : MOVE) * valve.span().size();
    double[] levels = valve.span().levelsAt(start);

    Stepper still = new Stepper(valve.model(), levels);
    boolean late = valve.model().input(valve.input()).delay() == 0;
    double answer = new StepTest(valve.input(), levels, start + move).change(valve.model());
    double size =
        valve.integrates() ? answer * valve.span().response(valve.model()).length / 4 : answer;
    Running running = new Running(controller, valve.low(), valve.high(), table.outputFor(start), 0);
    double[] setpoint = new double[2 * rows];
    double[] y = new double[2 * rows];
    double[] u = new double[2 * rows];
    // It is handed the input of the row before, so its own delay is one row shorter.
    Stepper ahead =
        new Stepper(
            valve
                .model()
                .withInput(
                    valve.input(),
                    valve
                        .model()
                        .input(valve.input())
                        .map(
                            block ->
                                block instanceof Delay delay && !late
                                    ? new Delay(delay.rows() - 1)
                                    : block)),
            levels);
    double first = Double.NaN;
    double applied = start;
    for (int t = 0; t < y.length; t++) {
      double rest = still.step(levels);
      first = t == 0 ? rest : first;
      y[t] = ahead.step(valve.span().levelsAt(applied)) - rest + first;
      setpoint[t] = first + (t < rows / 10 ? 0 : size);
      u[t] = table.send(running.step(setpoint[t] - y[t]));
      applied = u[t] - (t < rows ? 0 : move);
    }
    return new ClosedLoop(setpoint, y, u, -move);
  }
}
