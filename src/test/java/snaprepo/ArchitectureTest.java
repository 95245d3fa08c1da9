package snaprepo;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("snaprepo");

  @ParameterizedTest
  @CsvSource({
    "core, ''",
    "source, core",
    "store, core",
    "rules, core",
    "sink, core rules",
    "tree, core source store rules",
    "plan, core source tree",
    "repo, core store rules sink",
    "job, core source store rules sink tree plan repo",
    "cli, core sink tree plan job"
  })
  void importsFlowOneWay(String from, String allowed) {
    String[] others =
        Stream.of("core source store rules sink tree plan repo job cli".split(" "))
            .filter(name -> !name.equals(from) && !List.of(allowed.split(" ")).contains(name))
            .map(name -> "snaprepo." + name)
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage("snaprepo." + from)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(others)
        .check(CLASSES);
  }

  @ParameterizedTest
  @CsvSource({"org.eclipse.jgit.internal.., store", "picocli.., cli"})
  void libraryStaysInOnePackage(String library, String owner) {
    noClasses()
        .that()
        .resideOutsideOfPackage("snaprepo." + owner)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(CLASSES);
  }
}
