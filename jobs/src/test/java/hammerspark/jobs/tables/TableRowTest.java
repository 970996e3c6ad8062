package hammerspark.jobs.tables;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;

class TableRowTest {
  @Test
  void aRowTakesAColumnThatIsYoungerThanItself() {
    TableRow row = new TableRow().set(Fits.FIT_Y, 90);
    TableRow other = new TableRow().set(Fits.FIT_Y, 80);
    Column late = Column.number("made_after_its_rows", "");
    assertThat(row.has(late)).isFalse();
    assertThat(row.fillFrom(other.set(late, 1)).asMap())
        .isEqualTo(Map.of("fit_y", 90.0, "made_after_its_rows", 1.0));
    assertThat(row.set(late, Double.NaN).has(late)).isFalse();
  }

  /** Another name in the bytes stands for a JVM in which the column has another place. */
  @Test
  void rowsAndColumnsTravelByTheirNames() {
    Column sent = Column.number("name_when_sent", "");
    TableRow row = renamed(new TableRow().set(sent, 2).set(Fits.STATUS, "ok"));
    assertThat(row.has(sent)).isFalse();
    assertThat(row.number(renamed(sent))).isEqualTo(2);
    assertThat(row.text(Fits.STATUS)).isEqualTo("ok");
  }

  private static <T extends Serializable> T renamed(T value) {
    String bytes = new String(SerializationUtils.serialize(value), StandardCharsets.ISO_8859_1);
    return SerializationUtils.deserialize(
        bytes.replace("when_sent", "when_read").getBytes(StandardCharsets.ISO_8859_1));
  }
}
