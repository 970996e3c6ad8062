package hammerspark.jobs.history;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.fitting.RecordFitter;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.input.time.ClockRepair;
import hammerspark.jobs.input.time.Times;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * One span of a log, on a grid that does not depend on the rows which the log happens to hold.
 *
 * @param start NaN, like the end, for a log that cannot be cut
 */
@DefaultSerializer(JavaSerializer.class)
public record Window(Recording recording, double start, double end) implements Serializable {
  /** More windows than this come from a span in the wrong unit. */
  private static final int MOST = 100_000;

  /** A row this share of a step before a window's start is at that start, but for rounding. */
  private static final double ROUNDING = 1e-3;

  /** The first Monday of 1970, so that weeks of timestamps start on Mondays. */
  private static final double MONDAY = 4 * ClockRepair.DAY;

  /** Returns the windows of a log that has none stored. */
  public static Stream<Window> of(Recording recording, Span span) {
    return of(recording, span, OptionalDouble.empty());
  }

  /**
   * Returns the windows of a log, which are cut as they are read.
   *
   * @param edge where a stored window starts, which fixes the grid
   */
  public static Stream<Window> of(Recording recording, Span span, OptionalDouble edge) {
    if (!(recording instanceof Recording.Usable log)) {
      return Stream.of(new Window(recording, Double.NaN, Double.NaN));
    }
    List<Finding> findings = new ArrayList<>(log.findings());
    OptionalDouble length = span.on(log, findings);
    if (length.isEmpty()) {
      return of(
          log.refused(
              Code.CLOCK.saying(
                  "--window " + span + " needs a time column; without one, give a number of rows")),
          span);
    }
    double origin = edge.orElse(Times.isTimestamp(log.timeOf(0)) ? MONDAY : 0);
    double skipped = Math.floor((log.timeOf(0) + slack(log) - origin) / length.getAsDouble());
    double first = origin + skipped * length.getAsDouble();
    double count =
        1
            + Math.floor(
                (log.timeOf(log.positions().length - 1) + slack(log) - first)
                    / length.getAsDouble());
    if (count > Math.min(MOST, log.positions().length / 2.0 + 1)) {
      return of(
          log.refused(
              Code.TOO_FEW_ROWS.formatted(
                  "--window %s cuts the %d rows into %.0f windows; give a longer span",
                  span, log.positions().length, count)),
          span);
    }
    return IntStream.range(0, (int) count)
        .mapToObj(
            index ->
                between(
                    log,
                    findings,
                    origin + (skipped + index) * length.getAsDouble(),
                    origin + (skipped + index + 1) * length.getAsDouble()));
  }

  /** Returns the rows of a log that a row of the fits table was fitted to. */
  public static Recording recordingOf(TableRow fit, Recording.Usable log) {
    return fit.has(Fits.WINDOW_START)
        ? between(log, List.of(), fit.number(Fits.WINDOW_START), fit.number(Fits.WINDOW_END))
            .recording()
        : log;
  }

  /** Returns the rows of a log from one time up to another. */
  static Window between(Recording.Usable log, List<Finding> findings, double start, double end) {
    int from = rowAt(log, start);
    int to = rowAt(log, end);
    if (from == to) {
      return new Window(
          log.refused(Code.TOO_FEW_ROWS.saying("the log has no rows in this window")), start, end);
    }
    Recording.Usable rows = log.rows(from, to, findings);
    boolean whole =
        rows.experiments().stream()
            .allMatch(
                one ->
                    Vectors.finite(one.y())
                        && IntStream.range(0, one.inputs())
                            .mapToObj(one::input)
                            .allMatch(Vectors::finite));
    // What the log lacks elsewhere is no fault of a window that lacks nothing.
    return new Window(
        whole
            ? log.rows(
                from,
                to,
                findings.stream()
                    .filter(
                        finding ->
                            finding.code() != Code.BAD_CELLS && finding.code() != Code.DROPPED_ROWS)
                    .toList())
            : rows,
        start,
        end);
  }

  private static double slack(Recording.Usable log) {
    return Double.isNaN(log.sampleTime()) ? 0 : ROUNDING * log.sampleTime();
  }

  /** Returns the first row at or after a time. */
  private static int rowAt(Recording.Usable log, double time) {
    if (log.times().length == 0) {
      return (int) Math.max(0, Math.min(log.positions().length, Math.ceil(time)));
    }
    int found = Arrays.binarySearch(log.times(), time - slack(log));
    return found < 0 ? -found - 1 : found;
  }

  /** Returns a checksum of all that a fit depends on. */
  public String hash() {
    MessageDigest digest = DigestUtils.getSha256Digest();
    Consumer<double[]> add =
        values -> {
          ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
          bytes.asDoubleBuffer().put(values);
          digest.update(bytes);
        };
    digest.update((recording.name() + recording.labels()).getBytes(StandardCharsets.UTF_8));
    add.accept(new double[] {start, end});
    if (recording instanceof Recording.Usable usable) {
      Experiment first = usable.experiments().get(0);
      add.accept(usable.times());
      IntStream.range(0, first.inputs()).mapToObj(first::input).forEach(add);
      usable.experiments().stream().map(Experiment::y).forEach(add);
    } else {
      digest.update(
          ((Recording.Unusable) recording).reason().message().getBytes(StandardCharsets.UTF_8));
    }
    return HexFormat.of().formatHex(digest.digest(), 0, 12);
  }

  /** Returns one row for each output and estimator. */
  public List<TableRow> fit(RecordFitter fitter) {
    String hash = hash();
    return fitter.fit(recording).stream()
        .map(
            row ->
                row.set(Fits.WINDOW_START, start)
                    .set(Fits.WINDOW_END, end)
                    .set(Fits.WINDOW_HASH, hash)
                    .set(Fits.WINDOW_ROWS, rows()))
        .toList();
  }

  /** Returns how many rows have a y. */
  public long rows() {
    return recording instanceof Recording.Usable log
        ? log.experiments().stream()
            .mapToLong(own -> Vectors.present(own.y()).length)
            .max()
            .orElse(0)
        : 0;
  }

  /**
   * Tells whether this window may take the place of a stored one: its rows differ, and are not just
   * a part of the stored one's. Format 3 counts only the rows that were fitted, so there the window
   * must also begin as the stored one did, and unless that was the last, reach its end.
   */
  public boolean supersedes(TableRow stored, boolean last) {
    if (stored.text(Fits.WINDOW_HASH).equals(hash())) {
      return false;
    }
    if (stored.has(Fits.WINDOW_ROWS) || FitStatus.failed(stored)) {
      return rows() >= stored.whole(Fits.WINDOW_ROWS);
    }
    return recording instanceof Recording.Usable log
        && rows() >= stored.whole(Fits.SAMPLES)
        && !(log.timeOf(0) >= start + log.sampleTime())
        && (last || !(log.timeOf(log.positions().length - 1) < end - 2 * log.sampleTime()));
  }
}
