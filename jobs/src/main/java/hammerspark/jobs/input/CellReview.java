package hammerspark.jobs.input;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.Numbers;
import hammerspark.jobs.input.cells.States;
import hammerspark.jobs.input.layout.Chunk;
import hammerspark.jobs.input.layout.Labels;
import hammerspark.jobs.input.layout.OddCells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Settles what the cells of one experiment mean that are no plain numbers. */
final class CellReview {
  /**
   * With unreadable cells in more than this share of its rows, a file is not what it was taken for.
   */
  private static final double MOST_UNREADABLE = 0.2;

  private final List<Chunk> chunks;
  private final List<Finding> findings;
  private final Labels labels;

  /** The odd cells that have no meaning so far, in the order of the files. */
  private final List<OddCells> open;

  private CellReview(List<Chunk> chunks, List<Finding> findings) {
    this.chunks = chunks;
    this.findings = findings;
    labels = chunks.get(0).labels();
    open =
        chunks.stream()
            .flatMap(chunk -> chunk.notes().odd().stream())
            .filter(odd -> odd.kind() != OddCells.Kind.STATE)
            .collect(Collectors.toCollection(ArrayList::new));
  }

  /**
   * Turns the two words of a switch into numbers, in place, and reports the cells that are missing.
   *
   * @return the labels, with the units that the cells have
   * @throws BadInputException if units differ, or too many cells are unreadable
   */
  static Labels settle(List<Chunk> chunks, List<Finding> findings) {
    CellReview review = new CellReview(chunks, findings);
    if (review.open.isEmpty()) {
      return review.labels;
    }
    Labels labels = review.withUnits();
    IntStream.range(0, labels.signals()).forEach(review::readStates);
    review.reportBadCells();
    return labels;
  }

  private List<OddCells> cells(OddCells.Kind kind, int signal) {
    return open.stream().filter(odd -> odd.kind() == kind && odd.signal() == signal).toList();
  }

  private long numbers(int signal) {
    return chunks.stream()
        .mapToLong(
            chunk ->
                signal < chunk.signals().length
                    ? Arrays.stream(chunk.signals()[signal]).filter(Double::isFinite).count()
                    : chunk.rows())
        .sum();
  }

  private Labels withUnits() {
    List<Labels.Label> signals =
        IntStream.range(0, labels.signals())
            .mapToObj(
                signal ->
                    new Labels.Label(
                        labels.signal(signal).name(),
                        titled(labels.signal(signal).title(), signal)))
            .toList();
    int inputs = labels.inputs().size();
    return new Labels(
        List.copyOf(signals.subList(0, inputs)),
        List.copyOf(signals.subList(inputs, signals.size())),
        titled(labels.time(), signals.size()),
        labels.stamped());
  }

  /** Adds the unit that every number of a signal has to its title. */
  private String titled(String title, int signal) {
    List<OddCells> units = cells(OddCells.Kind.UNIT, signal);
    if (units.isEmpty()) {
      return title;
    }
    String unit = units.get(0).text();
    for (OddCells other : units) {
      if (!other.text().equals(unit)) {
        throw new BadInputException(
            other.first()
                + " has another unit than "
                + units.get(0).first()
                + "; write each column in one unit");
      }
    }
    if (units.stream().mapToLong(OddCells::count).sum() < numbers(signal)) {
      throw new BadInputException(
          units.get(0).first() + " is not a number, and other cells of its column have no unit");
    }
    open.removeAll(units);
    return title.endsWith(unit + ")") || title.endsWith(unit + "]")
        ? title
        : title + " (" + unit + ")";
  }

  private void readStates(int signal) {
    List<OddCells> words = cells(OddCells.Kind.WORD, signal);
    Map<String, Integer> states =
        numbers(signal) > 0
            ? Map.of()
            : States.values(words.stream().map(OddCells::text).distinct().toList());
    if (states.isEmpty()) {
      // Among numbers, TRUE may be meant as one, and is never dropped.
      words.stream()
          .filter(word -> Numbers.mayBeNumber(word.text()))
          .findFirst()
          .ifPresent(
              word -> {
                throw new BadInputException(word.first());
              });
      return;
    }
    for (Chunk chunk : chunks) {
      for (OddCells odd : chunk.notes().odd()) {
        Integer value =
            odd.kind() == OddCells.Kind.WORD && odd.signal() == signal
                ? states.get(odd.text())
                : null;
        if (value != null) {
          double[] values = chunk.signals()[signal];
          odd.rows().stream()
              .filter(row -> row < values.length && values[row] == Chunk.BAD)
              .forEach(row -> values[row] = value);
          open.remove(odd);
        }
      }
    }
    findings.add(
        Code.TWO_STATES.saying(
            labels.signal(signal).title()
                + " holds words: "
                + states.entrySet().stream()
                    .sorted(Map.Entry.comparingByValue())
                    .map(
                        state ->
                            BadInputException.quote(state.getKey())
                                + " was taken as "
                                + state.getValue())
                    .collect(Collectors.joining(", and "))));
  }

  private void reportBadCells() {
    long bad = open.stream().mapToLong(OddCells::count).sum();
    List<OddCells> unreadable =
        open.stream().filter(odd -> odd.kind() != OddCells.Kind.FLAGGED).toList();
    long count = unreadable.stream().mapToLong(OddCells::count).sum();
    if (count > MOST_UNREADABLE * (double) chunks.stream().mapToLong(Chunk::rows).sum()) {
      throw new BadInputException(
          unreadable.get(0).first()
              + "; "
              + count
              + " cells or lines hold no number, which is more than a fifth of the rows");
    }
    if (bad > 0) {
      findings.add(
          Code.BAD_CELLS.saying(
              bad
                  + (bad == 1 ? " bad cell or line was" : " bad cells or lines were")
                  + " taken as missing, the first at "
                  + open.get(0).first()));
    }
  }
}
