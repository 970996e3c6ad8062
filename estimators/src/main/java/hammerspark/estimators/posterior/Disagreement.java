package hammerspark.estimators.posterior;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How far the rivals are from the model. The errors are shares of the deviation of the model's
 * response.
 *
 * @param likeRecord their root mean square distance on input of the record's own kind
 * @param inSteps the same in steps of each input on its own
 * @param quarterOff the probability that a gain is off by more than a quarter, for the input that
 *     has most
 * @param twiceOff the same for a gain that has the wrong sign, or is off by more than a factor of
 *     two
 * @param doubt that of the rival which adds most to all these
 */
public record Disagreement(
    double likeRecord, double inSteps, double quarterOff, double twiceOff, Finding doubt) {
  /**
   * Models agree if they differ by at most this share of the response. Under one in a hundred then
   * has a true FIT below 80.
   */
  public static final double SLIGHT = 0.1;

  /**
   * Noise has a part in every doubt, and names no test. So only this share of its part is blamed.
   */
  private static final double VAGUE = 0.25;

  /** Runs the rivals of a model with some figures on both tests. */
  public static Disagreement of(Posterior posterior, List<Channel> channels, Sample sample) {
    OutputModel model = posterior.model();
    Probe like = Probe.likeRecord(sample);
    Probe steps = Probe.ofSteps(model, channels, sample);
    double[][] likeOutput = like.output(model);
    double[][] stepsOutput = steps.output(model);
    Gains gains = Gains.of(model, channels, sample);
    double[] squares = new double[2];
    double[] quarter = new double[model.active().length];
    double[] twice = new double[quarter.length];
    Map<Finding, Double> blame = new LinkedHashMap<>();
    for (Rival rival : posterior.shares()) {
      double[] own = {
        like.distance(rival.models(), likeOutput), steps.distance(rival.models(), stepsOutput)
      };
      double[] chances = gains.chances(rival.models(), 1.25);
      Vectors.addTo(squares, rival.odds(), own);
      Vectors.addTo(quarter, rival.odds(), chances);
      Vectors.addTo(twice, rival.odds(), gains.chances(rival.models(), 2));
      blame.merge(
          rival.doubt(), rival.odds() * (Vectors.sum(own) + Vectors.sum(chances)), Double::sum);
    }
    blame.computeIfPresent(Rival.NOISE, (unused, share) -> VAGUE * share);
    return new Disagreement(
        Math.sqrt(squares[0]),
        Math.sqrt(squares[1]),
        quarter[Vectors.peak(quarter)],
        twice[Vectors.peak(twice)],
        Collections.max(blame.entrySet(), Map.Entry.comparingByValue()).getKey());
  }
}
