package hammerspark.jobs.history;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the windows of a log in which its plant has changed. Each is set against the first windows
 * since the last change, so slow wear adds up until it shows.
 */
public final class Changes {
  /**
   * Among some hundred comparisons, chance reaches this many deviations in about one log of a
   * hundred.
   */
  private static final double CLEAR = 4;

  /**
   * A precise record shows changes that no loop would notice. Those below this share are not
   * reported.
   */
  private static final double MATERIAL = 0.05;

  /**
   * Up to so many windows in a row add up their evidence, as long as each lies so many deviations
   * to the same side.
   */
  private static final int RUN = 4;

  private static final double ASIDE = 1.5;

  /** So many windows make the reference. Later ones would hide slow wear. */
  private static final int REFERENCE = 12;

  /** A normal variable's median magnitude, over its deviation. */
  private static final double MEDIAN_MAGNITUDE = 0.6745;

  private static final String OPENING = "the plant has changed: ";

  private Changes() {}

  /**
   * How far one figure of a window is from the reference, as a share, and the deviation of that.
   */
  private record Shift(
      Profile.Figure figure,
      double share,
      double deviation,
      double before,
      double now,
      double from,
      double to) {
    double score() {
      return share / deviation;
    }
  }

  /**
   * Returns the rows of one log in the order of their windows, with the finding on those that have
   * changed.
   */
  public static List<TableRow> marked(List<TableRow> rows) {
    List<TableRow> ordered =
        rows.stream()
            .map(Changes::unmarked)
            .sorted(Comparator.comparingDouble(row -> row.number(Fits.WINDOW_START)))
            .toList();
    for (List<TableRow> series : Windows.series(ordered)) {
      int inputs = series.get(0).texts(Fits.INPUTS).size();
      for (int input = 0; input < inputs; input++) {
        follow(
            Profile.of(series, input),
            inputs > 1 ? " from " + series.get(0).texts(Fits.INPUTS).get(input) : "");
      }
    }
    return ordered;
  }

  private static TableRow unmarked(TableRow row) {
    if (!row.has(Fits.CHANGE)) {
      return row;
    }
    List<String> messages =
        FitStatus.messages(row).stream().filter(message -> !message.startsWith(OPENING)).toList();
    return FitStatus.withMessages(
        row.set(Fits.CHANGE, null),
        messages,
        FitStatus.codes(row).stream().filter(code -> !code.equals(Code.CHANGED.label())).toList());
  }

  /** The window with a change may hold both plants, so the next reference starts after it. */
  private static void follow(List<Profile> windows, String input) {
    List<Profile> earlier = new ArrayList<>();
    for (int index = 0; index < windows.size(); index++) {
      Profile window = windows.get(index);
      List<Profile> next = windows.subList(index + 1, Math.min(windows.size(), index + RUN));
      Optional<Shift> found =
          shifts(window, earlier).values().stream()
              .filter(
                  shift ->
                      Math.abs(shift.share()) > MATERIAL
                          && clear(
                              shift,
                              next.stream()
                                  .map(one -> shifts(one, earlier).get(shift.figure()))
                                  .filter(Objects::nonNull)
                                  .toList()))
              .max(Comparator.comparingDouble(shift -> Math.abs(shift.share())));
      if (found.isPresent()) {
        mark(window.row(), found.get(), input);
        earlier.clear();
      } else {
        earlier.add(window);
      }
    }
  }

  /**
   * The scores of k windows add up to their sum over the root of k. Now and then one window's model
   * is far outside its own bands, whereas a change lasts. So one window is not enough, unless it is
   * the last or twice as clear as it need be.
   */
  private static boolean clear(Shift shift, List<Shift> next) {
    if (Math.abs(shift.score()) > (next.isEmpty() ? CLEAR : 2 * CLEAR)) {
      return true;
    }
    double[] sums =
        Vectors.runningSums(
            Stream.concat(Stream.of(shift), next.stream())
                .mapToDouble(one -> Math.min(CLEAR, one.score() * Math.signum(shift.share())))
                .takeWhile(score -> score > ASIDE)
                .toArray());
    return IntStream.range(0, sums.length)
        .anyMatch(last -> sums[last] > CLEAR * Math.sqrt(last + 1));
  }

