package hammerspark.jobs.input.cells;

import java.util.List;

/**
 * A line of a text file or a row of a sheet, cut into trimmed cells.
 *
 * @param number its place in the file, from 1
 * @param comment whether it began with a comment mark, which has been removed
 */
public record GridRow(long number, List<String> cells, boolean comment) {
  public String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  /** Returns the number of cells up to the last that is not empty. */
  public int filled() {
    int count = cells.size();
    while (count > 0 && cells.get(count - 1).isEmpty()) {
      count--;
    }
    return count;
  }

  public static boolean value(String cell) {
    return Numbers.numeric(cell) || StampReader.isStamp(cell);
  }

  public boolean hasValue() {
    for (int column = 0; !comment && column < cells.size(); column++) {
      if (value(cells.get(column))) {
        return true;
      }
    }
    return false;
  }
}
