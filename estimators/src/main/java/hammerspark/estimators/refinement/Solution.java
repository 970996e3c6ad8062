package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.LevenbergMarquardt;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A model with its prediction errors summed up: a start, or where a refinement ended. */
public final class Solution {
  /** A parameter with less than this share of its effect to itself has no error of its own. */
  private static final double OWN_ERROR = 1e-11;

  /** A step of this many standard deviations is small enough for first order to hold. */
  private static final double STEP = 1e-4;

  /** A shorter step is lost in rounding. */
  private static final double SHORTEST_STEP = 1e-9;

  private final Layout layout;
  private final Sums sums;
  private final boolean converged;

  // These are worked out on first use.
  private double forecast = Double.NaN;

  private int parameters = -1;

  Solution(Layout layout, Sums sums, boolean converged) {
    this.layout = layout;
    this.sums = sums;
    this.converged = converged;
  }

  Layout layout() {
    return layout;
  }

  Sums sums() {
    return sums;
  }

  /** Returns the model. In a pool its offset is the mean of the experiments' own. */
  public OutputModel model() {
    OutputModel model = layout.attempt().model();
    return model
        .withOffset(model.offset() + sums.levels() / (double) rows())
        .withNoise(model.noise().withVariance(cost() / (double) Math.max(1, rows() - unknowns())));
  }

  /**
   * Returns the model without the levels and the variance that the fit has found, which is quicker.
   */
  public OutputModel blocks() {
    return layout.attempt().model();
  }

  /** Tells whether every active input was free to move. */
  public boolean joint() {
    return layout.attempt().moving().length == blocks().active().length;
  }

  public boolean freeState() {
    return layout.attempt().freeState();
  }

  /** Returns the attempt that goes on from here with another model, all of which may change. */
  public Attempt continuing(OutputModel other) {
    return Attempt.of(other, freeState());
  }

  /** Returns the sum of squared prediction errors. */
  public double cost() {
    return sums.cost();
  }

  /** Returns the rows in the cost. */
  public long rows() {
    return sums.rows();
  }

  public double meanSquare() {
    return cost() / (double) rows();
  }

  /** Returns the mean square that one Gauss-Newton step from here promises. */
  public double forecast() {
    if (Double.isNaN(forecast)) {
      forecast =
          LevenbergMarquardt.forecast(sums.independent(Refinement.DEPENDENT)) / (double) rows();
    }
    return forecast;
  }

  /** Returns the parameters of the blocks and the noise. A curve shares its gain with a filter. */
  public int parameters() {
    parameters = parameters < 0 ? countParameters() : parameters;
    return parameters;
  }

  /** Returns the parameters of the noise alone. */
  public int noiseParameters() {
    return blocks().noise().c().length + blocks().noise().d().length - 2;
  }

  private int countParameters() {
    OutputModel model = layout.attempt().model();
    int count = noiseParameters() + (layout.sharedOffset() ? 1 : 0);
    for (int input : model.active()) {
      Chain chain = model.input(input);
      count += chain.parameters().length - (chain.prefilter().isPresent() ? 2 : 1);
    }
    return count + Math.max(0, model.output().parameters().length - 2);
  }

  /** Returns the parameters, and the states and levels of the segments. */
  public long unknowns() {
    return parameters() + sums.ownUnknowns();
  }

  public boolean converged() {
    return converged;
  }

  /**
   * Returns the model with the directions of its covariance, noise inv(J'J).
   *
   * @param inflation a factor on the variances, for errors that are not independent
   */
  public Ensemble.Group errors(double weight, double inflation) {
    double[] point = layout.start();
    double deviation = Math.sqrt(inflation * model().noise().variance());
    List<Ensemble.Step> steps = new ArrayList<>();
    for (double[] axis :
        Cholesky.of(Arrays.copyOf(sums.independent(OWN_ERROR), point.length)).inverseRoot()) {
      // Where blocks nearly make up for each other, one deviation is far larger than the
      // parameters.
      // The error of first order grows with its square, so the step shrinks by as much.
      double reach = deviation * Vectors.norm(axis) / Vectors.norm(point);
      double step = Math.max(SHORTEST_STEP, STEP / Math.max(1, reach * reach));
      // Near the edge of stability, only one of the two ways may be open.
      for (double size : new double[] {step, -step, step * STEP, -step * STEP}) {
        Optional<OutputModel> moved = layout.modelAt(Vectors.plus(point, size * deviation, axis));
        if (moved.isPresent()) {
          steps.add(new Ensemble.Step(moved.get(), size));
          break;
        }
      }
    }
    return new Ensemble.Group(layout.attempt().model(), steps, weight);
  }
}
