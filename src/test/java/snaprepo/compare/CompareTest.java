package snaprepo.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

class CompareTest extends Workspace {
  private static final String COMMIT = "git init -q; git add -A; git commit -qm step";

  private List<String> differences(String arguments) throws IOException {
    Run run = snaprepo("compare --json -r r " + arguments);
    List<String> changes = run.json("change");
    List<String> paths = run.json("path");
    run.ends(changes.isEmpty() ? 0 : 3);
    return IntStream.range(0, changes.size())
        .mapToObj(i -> changes.get(i) + " " + paths.get(i))
        .toList();
  }

  /** Commits files with attributes, and has another clone, with other refs, archive them. */
  private void release() throws IOException {
    write(
        "r/.gitattributes",
        "v.h export-subst\nci export-ignore\n*.bat eol=crlf\nid ident\n",
        "r/v.h",
        "id '$Format:%h %cI$' refs '$Format:%D$' at '$Format:%(describe)$'\n",
        "r/ci/a",
        "a\n",
        "r/ci/b",
        "b\n",
        "r/run.bat",
        "echo\n",
        "r/id",
        "$Id$\n",
        "r/tool",
        "tool\n");
    sh(
        "cd r; chmod +x tool; "
            + COMMIT
            + "; git clone -q . ../clone; cd ../clone; git tag -am v v1; git config core.abbrev 9;"
            + " for f in tar zip; do git archive --prefix=app/ -o ../app.$f v1; done; cd ..; tar"
            + " -xf app.tar");
  }

  @Test
  void whatGitArchiveDidIsExplained() throws IOException {
    release();
    String before = sh("find r -type f -printf '%p %s %T@\\n'");
    for (String source : List.of("app.tar", "app.zip", "app")) {
      assertThat(snaprepo("compare -r r " + source).ok().out())
          .contains(
              "5 of the source's 5 files (100%)",
              "explained ci/ (2 files): export-ignore",
              "run.bat: line ends",
              "explained id",
              "tag: v1");
    }
    assertThat(snaprepo("compare -v -r r app.tar").ok().out()).contains("ci/a", "ci/b");
    assertThat(sh("find r -type f -printf '%p %s %T@\\n'")).isEqualTo(before);
    snaprepo("verify app.tar r").ends(1, "snaprepo compare -r");
  }

  @Test
  void nothingHidesBehindAnExplanation() throws IOException {
    release();
    String honest = sh("cat app/v.h") + "\n";
    for (String forged :
        List.of(
            honest.replace("tag: v1", "tag: v1';evil;'"),
            honest.replace("tag: v1", "tag: $(evil)"),
            honest.replace("at 'v1", "at 'v1 evil"),
            honest.replace("at 'v1", "at 'v1\nevil"),
            honest.replaceFirst("'\\w+", "'deadbeef0"),
            honest + "evil")) {
      write("app/v.h", forged);
      assertThat(differences("app HEAD")).as(forged).containsExactly("changed v.h");
    }
    write(
        "app/v.h",
        honest,
        "app/ci/a",
        "evil\u001b[2J\tx\r\n",
        "app/.gitattributes",
        "* export-ignore filter=run\n");
    sh(
        "rm app/id; git config --global filter.run.smudge 'touch ~/ran'; echo '* filter=run"
            + " export-ignore' > r/.git/info/attributes");
    assertThat(differences("app HEAD"))
        .containsExactly("changed .gitattributes", "changed ci/a", "removed id");
    assertThat(differences("--subset --ignore ci/ --ignore /.git* app HEAD")).isEmpty();
    assertThat(snaprepo("compare -p -r r app").ends(3).out())
        .contains("\n-a\n+evil\\x1b[2J\tx\\x0d\n", "+++ /dev/null");
    assertThat(home.resolve("ran")).doesNotExist();
  }

  @Test
  void whatTheReaderLeavesOutIsUnchecked() throws IOException {
    write(
        "r/a",
        "a",
        "r/b",
        "b",
        "app/a",
        "evil",
        "app/.git/config",
        "evil",
        "app/__MACOSX/x",
        "evil",
        "app/.gitmodules",
        "[submodule \"x\"]\nurl=-evil\n");
    sh("(cd r; " + COMMIT + "); tar -cf app.tar app; cp r/a r/b app; tar -rf app.tar app/a app/b");
    assertThat(differences("app.tar"))
        .containsExactly(
            "unchecked .git/config",
            "unchecked .gitmodules",
            "unchecked __MACOSX/x",
            "unchecked a");
    assertThat(differences("tar:app.tar:exclude=.gitmodules --ignore .git --ignore __MACOSX/"))
        .containsExactly("unchecked a");
    snaprepo("compare -r r r").ends(0, "left out .git");
  }

