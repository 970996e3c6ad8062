package hammerspark.estimators.control;

import java.util.List;

/**
 * How far some loops are from instability, each figure for the worst of them.
 *
 * @param peak of the sensitivity; infinite if one is unstable
 * @param gain a factor
 * @param phase in degrees
 */
public record Margins(double peak, double gain, double phase) {
  static Margins of(List<Response> loops) {
    return !loops.stream().allMatch(Response::stable)
        ? new Margins(Double.POSITIVE_INFINITY, Double.NaN, Double.NaN)
        : new Margins(
            loops.stream().mapToDouble(Response::peak).max().orElseThrow(),
            loops.stream().mapToDouble(Response::gainMargin).min().orElseThrow(),
            loops.stream().mapToDouble(Response::phaseMargin).min().orElseThrow());
  }
}
