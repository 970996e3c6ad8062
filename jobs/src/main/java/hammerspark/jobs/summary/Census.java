package hammerspark.jobs.summary;

import hammerspark.estimators.model.Verdict;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.Summaries;
import hammerspark.jobs.tables.TableRow;
import java.io.Serializable;
import java.util.EnumMap;

/** How the fits of one group ended. */
final class Census implements Serializable {
  private static final long serialVersionUID = 1;

  private final EnumMap<Verdict, Long> verdicts = new EnumMap<>(Verdict.class);
  private long failed;
  private long warned;
  private long flipped;
  private long fitted;
  private boolean judged;

  void add(TableRow row) {
    boolean fails = FitStatus.failed(row);
    failed += fails ? 1 : 0;
    fitted += fails ? 0 : 1;
    warned += row.text(Fits.STATUS).equals(FitStatus.WARNING) ? 1 : 0;
    flipped += row.number(Fits.FIT_G_ALIGNED) > row.number(Fits.FIT_G) ? 1 : 0;
    if (row.has(Fits.VERDICT)) {
      judged |= !fails;
      FitStatus.verdict(row).ifPresent(verdict -> verdicts.merge(verdict, 1L, Long::sum));
    }
  }

  Census absorb(Census other) {
    failed += other.failed;
    fitted += other.fitted;
    warned += other.warned;
    flipped += other.flipped;
    judged |= other.judged;
    other.verdicts.forEach((verdict, count) -> verdicts.merge(verdict, count, Long::sum));
    return this;
  }

  /** Returns the counts, with that of the fits that have a model as the count. */
  TableRow row() {
    TableRow row =
        new TableRow()
            .set(Summaries.COUNT, fitted)
            .set(Summaries.FAILED, failed)
            .set(Summaries.WARNED, warned)
            .set(Summaries.FLIPPED, flipped);
    Verdict[] all = Verdict.values();
    for (int i = 0; i < all.length && judged; i++) {
      row.set(Summaries.VERDICTS.get(i), verdicts.getOrDefault(all[i], 0L));
    }
    return row;
  }
}
