package hammerspark.estimators.rational;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.numerics.Matrices;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The segments of one experiment or of a pool, seen through sums over them. */
final class Segments {
  private final Records records;
  private final Structure structure;
  private final double level;

  /** One experiment is cut once. A pool's are cut for each sum, wherever they live. */
  private final Optional<List<Segment>> kept;

  /** What one segment adds to a sum. */
  @FunctionalInterface
  interface Term extends Function<Segment, double[][]>, Serializable {}

  Segments(Records records, Structure structure, double level) {
    this.records = records;
    this.structure = structure;
    this.level = level;
    kept = records.single().map(whole -> cut(whole, structure, level, /* ownLevel= */ false));
  }

  private static List<Segment> cut(
      Experiment whole, Structure structure, double level, boolean ownLevel) {
    return Segment.of(
        whole.slice(0, Math.min(whole.rows(), OutputError.MAX_ROWS)), structure, level, ownLevel);
  }

  /** Tells whether each segment has its own offset, as in a pool. */
  boolean ownLevels() {
    return kept.isEmpty() && structure.offset();
  }

  /** Returns the sum of a matrix over all segments. */
  double[][] sum(Term term, int rows, int columns) {
    if (kept.isPresent()) {
      return sum(kept.get(), term, rows, columns);
    }
    // The task travels, and must not hold this object.
    Structure shape = structure;
    double from = level;
    return records.reduce(
        experiment -> sum(cut(experiment, shape, from, shape.offset()), term, rows, columns),
        Segments::plus);
  }

  private static double[][] sum(List<Segment> segments, Term term, int rows, int columns) {
    return segments.stream()
        .map(term)
        .reduce(Segments::plus)
        .orElseGet(() -> Matrices.zeros(rows, columns));
  }

  private static double[][] plus(double[][] first, double[][] second) {
    return Matrices.plus(first, 1, second);
  }
}
