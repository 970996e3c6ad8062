package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.priors.Prior;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A model with its prediction errors summed up: a start, or where a refinement ended. */
public final class Solution {
  /** A parameter with less than this share of its effect to itself has no error of its own. */
  private static final double OWN_ERROR = 1e-11;

  /** A shorter step is lost in rounding. */
  private static final double SHORTEST_STEP = 1e-9;

  private final Layout layout;
  private final Terms terms;
  private final Sums sums;
  private final boolean converged;

  // These are worked out on first use.
  private double forecast = Double.NaN;

  private int parameters = -1;

  Solution(Layout layout, Terms terms, boolean converged) {
    this.layout = layout;
    this.terms = terms;
    sums = terms.data();
    this.converged = converged;
  }

  Layout layout() {
    return layout;
  }

  Terms terms() {
    return terms;
  }

  /** Returns the attempt that would go on from here with the same freedom. */
  public Attempt attempt() {
    return layout.attempt();
  }

  /** Returns the model. In a pool its offset is the mean of the experiments' own. */
  public OutputModel model() {
    OutputModel model = layout.attempt().model();
    return model
        .withOffset(model.offset() + sums.levels() / (double) rows())
        .withNoise(model.noise().withVariance(cost() / Math.max(1, (double) rows() - unknowns())));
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
    double[] spared = new double[other.inputs().size()];
    for (int input : blocks().active()) {
      spared[input] = spared(input);
    }
    return Attempt.of(other, freeState(), attempt().inflation(), spared);
  }

  private double spared(int input) {
    for (int moving : attempt().moving()) {
      if (moving == input) {
        return terms.spared(input);
      }
    }
    return attempt().spared()[input];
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
      forecast = terms.forecast() / (double) rows();
    }
    return forecast;
  }

  /** Returns the parameters of the blocks and the noise. A curve shares its gain with a filter. */
  public int parameters() {
    parameters = parameters < 0 ? countParameters() : parameters;
    return parameters;
  }

  private int countParameters() {
    OutputModel model = layout.attempt().model();
    int count = noiseParameters() + (layout.sharedOffset() ? 1 : 0);
    for (int input : model.active()) {
      Chain chain = model.input(input);
      count += chain.parameters().length - (chain.prefilter().isPresent() ? 2 : 1);
    }
    // The chains have the level and the size of an output curve already.
    return count
        + model.output().parameters().length
        - (model.output().curve().isPresent() ? 2 : 0);
  }

  /**
   * Returns the effective unknowns: the parameters that the priors leave to the data, and the
   * states and levels of the segments.
   */
  public double unknowns() {
    double unknowns = parameters() + (double) sums.ownUnknowns() - terms.spared(Prior.OUTPUT);
    for (int input : blocks().active()) {
      unknowns -= spared(input);
    }
    return unknowns;
  }

  /**
   * Returns how much more the bends of the curves cost in -2 log evidence than at some price for
   * each effective unknown.
   */
  public double evidenceBeyond(double price) {
    return terms.evidenceBeyond(price, attempt().inflation() * meanSquare() + Double.MIN_NORMAL);
  }

  /**
   * Tells whether the blocks have at least one effective unknown less than those of another
   * solution, to the nearest whole one.
   */
  public boolean simpler(Solution other) {
    return Math.round(unknowns() - noiseParameters() - (other.unknowns() - other.noiseParameters()))
        < 0;
  }

  private int noiseParameters() {
    return blocks().noise().c().length + blocks().noise().d().length - 2;
  }

  public boolean converged() {
    return converged;
  }

  /**
   * Returns the model with the directions of its covariance, noise inv(J'J + the priors').
   *
   * @param inflation a factor on the variances, for errors that are not independent
   */
  public Ensemble.Group errors(double weight, double inflation) {
    double[] point = layout.start();
    double deviation = Math.sqrt(inflation * model().noise().variance());
    double level = sums.levels() / (double) rows();
    // The noise comes last, and does not show in the output.
    int ofBlocks = point.length - noiseParameters();
    List<Ensemble.Step> steps = new ArrayList<>();
    for (double[] axis :
        Cholesky.of(Arrays.copyOf(terms.total().gram(OWN_ERROR), point.length)).inverseRoot()) {
      // Where blocks nearly make up for each other, one deviation is far larger than their
      // parameters. The error of first order grows with its square, so the step shrinks by as much.
      double reach = deviation * layout.reach(Arrays.copyOf(axis, ofBlocks));
      double step = Math.max(SHORTEST_STEP, Ensemble.STEP / Math.max(1, reach * reach));
      // Near the edge of stability, only one of the two ways may be open.
      for (double size : new double[] {step, -step, step * Ensemble.STEP, -step * Ensemble.STEP}) {
        Optional<OutputModel> moved = layout.modelAt(Vectors.plus(point, size * deviation, axis));
        if (moved.isPresent()) {
          steps.add(new Ensemble.Step(moved.get().withOffset(moved.get().offset() + level), size));
          break;
        }
      }
    }
    return new Ensemble.Group(model(), steps, weight);
  }
}
