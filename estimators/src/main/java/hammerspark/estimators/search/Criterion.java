package hammerspark.estimators.search;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Solution;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Gives each candidate one number, of which less is better. It is -2 log likelihood, plus a price
 * for all that the candidate has chosen:
 *
 * <pre>
 * n log(mean square / variance of y) + 2.4 log log n (unknowns) + 10 (parts) + (the price of slowness)
 * </pre>
 *
 * <p>Chance gains about 1 for each unknown. {@link Slowness} has the last price.
 *
 * @param worth n: the number of independent rows that would say as much as the record's own
 * @param variance of y
 * @param later for each row, the share of y's variance that lies in it and in later ones
 * @param wariness a factor on all prices. That of slowness takes it twice.
 */
public record Criterion(double worth, double variance, double[] later, double wariness) {
  /** Hannan and Quinn's price finds the true order in the end if this factor is above 2. */
  private static final double HANNAN_QUINN = 2.4;

  /** Rows count up to this many. Beyond, every small flaw of a real plant would buy a parameter. */
  private static final double MOST_WORTH = 5000;

  /**
   * The price of a part: an input, a further block, a second curve, or an unknown first state. Each
   * is the best of many tries, which gains this much by chance once in some hundred searches.
   */
  private static final double PART = 10;

  /** The first tap of even five equal lags is above this share of the second. */
  private static final double EARLY = 0.1;

  /** The wariness of a search in which only an undoubted slow pole is to stay. */
  private static final double WARY = 3;

  /** The mean square of a fit is a likelihood only with so many rows for each unknown. */
  private static final int ROWS_FOR_EACH = 2;

  /** Mean squares below this share of y's variance are rounding, and tell no model from another. */
  private static final double EXACT = 1e-18;

  /** Returns the criterion for errors that are independent. */
  public static Criterion of(Sample sample) {
    long outputs = Vectors.present(sample.joined(Experiment::y)).length;
    double[] later = new double[sample.longest()];
    for (Experiment experiment : sample.experiments()) {
      double[] y = Vectors.aboutMean(experiment.y());
      double squares = 0;
      for (int t = y.length - 1; t >= 0; t--) {
        squares += y[t] * y[t];
        later[t] += squares;
      }
    }
    double spread = later[0] + Double.MIN_NORMAL;
    return new Criterion(
        Math.min(MOST_WORTH, (double) outputs),
        spread / (double) outputs,
        Vectors.shifted(Vectors.scaled(1 / spread, later), EXACT),
        1);
  }

  /** Returns the criterion for rows that are worth some number. */
  public Criterion worth(double rows) {
    return new Criterion(Math.min(MOST_WORTH, rows), variance, later, wariness);
  }

  /** Returns the number of a solution. */
  public double score(Solution solution) {
    return misfit(solution.meanSquare()) + price(solution);
  }

  /** Returns the number that one Gauss-Newton step from a start promises. */
  public double promise(Solution start) {
    return misfit(start.forecast()) + price(start);
  }

  /**
   * Tells whether a start with a further part would pay for its unknowns, if the part itself were
   * free.
   */
  public boolean gains(Solution start, Solution without) {
    return score(start) < toGain(without);
  }

  /** Returns the number below which a start {@link #gains}. */
  double toGain(Solution without) {
    return score(without) + PART;
  }

  /** Returns the solution with the lowest number. Of two that tie, it is the earlier. */
  public Optional<Solution> best(List<Solution> solutions) {
    return solutions.stream().min(Comparator.comparingDouble(this::score));
  }

  /** Returns -2 log likelihood, but for a constant. */
  public double misfit(double meanSquare) {
    return worth * Math.log(meanSquare / variance + EXACT);
  }

  /** Returns the price of a part with some unknowns. */
  public double priceOfPart(double unknowns) {
    return PART + perUnknown() * unknowns;
  }

  private double perUnknown() {
    return Math.max(2, HANNAN_QUINN * Math.log(Math.log(worth)));
  }

  /** Tells whether a model has a pole that can follow drift. */
  public boolean slow(OutputModel model) {
    return model.inputs().stream().anyMatch(new Slowness(later.length)::in);
  }

  /** Returns the same criterion with higher prices. */
  public Criterion wary() {
    return new Criterion(worth, variance, later, WARY);
  }

  /** Tells whether a solution costs a whole part more than another, whatever their errors. */
  public boolean dearer(Solution solution, Solution other) {
    return price(solution) > price(other) + PART;
  }

  /**
   * Users read the dead time off. So a first tap that is nothing beside the next counts as two
   * unknowns.
   */
  private static boolean early(Chain chain) {
    double[] g = chain.filter().impulse(2);
    return Math.abs(g[0]) < EARLY * Math.abs(g[1]);
  }

  private double price(Solution solution) {

    if (ROWS_FOR_EACH * solution.unknowns() > solution.rows()) {
      return Double.POSITIVE_INFINITY;
    }
    OutputModel model = solution.blocks();
    double price =
        perUnknown() * (double) solution.unknowns() + PART * model.output().blocks().size();
    price += model.blocks() == Blocks.HAMMERSTEIN_WIENER ? PART : 0;
    Slowness slowness = new Slowness(later.length);
    for (int input : model.active()) {
      Chain chain = model.input(input);
      price += early(chain) ? perUnknown() : 0;
      price +=
          PART * chain.dynamicsFrom()
              + wariness * slowness.price(chain)
              + (solution.freeState() ? worth * slowness.trend(chain) : 0);
    }
    // An unknown start loses the rows within the dead time. No delay may win by hiding what y does
    // there.
    return wariness
        * (solution.freeState()
            ? price + PART - worth * Math.log(later[Math.min(later.length - 1, model.delay())])
            : price);
  }
}
