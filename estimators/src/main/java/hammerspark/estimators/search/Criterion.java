package hammerspark.estimators.search;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.priors.SlowPoles;
import hammerspark.estimators.priors.Stated;
import hammerspark.estimators.refinement.Solution;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Gives each candidate one number, of which less is better. It is -2 log likelihood, plus a price
 * for all that the candidate has chosen:
 *
 * <pre>
 * n log(mean square / variance of y) + 2.4 log log n (effective unknowns) + 10 (parts) + (the price of slowness)
 * </pre>
 *
 * <p>Chance gains about 1 for each unknown. {@link SlowPoles} has the last price.
 *
 * @param outputs the rows that have an output
 * @param worth n: the number of independent rows that would say as much as those
 * @param mostWorth the most that n may become
 * @param variance of y
 * @param later for each row, the share of y's variance that lies in it and in later ones
 * @param stated the form without which a candidate is out
 */
public record Criterion(
    long outputs, double worth, double mostWorth, double variance, double[] later, Stated stated) {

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

  /** The mean square of a fit is a likelihood only with so many rows for each unknown. */
  public static final int ROWS_FOR_EACH = 2;

  /** A solution that is this far behind another is no rival of it. */
  public static final double HOPELESS = 24;

  /**
   * Where no model describes the plant, rows count up to this many, so a part must take a few
   * percent off the error. What is left there would otherwise buy every part.
   */
  public static final double WORTH_IN_MISFIT = 500;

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
        outputs,
        Math.min(MOST_WORTH, (double) outputs),
        MOST_WORTH,
        spread / (double) outputs,
        Vectors.shifted(Vectors.scaled(1 / spread, later), EXACT),
        Stated.NOTHING);
  }

  /** Returns the criterion for rows that are worth some number. */
  public Criterion worth(double rows) {
    return new Criterion(outputs, Math.min(mostWorth, rows), mostWorth, variance, later, stated);
  }

  /** Returns the criterion under which the rows count up to some number. */
  public Criterion upTo(double rows) {
    return new Criterion(outputs, Math.min(worth, rows), rows, variance, later, stated);
  }

  /** Returns the criterion that takes only models of some form. */
  Criterion stating(Stated form) {
    return new Criterion(outputs, worth, mostWorth, variance, later, form);
  }

  /** Returns the rows over what they are worth. */
  public double inflation() {
    return (double) outputs / worth;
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

  /**
   * Returns by how much a rival's number is worse than that of a solution, with two benefits for
   * the rival. A flexible curve can follow slow noise where each level comes once, and its evidence
   * charges for that in full. And a block that saves unknowns is no further part.
   */
  public double behind(Solution rival, Solution solution) {
    double saved =
        rival.simpler(solution)
            ? PART * Math.max(0, parts(rival.blocks()) - parts(solution.blocks()))
            : 0;
    return score(rival)
        - score(solution)
        - saved
        + Math.min(0, rival.evidenceBeyond(perUnknown()) - solution.evidenceBeyond(perUnknown()));
  }

  /**
   * Each block up to an input's curve is a part. So is a curve at the output, and twice if the
   * inputs have one too. So is each term of a loop.
   */
  private static int parts(OutputModel model) {
    return Arrays.stream(model.active()).map(input -> model.input(input).dynamicsFrom()).sum()
        + model.loop().map(loop -> loop.terms().size()).orElse(model.output().blocks().size())
        + (model.blocks() == Blocks.HAMMERSTEIN_WIENER ? 1 : 0);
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

  /**
   * Users read the dead time off. So a first tap that is nothing beside the next counts as two
   * unknowns.
   */
  private static boolean early(Chain chain) {
    double[] g = chain.filter().impulse(2);
    return Math.abs(g[0]) < EARLY * Math.abs(g[1]);
  }

  /** Returns the price of all that a solution has chosen. */
  public double price(Solution solution) {

    if (ROWS_FOR_EACH * solution.unknowns() > (double) solution.rows()
        || !stated.admits(solution.blocks())) {
      return Double.POSITIVE_INFINITY;
    }
    OutputModel model = solution.blocks();
    double price = perUnknown() * solution.unknowns() + PART * parts(model);
    SlowPoles slowness = new SlowPoles(later.length);
    price += slowness.price(model.output());
    for (int input : model.active()) {
      Chain chain = model.input(input);
      price += early(model.opened().input(input)) ? perUnknown() : 0;
      price += slowness.price(chain);
    }
    // An unknown start loses the rows within the dead time. No delay may win by hiding what y does
    // there.
    return solution.freeState()
        ? price + PART - worth * Math.log(later[Math.min(later.length - 1, model.delay())])
        : price;
  }
}
