package hammerspark.jobs.input.cells;

import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads numbers as people and programs write them. */
public final class Numbers {
  /** The decimal mark of a column. */
  public enum Mark {
    UNKNOWN,
    POINT,
    COMMA
  }

  private static final Set<String> MISSING =
      Set.of(
          "", "nan", "-nan", "na", "n/a", "#n/a", "#nv", "null", "none", "missing", "-", "--", "?");
  private static final Pattern PLAIN =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  private static final Pattern INFINITE =
      Pattern.compile("(?i)[+-]?(inf|infinity|∞|1[.,]#(inf|ind|qnan)0*)");
  private static final Pattern WITH_UNIT =
      Pattern.compile(
          "(?U)([-+−]?[\\d.,][\\d.,'\\h]*(?:[eE][+-]?\\d+)?)\\h?"
              + "((?:[\\p{L}%‰°℃℉]|(?<=\\h)1?/)[\\p{L}\\p{No}\\d%°/·*^⁻(). -]{0,15})");
  private static final Pattern COMMA_GROUPS =
      Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?");
  private static final Pattern POINT_GROUPS =
      Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d*)?");
  private static final Pattern SPACE_GROUPS =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([ '’\u00a0\u202f]\\d{3})+([.,]\\d*)?");
  private static final Pattern LOOSE_SIGN = Pattern.compile("^([+-]) +");
  private static final Pattern FORTRAN = Pattern.compile("(?<=[\\d.])[dD](?=[+-]\\d)");

  private static final Pattern NUMBER_LIKE =
      Pattern.compile("(?iU)[-+−–(<>=~≤≥$€£'\\s]*[.,]?\\d.*|true|false");

  /** A number as it was written, and the unit behind it. */
  public record Quantity(String number, String unit) {}

  private Numbers() {}

  /** Returns the two parts of a cell such as 21.5 °C. */
  public static Optional<Quantity> quantity(String cell) {

    if (cell.isEmpty() || simple(cell)) {
      return Optional.empty();
    }
    Matcher parts = WITH_UNIT.matcher(cell);
    return parts.matches() && !numeric(cell)
        ? Optional.of(new Quantity(parts.group(1).replaceFirst("(?U)\\s+$", ""), parts.group(2)))
            .filter(found -> numeric(found.number()))
        : Optional.empty();
  }

  /** Returns a cell without its unit. */
  public static String bare(String cell) {
    return quantity(cell).map(Quantity::number).orElse(cell);
  }

  /** Tells whether a cell that is no number for us may be one in another notation, as (1.5) is. */
  public static boolean mayBeNumber(String cell) {
    return NUMBER_LIKE.matcher(cell).matches();
  }

  public static boolean missing(String cell) {
    return cell.length() < 8 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Tells whether a cell is a number under either decimal mark. */
  public static boolean numeric(String cell) {
    if (decimal(cell)) {
      return true;
    }
    String text = tidy(cell);
    return PLAIN.matcher(text.replace(',', '.')).matches()
        || COMMA_GROUPS.matcher(text).matches()
        || POINT_GROUPS.matcher(text).matches()
        || INFINITE.matcher(text).matches();
  }

  /** Tells quickly whether a cell is digits with at most a minus and a point, as most are. */
  static boolean decimal(String cell) {
    int first = cell.startsWith("-") ? 1 : 0;
    int point = cell.indexOf('.');
    for (int i = first; i < cell.length(); i++) {
      if (i != point && (cell.charAt(i) < '0' || cell.charAt(i) > '9')) {
        return false;
      }
    }
    return cell.length() > first + (point < 0 ? 0 : 1);
  }

  /** Returns the mark that a cell proves. 1,234 and 1.234 prove nothing. */
  public static Mark markOf(String cell) {
    if (decimal(cell) && cell.indexOf('.') < 0) {
      return Mark.UNKNOWN;
    }
    String text = tidy(cell);
    int point = text.lastIndexOf('.');
    int comma = text.lastIndexOf(',');
    if (point == comma || !numeric(text)) {
      return Mark.UNKNOWN;
    }
    if (point >= 0 && comma >= 0) {
      return point > comma ? Mark.POINT : Mark.COMMA;
    }
    if (!(comma >= 0 ? COMMA_GROUPS : POINT_GROUPS).matcher(text).matches()) {
      return comma >= 0 ? Mark.COMMA : Mark.POINT;
    }
    return text.length() - text.replaceAll("[.,]", "").length() == 1
        ? Mark.UNKNOWN
        : comma >= 0 ? Mark.POINT : Mark.COMMA;
  }

  /** Returns the value of a cell, or NaN if it is missing. */
  public static double parse(String cell, Mark mark) {
    if (mark != Mark.COMMA && simple(cell)) {
      try {
        return Double.parseDouble(cell);
      } catch (NumberFormatException notSimple) {
        return parseUnusual(cell, mark);
      }
    }
    return parseUnusual(cell, mark);
  }

  /** Java would also take 1d, 1f and hexadecimal. */
  private static boolean simple(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if ((c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E') {
        return false;
      }
    }
    return !cell.isEmpty();
  }

  private static double parseUnusual(String cell, Mark expected) {
    if (missing(cell)) {
      return Double.NaN;
    }
    String text = tidy(cell);
    if (INFINITE.matcher(text).matches()) {
      return Double.POSITIVE_INFINITY;
    }
    Mark mark = expected == Mark.UNKNOWN ? markOf(text) : expected;
    if (mark == Mark.UNKNOWN && COMMA_GROUPS.matcher(text).matches()) {
      throw new BadInputException(
          "in "
              + BadInputException.quote(cell)
              + " the comma may mark decimals or thousands; give --decimal comma or --decimal"
              + " point");
    }
    boolean comma = mark == Mark.COMMA;
    String grouping = comma ? "." : ",";
    text =
        (comma ? POINT_GROUPS : COMMA_GROUPS).matcher(text).matches()
            ? text.replace(grouping, "")
            : text;
    if (text.contains(grouping) || !PLAIN.matcher(text.replace(',', '.')).matches()) {
      throw new BadInputException(
          BadInputException.quote(cell)
              + " is not a number"
              + (numeric(cell)
                  ? " with the decimal " + (comma ? "comma" : "point") + " that the other rows use"
                  : ""));
    }
    return Double.parseDouble(text.replace(',', '.'));
  }

  /**
   * East Asian keyboards type ASCII in a wide form. Unicode's own folding would also turn ² into 2.
   */
  public static String narrow(String cell) {
    char[] letters = cell.toCharArray();
    for (int i = 0; i < letters.length; i++) {
      letters[i] =
          letters[i] >= '！' && letters[i] <= '～' ? (char) (letters[i] - '！' + '!') : letters[i];
    }
    return new String(letters);
  }

  private static String tidy(String cell) {
    String signed = LOOSE_SIGN.matcher(narrow(cell).replace('\u2212', '-')).replaceFirst("$1");
    String text = FORTRAN.matcher(signed).replaceFirst("e");
    return SPACE_GROUPS.matcher(text).matches() ? text.replaceAll("[ '’\u00a0\u202f]", "") : text;
  }
}
