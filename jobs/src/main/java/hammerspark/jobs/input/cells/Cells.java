package hammerspark.jobs.input.cells;

/** One row of a table, in whatever form its file holds it. */
public interface Cells {
  /** Returns a cell as a name or a word, empty if there is none. */
  String text(int column);

  /** Returns a cell as a number, NaN if it is missing, or throws {@link BadInputException}. */
  double number(int column);

  /** Does the same for a time. Timestamps become seconds. */
  double time(int column);

  /** Returns the value of a number that is written as those of a column are. */
  default double parse(int column, String number) {
    return Numbers.parse(number, Numbers.Mark.UNKNOWN);
  }
}
