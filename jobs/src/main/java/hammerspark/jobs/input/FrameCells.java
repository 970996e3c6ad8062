package hammerspark.jobs.input;

import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.Cells;
import hammerspark.jobs.input.cells.Numbers;
import hammerspark.jobs.input.cells.StampReader;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.Row;

/** A row of a Spark table as cells. Times become seconds, as they do in Parquet files. */
record FrameCells(Row row) implements Cells {
  @Override
  public String text(int column) {
    return Objects.toString(row.get(column), "");
  }

  @Override
  public double number(int column) {
    Object value = row.get(column);
    if (value == null) {
      return Double.NaN;
    }
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    return value instanceof Boolean flag ? (flag ? 1 : 0) : parse(column, text(column));
  }

  @Override
  public double parse(int column, String number) {
    return Numbers.parse(number, Numbers.Mark.POINT);
  }

  @Override
  public double time(int column) {
    Object value = row.get(column);
    if (value instanceof java.sql.Timestamp stamp) {
      value = stamp.toInstant();
    } else if (value instanceof java.sql.Date date) {
      value = date.toLocalDate();
    }
    if (value instanceof java.time.LocalTime clock) {
      value = Duration.ofNanos(clock.toNanoOfDay());
    }
    if (value instanceof LocalDate date) {
      value = date.atStartOfDay();
    }
    if (value instanceof LocalDateTime local) {
      value = local.toInstant(ZoneOffset.UTC);
    }
    if (value instanceof Instant instant) {
      value = Duration.between(Instant.EPOCH, instant);
    }
    if (value instanceof Duration duration) {
      return (double) TimeUnit.MICROSECONDS.convert(duration) / 1e6;
    }
    if (value instanceof String text && StampReader.isStamp(text)) {
      throw new UsageException(
          "the time " + BadInputException.quote(text) + " is text; cast its column to a timestamp");
    }
    return number(column);
  }
}
