package hammerspark.jobs;

import static hammerspark.jobs.Jobs.number;
import static hammerspark.jobs.Jobs.query;
import static hammerspark.jobs.Jobs.run;
import static hammerspark.jobs.Jobs.table;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the jobs do with verdicts: in the tables, on the terminal, in exports and in intervals. */
class VerdictTest {
  @TempDir static Path folder;
  private static Path result;
  private static Jobs.Outcome identified;

  /** Writes a lag behind steps of some size, with noise of some colour, at some level. */
  private static Path log(Path file, String header, double size, double colour, double level)
      throws IOException {
    Random random = new Random(file.getFileName().toString().hashCode());
    StringBuilder text = new StringBuilder(header + "\n");
    double u = 0;
    double state = 0;
    double noise = 0;
    for (int t = 0; t < 600; t++) {
      // Beyond the usual steps, the valve gives half as much again.
      state = 0.7 * state + 0.3 * (u + 0.5 * (u - Math.max(-1, Math.min(1, u))));
      u = t % 15 == 1 ? size * random.nextDouble(-1, 1) : u;
      noise = colour * noise + 0.01 * random.nextGaussian();
      text.append(u).append(',').append(level + state + noise).append('\n');
    }
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  @BeforeAll
  static void identify() throws IOException {
    Path logs = folder.resolve("logs");
    log(logs.resolve("white.csv"), "u,y", 1, 0, 0);
    log(logs.resolve("coloured.csv"), "u,y", 1, 0.9, 0);
    log(logs.resolve("swapped.csv"), "y,u", 1, 0, 0);
    for (int index = 0; index < 8; index++) {
      Files.write(
          logs.resolve("a-long-name-".repeat(6) + index + ".csv"),
          List.of(
              ("u,y " + "1,2 3,4 ".repeat(1 + index % 4) + "5,6 ".repeat(index / 4)).split(" ")));
    }
    result = folder.resolve("result");
    identified = run("identify", logs, "--output", result).succeeded();
  }

  @Test
  void everyRowHasAVerdictAndEveryGainItsSpan() {
    assertThat(
            query(
                "select distinct if(status = 'failed', status, experiment) as name, verdict,"
                    + " fit_expected > 95, gain_from[1] < gain_to[1] from "
                    + table(result, "fits")
                    + " order by name"))
        .containsExactly(
            "coloured.csv|good|true|true",
            "failed|unusable|null|null",
            "swapped.csv|unusable|null|true",
            "white.csv|good|true|true");
  }

  @Test
  void theTerminalLeadsWithTheCountsAndIsNarrowAndShort() {
    assertThat(identified.out())
        .startsWith("Verdicts: 2 good, 0 rough, 9 unusable")
        .contains("span of u", "...", "-7.csv");
    assertThat((identified.out() + identified.printedErr()).lines())
        .allMatch(line -> line.length() <= 120);
    assertThat(identified.err().lines().filter(line -> line.startsWith("failed: "))).hasSize(5);
    assertThat(identified.err()).contains("and more, in the column message");
    assertThat(run("identify --help").succeeded().out())
        .contains("Example:", "./submit.sh identify logs --u");
  }

  @Test
  void codeCarriesItsVerdictAndAnUnusableModelIsWrittenOnlyByName() {
    Path code = folder.resolve("code");
    for (String format : List.of("c", "fmu --time-unit s")) {
      assertThat(run("export", result, "--format", format, "--output", code).succeeded().err())
          .contains("unusable", "--model");
    }
    assertThat(code).isDirectoryNotContaining("glob:**swapped*");
    assertThat(
            run("export", result, "--format c --model swapped.csv --output", code)
                .succeeded()
                .err())
        .contains("unusable: swapped.csv: y moves");
    assertThat(code.resolve("swapped_y.h")).content().contains("Verdict: unusable");
    assertThat(code.resolve("white_y.h")).content().contains("Verdict: good", "Expected FIT: 99.");
  }

  @ParameterizedTest
  @CsvSource({
    "white, 1, 0, 0, 0.92, 0.98",
    "white, 1, 0.3, 50, 0, 0",
    "coloured, 1, 0.3, 0, 0, 0",
    "white, 3, 0, 0, 0.9, 1"
  })
  void intervalsAllowForExtrapolationAndDoNotHideALevelThatHasMoved(
      String model,
      double size,
      double level,
      int warmUp,
      double least,
      double most,
      @TempDir Path own)
      throws IOException {
    Path predicted = own.resolve("predicted");
    run(
            "predict",
            result,
            log(own.resolve("new.csv"), "u,y", size, 0, level),
            "--model " + model + ".csv --warm-up " + warmUp,
            "--output",
            predicted)
        .succeeded();
    assertThat(number("select coverage_y from " + table(predicted, "scores")))
        .isBetween(least, most);
    for (String name : List.of("scores", "predictions")) {
      assertThat(query("select distinct verdict from " + table(predicted, name)))
          .containsExactly("good");
    }
  }

  @Test
  void theStoredBandsAgreeWithTheGainsOwn() {
    // At its end the step's deviation is the gain's times the step, and so is that of the lowest
    // frequency.
    String bands = "(model -> '$.inputs[0].bands.";
    assertThat(
            query(
                "select "
                    + bands
                    + "step[39]')::double / (gain_sd[1] * (gain_to[1] - gain_from[1])) between 0.9"
                    + " and 1.1, "
                    + bands
                    + "gain[0]')::double * gain[1] / gain_sd[1] between 0.9 and 1.1 from "
                    + table(result, "fits")
                    + " where verdict = 'good'"))
        .containsExactly("true|true", "true|true");
  }
}
