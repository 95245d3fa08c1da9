package snaprepo.series;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.under;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import snaprepo.testing.FileSet;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

/** {@code update} is the same {@code --append}, for any options. {@code -Dseeds=N} tries more. */
class UpdatePropertyTest extends Workspace {
  /** A sample for each option of import, with | between its words. */
  private static final List<String> SAMPLES =
      List.of(
          "--tag|v{version}",
          "--branch|main",
          "--copies",
          "--match|p-*",
          "--patches|*.diff",
          "--partial|p-*-update",
          "--cumulative",
          "--order|date",
          "--plan|plan.csv",
          "--branches",
          "--before|trunk",
          "--message|Release {version}\n\nof {date}",
          "--changelog",
          "--changelog-from|today.md",
          "--annotate",
          "--author|A \"B\" <a@example.org>",
          "--committer|C <c@example.org>",
          "--no-sign",
          "--date|changelog",
          "--strip|0",
          "--include|*",
          "--exclude|*.o",
          "--ignore|*.log|--ignore|!keep.log",
          "--modes|guess",
          "--empty-dirs|drop",
          "--follow-links",
          "--gitignore",
          "--gitattributes",
          "--keep-apple-files",
          "--zip-encoding|CP866",
          "--bsdtar",
          "--max-file-size|1M",
          "extra");

  private void release(String version, int day, boolean isArchive) throws IOException {
    FileSet files =
        files()
            .file(
                day % 10 == 5 ? "README" : "NEWS",
                "## %s - 2002-01-%02d\n\n- News of %1$s.\n".formatted(version, day))
            .file(".gitignore", "tmp\n")
            .file(".gitattributes", "* text=auto\n")
            .file("tmp", "")
            .file("a.o", "")
            .file("a.log", "")
            .file("keep.log", "")
            .file("dos", version + "\r\n")
            .file("run", "#!/bin/sh\n")
            .link("link", "run")
            .folder("empty");
    String name = "p-" + version;
    sh("printf '## %s - 2003-01-%02d\\n\\n- Later on.\\n' >> today.md".formatted(version, day));
    if (isArchive) {
      write(
          "in/" + name + ".tar",
          tar(List.copyOf(under("w", files).entrySet()), Fixtures.TIME + day * 86_400L));
    } else {
      write(under("in/" + name, files));
      sh("touch -d @%d in/%s/dos".formatted(Fixtures.TIME + day * 86_400L, name));
    }
    sh("echo %s%s,from-%1$s >> plan.csv".formatted(name, isArchive ? ".tar" : ""));
  }

  @Test
  void theSamplesCoverEveryOptionThatShapesAnImport() {
    List<String> offered =
        Pattern.compile("(?m)^  (?:-\\w, )?(--[\\w-]+)")
            .matcher(snaprepo("import --help").ok().out().split("General:")[0])
            .results()
            .map(option -> option.group(1))
            .toList();
    // Signatures hold the time of day, so they differ between two runs.
    List<String> covered = new ArrayList<>(List.of("--dry-run", "--bare", "--append", "--sign"));
    SAMPLES.forEach(sample -> covered.add(sample.split("\\|")[0]));
    assertThat(offered).hasSizeGreaterThan(20).isSubsetOf(covered);
  }

  @Test
  void updateOnAGrownInputGivesTheRefsOfTheSameAppend() throws IOException {
    int seeds = Integer.getInteger("seeds", 25);
    int grown = 0;
    for (int seed = 0; seed < seeds; seed++) {
      Random random = new Random(seed);
      String[] options =
          SAMPLES.stream()
              .filter(any -> random.nextInt(5) == 0)
              .flatMap(sample -> Stream.of(sample.split("\\|")))
              .toArray(String[]::new);
      sh("rm -rf in out again today.md; echo source,tag > plan.csv; git init -qb trunk out");
      if (List.of(options).contains("--before")) {
        sh("git -C out commit -q --allow-empty -m later");
      }
      write("extra/LICENSE", "licence");
      release("1.0", 1, random.nextBoolean());
      release("2.0", 5, random.nextBoolean());
      if (snaprepo("import --append in out", options).code() != 0) {
        continue;
      }
      String before = refs("out");
      sh("cp -a out again; git -C again status -s");
      release(random.nextBoolean() ? "3.0" : "1.0.1", 10, random.nextBoolean());
      release("3.1", 15, random.nextBoolean());
      write("in/p-3.2.diff", "--- /dev/null\n+++ b/fix\n@@ -0,0 +1 @@\n+fix\n");
      write("in/p-3.3-update/run", "#!/bin/bash\n", "in/p-3.3-update.date", "2002-02-01");
      String what = "seed " + seed + ": " + List.of(options);
      Run append = snaprepo("import --append --json in again", options);
      Run update = snaprepoIn(dir.resolve("out"), new byte[0], "update --json");
      assertThat(update.code()).as(what + update.err()).isEqualTo(append.code());
      assertThat(update.out()).as(what).isEqualTo(append.out());
      assertThat(update.err() + append.err()).as(what).doesNotContain("run lacks");
      assertThat(refs("out")).as(what).isEqualTo(refs("again"));
      assertThat(snaprepo("verify --json --strict out").out())
          .as(what)
          .isEqualTo(snaprepo("verify --json --strict in out", options).out());
      grown += refs("out").equals(before) ? 0 : 1;
    }
    assertThat(grown).isGreaterThan(seeds / 3);
  }
}
