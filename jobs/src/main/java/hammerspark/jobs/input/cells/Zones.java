package hammerspark.jobs.input.cells;

import java.text.ParsePosition;
import java.text.SimpleDateFormat;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The zones that stand behind timestamps. */
final class Zones {
  private static final Map<String, Optional<ZoneId>> KNOWN = new ConcurrentHashMap<>();
  private static final Pattern FORM =
      Pattern.compile(
          "(?<offset>(?:UTC|GMT|Z)?(?:[+-]\\d{1,2}(?::?\\d{2})?)?)"
              + " ?[\\[(]?(?<name>[A-Z]{2,5}|[A-Za-z]+/[\\w/+-]+)?[\\])]?",
          Pattern.CASE_INSENSITIVE);
  private static final LocalDate ANY_DAY = LocalDate.of(2020, 1, 15);

  private Zones() {}

  /**
   * Returns the zone of a text such as Z, +01:00, GMT+1, CEST or [Europe/Berlin]. An offset wins
   * over a name.
   */
  static Optional<ZoneId> of(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    String offset = parts.group("offset").toUpperCase(Locale.ROOT);
    return KNOWN.computeIfAbsent(
        offset.isEmpty() ? Objects.toString(parts.group("name"), "") : offset, Zones::named);
  }

  private static Optional<ZoneId> named(String name) {
    try {
      return name.matches("[A-Z]{2,5}") ? abbreviated(name) : Optional.of(ZoneId.of(name));
    } catch (DateTimeException unknown) {
      return Optional.empty();
    }
  }

  /** CET and CEST are two offsets. Only this older parser tells them apart. */
  @SuppressWarnings("JavaUtilDate")
  private static Optional<ZoneId> abbreviated(String name) {
    return Optional.ofNullable(
            new SimpleDateFormat("yyyy-MM-dd z", Locale.ENGLISH)
                .parse(ANY_DAY + " " + name, new ParsePosition(0)))
        .map(
            midnight ->
                ZoneOffset.ofTotalSeconds(
                    (int) (ANY_DAY.toEpochDay() * 86_400 - midnight.getTime() / 1000)));
  }
}
