package snaprepo.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** The Debian package and the manual pages. */
@Order(1)
class PackageIT extends Installed {
  private static final Path DEB = TARGET.resolve(NAME.replaceFirst("-", "_") + "_all.deb");

  /** These tests do not use the archive, and so can run while it is being made. */
  @Override
  void awaitArchive() {}

  @Test
  void theDebianPackageHasEveryCommandWithItsPageAndCompletion() throws IOException {
    needs("dpkg-deb");
    useNoCache();
    sh("dpkg-deb -x '" + DEB + "' root");
    for (String name : List.of("snaprepo", "git-snaprepo", "mkrepo", "unmkrepo", "gittar")) {
      assertThat(sh("root/usr/bin/" + name + " --help"))
          .startsWith("Usage: " + name.replace("git-", ""));
      assertThat(sh("zcat root/usr/share/man/man1/" + name + ".1.gz")).contains(".SH SYNOPSIS");
      assertThat(dir.resolve("root/usr/share/bash-completion/completions/" + name))
          .isNotEmptyFile();
    }
    sh("root/usr/bin/snaprepo import in out");
    assertHolds("out", "1", "f", "one");
  }

  @Test
  void theDebianPackageTakesNoOwnerOrTimeFromTheBuild() throws IOException {
    needs("dpkg-deb");
    String stamps =
        "for part in ctrl fsys; do dpkg-deb --$part-tarfile '"
            + DEB
            + "' | tar --full-time -tv; done | awk '{print $2, $5}' | sort -u";
    assertThat(sh(stamps)).isEqualTo("root/root 00:00:00");
  }

  @Test
  void theProgramsJarHasNothingThatOnlyTheBuildNeeds() throws IOException {
    try (java.util.zip.ZipFile jar =
        new java.util.zip.ZipFile(TARGET.resolve("snaprepo.jar").toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName))
          .noneMatch(name -> name.matches(".*(commonmark|Roff|ManualPages|BashCompletion).*"));
    }
  }

  @Test
  void manShowsEveryPageWithoutAWarningAndWithTheWordsOfDocs() throws IOException {
    needs("man");
    String man = "cd '" + installation + "/share/man/man1'; export MANWIDTH=80; man --warnings -l ";
    assertThat(trySh(man + "*.1").ok().err()).isEmpty();
    String text =
        Files.readString(Path.of("docs/reference/archive.md"))
            .replaceAll("\\]\\([^)]*\\)|```\\w*|`", "");
    assertThat(Pattern.compile("[a-z]{3,}").matcher(text).results().map(MatchResult::group))
        .allMatch(sh(man + "snaprepo-archive.1").toLowerCase(Locale.ROOT)::contains);
    assertThat(sh(man + "snaprepo-import.1"))
        .containsSubsequence(
            "\nDESCRIPTION\n",
            "\nEXAMPLES\n",
            "\nOPTIONS\n",
            " Sidecars\n",
            " File times\n",
            "npm view")
        .contains("snaprepo-plan(1)]");
    assertThat(sh(man + "snaprepo.1"))
        .containsSubsequence("\nDESCRIPTION\n", "\nEXAMPLES\n", "\nCOMMANDS\n", "\nTERMS\n");
    assertThat(sh(man + "snaprepo-plan.1")).contains("[docs/guides/untidy-folder.md]");
  }

  @Test
  void bothPackagesHoldEveryPageOfDocsAndTheNotices() throws IOException {
    needs("dpkg-deb");
    sh("dpkg-deb -x '" + DEB + "' root");
    for (Path packaged : List.of(installation, dir.resolve("root/usr/share/doc/snaprepo"))) {
      sh("diff -r '%s' '%s/docs'".formatted(Path.of("docs").toAbsolutePath(), packaged));
      assertThat(packaged.resolve("THIRD-PARTY-NOTICES"))
          .content(UTF_8)
          .contains(
              "Zstandard",
              "libdeflate",
              "Eclipse Distribution License - v 1.0",
              "END OF TERMS AND CONDITIONS");
    }
  }
}
