package hammerspark.jobs.history;

import com.fasterxml.jackson.databind.JsonNode;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.watch.Shift;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.input.layout.Labels;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.StoredModel;
import hammerspark.jobs.tables.TableRow;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the windows of a log in which its plant has changed. Each window's rows are held against
 * the models of the first windows since the last change, so slow wear adds up until it shows. A
 * window is judged by its past alone, so its mark stays when its rows have left the log.
 */
public final class Changes {
  /** Chance reaches so many deviations in about one of a thousand logs of a year's weeks. */
  private static final double CLEAR = 4.5;

  /**
   * A precise record shows changes that no loop would notice. Those below this share are not
   * reported.
   */
  private static final double MATERIAL = 0.05;

  /** So many windows make the reference. Later ones would hide slow wear. */
  private static final int REFERENCE = 8;

  /** A comparison with over so many times the deviation of the best one would only blur it. */
  private static final double VAGUE = 2;

  /** A plant has died if it has lost this share of its gain. */
  private static final double DEAD = 0.85;

  /** A normal variable's median magnitude, over its deviation. */
  private static final double MEDIAN_MAGNITUDE = 0.6745;

  private static final String OPENING = "the plant has changed: ";
  private static final String SILENT = " no longer answers ";
  private static final String AGAIN = "y answers its input again";
  private static final String BACK = "it is back as it was before the last change";

  /** The usable windows since the last change, and those before it until the first of these. */
  private final List<Reference> since = new ArrayList<>();

  private List<Reference> before = List.of();
  private boolean dead;

  /** The size of the last change. */
  private double last;

  /** Whether that change undid the one before it. */
  private boolean recovered;

  /** What all references say of one figure of one input. */
  private record Move(Reference.Comparison middle, double share, double deviation) {
    boolean clear() {
      return Math.abs(share) > MATERIAL && Math.abs(share) > CLEAR * deviation;
    }

    boolean ofGain() {
      return middle.shift().figure() == Shift.Figure.GAIN;
    }

    boolean fatal() {
      return ofGain() && clear() && Math.abs(share + 1) < 1 - DEAD;
    }
  }

  private Changes() {}

  /**
   * Returns the rows of one log in the order of their windows, with the finding on those that have
   * changed.
   *
   * @param log the rows that are at hand
   * @param from the time from which windows are judged. Earlier ones keep their marks, and so do
   *     those whose rows are gone.
   */
  public static List<TableRow> marked(List<TableRow> rows, Recording log, double from) {
    List<TableRow> ordered =
        rows.stream()
            .sorted(Comparator.comparingDouble(row -> row.number(Fits.WINDOW_START)))
            .toList();
    for (List<TableRow> series : Windows.series(ordered)) {
      Changes changes = new Changes();
      for (TableRow window : series) {
        if (window.number(Fits.WINDOW_START) >= from && log instanceof Recording.Usable usable) {
          rowsOf(window, usable).ifPresent(own -> changes.judge(unmarked(window), own));
        }
        changes.pass(window);
      }
    }
    return ordered;
  }

  /**
   * Returns a window's rows, without those that its own fit has left out, if the log still has them
   * all.
   */
  private static Optional<Experiment> rowsOf(TableRow window, Recording.Usable log) {
    Window own =
        Window.between(
            log, List.of(), window.number(Fits.WINDOW_START), window.number(Fits.WINDOW_END));
    int output =
        log.labels().outputs().stream()
            .map(Labels.Label::name)
            .toList()
            .indexOf(window.text(Fits.OUTPUT));
    if (output < 0
        || !(own.recording() instanceof Recording.Usable rows)
        || !own.hash().equals(window.text(Fits.WINDOW_HASH))) {
      return Optional.empty();
    }
    Experiment kept = rows.experiments().get(output);
    if (!FitStatus.failed(window)) {
      for (JsonNode stretch : StoredModel.of(window).json().path("left_out")) {
        kept =
            kept.withoutOutput(
                Math.min(kept.rows(), stretch.get(0).asInt() - 1),
                Math.min(kept.rows(), stretch.get(1).asInt()));
      }
    }
    return Optional.of(kept);
  }

  /** Tells whether a window is one in which the plant was found dead. */
  static boolean died(TableRow window) {
    return window.number(Fits.CHANGE) >= DEAD
        && messages(window).stream().anyMatch(message -> message.contains(SILENT));
  }

  /** The window with a change may hold both plants, so the next reference starts after it. */
  private void pass(TableRow window) {
    if (window.has(Fits.CHANGE)) {
      before = since.isEmpty() ? before : List.copyOf(since);
      since.clear();
      dead = died(window);
      last = window.number(Fits.CHANGE);
      recovered = messages(window).stream().anyMatch(List.of(BACK, AGAIN)::contains);
    } else if (FitStatus.usable(window) && !dead) {
      since.add(new Reference(window));
    }
  }

