package hammerspark.estimators.findings;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds an input that only ever rises, at a pace that goes up and down, as a meter's total does.
 */
final class RunningTotal implements Check {
  /**
   * A counter's resets are rarer than this share of its rises. A sensor's noise falls far more
   * often.
   */
  private static final double RESETS = 0.05;

  /** A staircase rises in fewer than this share of the rows. */
  private static final double RISING = 0.1;

  /**
   * The pace is taken over so many parts of the record, which smooths the steps of a coarse ramp.
   */
  private static final int PARTS = 50;

  /**
   * Its changes add up to over so many times its mean, and its range. A ramp's pace stays, and a
   * warm-up's only falls.
   */
  private static final double WAVERING = 3;

  @Override
  public List<Finding> of(Subject subject) {
    return IntStream.range(0, subject.names().size())
        .filter(
            input ->
                subject.sample().experiments().stream()
                    .allMatch(experiment -> isTotal(Vectors.present(experiment.input(input)))))
        .mapToObj(
            input ->
                Code.RUNNING_TOTAL.formatted(
                    "%s only rises, as a running total does, so the plant presumably answers its"
                        + " rate; name it in --rate",
                    subject.names().get(input)))
        .toList();
  }

  static boolean isTotal(double[] values) {
    if (values.length < 2 * PARTS) {
      return false;
    }
    double[] steps = Vectors.differences(values);
    long rises = Arrays.stream(steps).filter(step -> step > 0).count();
    if (rises < RISING * steps.length
        || Arrays.stream(steps).filter(step -> step < 0).count() > RESETS * (double) rises) {
      return false;
    }
    int length = steps.length / PARTS;
    double[] pace =
        IntStream.range(0, PARTS)
            .mapToDouble(
                part ->
                    Arrays.stream(steps, part * length, (part + 1) * length)
                        .filter(step -> step >= 0)
                        .average()
                        .orElse(0))
            .toArray();
    double least = Arrays.stream(steps).filter(step -> step > 0).min().orElse(0) / length;
    // Rounding alone moves a part's pace by the least step.
    double changes =
        Arrays.stream(Vectors.differences(pace))
            .map(change -> Math.max(0, Math.abs(change) - least))
            .sum();
    double[] range = Vectors.range(pace, PARTS);
    return changes > WAVERING * Math.max(Vectors.mean(pace), range[1] - range[0]);
  }
}
