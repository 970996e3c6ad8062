package hammerspark.jobs.export;

import hammerspark.jobs.files.Resources;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Pieces of C. Users' text gets into the code only through here. */
final class CText {
  private static final int NUMBERS_IN_A_LINE = 4;

  private CText() {}

  /**
   * Returns a text without the characters that control a terminal, a compiler or the direction of
   * writing.
   */
  static String printable(String text) {
    return text.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", " ");
  }

  /** Returns a text that cannot end a comment, start one, or form a trigraph or a joined line. */
  static String inComment(String text) {
    return printable(text)
        .replaceAll("(?<=\\*)/|(?<=/)\\*|(?<=\\?)\\?", " $0")
        .replaceAll("\\\\(?= *$)", "\\\\.");
  }

  /**
   * Returns a constant of the model's number type. Java prints a double so that C reads the same
   * one.
   */
  static String number(double value) {
    return "(real)" + value;
  }

  /** Returns a constant array. */
  static String array(String name, double[] values) {
    return IntStream.range(0, values.length)
        .mapToObj(i -> (i % NUMBERS_IN_A_LINE == 0 ? "\n    " : " ") + number(values[i]))
        .collect(
            Collectors.joining(
                ",", "static const real " + name + "[" + values.length + "] = {", "\n};\n"));
  }

  /** Returns a file of C that the jar holds. */
  static String resource(String name) {
    return Resources.text(CText.class, name + ".c");
  }
}