  private static Map<Profile.Figure, Shift> shifts(Profile window, List<Profile> earlier) {
    List<Profile> reference =
        earlier.stream()
            .filter(
                other ->
                    other.integrates() == window.integrates()
                        && window.shares(other.from(), other.to()))
            .limit(REFERENCE)
            .toList();
    Map<Profile.Figure, Shift> shifts = new EnumMap<>(Profile.Figure.class);
    for (Profile.Figure figure : Profile.Figure.values()) {
      List<Shift> pairs = new ArrayList<>();
      List<Double> ofReference = new ArrayList<>();
      for (Profile other : reference) {
        double from = Math.max(window.from(), other.from());
        double to = Math.min(window.to(), other.to());
        Profile.Reading then = other.read(figure, from, to);
        Profile.Reading now = window.read(figure, from, to);
        Shift pair =
            new Shift(
                figure,
                (now.value() - then.value()) / then.scale(),
                now.deviation() / then.scale(),
                then.value(),
                now.value(),
                from,
                to);
        if (Double.isFinite(pair.share() + pair.deviation() + then.deviation())) {
          pairs.add(pair);
          ofReference.add(then.deviation() / then.scale());
        }
      }
      if (!pairs.isEmpty()) {
        shifts.put(
            figure,
            together(
                pairs,
                Vectors.median(ofReference.stream().mapToDouble(Double::doubleValue).toArray())));
      }
    }
    return shifts;
  }

  /**
   * The median of n pairs, with the variance s^2 + (pi / 2) r^2 / n for the window's deviation s
   * and the reference's r. Real plants waver, so both are at least the scatter of the reference.
   */
  private static Shift together(List<Shift> pairs, double ofReference) {
    double[] shares = pairs.stream().mapToDouble(Shift::share).toArray();
    double share = Vectors.median(shares);
    double scatter =
        Vectors.median(Vectors.magnitudes(Vectors.shifted(shares, -share))) / MEDIAN_MAGNITUDE;
    double own = Vectors.median(pairs.stream().mapToDouble(Shift::deviation).toArray());
    double deviation =
        Math.hypot(
            Math.max(own, scatter),
            Math.max(ofReference, scatter) * Math.sqrt(Math.PI / 2 / pairs.size()));
    Shift middle =
        Collections.min(pairs, Comparator.comparingDouble(pair -> Math.abs(pair.share() - share)));
    return new Shift(
        middle.figure(),
        share,
        deviation,
        middle.before(),
        middle.now(),
        middle.from(),
        middle.to());
  }

  private static void mark(TableRow row, Shift shift, String input) {
    String span = " for u from " + three(shift.from()) + " to " + three(shift.to());
    String values = " went from " + three(shift.before()) + " to " + three(shift.now());
    String how =
        switch (shift.figure()) {
          case GAIN -> values + span;
          case LAG, DEAD_TIME -> values;
          case LOW_BEND, BEND, HIGH_BEND ->
              " bends differently, by "
                  + Math.round(100 * Math.abs(shift.share()))
                  + " % of the response"
                  + span;
        };
    FitStatus.withMessages(
            row,
            Stream.concat(
                    FitStatus.messages(row).stream(),
                    Stream.of(OPENING + "the " + shift.figure().label + input + how))
                .toList(),
            Stream.concat(FitStatus.codes(row).stream(), Stream.of(Code.CHANGED.label()))
                .distinct()
                .toList())
        .set(
            Fits.CHANGE,
            Math.max(Math.abs(shift.share()), row.has(Fits.CHANGE) ? row.number(Fits.CHANGE) : 0));
  }

  /** Returns what a row says of its change. */
  static List<String> messages(TableRow row) {
    return FitStatus.messages(row).stream()
        .filter(message -> message.startsWith(OPENING))
        .map(message -> message.substring(OPENING.length()))
        .toList();
  }

  private static String three(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
