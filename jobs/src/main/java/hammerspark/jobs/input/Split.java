package hammerspark.jobs.input;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The part of a file that one reader takes: what starts from one byte up to another.
 *
 * @param outputs the file of y, if this one holds u alone
 */
public record Split(InputFile file, long from, long to, @Nullable InputFile outputs)
    implements Serializable {
  /** Returns the split that is a whole file. */
  public static Split whole(InputFile file) {
    return new Split(file, 0, Long.MAX_VALUE, null);
  }

  long bytes() {
    return Math.min(to, file.length()) - from;
  }
}
