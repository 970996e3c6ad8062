package hammerspark.jobs.sql;

import hammerspark.jobs.fitting.Estimates;
import hammerspark.jobs.fitting.StudyFitter;
import hammerspark.jobs.tables.SparkRows;
import hammerspark.jobs.tables.SweepFits;
import hammerspark.jobs.tables.TableRow;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF3;
import org.jspecify.annotations.Nullable;

/**
 * {@code sweep(study, index, estimates)} gives the fits of one experiment. It serves the Python
 * function {@code sweep}.
 */
public final class Sweep implements UDF3<Object, Long, Object, Row[]> {
  private static final long serialVersionUID = 1;

  /** Runs the study's estimators, and scores them and some others' estimates alike. */
  @Override
  public Row[] call(@Nullable Object study, Long index, @Nullable Object estimates) {
    List<TableRow> given = Arguments.rows(Estimates.TABLE, estimates);
    return Arguments.checked(
        () ->
            new StudyFitter(Studies.of(study))
                .fit(index, given).stream()
                    .map(fit -> SparkRows.of(SweepFits.TABLE, fit))
                    .toArray(Row[]::new));
  }
}
