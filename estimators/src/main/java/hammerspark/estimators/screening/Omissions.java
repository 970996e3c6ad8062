package hammerspark.estimators.screening;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Review;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a screen has left out of some experiments. Omissions of parts add up. */
public record Omissions(List<Entry> entries) implements Serializable {
  /** Nothing was left out. */
  public static final Omissions NONE = new Omissions(List.of());

  /** So many stretches of each entry are kept for the report. */
  private static final int KEPT = 200;

  /** So many are named in a message. */
  public static final int NAMED = 4;

  /**
   * The rows of one signal that were left out for one reason.
   *
   * @param stretches the first of them, in the first experiment that has any
   * @param kept whether they stayed after all
   */
  record Entry(
      Code code, int signal, long rows, List<Review.Rows> stretches, double value, boolean kept)
      implements Serializable {}

  static Omissions of(List<Fault> faults, boolean keepsLimits) {
    return new Omissions(
        faults.stream()
            .map(
                fault ->
                    new Entry(
                        fault.code(),
                        fault.signal(),
                        fault.rows().cardinality(),
                        stretchesOf(fault.rows()),
                        fault.value(),
                        fault.stays(keepsLimits)))
            .toList());
  }

  private static List<Review.Rows> stretchesOf(BitSet rows) {
    List<Review.Rows> stretches = new ArrayList<>();
    for (int from = rows.nextSetBit(0); from >= 0 && stretches.size() < KEPT; ) {
      int to = rows.nextClearBit(from);
      stretches.add(new Review.Rows(from, to));
      from = rows.nextSetBit(to);
    }
    return stretches;
  }

  public Omissions plus(Omissions other) {
    Map<List<Object>, Entry> both = new LinkedHashMap<>();
    Stream.concat(entries.stream(), other.entries.stream())
        .forEach(
            entry ->
                both.merge(
                    List.of(entry.code(), entry.signal()),
                    entry,
                    (first, second) ->
                        new Entry(
                            first.code(),
                            first.signal(),
                            first.rows() + second.rows(),
                            first.stretches(),
                            first.value(),
                            first.kept())));
    return new Omissions(List.copyOf(both.values()));
  }

  /** Returns the rows that were left out. */
  public long rows() {
    return entries.stream().filter(entry -> !entry.kept()).mapToLong(Entry::rows).sum();
  }

  /** Returns the rows that were left out for a reason. */
  public long rows(Code code) {
    return entries.stream().filter(entry -> entry.code() == code).mapToLong(Entry::rows).sum();
  }

  /** Returns the stretches that were left out, but for the many between a slow sensor's updates. */
  public List<Review.Rows> stretches() {
    return entries.stream()
        .filter(entry -> entry.code() != Code.HELD && !entry.kept())
        .flatMap(entry -> entry.stretches().stream())
        .sorted(Comparator.comparingInt(Review.Rows::from))
        .toList();
  }

  /** Returns the stretches that were left out for a reason. */
  public List<Review.Rows> stretches(Code code) {
    return entries.stream()
        .filter(entry -> entry.code() == code)
        .flatMap(entry -> entry.stretches().stream())
        .toList();
  }

  /** Returns a finding for each entry, given what to call the inputs. */
  public List<Finding> findings(List<String> inputs) {
    return entries.stream()
        .map(
            entry ->
                finding(entry, entry.signal() == Fault.OUTPUT ? "y" : inputs.get(entry.signal())))
        .toList();
  }

  private static Finding finding(Entry entry, String name) {
    String places =
        entry.stretches().stream()
                .limit(NAMED)
                .map(
                    rows ->
                        (rows.from() + 1) + (rows.to() > rows.from() + 1 ? " to " + rows.to() : ""))
                .collect(Collectors.joining(", "))
            + (entry.stretches().size() > NAMED ? " and more" : "");
    String message =
        switch (entry.code()) {
          case CLIPPED ->
              "%1$s is at its sensor's limit of %4$s in %2$d rows (%3$s); "
                  + (entry.kept()
                      ? "they were kept, for an output curve to follow; if the plant goes on past"
                          + " that limit, give --structure auto"
                      : "they were left out, so the model goes on past that limit; if the plant"
                          + " itself stops there, give --structure hammerstein-wiener");
          case HELD ->
              "%1$s is updated only every few rows; the %2$d rows that repeat it (%3$s) were left"
                  + " out";
          case UPSET ->
              "%1$s does not obey the inputs in %2$d rows (%3$s), as in a shutdown or under a load"
                  + " that is not logged; they were left out";
          case MISFIT ->
              "%1$s does not obey the inputs in %2$d rows (%3$s), which are too many to leave out"
                  + " as upsets; pick the rows with --when, or with --from and --to";
          case SPIKES ->
              entry.rows() == 1
                  ? "%1$s has a spike in row %3$s, which was left out"
                  : "%1$s has spikes in %2$d rows (%3$s); they were left out";
          default ->
              "%1$s is frozen or shows an error value, first %4$s, in %2$d rows (%3$s); they were"
                  + " left out, so check the sensor";
        };
    return entry.code().formatted(message, name, entry.rows(), places, (float) entry.value());
  }
}
