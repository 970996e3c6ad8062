package hammerspark.estimators.control;

import hammerspark.estimators.blocks.Backlash;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.RateLimit;
import hammerspark.estimators.figures.StepTest;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** What keeps a linear controller from holding a valve, whatever its settings. */
public final class Obstacles {
  private static final int POINTS = 65;

  /**
   * A curve has turned if it goes back by this share of its whole change. Less is the wiggle of a
   * fit.
   */
  private static final double TURNED = 0.03;

  /** Play of this share of the span makes a loop with integral action cycle visibly. */
  private static final double WIDE_PLAY = 0.03;

  /** A loop's ordinary moves are this share of the span. */
  private static final double MOVE = 0.1;

  private Obstacles() {}

  /** Throws UnidentifiableException if no settings should be given at all. */
  static void refuse(Valve valve) {
    if (valve.model().input(valve.input()).idle()
        || !(valve.span().size() > 0)
        || valve.span().change(valve.model()) == 0) {
      throw new UnidentifiableException(
          Code.NO_RELATION, "this input was not shown to move y; step it further, and fit again");
    }
    double[] inputs = Vectors.grid(valve.low(), valve.high(), POINTS);
    double[] rises =
        IntStream.range(1, POINTS)
            .mapToDouble(
                i ->
                    new StepTest(valve.input(), valve.span().levelsAt(inputs[i - 1]), inputs[i])
                        .change(valve.model()))
            .toArray();
    double[] along = Vectors.scaled(1 / Vectors.sum(rises), rises);
    if (!(Arrays.stream(along).filter(rise -> rise < 0).sum() > -TURNED)) {
      int worst = Vectors.peak(Arrays.stream(along).map(rise -> Math.min(0, rise)).toArray());
      throw new UnidentifiableException(
          Code.UNSUPPORTED,
          String.format(
              Locale.ROOT,
              "the gain changes its sign within the range, and is against the rest near u = %.4g;"
                  + " limit the valve to one side, and fit that with --when",
              inputs[worst]));
    }
  }

  /** Returns why settings for a valve must be tried with care, if they must. */
  public static Optional<String> doubt(Valve valve) {
    Chain chain = valve.model().input(valve.input());
    double[] response =
        valve
            .span()
            .response(valve.model().map(own -> own.only(block -> !(block instanceof RateLimit))));
    double rows =
        Arrays.stream(response)
            .map(value -> Math.min(1, Math.abs(1 - value / response[response.length - 1])))
            .sum();
    return chain
        .last(Backlash.class)
        .filter(play -> play.width() > WIDE_PLAY * valve.span().size())
        .map(
            play ->
                String.format(
                    Locale.ROOT,
                    "the valve has a play of %.3g, so the loop will cycle under any settings; mend"
                        + " the valve or fit a positioner, and test again",
                    play.width()))
        .or(
            () ->
                chain
                    .last(RateLimit.class)
                    .filter(limit -> MOVE * valve.span().size() / limit.perRow() > rows / 2)
                    .map(
                        limit ->
                            "the valve is slow beside the plant, so large moves will swing more"
                                + " than the margins say; speed it up, or halve kp"));
  }
}
