package hammerspark.estimators.findings;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.numerics.Spectrum;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

/** An input that is close to one or two sines. */
final class PoorExcitation implements Check {
  private static final int FEWEST_ROWS = 64;

  /** An input that moves in fewer rows than this share is steps, whatever its spectrum says. */
  private static final double MOVING = 0.1;

  private static final double NEARLY_ALL = 0.995;

  @Override
  public List<Finding> of(Subject subject) {
    return Arrays.stream(subject.summary().varying())
        .filter(
            input ->
                !subject.sample().pooled()
                    && poor(subject.sample().experiments().get(0).heldInputs()[input]))
        .mapToObj(
            input ->
                Code.POOR_EXCITATION.saying(
                    "poor excitation: "
                        + subject.names().get(input)
                        + " is close to one or two sines, so the model holds only at their"
                        + " frequencies"))
        .toList();
  }

  /** Tells whether two spectral lines hold nearly all of the input's variance. */
  private static boolean poor(double[] signal) {
    int rows = signal.length;
    if (rows < FEWEST_ROWS
        || Arrays.stream(Vectors.differences(signal)).filter(step -> step != 0).count()
            < MOVING * rows) {
      return false;
    }
    Spectrum spectrum = Spectrum.of(signal);
    return spectrum.withoutStrongest().withoutStrongest().total()
        < (1 - NEARLY_ALL) * spectrum.total();
  }
}