  @Test
  void modesCountWhereTheFormatHasThem() throws IOException {
    write("r/tool", "tool\n", "app/tool", "tool\n");
    sh("cd r; chmod +x tool; " + COMMIT);
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(dir.resolve("app.zip")))) {
      zip.putNextEntry(new ZipEntry("tool"));
      zip.write(read("app/tool"));
    }
    assertThat(differences("app.zip")).isEmpty();
    assertThat(snaprepo("compare -p -r r app").ends(3).out())
        .contains("tool: only the mode", "old mode 100755\nnew mode 100644\n");
  }

  @Test
  void aLargeFileIsCheckedAgainstItsPointer() throws IOException {
    write(
        "r/.gitattributes",
        "big filter=lfs\n",
        "app/.gitattributes",
        "big filter=lfs\n",
        "app/big",
        "data");
    sh(
        "printf 'version https://git-lfs.github.com/spec/v1\\n"
            + "oid sha256:%.64s\\n"
            + "size 4\\n"
            + "' \"$(sha256sum app/big)\" > r/big; cd r; "
            + COMMIT);
    assertThat(differences("app")).isEmpty();
    write("app/big", "evil");
    assertThat(differences("app")).containsExactly("changed big");
  }

  @Test
  void submodulesAreArchivedAndComparedAtAnyDepth() throws IOException {
    write(
        "deep/d.c",
        "d\n",
        "lib/v",
        "$Format:%H$",
        "lib/t",
        "t",
        "lib/.gitattributes",
        "t export-ignore\nv export-subst\n",
        "r/a.c",
        "a\n",
        "r/.gitattributes",
        "d.c export-ignore\n");
    sh(
        """
        git config --global protocol.file.allow always
        commit() { %s; }
        cd deep; commit; cd ../lib; git init -q; git submodule -q add ../deep deep; commit
        cd ../r; git init -q; git submodule -q add ../lib third/lib; commit
        git submodule -q update --init --recursive; cd ..; mkdir oracle app
        git -C r archive HEAD | tee plain.tar | tar -xC oracle
        git -C lib archive --prefix=third/lib/ HEAD | tar -xC oracle
        git -C deep archive --prefix=third/lib/deep/ HEAD | tar -xC oracle
        git clone -q r clone; git -C r submodule -q deinit --all -f
        """
            .formatted(COMMIT));
    snaprepo("archive -r r --recurse-submodules -o app.tar HEAD").ok();
    sh("tar -xf app.tar -C app; diff -r app oracle");
    assertThat(differences("app.tar")).isEmpty();
    assertThat(snaprepo("compare -r clone plain.tar").ok().out()).contains("third/lib: submodule");
    write("app/third/lib/deep/d.c", "evil");
    assertThat(differences("app")).containsExactly("changed third/lib/deep/d.c");

    assertThat(snaprepo("compare -r clone app.tar").ends(3).out())
        .contains("unchecked third/lib/ (4 files)");
    String archive = "archive -r clone --recurse-submodules -o again.tar HEAD";
    snaprepo(archive).ends(1, "third/lib", "git submodule update --init --recursive");
    snaprepo(archive, "*.c").ends(1, "third/lib");
    snaprepo(archive, "a.c").ok();
    snaprepo(archive, ":!third").ok();
    sh("git -C clone submodule -q update --init --recursive");
    snaprepo(archive).ok();
    assertThat(read("again.tar")).isEqualTo(read("app.tar"));

    // Two commits that differ only in a submodule are told apart by its files.
    String newer =
        sh(
            "cd clone/third/lib; echo n > new; "
                + COMMIT
                + "; cd ../..; "
                + COMMIT
                + "; git rev-parse HEAD");
    snaprepo(archive).ok();
    assertThat(snaprepo("compare -r clone again.tar").ok().out()).contains(newer);
  }
}
