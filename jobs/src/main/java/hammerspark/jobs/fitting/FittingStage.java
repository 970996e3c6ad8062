package hammerspark.jobs.fitting;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.jobs.files.StorageException;
import hammerspark.jobs.tables.FitRow;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Runs each estimator on one experiment. Sweeps and recorded experiments both come through here.
 */
final class FittingStage {
  private FittingStage() {}

  /**
   * Returns one row for each estimator. A failure is a row with its reason.
   *
   * @param prepare the work that the estimators share, which gives the way to fit each
   * @param describe adds the scores of a fit to its row
   */
  static List<TableRow> rows(
      TableRow shared,
      List<String> estimators,
      Supplier<Function<String, Fit>> prepare,
      BiConsumer<Fit, TableRow> describe) {
    long start = System.nanoTime();
    Function<String, Fit> fitter;
    try {
      fitter = prepare.get();
    } catch (RuntimeException failure) {
      return failures(shared, estimators, reason(failure));
    }
    long sharedTime = System.nanoTime() - start;
    List<TableRow> rows = new ArrayList<>();
    for (String estimator : estimators) {
      long began = System.nanoTime();
      TableRow row;
      try {
        Fit fit = fitter.apply(estimator);
        double seconds = (double) (System.nanoTime() - began + sharedTime) / 1e9;
        row =
            FitRow.of(fit, shared, /* drawn= */ !shared.has(Fits.SCENARIO))
                .set(Fits.SECONDS, seconds);
        describe.accept(fit, row);
      } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError failure) {
        row = FitStatus.failure(reason(failure));
      }
      rows.add(row.set(Fits.ESTIMATOR, estimator).fillFrom(shared));
    }
    return rows;
  }

  static List<TableRow> failures(TableRow shared, List<String> estimators, Finding reason) {
    return estimators.stream()
        .map(estimator -> FitStatus.failure(reason).set(Fits.ESTIMATOR, estimator).fillFrom(shared))
        .toList();
  }

  /** In a large pool a fit reads on the executors, whose faults are not the estimator's. */
  private static Finding reason(Throwable failure) {
    StorageException.rethrowFrom(failure);
    return failure instanceof UnidentifiableException known
        ? known.finding()
        : Code.ESTIMATOR_ERROR.saying("the estimator failed: " + failure);
  }
}
