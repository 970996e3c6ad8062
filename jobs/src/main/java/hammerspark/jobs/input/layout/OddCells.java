package hammerspark.jobs.input.layout;

import java.io.Serializable;
import java.util.BitSet;

/**
 * The cells of one chunk that are no plain numbers, and are alike. What they mean shows only once
 * all rows of their experiment are together.
 *
 * @param signal the place of their signal. The time comes after the last one.
 * @param text their word in small letters, or their unit
 * @param rows the rows of the chunk that hold the word
 * @param first the place and the fault of the first
 */
public record OddCells(Kind kind, int signal, String text, long count, BitSet rows, String first)
    implements Serializable {
  /** How cells differ from plain numbers. */
  public enum Kind {
    /** A quality column distrusts them. */
    FLAGGED,
    /** They, or their lines, cannot be used. */
    UNREADABLE,
    /** They hold a word. */
    WORD,
    /** They hold a number and a unit. */
    UNIT,
    /** They are of the signal that a condition names, and are listed if no row meets it. */
    STATE
  }

  OddCells andOneMore() {
    return new OddCells(kind, signal, text, count + 1, rows, first);
  }
}
