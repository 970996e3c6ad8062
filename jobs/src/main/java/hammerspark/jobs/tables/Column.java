package hammerspark.jobs.tables;

import java.io.Serializable;

/**
 * A column of a table. Every column may be null.
 *
 * @param meaning one line for the manual
 */
public record Column(String name, Kind kind, String meaning) implements Serializable {
  /** The types that cells have. */
  public enum Kind {
    TEXT,
    INTEGER,
    LONG,
    DOUBLE,
    BOOLEAN,
    DOUBLES
  }

  static Column text(String name, String meaning) {
    return new Column(name, Kind.TEXT, meaning);
  }

  static Column integer(String name, String meaning) {
    return new Column(name, Kind.INTEGER, meaning);
  }

  static Column count(String name, String meaning) {
    return new Column(name, Kind.LONG, meaning);
  }

  static Column number(String name, String meaning) {
    return new Column(name, Kind.DOUBLE, meaning);
  }

  static Column flag(String name, String meaning) {
    return new Column(name, Kind.BOOLEAN, meaning);
  }

  static Column numbers(String name, String meaning) {
    return new Column(name, Kind.DOUBLES, meaning);
  }
}
