package hammerspark.estimators;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("hammerspark");
  private static final List<String> LAYERS =
      List.of(
          ".numerics",
          ".basis",
          ".blocks",
          ".model",
          ".signals",
          ".moments",
          ".kernels",
          ".evidence",
          ".priors",
          ".refinement",
          ".methods",
          ".figures",
          ".screening",
          ".search",
          ".search.starts",
          ".search.moves",
          ".uncertainty",
          ".search.strategy",
          ".validation",
          ".posterior",
          ".findings",
          ".pipeline",
          ".simulation",
          ".watch",
          ".control",
          "");

  @Test
  void importsGoOneWay() {
    String[] packages =
        LAYERS.stream().map(layer -> "hammerspark.estimators" + layer).toArray(String[]::new);
    for (int layer = 0; layer + 1 < packages.length; layer++) {
      noClasses()
          .that()
          .resideInAPackage(packages[layer])
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(Arrays.copyOfRange(packages, layer + 1, packages.length))
          .check(CLASSES);
    }
    slices().matching("hammerspark.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void everyPackageIsALayer() {
    assertThat(
            CLASSES.stream()
                .map(type -> type.getPackageName().replace("hammerspark.estimators", ""))
                .distinct())
        .containsExactlyInAnyOrderElementsOf(LAYERS);
  }

  @Test
  void onlyNumericsTouchesNetlibBreezeOrScalaAndNothingTouchesSpark() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..numerics")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("breeze..", "scala..", "dev.ludovic..", "org.netlib..")
        .check(CLASSES);
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "scala.collection..")
        .check(CLASSES);
  }
}
