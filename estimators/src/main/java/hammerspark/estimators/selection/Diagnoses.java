package hammerspark.estimators.selection;

import hammerspark.estimators.methods.KernelEstimator;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.TransferFunction;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Census;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Says in plain words what is wrong with a record or with its model. */
public final class Diagnoses {
  private static final int FEWEST_ROWS = 10;

  /** A response has not died out while its last tenth is above this share of its peak. */
  private static final double TAIL = 0.1;

  /** A step response has not settled while it is this share of its peak from its end. */
  private static final double UNSETTLED = 0.2;

  /** Below this FIT on the fitted rows, held-out rows must confirm that there is a relation. */
  private static final double WEAK_FIT = 40;

  /** A weak validation is the model's fault if its RMSE is this many times that of the fit. */
  private static final double WORSE = 2;

  /** Above this FIT the residual is rounding, and its correlations mean nothing. */
  private static final double EXACT_FIT = 99.9;

  private Diagnoses() {}

  /** Throws UnidentifiableException if no model can come from the records. */
  public static void requireUsable(Census census) {
    if (census.outputs() < FEWEST_ROWS) {
      throw new UnidentifiableException(
          "too few rows: "
              + census.outputs()
              + " have an output, and at least "
              + FEWEST_ROWS
              + " are needed");
    }
    if (census.levels().isEmpty()) {
      throw new UnidentifiableException("the input is missing in every row");
    }
    if (census.levels().size() == 1) {
      throw new UnidentifiableException(
          "the input is constant at "
              + census.low()
              + ", so the record cannot show how the output depends on it; log some rows before the"
              + " step");
    }
    if (!census.outputVaries()) {
      throw new UnidentifiableException(
          "the output is constant, so there is no relation between u and y to fit");
    }
  }

  /**
   * Returns the warning about the rows that a screen for spikes has taken out, if there are any.
   */
  public static Optional<String> ofSpikes(int[] rows) {
    return rows.length == 0
        ? Optional.empty()
        : Optional.of(
            "y seems to have spikes in "
                + rows.length
                + " rows, the first in row "
                + (rows[0] + 1)
                + "; auto and kop-robust discount them, but other estimators and the scores do"
                + " not");
  }

  /** Returns the warnings that hold for every model of these records. */
  public static List<String> ofInput(Records records, Census census, Wishes wishes) {
    List<String> warnings = new ArrayList<>();
    int levels = census.levels().size();
    Integer terms = wishes.terms();
    if (levels == 2) {
      warnings.add(
          "the input has only two levels, which cannot show a nonlinearity, so f is the straight"
              + " line through them");
    } else if (levels < (terms == null ? 5 : terms)) {
      warnings.add(
          "the input has only "
              + levels
              + " levels, too few for "
              + (terms == null ? "more than " + levels : terms)
              + " terms, so f is known at those levels alone");
    }
    if (Excitation.loneEvent(records).isEmpty()
        && records.single().filter(Excitation::poor).isPresent()) {
      warnings.add(
          "poor excitation: the input is close to one or two sines, so the model holds only at"
              + " their frequencies");
    }
    return warnings;
  }

  /** Returns the warnings about one fit, given its error on the rows that it was fitted to. */
  public static List<String> ofFit(
      Problem problem,
      Census census,
      Fit fit,
      SimulationError error,
      Optional<ResidualCorrelations> residuals) {
    if (!(error.fit() >= WEAK_FIT)
        && !(Excitation.loneEvent(problem.records()).isPresent()
            ? error.fit() > 5
            : new CrossValidation(problem).error(KernelEstimator.KOP) < 0.98)) {
      return List.of(
          "no relation between u and y was found: on held-out rows the model does no better than a"
              + " constant");
    }
    List<String> warnings = new ArrayList<>();
    HammersteinModel model = fit.model();
    Structure structure = model.structure();
    int unknowns =
        (model.linearBlock().order() > 0 ? 2 * model.linearBlock().order() : structure.taps())
            + structure.basis().terms();
    if (error.rows() < 2L * unknowns) {
      warnings.add(
          "too few rows for a reliable model: " + error.rows() + " for " + unknowns + " unknowns");
    }
    double[] g = Arrays.stream(model.g()).map(Math::abs).toArray();
    double tail =
        Vectors.mean(Arrays.copyOfRange(g, g.length - Math.max(1, g.length / 10), g.length));
    if (model.linearBlock().order() == 0 && g.length > 1 && tail > TAIL * g[Vectors.peak(g)]) {
      warnings.add(
          "the response has not died out within "
              + structure.lags()
              + " lags; use more lags, a longer record or kop-oe");
    }
    if (model.linearBlock().order() > 0 && outlasts(model.linearBlock(), census.longest())) {
      warnings.add(
          "the response has not died out within the record, as when a system integrates or y"
              + " drifts, so its DC gain is a guess; predict with --warm-up");
    }
    residuals
        .filter(unused -> error.fit() < EXACT_FIT)
        .ifPresent(
            found -> {
              int lag = Vectors.peak(found.cross());
              if (Math.abs(found.cross()[lag]) > Math.max(0.1, 4.5 * found.crossDeviation())) {
                warnings.add(
                    String.format(
                        Locale.ROOT,
                        "the residuals are correlated with the input (%.2f at lag %d), so the model"
                            + " misses part of the response",
                        found.cross()[lag],
                        lag));
              }
            });
    return warnings;
  }

  /** Returns the warning about a model that fails on the rows that were kept back, if it does. */
  public static Optional<String> ofValidation(Fit fit, SimulationError validation) {
    double training = fit.get(Statistic.RMSE).orElse(Double.NaN);
    return validation.rmse() > WORSE * training && validation.fit() < WEAK_FIT
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "the model does not hold on the validation rows: their RMSE is %.3g, against %.3g"
                    + " on the fitted rows",
                validation.rmse(),
                training))
        : Optional.empty();
  }

  private static boolean outlasts(TransferFunction block, int rows) {
    double[] step = Vectors.runningSums(block.impulse(rows));
    return Math.abs(block.gain() - step[step.length - 1])
        > UNSETTLED * Math.abs(step[Vectors.peak(step)]);
  }
}