  private void judge(TableRow window, Experiment rows) {
    List<Move> moves = moves(since.isEmpty() ? before : since, rows);
    Optional<Move> fatal = moves.stream().filter(Move::fatal).findFirst();
    Optional<Move> largest =
        moves.stream()
            .filter(Move::clear)
            .max(Comparator.comparingDouble(move -> Math.abs(move.share())));
    if (fatal.isPresent()) {
      if (!dead) {
        mark(window, fatal.get().share(), "y" + SILENT + name(window, fatal.get()));
      }
    } else if (!since.isEmpty()) {
      largest.ifPresent(move -> mark(window, move.share(), words(window, move)));
    } else if (dead && FitStatus.usable(window)) {
      mark(window, 1, AGAIN);
    } else if (!moves.isEmpty()
        && largest.isEmpty()
        && moves.stream()
            .filter(Move::ofGain)
            .anyMatch(move -> Math.abs(move.share()) + CLEAR * move.deviation() < last)
        && !recovered) {
      mark(window, last, BACK);
    }
  }

  private static List<Move> moves(List<Reference> references, Experiment rows) {
    return references.stream()
        .filter(reference -> reference.knows(rows))
        .limit(REFERENCE)
        .flatMap(reference -> reference.against(rows).stream())
        .collect(
            Collectors.groupingBy(
                one -> List.of(one.input(), one.shift().figure()),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .map(Changes::together)
        .toList();
  }

  /**
   * The median of n comparisons, with the variance s^2 + (pi / 2) r^2 / n for the window's
   * deviation s and the references' r. Real plants waver, so both are at least the scatter of the
   * references.
   */
  private static Move together(List<Reference.Comparison> all) {
    ToDoubleFunction<Reference.Comparison> whole =
        one -> Math.hypot(one.shift().deviation(), one.earlier());
    double usual = Vectors.quantiles(all.stream().mapToDouble(whole).toArray(), 0.25)[0];
    List<Reference.Comparison> sharp =
        all.stream().filter(one -> whole.applyAsDouble(one) <= VAGUE * usual).toList();
    double[] shares = sharp.stream().mapToDouble(one -> one.shift().share()).toArray();
    double share = (Vectors.median(shares) - Vectors.median(Vectors.scaled(-1, shares))) / 2;
    double scatter =
        Vectors.median(Vectors.magnitudes(Vectors.shifted(shares, -share))) / MEDIAN_MAGNITUDE;
    double own =
        Vectors.median(sharp.stream().mapToDouble(one -> one.shift().deviation()).toArray());
    double earlier =
        Vectors.median(sharp.stream().mapToDouble(Reference.Comparison::earlier).toArray());
    return new Move(
        Collections.min(
            sharp, Comparator.comparingDouble(one -> Math.abs(one.shift().share() - share))),
        share,
        Math.hypot(
            Math.max(own, scatter),
            Math.max(earlier, scatter) * Math.sqrt(Math.PI / 2 / shares.length)));
  }

  private static String name(TableRow window, Move move) {
    return window.texts(Fits.INPUTS).size() > 1
        ? window.texts(Fits.INPUTS).get(move.middle().input())
        : "its input";
  }

  private static String words(TableRow window, Move move) {
    String from = window.texts(Fits.INPUTS).size() > 1 ? " from " + name(window, move) : "";
    double earlier = move.middle().before();
    String values =
        " went from " + three(earlier) + " to about " + three(earlier * (1 + move.share()));
    return switch (move.middle().shift().figure()) {
      case GAIN -> "the gain" + from + values;
      case TIME -> "the lag and the dead time" + from + " together" + values;
      case BEND ->
          "the curve"
              + from
              + " bends differently, by "
              + Math.round(100 * Math.abs(move.share()))
              + " % of the response";
    };
  }

  private static TableRow unmarked(TableRow row) {
    return !row.has(Fits.CHANGE)
        ? row
        : withMessages(
            row.set(Fits.CHANGE, null),
            FitStatus.messages(row).stream().filter(message -> !message.startsWith(OPENING)),
            FitStatus.codes(row).stream().filter(code -> !code.equals(Code.CHANGED.label())));
  }

  private static void mark(TableRow row, double share, String how) {
    withMessages(
        row.set(Fits.CHANGE, Math.abs(share)),
        Stream.concat(FitStatus.messages(row).stream(), Stream.of(OPENING + how)),
        Stream.concat(FitStatus.codes(row).stream(), Stream.of(Code.CHANGED.label())));
  }

  /** A window without a model stays failed. */
  private static TableRow withMessages(
      TableRow row, Stream<String> messages, Stream<String> codes) {
    boolean failed = FitStatus.failed(row);
    FitStatus.withMessages(row, messages.toList(), codes.toList());
    return failed ? row.set(Fits.STATUS, FitStatus.FAILED) : row;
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
