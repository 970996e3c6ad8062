package hammerspark.jobs.input;

import java.io.Serializable;

/** What a file calls the columns that were read. A column that is not there has an empty name. */
public record Labels(String u, String y, String time) implements Serializable {
  static final Labels NONE = new Labels("", "", "");
}
