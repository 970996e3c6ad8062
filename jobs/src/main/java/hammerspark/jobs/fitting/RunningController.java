package hammerspark.jobs.fitting;

import hammerspark.estimators.control.Controller;
import hammerspark.estimators.control.Recovery;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.priors.Stated;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.util.List;
import java.util.Optional;

/** The controller that ran in a log, in the columns of the fits. */
public final class RunningController {
  private RunningController() {}

  /**
   * Recovers it from the set point, if one was named. It goes into a row, and if there is none,
   * into the findings.
   */
  static Stated.Control recover(
      Recording.Usable log, Experiment experiment, TableRow row, List<Finding> findings) {
    if (log.told().setpoint().length == 0) {
      return Stated.Control.UNKNOWN;
    }
    Optional<Recovery> found = Recovery.of(log.told().setpoint(), experiment.y(), experiment.u());
    if (found.isEmpty()) {
      findings.add(
          Code.NO_CONTROLLER.formatted(
              "%s does not follow a PI or PID controller of this set point: the loop may be in"
                  + " manual, its settings may have changed, or the log may be too slow for it;"
                  + " pick its automatic rows with --when",
              log.labels().inputNames().get(0)));
      return Stated.Control.UNKNOWN;
    }
    Controller controller = found.get().controller();
    double step = step(row);
    row.set(Fits.CURRENT_KP, controller.kp())
        .set(Fits.CURRENT_TI, controller.ti() * step)
        .set(Fits.CURRENT_TD, controller.td() * step)
        .set(Fits.CURRENT_FILTER, controller.filterTime() * step);
    return new Stated.Control(true, found.get().instant(), found.get().excited());
  }

  /** Returns a row's sample time, or one where its log had no clock. */
  public static double step(TableRow row) {
    return row.has(Fits.SAMPLE_TIME) ? row.number(Fits.SAMPLE_TIME) : 1;
  }

  /** Returns the one that a row holds, with its times in rows. */
  public static Optional<Controller> of(TableRow row) {
    double step = step(row);
    return Optional.of(row)
        .filter(own -> own.has(Fits.CURRENT_KP))
        .map(
            own ->
                new Controller(
                    own.number(Fits.CURRENT_KP),
                    own.has(Fits.CURRENT_TI)
                        ? own.number(Fits.CURRENT_TI) / step
                        : Double.POSITIVE_INFINITY,
                    own.number(Fits.CURRENT_TD) / step,
                    own.number(Fits.CURRENT_FILTER) / step));
  }
}
