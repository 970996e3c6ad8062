package hammerspark.jobs.input.layout;

/** What the order of some rows says about their clock. */
public enum RowOrder {
  /** A logger wrote them one after another, so a step back is a fault of its clock. */
  LOGGED,
  /** A program stored them in one file, perhaps as they were logged. */
  STORED,
  /** Nothing: they are rows of a table, or each time names its zone. They are only sorted. */
  NONE
}
