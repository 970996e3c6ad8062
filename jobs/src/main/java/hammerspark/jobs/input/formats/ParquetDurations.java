package hammerspark.jobs.input.formats;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;

/**
 * Parquet has no type for durations. Spark and Arrow's writers each keep that in a schema of their
 * own.
 */
final class ParquetDurations {
  private static final double MICROSECONDS = 1e6;

  private ParquetDurations() {}

  /** Returns how many units of each such column make a second, given a file's footer. */
  static Map<String, Double> of(Map<String, String> metadata) throws IOException {
    Map<String, Double> ticks = new HashMap<>();
    for (JsonNode field :
        new ObjectMapper()
            .readTree(metadata.getOrDefault("org.apache.spark.sql.parquet.row.metadata", "{}"))
            .path("fields")) {
      if (field.path("type").asText().matches("interval (day|hour|minute|second).*")) {
        ticks.put(field.path("name").asText(), MICROSECONDS);
      }
    }
    String arrow = metadata.get("ARROW:schema");
    if (arrow != null) {
      // Arrow's own reader would refuse the whole schema for one type that is newer than itself.
      ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(arrow));
      // The message follows its length, and since Arrow 0.15 a marker ahead of that.
      bytes.position(bytes.getInt(0) == -1 ? 2 * Integer.BYTES : Integer.BYTES);
      Schema schema = (Schema) Message.getRootAsMessage(bytes.slice()).header(new Schema());
      for (int place = 0; place < schema.fieldsLength(); place++) {
        Field field = schema.fields(place);
        if (field.typeType() == Type.Duration) {
          ticks.put(field.name(), Math.pow(1000, ((Duration) field.type(new Duration())).unit()));
        }
      }
    }
    return ticks;
  }
}
