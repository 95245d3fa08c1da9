package snaprepo.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Releases.releases;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.cli.Main;
import snaprepo.core.Environment;
import snaprepo.testing.Workspace;

class BranchesTest extends Workspace {
  private List<String> branches(String repo) throws IOException {
    return lines("git -C " + repo + " branch --format='%(refname:short) %(subject)'");
  }

  @Test
  void stepsInTheOrderOfReleaseGiveTheRefsOfImportingAtOnce() throws IOException {
    for (int seed = 0; seed < 6; seed++) {
      Random random = new Random(seed);
      Set<String> names = new LinkedHashSet<>(List.of("p-0.9"));
      IntStream.range(0, 7)
          .forEach(
              i ->
                  names.add(
                      "p-"
                          + (1 + random.nextInt(2))
                          + "."
                          + random.nextInt(3)
                          + (random.nextBoolean() ? "" : "." + (1 + random.nextInt(2)))));
      int day = 0;
      for (String name : names) {
        day += 9;
        write(releases("in", name + "@" + day));
        write(releases("step" + day, name + "@" + day));
        snaprepo("import --append --bare --branches --tag v{version} step" + day + " steps").ok();
      }
      imported("--branches", "--tag", "v{version}");
      assertThat(refs("steps")).as("%s", names).isEqualTo(refs("out"));
      sh("rm -rf in out step*");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "p-9@0 p-10@9 p-11@18|p-10.0.1@27|--annotate",
        "p-1.0@0 p-1.1@9 p-2@18|p-1.1.1@27|--annotate",
        "phoenix-0.5@0 firefox-1.0@9|phoenix-0.5.1@27|--match phoenix-{version} --match"
            + " firefox-{version}",
        "1.0@0 1.1@9 2.0@18|1.0.1@27|--tag v{version}-{date}",
        "p-1.0@0 p-1.1@9|p-1.2@27|--date 2020",
        "t1_0@0 t1_1@9 t2_0@18|t2_1_1@27|--tag v{version}"
      })
  void aReleaseThatIsAloneFindsItsLineFromTheTags(String first, String later, String options)
      throws IOException {
    write(releases("in", first + " " + later));
    write(releases("first", first));
    write(releases("later", later));
    snaprepo("import --branches in out " + options).ok();
    snaprepo("import --branches first steps " + options).ok();
    snaprepo("import --branches --append later steps " + options).ok();
    assertThat(refs("steps")).isEqualTo(refs("out"));
  }

  @Test
  void tagsWithAVersionThatWasCutShortKeepTheirPlace() throws IOException {
    write(releases("in", "tool1_2_3@0"));
    imported("--tag", "v2_3");
    write(releases("later", "tool1_4_0@9"));
    snaprepo("import --branches --append --tag v{version} later out").ok();
    assertThat(log("out", "%s", "master")).containsExactly("tool1_2_3", "tool1_4_0");
  }

  @Test
  void anOlderReleaseThatIsAloneIsGraftedInItsPlace() throws IOException {
    write(releases("in", "p-3.0@90"));
    imported();
    for (String step : List.of("p-2.0@20", "p-1.0@10", "p-1.5@15", "p-2.5@95")) {
      write(releases(step, step));
      snaprepo("import --append --before master " + step + " out")
          .ends(0, step.endsWith("95") ? "dated after the root" : "joins");
    }
    assertThat(log("out", "%s", "master")).containsExactly("p-1.0", "p-1.5", "p-2.0", "p-3.0");
    assertThat(log("out", "%s", "p-2.5")).containsExactly("p-1.0", "p-1.5", "p-2.0", "p-2.5");
    for (String step : List.of("p-4.0@99")) {
      write(releases(step, step));
      snaprepo("import --append --before master " + step + " out").ends(1, "is not older");
    }
  }

