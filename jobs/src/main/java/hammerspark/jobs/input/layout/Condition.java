package hammerspark.jobs.input.layout;

import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.input.cells.BadInputException;
import java.io.Serializable;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * What a column or a tag must show for a row to be used. It is read as one more input, so that it
 * is held between its entries as an input is. That input is positive where the condition is met.
 *
 * @param optional whether all rows are used if the log lacks that column or tag
 */
public record Condition(String name, String relation, String value, boolean optional)
    implements Serializable {
  private static final Pattern FORM =
      Pattern.compile("([^=<>]*[^=<>!\\s])\\s*(!=|=|<|>)\\s*([^=<>\\s].*)");

  /**
   * Returns the condition of some options.
   *
   * @throws UsageException if it cannot be read
   */
  public static Optional<Condition> of(ReadOptions options) {
    return options
        .get(ReadOptions.Key.WHEN)
        .filter(text -> !text.equals(ReadOptions.NONE))
        .map(text -> parse(text, false))
        .or(
            () ->
                options
                    .get(ReadOptions.Key.STORED_WHEN)
                    .filter(text -> !text.equals(ReadOptions.NONE))
                    .map(text -> parse(text, true)));
  }

  private static Condition parse(String text, boolean optional) {
    Matcher parts = FORM.matcher(text.strip());
    if (!parts.matches()) {
      throw new UsageException(
          "--when: write a name, one of = != < > and a value, as in mode=AUTO, not "
              + BadInputException.quote(text));
    }
    Condition condition = new Condition(parts.group(1), parts.group(2), parts.group(3), optional);
    if (condition.orders() && Double.isNaN(condition.number())) {
      throw new UsageException(
          "--when: "
              + condition.relation
              + " needs a number, not "
              + BadInputException.quote(condition.value));
    }
    return condition;
  }

  private boolean orders() {
    return relation.equals("<") || relation.equals(">");
  }

  /** Tells whether the rows with the value are those to leave out. */
  public boolean excludes() {
    return relation.equals("!=");
  }

  double number() {
    return NumberUtils.toDouble(value, Double.NaN);
  }

  /**
   * Returns the input for a cell. Its size follows the cell's text, so that a log that stores only
   * changes shows as one.
   *
   * @param order how the cell's number compares with the value, or NaN if one of them is no number
   */
  double input(String text, double order) {
    boolean met =
        orders()
            ? (relation.equals("<") ? order < 0 : order > 0)
            : (order == 0 || text.equalsIgnoreCase(value)) != excludes();
    return (met ? 1 : -1) * (1 + Math.abs((double) text.hashCode()));
  }

  @Override
  public String toString() {
    return name + relation + value;
  }
}
