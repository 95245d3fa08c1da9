package snaprepo.compare;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.UnicodePathExtraField;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Blob;
import snaprepo.testing.Fixtures;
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

  @Test
  void aGitFolderBelowTheTopAndASecondNameAreUnchecked() throws IOException {
    write("r/x/a", "a", "r/b", "b", "s/x/a", "a", "s/b", "b", "s/x/.git/config", "evil");
    sh("cd r; " + COMMIT);
    try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(dir.resolve("s.zip"))) {
      ZipArchiveEntry entry = new ZipArchiveEntry("evil");
      zip.setUseLanguageEncodingFlag(false);
      entry.addExtraField(new UnicodePathExtraField("b", "evil".getBytes(UTF_8)));
      zip.putArchiveEntry(entry);
      zip.write('b');
      zip.closeArchiveEntry();
    }

    assertThat(differences("s")).containsExactly("unchecked x/.git");
    assertThat(differences("s --ignore .git")).isEmpty();
    assertThat(snaprepo("compare --subset -r r s.zip").ends(3).out())
        .contains("unchecked", "second name evil");
  }

  @ParameterizedTest
  @ValueSource(strings = {"x/a", "x"})
  void aReplacedBlobOrTreeIsNotFollowed(String path) throws IOException {
    write("r/x/a", "a", "r/b", "b", "s/x/a", "evil", "s/b", "b");
    sh(
        "cd r; "
            + COMMIT
            + "; cp ../s/x/a x; git add -A; git replace HEAD:"
            + path
            + " $(git write-tree):"
            + path);

    assertThat(differences("s")).containsExactly("changed x/a");
    assertThat(differences("s HEAD")).containsExactly("changed x/a");
  }

  @Test
  void aSetuidBitGetsANote() throws IOException {
    write("r/tool", Blob.exe("x"), "s/tool", Blob.exe("x"));
    sh("(cd r; " + COMMIT + "); chmod u+s s/tool; tar -cf s.tar s");

    snaprepo("compare -r r s").ends(0, "setuid", "tool");
    snaprepo("compare -r r s.tar").ends(0, "setuid", "tool");
  }

  @Test
  void aLinkThatThePackerFollowedIsExplained() throws IOException {
    write(
        "r/LICENSE",
        "text",
        "r/doc/a",
        "a",
        "r/core/c",
        "c",
        "r/core/LICENSE",
        Blob.link("../LICENSE"),
        "r/core/doc",
        Blob.link("../doc"));
    sh("(cd r; " + COMMIT + "); cp -rL r/core s");

    assertThat(snaprepo("compare -r r s HEAD:core").ok().out())
        .contains("LICENSE: link followed", "doc/a: link followed");
    write("s/LICENSE", "other");
    assertThat(differences("s HEAD:core")).containsExactly("changed LICENSE");
  }

  @Test
  void soundArchivesThatLookOddHaveNoDifference() throws IOException {
    write("r/.gitattributes", "v export-subst\n", "r/v", "$Format:%D$\n");
    sh(
        "cd r; "
            + COMMIT
            + "; git tag @scope/core@1.0; git archive --prefix=s/ HEAD | tar -xC ..; git tag -d"
            + " @scope/core@1.0");
    assertThat(differences("s")).isEmpty();

    write(
        "s/build/a",
        "a",
        "s/build/._a",
        Fixtures.join(new byte[] {0, 5, 22, 7, 0, 2, 0, 0}, new byte[30]));
    sh("tar -cf s.tar s");
    assertThat(differences("s.tar")).contains("unchecked build/._a");
    assertThat(differences("tar:s.tar:exclude=build/")).isEmpty();
    assertThat(differences("file:s:exclude=build/")).isEmpty();
  }

  @Test
  void aTerminalGetsTheChangedFilesFirstAndTheRestInBrief() throws IOException {
    sh(
        """
        mkdir -p r/src r/docs; cd r; seq 9 > z.h; seq 20 40 > old; echo > docs/index
        for n in 1 2 3; do seq $n 50 > src/$n.c; done; %s; cd ..; git -C r archive --prefix=s/ HEAD | tar -x
        cd s; mv src lib; mv old new; echo 41 >> new; seq 2 11 > z.h; for n in {1..12}; do echo $n > docs/$n.3; done
        """
            .formatted(COMMIT));
    String onTerminal =
        java() + "-Dsnaprepo.piped=false -Dsnaprepo.columns=80 snaprepo.cli.Main compare -r r s ";

    assertThat(trySh(onTerminal).ends(3).out())
        .contains(
            """
            changed   z.h (+2 -1)
            moved     src/ -> lib/ (3 files)
            moved     old -> new (and changed)
            added     *.3 in docs/ (12 files)

            """);
    assertThat(trySh(onTerminal + "-v").out()).contains("docs/12.3", "src/2.c -> lib/2.c");
    assertThat(snaprepo("compare -r r s").out())
        .contains("changed   z.h\n", "added     docs/12.3", "removed   src/ (3 files)")
        .doesNotContain("moved     ");
    Run json = snaprepo("compare --json --ignore *.3 -r r s");
    assertThat(json.json("from")).containsExactly("src/1.c", "src/2.c", "src/3.c", "old");
    assertThat(json.json("to")).containsExactly("lib/1.c", "lib/2.c", "lib/3.c", "new");
    assertThat(json.json("matching")).containsExactly("1");
    assertThat(json.json("ignored")).containsExactly("12");
  }

  @Test
  void gitAppliesThePatches() throws IOException {
    sh(
        "mkdir r s; seq 9000 > r/long; echo a | tee r/same s/same r/gone; echo b > s/new; sed"
            + " '1~2s/$/x/' r/long > s/long; cd r; "
            + COMMIT);

    write(
        "patch", String.join("", snaprepo("compare --json -p -r r s HEAD").ends(3).json("patch")));

    sh("cd r; git apply ../patch; diff -r -x .git . ../s");
  }

  @Test
  void refsOfThisVeryCloneAreNotReportedAsAnothers() throws IOException {
    write(
        "r/.gitattributes",
        "* export-subst\n",
        "r/a",
        "$Format:%(describe)$",
        "r/b",
        "$Format:%D %(describe)$");
    sh("cd r; " + COMMIT + "; git tag -am v v1; git archive -o ../s.tar v1");

    assertThat(snaprepo("compare -r r s.tar").ok().out()).contains("b: export-subst\n");
  }
}
