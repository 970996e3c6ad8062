package hammerspark.estimators.control;

import hammerspark.estimators.blocks.Linearisation;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The linear plants that one controller must hold: the model at each operating point, and its
 * rivals there.
 */
final class PlantSet {
  /** So many operating points cover the range. */
  private static final int POINTS = 17;

  /**
   * The rivals lie so many deviations from the model, so that about nine of ten true plants are
   * milder.
   */
  private static final double RIVALS = 1.3;

  /**
   * A place with less than this share of the mean gain is open: no controller acts through it, and
   * none can upset it.
   */
  private static final double OPEN = 0.05;

  /**
   * A rival's phase is at most so many radians off. Beyond, its size is in doubt as well, and that
   * counts.
   */
  private static final double MOST_TURNED = 1;

  /**
   * The answer to a load is followed in blocks of so many times the loop's own time, until a block
   * adds less than this share.
   */
  private static final int BLOCK = 8;

  private static final double SETTLED = 2e-3;
  private static final int LONGEST = 1 << 20;

  /**
   * Around an integrator, a loop is unstable at low gain if its integral time is below the plant's
   * lag and dead time. It must be this many times those, since they are only estimates.
   */
  private static final double AMPLE = 1.25;

  private final boolean integrates;
  private final double rows;
  private final Frequencies frequencies;
  private final Response sum;
  private final List<Response> plants = new ArrayList<>();

  /** The plants at the ends and the middle of the span, on which a load is tried. */
  private final List<Linearisation> loaded = new ArrayList<>();

  PlantSet(Valve valve, Straightener table) {
    integrates = valve.integrates();
    double[] response = valve.span().response(valve.model());
    double end = response[response.length - 1];
    rows =
        Math.max(
            1, Arrays.stream(response).map(value -> Math.min(1, Math.abs(1 - value / end))).sum());
    frequencies = Frequencies.of(rows, valve.model().input(valve.input()).delay());
    sum = frequencies.ofSum();
    double mean = valve.span().change(valve.model()) / valve.span().size();
    double[] gain = valve.doubt().at(valve.doubt().gain(), frequencies.values(), false);
    double[] turn =
        Arrays.stream(valve.doubt().at(valve.doubt().phase(), frequencies.values(), true))
            .map(angle -> Math.min(MOST_TURNED, RIVALS * angle))
            .toArray();
    boolean coupled = valve.model().inputs().size() > 1 && valve.model().bendsBeyondHammerstein();
    List<double[]> levels =
        Stream.concat(
                Stream.of(valve.span().levels()),
                coupled ? valve.others().stream() : Stream.empty())
            .toList();
    List<Point> points = new ArrayList<>();
    for (double[] others : levels) {
      for (double u : Vectors.grid(valve.low(), valve.high(), POINTS)) {
        Linearisation local = valve.localAt(u, others);
        double[] ends = valve.around(u);
        if (gainOf(local) / mean > OPEN) {
          points.add(
              new Point(
                  scaled(local, table.slope(ends)),
                  valve.doubtOfGainAt(u),
                  valve.doubtOfCurveAt(u)));
        }
      }
    }
    steeperThanItSeems(valve, table, mean, points).ifPresent(points::add);
    Response lagging = Response.polar(Vectors.filled(turn.length, 1), Vectors.scaled(-1, turn));
    for (Point point : valve.model().loop().isPresent() ? points : spread(points)) {
      Response plant =
          integrates ? frequencies.of(point.local()).times(sum) : frequencies.of(point.local());
      double[] wider =
          Arrays.stream(gain).map(share -> 1 + RIVALS * Math.max(share, point.doubt())).toArray();
      plants.addAll(
          List.of(
              plant, plant.times(lagging).times(new Response(wider, new double[wider.length]))));
      if (integrates) {
        // Around an integrator, too little gain swings as well. A flatter stretch between two
        // levels is narrow, and such a swing soon leaves it, so finer curves do not count here.
        plants.add(plant.times(1 / (1 + RIVALS * point.doubtDownwards())));
      }
    }
    for (double u : Vectors.grid(valve.from(), valve.span().to(), 3)) {
      Linearisation local = valve.localAt(u, valve.span().levels());
      if (gainOf(local) / mean > OPEN) {
        loaded.add(scaled(local, table.slope(valve.around(u))));
      }
    }
    if (loaded.isEmpty()) {
      points.stream().limit(1).forEach(point -> loaded.add(point.local()));
    }
  }

  /**
   * A plant at one operating point, and the deviations of its gain upwards and downwards, as
   * shares.
   */
  private record Point(Linearisation local, double doubt, double doubtDownwards) {}

  /**
   * A table hurries across a place that the model takes for flat, and so multiplies any slope that
   * the plant has there after all. Returns that plant, if it is steeper than all the others.
   */
  private static Optional<Point> steeperThanItSeems(
      Valve valve, Straightener table, double mean, List<Point> points) {
    // At a flat place the doubt is a share of half the mean gain.
    double steepest =
        Arrays.stream(Vectors.grid(valve.low(), valve.high(), POINTS))
            .filter(u -> valve.gainAt(u) / mean < 0.5)
            .map(
                u ->
                    table.slope(valve.around(u))
                        * (Math.max(0, valve.gainAt(u) / mean)
                            + RIVALS * valve.doubtOfGainAt(u) / 2))
            .max()
            .orElse(0);
    return points.stream()
        .map(Point::local)
        .max(Comparator.comparingDouble(local -> gainOf(local) / mean))
        .filter(local -> gainOf(local) / mean < steepest)
        .map(local -> new Point(scaled(local, steepest * mean / gainOf(local)), 0, 0));
  }

