package hammerspark.jobs.input;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about the columns. Null leaves a choice to the file.
 *
 * @param time a column, or "none" to take the rows in their order
 * @param decimal "point" or "comma"
 * @param sheet the sheet of a workbook, by name or position
 * @param outputNeeded false where a file may hold input alone
 */
public record ReadOptions(
    @Nullable String u,
    @Nullable String y,
    @Nullable String time,
    @Nullable String experiment,
    @Nullable String decimal,
    @Nullable String sheet,
    boolean outputNeeded)
    implements Serializable {
  /** The word that turns a column off. */
  public static final String NONE = "none";

  /** Returns the options that were given, by name. */
  public Map<String, String> describe() {
    Map<String, String> given = new LinkedHashMap<>();
    BiConsumer<String, @Nullable String> add =
        (key, value) -> Optional.ofNullable(value).ifPresent(text -> given.put(key, text));
    add.accept("u", u);
    add.accept("y", y);
    add.accept("time", time);
    add.accept("experiment", experiment);
    add.accept("decimal", decimal);
    add.accept("sheet", sheet);
    return given;
  }

  /** Returns the options that {@link #describe} gave. */
  public static ReadOptions from(Map<String, String> given, boolean outputNeeded) {
    return new ReadOptions(
        given.get("u"),
        given.get("y"),
        given.get("time"),
        given.get("experiment"),
        given.get("decimal"),
        given.get("sheet"),
        outputNeeded);
  }
}
