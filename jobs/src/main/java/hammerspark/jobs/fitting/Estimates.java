package hammerspark.jobs.fitting;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.blocks.Taps;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Extent;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Normalisation;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.study.Cell;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.StoredModel;
import hammerspark.jobs.tables.Table;
import hammerspark.jobs.tables.TableRow;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The models of estimators that ran elsewhere, as rows with the columns of the fits table. */
public final class Estimates {
  /** The delay as any number, so that a fraction is refused and not cut off. */
  private static final Column DELAY =
      new Column(Fits.DELAY.name(), Column.Kind.DOUBLE, Fits.DELAY.meaning(), 1);

  /** The columns that are read. */
  public static final Table TABLE =
      new Table(
          "estimates",
          List.of(
              Fits.EXPERIMENT,
              Fits.ESTIMATOR,
              Fits.G,
              Fits.B,
              Fits.A,
              DELAY,
              Fits.C,
              Fits.BASIS,
              Fits.BASIS_LOW,
              Fits.BASIS_HIGH,
              Fits.OFFSET,
              Fits.INITIAL,
              Fits.MODEL,
              Fits.SECONDS,
              Fits.MESSAGE,
              Fits.G_SD,
              Fits.C_COVARIANCE,
              Answers.RESPONSE,
              Answers.FRESH_RESPONSE));

  private Estimates() {}

  /**
   * Returns the fit that a row describes, at the scale that the study scores.
   *
   * @throws UnidentifiableException if its estimator failed, or gave a model that cannot run
   * @throws IllegalArgumentException if the row is written wrongly
   */
  public static Fit fit(TableRow row, Cell cell) {
    if (Stream.of(Fits.G, Fits.B, Fits.C, Fits.MODEL).noneMatch(row::has)
        && row.has(Fits.MESSAGE)) {
      throw new UnidentifiableException(
          Code.ESTIMATOR_ERROR, "the estimator failed: " + row.text(Fits.MESSAGE));
    }
    OutputModel model =
        row.has(Fits.MODEL)
            ? StoredModel.blocksOf(row.text(Fits.MODEL))
            : ofColumns(row, cell.told().get(0));
    if (model.inputs().size() != cell.told().size()) {
      throw new IllegalArgumentException(
          "it has "
              + model.inputs().size()
              + " inputs, and the experiment has "
              + cell.told().size()
              + "; give several in the column model");
    }
    int lags =
        model
            .input(0)
            .last(Taps.class)
            .map(taps -> taps.g().length)
            .orElse(cell.told().get(0).lags());
    Fit plain =
        Fit.of(model, new Extent(lags, 1, model.offset() != 0))
            .normalised(cell.blind() ? Normalisation.PEAK : Normalisation.FIRST);
    Fit fit =
        row.has(Fits.MODEL)
            ? plain
            : HandedBands.of(row, plain.blocks()).map(plain::withEnsemble).orElse(plain);
    return row.has(Fits.MESSAGE) ? fit.withFinding(Code.OTHER.saying(row.text(Fits.MESSAGE))) : fit;
  }

  private static OutputModel ofColumns(TableRow row, Structure told) {
    double[] b = row.numbers(row.has(Fits.B) ? Fits.B : Fits.G);
    double[] a = row.has(Fits.B) && row.has(Fits.A) ? row.numbers(Fits.A) : new double[] {1};
    double[] c = row.numbers(Fits.C);
    double delay = row.has(DELAY) ? row.number(DELAY) : 1;
    require(b.length > 0 && a.length > 0, "it needs the taps g, or the filter b and a");
    require(row.has(Fits.B) || !row.has(Fits.A), "a needs b");
    require(c.length > 0, "it needs the coefficients c");
    require(
        delay >= 0 && delay <= Structure.MAX_LAGS && delay % 1 == 0,
        "delay must be a whole number of rows, from 0");
    require(row.text(Fits.INITIAL).matches("|zero|unknown"), "initial must be zero or unknown");
    require(
        row.has(Fits.BASIS_LOW) == row.has(Fits.BASIS_HIGH),
        "basis_low and basis_high go together");
    String family = row.has(Fits.BASIS) ? row.text(Fits.BASIS) : told.basis().family();
    Basis basis = family.contains(":") ? Basis.parse(family) : Basis.of(family, c.length);
    require(basis.terms() == c.length, "c has " + c.length + " numbers, but the basis is " + basis);
    require(
        row.has(Fits.BASIS_LOW) || !basis.local(),
        "a " + basis.family() + " basis needs basis_low and basis_high");
    Optional<Rational> filter =
        Rational.ifStable(
            Vectors.scaled(1 / a[0], b), Arrays.stream(a).map(value -> value / a[0]).toArray());
    if (filter.isEmpty() || !Vectors.finite(c)) {
      throw new UnidentifiableException(
          Code.NUMERICAL, "the estimate is not finite, or its filter is unstable");
    }
    return OutputModel.of(
        List.of(
            Chain.of(
                new Curve(
                    row.has(Fits.BASIS_LOW)
                        ? basis.over(row.number(Fits.BASIS_LOW), row.number(Fits.BASIS_HIGH))
                        : basis,
                    c),
                new Delay((int) delay),
                a.length == 1 ? new Taps(filter.get().b()) : filter.get())),
        row.has(Fits.OFFSET) ? row.number(Fits.OFFSET) : 0,
        row.has(Fits.INITIAL)
            ? (row.text(Fits.INITIAL).equals("zero") ? Start.REST : Start.STEADY)
            : told.initial().start());
  }

  static void require(boolean holds, String rule) {
    if (!holds) {
      throw new IllegalArgumentException(rule);
    }
  }
}
