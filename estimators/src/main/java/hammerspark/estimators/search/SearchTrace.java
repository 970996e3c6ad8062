package hammerspark.estimators.search;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What the search of one record has tried, for the user who asks. One thread uses it at a time. */
public final class SearchTrace {
  private final boolean wanted;
  private final List<String> lines = new ArrayList<>();
  private boolean cutShort;

  /** Starts a trace, which keeps no lines unless they are wanted. */
  public SearchTrace(boolean wanted) {
    this.wanted = wanted;
  }

  /** Adds a line, as {@link String#format} makes it. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of every user.
  public void note(String format, Object... values) {
    if (wanted) {
      lines.add(String.format(Locale.ROOT, format, values));
    }
  }

  void tried(String move, Shape shape, double score, boolean kept) {
    note("  %s %-12s %10.1f  %s", kept ? "*" : " ", move, score, shape);
  }

  void cutShort() {
    cutShort = true;
    note("  the budget is spent");
  }

  public List<String> lines() {
    return List.copyOf(lines);
  }

  /** Returns the warning of a search that ran out of its budget. */
  public List<Finding> findings() {
    return cutShort
        ? List.of(
            Code.NOT_CONVERGED.saying(
                "the search for the orders and the curve ran out of its budget, so a better model"
                    + " may exist; see --trace, and fix the delay or the basis"))
        : List.of();
  }
}
