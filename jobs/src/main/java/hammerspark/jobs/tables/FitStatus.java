package hammerspark.jobs.tables;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** How a row of the fits table turned out: its status, its verdict and its findings. */
public final class FitStatus {
  public static final String OK = "ok";
  public static final String WARNING = "warning";
  public static final String FAILED = "failed";
  private static final String SEPARATOR = " | ";

  /** The codes that only say how to read a sound result. */
  private static final List<String> NOTES =
      Arrays.stream(Code.values()).filter(code -> !code.warns()).map(Code::label).toList();

  private FitStatus() {}

  /** Tells whether a row holds no model. */
  public static boolean failed(TableRow row) {
    return row.text(Fits.STATUS).equals(FAILED);
  }

  /** Returns a row's verdict. Formats 1 and 2 store none. */
  public static Optional<Verdict> verdict(TableRow row) {
    return Arrays.stream(Verdict.values())
        .filter(verdict -> verdict.label().equals(row.text(Fits.VERDICT)))
        .findFirst();
  }

  /** Tells whether a row's verdict is good or rough. */
  public static boolean usable(TableRow row) {
    return verdict(row).filter(verdict -> verdict != Verdict.UNUSABLE).isPresent();
  }

  /** Returns the row of an experiment that gave no model. */
  public static TableRow failure(Finding reason) {
    return withFindings(new TableRow(), List.of(reason))
        .set(Fits.STATUS, FAILED)
        .set(Fits.VERDICT, Verdict.UNUSABLE.label());
  }

  /** Sets the status, the message and the codes from some warnings. */
  public static TableRow withFindings(TableRow row, List<Finding> findings) {
    List<String> messages = new ArrayList<>();
    Set<String> codes = new LinkedHashSet<>();
    for (Finding finding : findings) {
      messages.add(finding.message());
      codes.add(finding.code().label());
    }
    return withMessages(row, messages, List.copyOf(codes));
  }

  /** Does the same from their messages and their codes. */
  public static TableRow withMessages(TableRow row, List<String> messages, List<String> codes) {
    return row.set(Fits.STATUS, NOTES.containsAll(codes) ? OK : WARNING)
        .set(Fits.MESSAGE, messages.isEmpty() ? null : String.join(SEPARATOR, messages))
        .set(Fits.FINDINGS, codes);
  }

  /** Adds a finding to a row that has some, and leaves its status. */
  public static void addFinding(TableRow row, Finding finding) {
    row.set(Fits.MESSAGE, row.text(Fits.MESSAGE) + SEPARATOR + finding.message())
        .set(
            Fits.FINDINGS,
            Stream.concat(row.texts(Fits.FINDINGS).stream(), Stream.of(finding.code().label()))
                .toList());
  }

  /**
   * Returns a row's codes. One of format 1 has none stored, so any message of it counts as other.
   */
  public static List<String> codes(TableRow row) {
    return row.has(Fits.FINDINGS) || !row.has(Fits.MESSAGE)
        ? row.texts(Fits.FINDINGS)
        : List.of(Code.OTHER.label());
  }

  /** Returns a row's warnings one by one, or the reason for its failure. */
  public static List<String> messages(TableRow row) {
    return Arrays.stream(row.text(Fits.MESSAGE).split(Pattern.quote(SEPARATOR), -1))
        .filter(message -> !message.isEmpty())
        .toList();
  }
}
