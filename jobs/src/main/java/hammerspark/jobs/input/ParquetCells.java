package hammerspark.jobs.input;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.stream.Stream;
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
  private final Clock clock = new Clock(Stream.empty());
  private Binary lastBytes = Binary.EMPTY;
  private String lastText = "";

  ParquetCells(ColumnReader reader) {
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
      divisor = logical instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation ? 1 / DAY : 1;
    }
  }

  private static double perSecond(LogicalTypeAnnotation.TimeUnit unit) {
    return switch (unit) {
      case MILLIS -> 1e3;
      case MICROS -> 1e6;
      case NANOS -> 1e9;
    };
  }

  /** Returns the name of an experiment that is given as a number: 7, not 7.0. */
  static String name(double number) {
    if (!Double.isFinite(number)) {
      throw new BadInputException("the experiment's name is missing");
    }
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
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
              : time
                  ? clock.parse(text().strip(), Numbers.Mark.UNKNOWN)
                  : Numbers.parse(text().strip(), Numbers.Mark.UNKNOWN);
    };
  }

  String name() {
    if (isNull()) {
      return name(Double.NaN);
    }
    return switch (type.getPrimitiveTypeName()) {
      case INT64 -> Long.toString(reader.getLong());
      case INT32 -> Integer.toString(reader.getInteger());
      case BINARY -> decimal ? name(number(false)) : text();
      case FIXED_LEN_BYTE_ARRAY ->
          decimal ? name(number(false)) : HexFormat.of().formatHex(reader.getBinary().getBytes());
      default -> name(number(false));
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
