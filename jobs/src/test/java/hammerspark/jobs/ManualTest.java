package hammerspark.jobs;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.results.ResultStore;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SweepFits;
import hammerspark.jobs.tables.Table;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the manual to the code: its columns, its examples and its layers. */
class ManualTest {
  @TempDir Path folder;

  /** Returns the manual's list of a table's columns, without those that another has listed. */
  private static String columns(Table table, List<Column> listed) {
    return table.columns().stream()
        .filter(column -> !listed.contains(column))
        .map(
            column ->
                "| `"
                    + column.name()
                    + "` | "
                    + column.kind().name().toLowerCase(Locale.ROOT)
                    + " | "
                    + column.meaning()
                    + " |\n")
        .collect(Collectors.joining());
  }

  /** Prints the lists for docs/tables.md, after a change to the columns. */
  public static void main(String[] arguments) {
    lists().forEach(System.out::println);
  }

  private static List<String> lists() {
    List<Column> known = SweepFits.TABLE.columns();
    return Stream.concat(
            Stream.of(
                columns(Fits.OF_RECORDS, List.of()),
                columns(SweepFits.TABLE, Fits.OF_RECORDS.columns())),
            ResultStore.TABLES.stream()
                .skip(1)
                .filter(table -> !table.equals(Fits.CURRENT))
                .map(table -> columns(table, known)))
        .toList();
  }

  @Test
  void listsEveryColumnAsItIsDeclared() {
    assertThat(Jobs.ROOT.resolve("docs/tables.md"))
        .content(StandardCharsets.UTF_8)
        .contains(lists());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "format-1", "format-3"})
  void theLibraryExamplesOfTodayAndOfTheReleasesCompileAndRun(String release)
      throws IOException, ReflectiveOperationException {
    List<String> examples = new ArrayList<>(Jobs.examples("library.md", "java"));
    if (!release.isEmpty()) {
      examples.clear();
      try (Stream<Path> files =
          Files.list(Jobs.ROOT.resolve("jobs/src/test/resources/" + release + "/manual"))) {
        for (Path file : files.filter(one -> !one.endsWith("simulate.txt")).toList()) {
          examples.add(Files.readString(file));
        }
      }
    }
    for (String example : examples) {
      Jobs.compile(example, folder);
    }
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      List<double[]> rows = Jobs.record(500, 1);
      double[] u = rows.stream().mapToDouble(row -> row[1]).toArray();
      double[] y = rows.stream().mapToDouble(row -> row[2]).toArray();
      double[] run =
          (double[])
              loader
                  .loadClass("OneRecord")
                  .getMethod("predict", double[].class, double[].class, double[].class)
                  .invoke(null, u, y, u);
      assertThat(run[400]).isCloseTo(y[400], within(0.1));
      if (!release.equals("format-1")) {
        double[] feed = Jobs.record(500, 2).stream().mapToDouble(row -> row[1]).toArray();
        double[] level = Vectors.plus(y, 0.5, feed);
        assertThat(
                ((double[])
                        loader
                            .loadClass("TwoInputs")
                            .getMethod("predict", double[].class, double[].class, double[].class)
                            .invoke(null, u, feed, level))
                    [400])
            .isCloseTo(level[400], within(0.1));
      }
      if (release.isEmpty()) {
        assertThat(
                (double[])
                    loader
                        .loadClass("SplitTheta")
                        .getMethod("taps", double[].class, int.class)
                        .invoke(null, new double[] {6, -3, 8, -4}, 2))
            .containsExactly(new double[] {0.6, 0.8}, within(1e-12));
      }
      Dataset<Row> samples =
          Jobs.spark()
              .createDataFrame(
                  rows.stream().map(row -> RowFactory.create("a", row[0], row[1], row[2])).toList(),
                  StructType.fromDDL("run string, t double, valve double, level double"));
      assertThat(
              ((Dataset<?>)
                      loader
                          .loadClass("ManyRecords")
                          .getMethod("fit", Dataset.class)
                          .invoke(null, samples))
                  .where("fit_y > 95")
                  .count())
          .isEqualTo(1);
    }
  }

  @Test
  void explainsEveryCode() {
    assertThat(Jobs.ROOT.resolve("docs/findings.md"))
        .content(StandardCharsets.UTF_8)
        .contains(Arrays.stream(Code.values()).map(code -> "`" + code.label() + "`").toList());
  }

  @Test
  void importsGoOneWay() {
    JavaClasses classes =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("hammerspark.jobs");
    String[] layers =
        Stream.of(
                ".files",
                ".tables",
                ".input.cells",
                ".input.layout",
                ".input.formats",
                ".input.time",
                ".input",
                ".results",
                ".study",
                ".fitting",
                ".history",
                ".tuning",
                ".summary",
                ".report",
                ".export",
                ".terminal",
                ".run",
                ".cli",
                ".sql",
                "")
            .map(layer -> "hammerspark.jobs" + layer)
            .toArray(String[]::new);
    assertThat(classes.stream().map(type -> type.getPackageName()).distinct())
        .containsExactlyInAnyOrder(layers);
    for (int layer = 0; layer + 1 < layers.length; layer++) {
      noClasses()
          .that()
          .resideInAPackage(layers[layer])
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(Arrays.copyOfRange(layers, layer + 1, layers.length))
          .check(classes);
    }
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("scala.collection..", "scala.reflect..", "breeze..")
        .check(classes);
  }
}
