package hammerspark.jobs.input.formats;

import hammerspark.jobs.input.cells.Numbers;
import hammerspark.jobs.input.cells.StampReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HexFormat;
import java.util.function.Function;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;

/** One column of a user's Parquet file, as numbers or as names. Times become seconds. */
final class ParquetCells {
  private static final long JULIAN_1970 = 2_440_588;
  private static final double DAY = 86_400;

  private final ColumnReader reader;
  private final PrimitiveType type;
  private final double divisor;
  private final boolean decimal;
  private final boolean unsigned;
  private final StampReader clock;
  private Binary lastBytes = Binary.EMPTY;
  private String lastText = "";

  /**
   * Starts at a column's first row.
   *
   * @param ticks how many of its units make a second if it holds durations, or else one
   */
  ParquetCells(ColumnReader reader, double ticks, StampReader clock) {
    this.clock = clock;
    this.reader = reader;
    type = reader.getDescriptor().getPrimitiveType();
    LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
    decimal = logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
    unsigned =
        logical instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation whole
            && !whole.isSigned();
    if (logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation fixed) {
      divisor = Math.pow(10, fixed.getScale());
    } else if (logical instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation stamp) {
      divisor = perSecond(stamp.getUnit());
    } else if (logical instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation time) {
      divisor = perSecond(time.getUnit());
    } else {
      divisor =
          logical instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation ? 1 / DAY : ticks;
    }
  }

  private static double perSecond(LogicalTypeAnnotation.TimeUnit unit) {
    return switch (unit) {
      case MILLIS -> 1e3;
      case MICROS -> 1e6;
      case NANOS -> 1e9;
    };
  }

  /** Returns a half-precision number: a sign, five bits of exponent and ten of fraction. */
  private static double half(byte[] bytes) {
    int bits = (bytes[0] & 0xff) | (bytes[1] & 0xff) << 8;
    int exponent = bits >> 10 & 31;
    int fraction = bits & 1023;
    double size =
        exponent == 31
            ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
            : Math.scalb(
                (double) (exponent == 0 ? fraction : 1024 + fraction), Math.max(1, exponent) - 25);
    return bits >> 15 == 0 ? size : -size;
  }

  /** The Parquet of Spark 3.5 does not know this type, and shows only its two bytes. */
  private boolean isHalf() {
    return type.getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY
        && type.getTypeLength() == 2
        && !decimal;
  }

  /** Tells whether it holds timestamps without a zone. */
  boolean local() {
    return type.getLogicalTypeAnnotation()
            instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation stamp
        && !stamp.isAdjustedToUTC();
  }

  private boolean isNull() {
    return reader.getCurrentDefinitionLevel() < reader.getDescriptor().getMaxDefinitionLevel();
  }

  /** Moves on to the next row. */
  void advance() {
    if (!isNull()) {
      reader.skip();
    }
    reader.consume();
  }

  double number(boolean time) {
    if (isNull()) {
      return Double.NaN;
    }
    return switch (type.getPrimitiveTypeName()) {
      case DOUBLE -> reader.getDouble();
      case FLOAT -> reader.getFloat();
      case BOOLEAN -> reader.getBoolean() ? 1 : 0;
      case INT32 ->
          (unsigned ? (double) Integer.toUnsignedLong(reader.getInteger()) : reader.getInteger())
              / divisor;
      case INT64 ->
          ((double) reader.getLong() + (unsigned && reader.getLong() < 0 ? 0x1p64 : 0)) / divisor;
      case INT96 -> {
        ByteBuffer stamp = reader.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        yield (double) stamp.getLong() / 1e9 + DAY * (double) (stamp.getInt() - JULIAN_1970);
      }
      case BINARY, FIXED_LEN_BYTE_ARRAY ->
          decimal
              ? new BigInteger(reader.getBinary().getBytes()).doubleValue() / divisor
              : isHalf()
                  ? half(reader.getBinary().getBytes())
                  : time
                      ? clock.parse(text().strip(), Numbers.Mark.UNKNOWN)
                      : Numbers.parse(text().strip(), Numbers.Mark.UNKNOWN);
    };
  }

  /** Returns the cell as its writer would print it, or nothing if it is null. */
  String name() {
    if (isNull()) {
      return "";
    }
    LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
    if (logical instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
      return LocalDate.ofEpochDay(reader.getInteger()).toString();
    }
    if (logical instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation) {
      long ticks = (long) divisor;
      return Instant.ofEpochSecond(
              Math.floorDiv(reader.getLong(), ticks),
              Math.floorMod(reader.getLong(), ticks) * (1_000_000_000 / ticks))
          .toString();
    }
    if (logical instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation) {
      return java.time.format.DateTimeFormatter.ISO_LOCAL_TIME.format(
          java.time.LocalTime.MIDNIGHT.plusNanos(Math.round(number(true) * 1e9)));
    }
    int scale =
        logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation fixed
            ? fixed.getScale()
            : 0;
    Function<BigInteger, String> scaled =
        digits -> new BigDecimal(digits, scale).stripTrailingZeros().toPlainString();
    return switch (type.getPrimitiveTypeName()) {
      case INT64 ->
          decimal
              ? scaled.apply(BigInteger.valueOf(reader.getLong()))
              : unsigned
                  ? Long.toUnsignedString(reader.getLong())
                  : Long.toString(reader.getLong());
      case INT32 ->
          decimal
              ? scaled.apply(BigInteger.valueOf(reader.getInteger()))
              : unsigned
                  ? Integer.toUnsignedString(reader.getInteger())
                  : Integer.toString(reader.getInteger());
      case INT96 ->
          Instant.EPOCH
              .plus(Math.round(number(true) * 1e6), java.time.temporal.ChronoUnit.MICROS)
              .toString();
      case BINARY -> decimal ? scaled.apply(new BigInteger(reader.getBinary().getBytes())) : text();
      case FIXED_LEN_BYTE_ARRAY ->
          decimal
              ? scaled.apply(new BigInteger(reader.getBinary().getBytes()))
              : isHalf()
                  ? MatReader.text(number(false))
                  : HexFormat.of().formatHex(reader.getBinary().getBytes());
      case FLOAT -> MatReader.text(Double.parseDouble(Float.toString(reader.getFloat())));
      case BOOLEAN, DOUBLE -> MatReader.text(number(false));
    };
  }

  private String text() {
    Binary bytes = reader.getBinary();
    if (!bytes.equals(lastBytes)) {
      lastBytes = bytes.copy();
      lastText = bytes.toStringUsingUTF8();
    }
    return lastText;
  }
}
