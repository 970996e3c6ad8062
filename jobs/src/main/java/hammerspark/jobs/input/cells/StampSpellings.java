package hammerspark.jobs.input.cells;

import java.util.List;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites the rarer spellings of a timestamp as one that {@link StampReader} knows. */
final class StampSpellings {
  private static final String MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?";
  private static final String DAY = "(\\d{1,2})(?:st|nd|rd|th|\\.)?";

  /** What may stand between a date and its time. */
  private static final String THEN = "(?:$|(?:,| at| @)? +|:)";

  private record Rule(Pattern start, Function<MatchResult, String> replacement) {
    Rule(String start, Function<MatchResult, String> replacement) {
      this(Pattern.compile(start, Pattern.CASE_INSENSITIVE), replacement);
    }

    Rule(String start, String replacement) {
      this(start, unused -> replacement);
    }
  }

  /** Each rule rewrites the start of what the rules before it have left. */
  private static final List<Rule> RULES =
      List.of(
          // Saturday, 14 March 2026
          new Rule("(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]? +(?=.*\\d)", ""),
          new Rule(DAY + "[ -]?" + MONTH + "[ -]?(\\d{4})" + THEN, "$3-$2-$1 "),
          // March 14th, 2026
          new Rule(MONTH + "[ -]+" + DAY + ",?[ -](\\d{4})" + THEN, "$3-$1-$2 "),
          // Mar 14 08:00:00 UTC 2026
          new Rule(MONTH + " +" + DAY + " (\\d+:.*) (\\d{4})$", "$4-$1-$2 $3"),
          // 2026年3月14日
          new Rule("(\\d{4})[年년] ?(\\d{1,2})[月월] ?(\\d{1,2})[日일] *", "$1-$2-$3 "),
          // 20260314T080000
          new Rule(
              "(\\d{4})(\\d{2})(\\d{2})[T_ -](\\d{2}):?(\\d{2}):?(\\d{2})", "$1-$2-$3 $4:$5:$6"),
          // DT#2026-03-14-08:00:00, as IEC 61131-3 has it, and 2026-03-14 08.00.00
          new Rule(
              "(?:L?DTL?#)?(\\d{1,4}([-/.])\\d{1,2}\\2\\d{1,4})[T_"
                  + " -](\\d{1,2})[-:.](\\d{2})[-:.](\\d{2})",
              "$1 $3:$4:$5"),
          // 59:58.5 is minutes and seconds, as a spreadsheet shows a time with parts of a second.
          new Rule("(\\d{1,2}:\\d{2}[.,]\\d+)$", "0:$1"),
          // 2 days 08:00:00
          new Rule(
              "(\\d{1,4}) days?,? (\\d{1,2}):",
              parts ->
                  24 * Integer.parseInt(parts.group(1)) + Integer.parseInt(parts.group(2)) + ":"));

  private StampSpellings() {}

  /** Returns a cell in the usual spelling. A cell that is no timestamp stays none. */
  static String usual(String cell) {
    String text = cell;
    for (Rule rule : RULES) {
      Matcher start = rule.start().matcher(text);
      text = start.lookingAt() ? start.replaceFirst(rule.replacement()) : text;
    }
    return text.strip();
  }
}
