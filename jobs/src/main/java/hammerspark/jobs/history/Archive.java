package hammerspark.jobs.history;

import static java.util.Objects.requireNonNull;

import hammerspark.jobs.input.Recording;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The stored windows of one log. They stay when their rows have left it, and a part of a window
 * never replaces more of it.
 */
public final class Archive {
  private final NavigableMap<Double, List<TableRow>> stored;
  private final boolean forget;

  /**
   * Takes a log's stored rows.
   *
   * @param forget whether the archive is to hold only what the log holds now
   */
  public Archive(List<TableRow> rows, boolean forget) {
    stored =
        rows.stream()
            .filter(row -> row.has(Fits.WINDOW_START))
            .collect(
                Collectors.groupingBy(
                    row -> row.number(Fits.WINDOW_START), TreeMap::new, Collectors.toList()));
    this.forget = forget;
  }

  /** Returns the windows of the log's present rows, on the grid of the stored ones. */
  public Stream<Window> windows(Recording log, Span span) {
    return Window.of(
        log, span, stored.keySet().stream().mapToDouble(Double::doubleValue).findFirst());
  }

  /** Returns where the stored twin of a window starts. The two may differ by their rounding. */
  private Optional<Double> twin(double start, double end) {
    return Optional.ofNullable(stored.floorKey((start + end) / 2))
        .filter(found -> found > start - (end - start) / 2);
  }

  /** Tells whether a window needs a fit. */
  public boolean lacks(Window window) {
    return twin(window.start(), window.end())
        .map(
            start ->
                requireNonNull(stored.get(start)).stream()
                    .max(Comparator.comparingLong(row -> row.whole(Fits.SAMPLES)))
                    .orElseThrow())
        .map(
            row ->
                forget
                    ? !row.text(Fits.WINDOW_HASH).equals(window.hash())
                    : window.supersedes(row, row.number(Fits.WINDOW_START) == stored.lastKey()))
        .orElse(true);
  }

  /**
   * Returns all rows of the log once some windows have been fitted, with its changes marked. A log
   * that cannot be read has a row that says so, beside its windows.
   */
  public List<TableRow> with(List<TableRow> fresh, Recording log, Span span) {
    Set<Double> kept = new HashSet<>(stored.keySet());
    if (forget && log instanceof Recording.Usable) {
      kept.retainAll(
          windows(log, span)
              .flatMap(window -> twin(window.start(), window.end()).stream())
              .collect(Collectors.toSet()));
    }
    fresh.forEach(
        row ->
            twin(row.number(Fits.WINDOW_START), row.number(Fits.WINDOW_END))
                .ifPresent(kept::remove));
    return Changes.marked(
        Stream.concat(
                stored.entrySet().stream()
                    .filter(entry -> kept.contains(entry.getKey()))
                    .flatMap(entry -> entry.getValue().stream()),
                fresh.stream())
            .toList(),
        log,
        fresh.stream()
            .mapToDouble(row -> row.number(Fits.WINDOW_START))
            .filter(Double::isFinite)
            .min()
            .orElse(Double.POSITIVE_INFINITY));
  }
}
