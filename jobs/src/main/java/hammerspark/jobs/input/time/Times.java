package hammerspark.jobs.input.time;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.ZoneOffset;

/** Writes times for messages. */
public final class Times {
  private Times() {}

  /** Returns a timestamp as its date and time, and any other time as its number. */
  public static String text(double time) {
    return isTimestamp(time)
        ? LocalDateTime.ofEpochSecond(Math.round(time), 0, ZoneOffset.UTC)
            .toString()
            .replace('T', ' ')
        : BigDecimal.valueOf(time).round(new MathContext(12)).stripTrailingZeros().toPlainString();
  }

  /** Tells whether a time has the size of the seconds since 1970. */
  public static boolean isTimestamp(double time) {
    return time > ClockRepair.STAMPED && time < 100 * ClockRepair.STAMPED;
  }
}