  @Test
  void theBranchMovesAsideWhenAHigherReleaseForkedEarlier() throws IOException {
    write(releases("in", "1.0@0 1.0.1@20"));
    imported("--branches");
    write(releases("in", "1.1@10"));
    imported("--append", "--branches");
    assertThat(branches("out")).containsExactly("maint/1.0 1.0.1", "master 1.1");
    assertThat(sh("cd out; git status -s; cat f")).isEqualTo("1.1");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBranchWhoseLineHasGrownIntoAnotherGoesUnlessItIsCheckedOut(boolean checkedOut)
      throws IOException {
    write(releases("in", "1.0@0 2.0@10 1.0.1@20"));
    imported("--branches");
    sh("git -C out checkout -q " + (checkedOut ? "maint/1.0" : "master"));
    write(releases("in", "1.1@30"));
    imported("--append", "--branches");
    assertThat(branches("out"))
        .containsSequence("maint/1.1 1.1", "master 2.0")
        .hasSize(checkedOut ? 3 : 2);
  }

  @Test
  void peoplesOwnCommitsStayOnTheirBranches() throws IOException {
    write(releases("in", "1.0@0 1.0.1@20 1.1@10"));
    imported("--branches");
    sh(
        """
        cd out
        export GIT_AUTHOR_DATE=@$((1000000000 + 25 * 86400))
        git commit -q --allow-empty -m mine
        git branch -f maint/1.0 $(git commit-tree -p 1.0.1 -m fix 1.0.1^{tree})
        """);
    write(releases("in", "1.0.2@30 1.2@40"));
    imported("--append", "--branches");
    assertThat(log("out", "%s", "master")).containsExactly("1.0", "1.1", "mine", "1.2");
    assertThat(log("out", "%s", "maint/1.0")).containsExactly("1.0", "1.0.1", "fix", "1.0.2");
  }

  @Test
  void anExportImportsToTheSameIds() throws IOException {
    write(releases("in", "1.0@0 1.0.1@20 1.1@10 1.1.1@40 2.0@30"));
    imported("--branches");
    snaprepo("export out again").ok();
    snaprepo("import --branches again rebuilt").ok();
    assertThat(refs("rebuilt")).isEqualTo(refs("out"));
  }

  @Test
  void olderReleasesGoUnderAHistoryInSteps() throws IOException {
    sh(
        "git init -qb main out; cd out; git commit -q --allow-empty -m root; git commit -q"
            + " --allow-empty -m today");
    String tip = sh("git -C out rev-parse main");
    write(releases("in", "0.2@10 0.3@20"));
    snaprepo("import in out --append -n -b main").ends(0, "--before main");
    imported("--append", "--before", "main").ends(0, "git push origin --tags 'refs/replace/*'");
    String before = refs("out");
    imported("--append", "--before", "main");
    assertThat(refs("out")).isEqualTo(before);
    assertThat(sh("git -C out rev-parse refs/replace/$(git -C out rev-parse main^)"))
        .isEqualTo(
            sh(
                "cp -r out oracle; cd oracle; git replace -f --graft main^ 0.3; git rev-parse"
                    + " --glob='refs/replace/*'"));

    write(releases("in", "0.1@0"));
    imported("--append", "--before", "main");
    write(releases("in", "0.4@30"));
    snaprepo("import in out --append --before main").ok();
    assertThat(lines("git -C out log --reverse --topo-order --format=%s"))
        .containsExactly("0.1", "0.2", "0.3", "0.4", "root", "today");
    assertThat(sh("git -C out rev-parse main; git -C out status -s")).isEqualTo(tip);
    write(releases("in", "0.2.5@15"));
    snaprepo("import in out --append --before main").ends(1, "0.2.5 is not older");
    snaprepo("import in out --append --before trunk").ends(1, "no branch trunk");
    snaprepo("import in out --before main").ends(2, "--append");
  }

  @Test
  void olderReleasesMayLieBesideThoseOnTheBranch() throws IOException {
    write(releases("in", "1.0@10 1.1@20"));
    imported();
    write(releases("in", "0.9@0"));
    snaprepo("import in out --append").ends(1, "--before master");
    imported("--append", "--before", "master");
    imported("--append", "--before", "master");
    assertThat(log("out", "%s", "master")).containsExactly("0.9", "1.0", "1.1");
    write(releases("in", "1.2@30"));
    imported("--append");
    snaprepo("verify --strict in out").ok();
    snaprepo("export out again").ok();
    snaprepo("import again rebuilt").ok();
    assertThat(sh("git -C rebuilt show-ref --tags")).isEqualTo(sh("git -C out show-ref --tags"));
  }

  @Test
  void aBackportThatIsNewerThanTheRootGetsABranchAndASecondRunChangesNothing() throws IOException {
    sh(
        "git init -qb main out; cd out; for day in 15 900; do GIT_AUTHOR_DATE=@$((1000000000 + day"
            + " * 86400)) git commit -q --allow-empty -m day$day; done");
    write(releases("in", "1.9.0@0 1.9.2@10 1.9.13@500"));
    imported("--append", "--branches", "--before", "main");
    String before = refs("out");
    imported("--append", "--branches", "--before", "main");
    assertThat(refs("out")).isEqualTo(before);
    write(releases("late", "1.9.14@600"));
    assertThat(snaprepo("import --json --append --branches late out").ok().json("warnings"))
        .isEmpty();
    assertThat(log("out", "%s", "main")).containsExactly("1.9.0", "1.9.2", "day15", "day900");
    assertThat(log("out", "%s", "maint/1.9")).containsExactly("1.9.0", "1.9.2", "1.9.13", "1.9.14");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--branches", "--order=date", "--tag={date}"})
  void datesThatDecideThePlanNeedNoReadingOfTheirOwn(String option) throws IOException {
    write(releases("in", "1.0@0 1.0.1@20 1.1@10"));
    ByteArrayOutputStream terminal = new ByteArrayOutputStream();
    int code =
        Main.run(
            List.of("import", option, "in", "out"),
            InputStream.nullInputStream(),
            terminal,
            terminal,
            new Environment(env, dir, () -> zone, 80));
    assertThat(code).isZero();
    assertThat(terminal.toString(UTF_8))
        .contains("Reading 3 snapshots")
        .doesNotContain("Finding dates");
  }

  @Test
  void aCommitCanNameItsArchive() throws IOException {
    write(releases("in", "p-1@0"));
    write("in/p-2/f", "2");
    imported("-m", "{file} {sha256}").ends(0, "p-2 is no archive");
    assertThat(log("out", "%s", "master"))
        .containsExactly("p-1.tgz " + sh("sha256sum < in/p-1.tgz | cut -c-64"), "p-2");
  }
}