  /**
   * Without an inner loop the points differ only in their gain, so the two extremes and one between
   * stand for all.
   */
  private static List<Point> spread(List<Point> points) {
    Comparator<Point> byGain = Comparator.comparingDouble(point -> Math.abs(gainOf(point.local())));
    List<Point> sorted = points.stream().sorted(byGain).toList();
    return sorted.isEmpty()
        ? sorted
        : Stream.of(
                sorted.get(sorted.size() - 1),
                Collections.max(
                    points,
                    Comparator.comparingDouble(
                        point -> Math.abs(gainOf(point.local())) * (1 + RIVALS * point.doubt()))),
                sorted.get(sorted.size() / 2),
                sorted.get(0))
            .distinct()
            .toList();
  }

  private static double gainOf(Linearisation local) {
    return Vectors.sum(local.b()) / Vectors.sum(local.a());
  }

  private static Linearisation scaled(Linearisation local, double factor) {
    return new Linearisation(Vectors.scaled(factor, local.b()), local.a(), local.delay());
  }

  /** Tells whether there are plants, and each is stable by itself but for an integrator. */
  boolean usable() {
    return !loaded.isEmpty()
        && loaded.stream()
            .allMatch(local -> Filters.stable(local.a()) && Vectors.finite(local.b()));
  }

  /** Returns the rows that the plant takes to answer: its lag and its dead time together. */
  double rows() {
    return rows;
  }

  double sign() {
    return Math.signum(gainOf(loaded.get(0)));
  }

  private List<Response> loops(Controller controller) {
    Response own =
        frequencies
            .of(
                new Linearisation(
                    controller.filter().b(),
                    new double[] {1, -controller.filterTime() / (controller.filterTime() + 1)},
                    0))
            .times(sum);
    return plants.stream().map(own::times).toList();
  }

  Margins margins(Controller controller) {
    return Margins.of(loops(controller));
  }

  /**
   * Returns the largest factor on a controller with which every loop is stable and keeps to a peak,
   * or NaN. At each frequency, |1 + k L| is below 1 / peak for k between the roots of a quadratic.
   * The factor is where a stretch of such k begins.
   */
  double mostGain(Controller controller, double peak) {
    if (integrates && controller.ti() < AMPLE * rows) {
      return Double.NaN;
    }
    List<Response> loops = loops(controller);
    double room = 1 - 1 / (peak * peak);
    List<double[]> barred = new ArrayList<>();
    for (Response loop : loops) {
      double[] stretch = null;
      for (int i = 0; i < loop.real().length; i++) {
        double real = loop.real()[i];
        double square = real * real + loop.imaginary()[i] * loop.imaginary()[i];
        double reach = real * real - square * room;
        if (real < 0 && reach > 0) {
          if (stretch == null) {
            stretch = new double[] {Double.POSITIVE_INFINITY, 0};
            barred.add(stretch);
          }
          stretch[0] = Math.min(stretch[0], (-real - Math.sqrt(reach)) / square);
          stretch[1] = Math.max(stretch[1], (-real + Math.sqrt(reach)) / square);
        } else {
          stretch = null;
        }
      }
    }
    barred.sort(Comparator.comparingDouble(stretch -> stretch[0]));
    double most = Double.NaN;
    double reached = 0;
    for (double[] stretch : barred) {
      if (stretch[0] > reached
          && loops.stream().allMatch(loop -> loop.times(stretch[0]).stableWhenWeaker())) {
        most = stretch[0];
      }
      reached = Math.max(reached, stretch[1]);
    }
    return most;
  }

  /**
   * Returns the integral of the error itself, which integral action fixes at ti / (kp gain). The
   * absolute one is no less.
   */
  double leastError(Controller controller) {
    return loaded.stream()
        .mapToDouble(local -> Math.abs(controller.ti() / controller.kp() / gainOf(local)))
        .average()
        .orElseThrow();
  }

  /**
   * Returns the mean integral of the absolute error after a step of load, which enters behind the
   * curve.
   */
  double loadError(Controller controller) {
    return loaded.stream()
        .mapToDouble(local -> loadError(local, controller))
        .average()
        .orElseThrow();
  }

  private double loadError(Linearisation plant, Controller controller) {
    double[] b = plant.b();
    double[] a = plant.a();
    double load = 1 / gainOf(plant);
    double[] inputs = new double[Integer.highestOneBit(plant.delay() + b.length) << 1];
    double[] outputs = new double[Integer.highestOneBit(a.length) << 1];
    // A slow loop has little but its integral action, and takes ti / (kp gain) to answer.
    long block =
        (long)
            (BLOCK
                * (rows
                    + controller.ti()
                    + (integrates ? 0 : Math.abs(controller.ti() * load / controller.kp()))));
    Running running =
        new Running(controller, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0, 0);
    double total = 0;
    double before = 0;
    double y = 0;
    for (int t = 0; t < LONGEST; t++) {
      double next = 0;
      for (int k = plant.delay() == 0 ? 1 : 0; k < b.length; k++) {
        next += b[k] * inputs[(t - plant.delay() - k) & (inputs.length - 1)];
      }
      for (int k = 1; k < a.length; k++) {
        next -= a[k] * outputs[(t - k) & (outputs.length - 1)];
      }
      outputs[t & (outputs.length - 1)] = next;
      y = integrates ? y + next : next;
      inputs[t & (inputs.length - 1)] = running.step(-y) + load;
      total += Math.abs(y);
      if ((t + 1) % Math.max(1, block / 2) == 0) {
        if (total - before < SETTLED * total) {
          break;
        }
        before = total;
      }
    }
    return total;
  }
}
