package hammerspark.jobs.tables;

import java.io.Serializable;

/**
 * A column of a table. Every column may be null.
 *
 * @param meaning one line for the manual
 * @param since the first format that has it
 * @param place where a row keeps its cell, which follows from the name
 */
public record Column(String name, Kind kind, String meaning, int since, int place)
    implements Serializable {
  /** The types that cells have. */
  public enum Kind {
    TEXT,
    INTEGER,
    LONG,
    DOUBLE,
    BOOLEAN,
    DOUBLES,
    /** Numbers of which some may not exist. Those are NaN in memory, and null when stored. */
    FIGURES,
    TEXTS
  }

  /** Looks the place up, so that a column from another JVM gets the one that it has here. */
  public Column {
    place = Places.of(name);
  }

  public Column(String name, Kind kind, String meaning, int since) {
    this(name, kind, meaning, since, 0);
  }

  private Column(String name, Kind kind, String meaning) {
    this(name, kind, meaning, 1);
  }

  /** Returns the column as one that a later format added. */
  Column since(int format) {
    return new Column(name, kind, meaning, format);
  }

  static Column figures(String name, String meaning) {
    return new Column(name, Kind.FIGURES, meaning);
  }

  static Column texts(String name, String meaning) {
    return new Column(name, Kind.TEXTS, meaning);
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
