package hammerspark.jobs.export;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LatexTablesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "95.4321|0.0567|$95.432 \\pm 0.057$",
        "-43.7|12|$-44 \\pm 12$",
        "0.012345|NaN|$0.0123$",
        "2.5e-7|3.1e-8|$(2.50 \\pm 0.31) \\cdot 10^{-7}$",
        "NaN|1|--"
      })
  void aNumberHasTheDigitsThatItsErrorAllows(double value, double error, String expected) {
    assertThat(LatexTables.number(value, error)).isEqualTo(expected);
  }

  @Test
  void textStaysText() {
    assertThat(LatexTables.text("\\input{a_1} 5% é 流"))
        .isEqualTo("\\textbackslash{}input\\{a\\_1\\} 5\\% é {[}U+6D41{]}");
  }
}
