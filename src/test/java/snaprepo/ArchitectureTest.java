package snaprepo;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("snaprepo");

  /** What a package may use besides core. One that is not listed may use nothing else. */
  private static final Map<String, String> USES =
      Map.ofEntries(
          Map.entry("sink", "rules"),
          Map.entry("tree", "source store rules"),
          Map.entry("repo", "tree store rules sink"),
          Map.entry("naming", "source"),
          Map.entry("commit", "naming input history tree source store rules repo"),
          Map.entry("input", "naming patch source tree"),
          Map.entry("copies", "likeness naming tree store"),
          Map.entry("changelog", "naming"),
          Map.entry("patch", "naming"),
          Map.entry("history", "changelog naming input patch tree"),
          Map.entry(
              "series", "changelog copies naming input history patch tree source store rules repo"),
          Map.entry("export", "naming input history tree source store rules sink repo"),
          Map.entry(
              "compare",
              "likeness naming input history series tree source store rules sink repo commit"
                  + " export"),
          Map.entry(
              "cli", "naming input history series tree source rules sink commit export compare"));

  /** A subpackage counts as its top package. */
  private static String top(JavaClass type) {
    return (type.getPackageName() + ".(root)").split("\\.")[1];
  }

  @Test
  void importsFlowOneWay() {
    List<String> forbidden = new ArrayList<>();
    for (JavaClass type : CLASSES) {
      List<String> allowed = List.of((top(type) + " core " + USES.get(top(type))).split(" "));
      for (Dependency use : type.getDirectDependenciesFromSelf()) {
        JavaClass used = use.getTargetClass().getBaseComponentType();
        if (used.getName().startsWith("snaprepo.") && !allowed.contains(top(used))) {
          forbidden.add(use.getDescription());
        }
      }
    }
    assertThat(CLASSES).isNotEmpty();
    assertThat(forbidden).isEmpty();
  }

  @Test
  void refsMoveOnlyThroughTheClassThatAsksTheGate() {
    noClasses()
        .that()
        .doNotHaveFullyQualifiedName("snaprepo.repo.Refs")
        .should()
        .callMethodWhere(
            describe(
                "moves refs",
                call ->
                    call.getTargetOwner().isAssignableTo("snaprepo.repo.RefStore")
                        && call.getName().equals("move")))
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching("org.eclipse.jgit.lib.(Batch)?RefUpdate")
        .check(CLASSES);
  }

  @Test
  void whatWindowsDoesDifferentlyGoesThroughOneClass() {
    noClasses()
        .that()
        .doNotHaveFullyQualifiedName("snaprepo.core.os.Os")
        .should()
        .callMethodWhere(
            describe(
                "renames a file, or asks for a regular one",
                call ->
                    call.getTarget()
                        .getFullName()
                        .matches("java.nio.file.*\\.(move|isRegularFile)\\(.*")))
        .check(CLASSES);
  }

  @ParameterizedTest
  @CsvSource({"org.eclipse.jgit.internal.., store", "picocli.., cli"})
  void libraryStaysInOnePackage(String library, String owner) {
    noClasses()
        .that()
        .resideOutsideOfPackage("snaprepo." + owner + "..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(CLASSES);
  }
}
