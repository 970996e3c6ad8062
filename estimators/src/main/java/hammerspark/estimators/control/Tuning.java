package hammerspark.estimators.control;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.UnidentifiableException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/**
 * The controller with the least error after a step of load, among those that keep the peak of the
 * sensitivity at every operating point and for the model's rivals.
 *
 * <p>For given times, the largest gain that keeps the peak follows in closed form. So only the
 * times are searched.
 *
 * @param table what stands between the controller and the valve
 * @param error the integral of the absolute error after a load that would move y, or its slope, by
 *     one
 */
public record Tuning(Controller controller, Straightener table, Margins margins, double error) {
  /**
   * The derivative's filter is so many times faster than its time, as in most industrial
   * controllers.
   */
  private static final double FILTER = 10;

  /**
   * The derivative time is at most this share of the integral time, so that the series form exists
   * too.
   */
  private static final double SERIES = 0.25;

  /**
   * The integral time is first tried from this share of a row to so many times the plant's own
   * time, in steps of this factor.
   */
  private static final double SHORTEST = 0.05;

  private static final double LONGEST = 300;
  private static final double COARSE = 2;

  /** Times are found to about this share. The error is flat near its minimum. */
  private static final double FINE = 0.02;

  /**
   * Returns the tuning of a valve.
   *
   * @throws UnidentifiableException if no such controller holds it; the message says what to test
   *     or mend
   */
  public static Tuning of(Valve valve, Goal goal) {
    Obstacles.refuse(valve);
    Straightener table = goal.linearise() ? Straightener.of(valve) : Straightener.none(valve);
    PlantSet plants = new PlantSet(valve, table);
    Optional<Tried> best =
        plants.usable()
            ? new Search(plants, goal.robustness()).best(goal.derivative())
            : Optional.empty();
    return best.map(
            found ->
                new Tuning(
                    found.controller(), table, plants.margins(found.controller()), found.error()))
        .orElseThrow(
            () ->
                new UnidentifiableException(
                    Code.UNSUPPORTED,
                    "no such controller keeps the peak over the whole range; allow a higher"
                        + " --robustness, give --linearise, or fit a narrower range"));
  }

  /**
   * Returns how a given controller does on a valve, without a table. Its error is NaN if a loop is
   * unstable.
   */
  public static Tuning ofGiven(Valve valve, Controller controller) {
    PlantSet plants = new PlantSet(valve, Straightener.none(valve));
    Margins margins = plants.margins(controller);
    return new Tuning(
        controller,
        Straightener.none(valve),
        margins,
        Double.isFinite(margins.peak()) && Double.isFinite(controller.ti())
            ? plants.loadError(controller)
            : Double.NaN);
  }

  private record Tried(Controller controller, double error) {}

  private record Search(PlantSet plants, double peak) {
    /** Takes the logarithms of the integral time, and of the derivative time over it. */
    private Controller strongest(double logTime, double logShare) {
      double ti = Math.exp(logTime);
      double td = ti * Math.exp(logShare);
      Controller unit = new Controller(plants.sign(), ti, td, td / FILTER);
      return unit.times(plants.mostGain(unit, peak));
    }

    private Tried at(double logTime, double logShare) {
      Controller controller = strongest(logTime, logShare);
      return new Tried(
          controller,
          Double.isNaN(controller.kp()) ? Double.MAX_VALUE : plants.loadError(controller));
    }

    /**
     * The error is at least ti / kp, which is cheap to find. So most times are ruled out without a
     * run.
     */
    private Tried along(double logShare) {
      double step = Math.log(COARSE);
      List<Controller> coarse =
          DoubleStream.iterate(
                  Math.log(SHORTEST),
                  time -> time < Math.log(LONGEST * plants.rows()),
                  time -> time + step)
              .mapToObj(time -> strongest(time, logShare))
              .filter(one -> !Double.isNaN(one.kp()))
              .sorted(Comparator.comparingDouble(one -> Math.abs(one.ti() / one.kp())))
              .toList();
      Tried best = new Tried(new Controller(Double.NaN, 1, 0, 0), Double.MAX_VALUE);
      for (Controller one : coarse) {
        best =
            plants.leastError(one) < best.error()
                ? better(best, new Tried(one, plants.loadError(one)))
                : best;
      }
      double time = Math.log(best.controller().ti());
      return coarse.isEmpty()
          ? best
          : refined(best, moved -> at(moved, logShare), time - step, time + step);
    }

    private static Tried refined(
        Tried start, DoubleFunction<Tried> tried, double low, double high) {
      Tried[] best = {start};
      var unused =
          new BrentOptimizer(1e-9, FINE)
              .optimize(
                  new MaxEval(Integer.MAX_VALUE),
                  GoalType.MINIMIZE,
                  new SearchInterval(low, high),
                  new UnivariateObjectiveFunction(
                      place -> {
                        Tried own = tried.apply(place);
                        best[0] = better(best[0], own);
                        return Math.log(own.error());
                      }));
      return best[0];
    }

    private static Tried better(Tried first, Tried second) {
      return second.error() < first.error() ? second : first;
    }

    Optional<Tried> best(boolean derivative) {
      Tried best = along(Double.NEGATIVE_INFINITY);
      // The best share changes the error little, so halving it a few times is fine enough.
      for (double share = SERIES; derivative && share > SERIES / 10; share /= COARSE) {
        best = better(best, along(Math.log(share)));
      }
      return Optional.of(best).filter(found -> !Double.isNaN(found.controller().kp()));
    }
  }
}
