package hammerspark.estimators.model;

import java.io.Serializable;

/**
 * What one input does to one output, in the units of the record. A figure that does not exist, such
 * as the time constant of an idle input, is NaN.
 *
 * @param low the smallest input that was fitted
 * @param high the largest
 * @param from the input's 10 % quantile, where the step behind these figures starts
 * @param median where the input stands while another one steps
 * @param to its 90 % quantile, where the step ends
 * @param importance the share of the output's variance that is lost without the input
 * @param gain the steady change of y for a unit of u; behind an integrator, that of its slope per
 *     row
 * @param gainDeviation the standard deviation of the gain
 * @param peak the largest change of y, or of its slope, for a unit of u on the way there
 * @param timeConstant of the first-order lag that is closest to the step response, in rows
 * @param deadTime of that lag, in rows
 * @param timeConstantDeviation the standard deviation of the time constant
 * @param deadTimeDeviation that of the dead time
 */
public record Channel(
    double low,
    double high,
    double from,
    double median,
    double to,
    double importance,
    double gain,
    double gainDeviation,
    double peak,
    double timeConstant,
    double deadTime,
    double timeConstantDeviation,
    double deadTimeDeviation)
    implements Serializable {
  /** Returns the same figures, with a further independent error of some share of the gain. */
  public Channel doubtedBy(double share) {
    return new Channel(
        low,
        high,
        from,
        median,
        to,
        importance,
        gain,
        Math.hypot(gainDeviation, share * gain),
        peak,
        timeConstant,
        deadTime,
        timeConstantDeviation,
        deadTimeDeviation);
  }
}
