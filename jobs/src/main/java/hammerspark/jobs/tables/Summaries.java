package hammerspark.jobs.tables;

import static hammerspark.jobs.tables.Column.count;
import static hammerspark.jobs.tables.Column.flag;
import static hammerspark.jobs.tables.Column.number;
import static hammerspark.jobs.tables.Column.text;

import hammerspark.estimators.model.Verdict;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The columns of the summary and comparisons tables. */
public final class Summaries {
  public static final Column METRIC = text("metric", "The column of `fits` that the row describes");
  public static final Column COUNT =
      count("count", "Fits that have the metric; in a comparison, experiments where both have it");
  public static final Column FAILED = count("failed", "Fits that failed");
  public static final Column WARNED = count("warned", "Fits with a warning");
  public static final Column MEAN = number("mean", "The mean");
  public static final Column MEAN_SE = number("mean_se", "Its Monte Carlo standard error");
  public static final Column P05 = number("p05", "The 5 % quantile");
  public static final Column P25 = number("p25", "The lower quartile");
  public static final Column MEDIAN = number("median", "The median");
  public static final Column P75 = number("p75", "The upper quartile");
  public static final Column P95 = number("p95", "The 95 % quantile");
  public static final Column EXACT =
      flag("exact", "False if the quantiles come from a sample of the fits");

  public static final Column MEDIAN_SE =
      number("median_se", "The median's standard error, from order statistics").since(3);
  public static final Column FLIPPED =
      count(
              "flipped",
              "Fits whose g has the wrong sign, which spoils the means of `fit_g` and `fit_f`")
          .since(3);

  /** The counts of each verdict, the best first. */
  public static final List<Column> VERDICTS =
      Arrays.stream(Verdict.values())
          .map(
              verdict ->
                  count(verdict.label(), "Fits with this verdict; null if they are not judged")
                      .since(3))
          .toList();

  public static final Column BASELINE = text("baseline", "The estimator that is subtracted");
  public static final Column MEAN_DIFFERENCE =
      number("mean_difference", "The mean of estimator minus baseline");
  public static final Column MEAN_DIFFERENCE_SE =
      number("mean_difference_se", "Its Monte Carlo standard error");
  public static final Column MEDIAN_DIFFERENCE =
      number("median_difference", "The median of that difference");
  public static final Column MEDIAN_DIFFERENCE_SE =
      number("median_difference_se", "Its standard error, from order statistics");
  public static final Column WIN_RATE =
      number(
          "win_rate", "The share of experiments where the estimator is better; a tie counts half");
  public static final Column WIN_RATE_SE = number("win_rate_se", "Its Monte Carlo standard error");

  public static final Table SUMMARY =
      Table.of(
          "summary",
          List.of(
              Fits.KEYS,
              List.of(
                  Fits.ESTIMATOR,
                  METRIC,
                  COUNT,
                  FAILED,
                  WARNED,
                  MEAN,
                  MEAN_SE,
                  P05,
                  P25,
                  MEDIAN,
                  P75,
                  P95,
                  EXACT,
                  MEDIAN_SE,
                  FLIPPED),
              VERDICTS));
  public static final Table COMPARISONS =
      Table.of(
          "comparisons",
          List.of(
              Fits.KEYS,
              List.of(
                  Fits.ESTIMATOR,
                  BASELINE,
                  METRIC,
                  COUNT,
                  MEAN_DIFFERENCE,
                  MEAN_DIFFERENCE_SE,
                  MEDIAN_DIFFERENCE,
                  MEDIAN_DIFFERENCE_SE,
                  WIN_RATE,
                  WIN_RATE_SE,
                  EXACT)));

  private Summaries() {}

  /** Returns the rows of a summary for each scenario and estimator in turn, by their metrics. */
  public static Collection<Map<String, TableRow>> byGroup(List<TableRow> summary) {
    return summary.stream()
        .collect(
            Collectors.groupingBy(
                row -> List.of(row.text(Fits.SCENARIO), row.text(Fits.ESTIMATOR)),
                LinkedHashMap::new,
                Collectors.toMap(row -> row.text(METRIC), row -> row)))
        .values();
  }
}
