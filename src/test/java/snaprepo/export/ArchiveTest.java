package snaprepo.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.core.text.Text;
import snaprepo.testing.Blob;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Workspace;

class ArchiveTest extends Workspace {
  private static final String PLACEHOLDERS =
      "%H %h %T %t %P %p %an %ae %aN %al %ad %aD %at %ai %aI %as %cn %cI %d %D %s %f %b %B %e"
          + " %m%n%% %x41 %Cred%C(auto)%Creset %+s%-e% an %(describe:tags,abbrev=9) %(describe) %Z"
          + " %";

  @BeforeEach
  void createRepository() throws IOException {
    write(
        Fixtures.under(
            "r",
            files()
                .file("src/a.c", "a\n")
                .file("src/B.c", "b\n")
                .file("src/deep/c.h", "c\n")
                .file("tests/t", "t\n")
                .file("hidden/all.tmp", "")
                .exe("run", "r\n")
                .link("l", "run")
                .file("é", "")
                .file("n".repeat(150), "long")
                .file("dos.txt", "$Id$\nx\n")
                .file("version", "\udce9 $Format:" + PLACEHOLDERS + "$ $Format:%h$ $Format:open")
                .file(
                    ".gitattributes",
                    "/tests export-ignore\n"
                        + "*.tmp export-ignore\n"
                        + "version export-subst\n"
                        + "src/B.c big kind=x\n"
                        + "*.txt eol=crlf ident\n")));
    env.putAll(
        Map.of(
            "GIT_AUTHOR_DATE",
            "2001-02-03 04:05:06 +0130",
            "GIT_COMMITTER_DATE",
            "2002-02-03 04:05:06 -0500"));
    sh(
        "cd r; git init -qb main; git add run; git commit -qm zero; git tag -am v0 v0; git add -A;"
            + " git update-index --add --cacheinfo 160000,"
            + "1".repeat(40)
            + ",sub;git commit -qm $'[One]: über..\\n"
            + "line two\\n"
            + "\\n"
            + "Body\\n"
            + "'; git branch other; git update-ref refs/remotes/origin/main HEAD");
    write("r/built.css", "css", "r/dist/tool", Blob.exe("tool"));
  }

  private byte[] ours(String folder, String line) {
    return Text.encode(snaprepoIn(dir.resolve(folder), new byte[0], "archive " + line).ok().out());
  }

  @Test
  void theCurrentFoldersNameIsNoPattern() throws IOException {
    write("r/[id]/a.js", "", "r/[id]/b.c", "");
    sh("cd r; git add -A; git commit -qm brackets");
    for (String pathspec : List.of("*.js", ":!*.js", ":(glob)*.c")) {
      sh("cd 'r/[id]'; git archive HEAD '" + pathspec + "' > ~/expected");
      assertThat(entries("tar", ours("r/[id]", "HEAD " + pathspec)))
          .isEqualTo(entries("tar", Files.readAllBytes(home.resolve("expected"))));
    }
  }

  private void assertSameAsGit(String folder, String line) throws IOException {
    for (String format : List.of("tar", "zip")) {
      sh(
          "cd "
              + folder
              + "; git archive --format "
              + format
              + " '"
              + line.replace(" ", "' '")
              + "' > ~/expected");
      assertThat(entries(format, ours(folder, "--format " + format + " " + line)))
          .isEqualTo(entries(format, Files.readAllBytes(home.resolve("expected"))));
    }
  }

  private List<String> entries(String format, byte[] archive) throws IOException {
    List<String> entries = new ArrayList<>();
    Path file = Files.write(home.resolve("archive"), archive);
    if (format.equals("zip")) {
      try (ZipFile zip = ZipFile.builder().setPath(file).setCharset(ISO_8859_1).get();
          java.util.zip.ZipFile plain = new java.util.zip.ZipFile(file.toFile())) {
        entries.add(plain.getComment());
        for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
          entries.add(
              entry.getName()
                  + " "
                  + entry.getExternalAttributes()
                  + " "
                  + entry.getTime()
                  + " "
                  + Text.decode(zip.getInputStream(entry).readAllBytes()));
        }
      }
      return entries;
    }
    entries.add(trySh("git get-tar-commit-id < ~/archive").out());
    try (TarArchiveInputStream tar =
        new TarArchiveInputStream(new ByteArrayInputStream(archive), UTF_8.name())) {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        entries.add(
            entry.getName()
                + " "
                + entry.getMode()
                + " "
                + entry.getLastModifiedTime()
                + " "
                + entry.getUserName()
                + " "
                + entry.getLinkName()
                + " "
                + Text.decode(tar.readAllBytes()));
      }
    }
    return entries;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "HEAD",
        "v0",
        "@^",
        "main~0^{commit}~1",
        "--prefix=p/ main",
        "--prefix=p- HEAD src",
        "HEAD src/ run",
        "HEAD . :!src/B.c",
        "HEAD :^src :(exclude)run",
        "HEAD *.c",
        "HEAD :(glob)*.txt :(glob)**/*.h",
        "HEAD :(icase)SRC/b.C",
        "HEAD src/../run",
        "HEAD :(literal)run tests",
        "--add-file=built.css --prefix=a/ --add-file=dist/tool --prefix=b/"
            + " --add-virtual-file=\"x:y\":a:b HEAD run"
      })
  void entriesAreThoseOfGitArchive(String line) throws IOException {
    assertSameAsGit("r", line);
  }

  @Test
  void configurationAndPlaceCountAsTheyDoForGit() throws IOException {
    assertSameAsGit("r/src", "HEAD");
    assertSameAsGit("r/src", "HEAD deep");
    sh(
        """
        cd r
        git config tar.umask 027
        git config core.abbrev 12
        git tag v1
        echo 'run export-ignore' > .git/info/attributes
        """);
    assertSameAsGit("r", "HEAD");
    sh(
        """
        cd r
        git config tar.umask user
        git checkout -q --detach
        echo 'src export-ignore' > .gitattributes
        """);
    assertSameAsGit("r", "HEAD");
    assertSameAsGit("r", "--worktree-attributes HEAD");
    sh("git clone -q --depth 1 -b main file://$PWD/r shallow");
    assertSameAsGit("shallow", "HEAD");
  }

  @Test
  void replacedBlobsTreesAndCommitsAreFollowed() throws IOException {
    sh(
        """
        cd r
        git replace $(git rev-parse HEAD:run) $(git rev-parse HEAD:src/a.c)
        git replace $(git rev-parse HEAD:src/deep) $(git rev-parse HEAD:tests)
        git replace --graft v0 $(git commit-tree -m older HEAD:src)
        git replace HEAD $(git commit-tree -m other -p v0^0 HEAD^{tree})
        """);
    assertSameAsGit("r", "HEAD");
    assertSameAsGit("r", "HEAD~2");
    assertThat(names("HEAD:src/deep")).containsExactly("t");
    env.put("GIT_NO_REPLACE_OBJECTS", "1");
    assertSameAsGit("r", "HEAD");
    env.remove("GIT_NO_REPLACE_OBJECTS");
    sh("git -C r config core.useReplaceRefs false");
    assertSameAsGit("r", "HEAD");
  }

  private List<String> names(String line) throws IOException {
    write("made", ours("r", line));
    return lines("tar -tf made");
  }

  @Test
  void goesBeyondGit() throws IOException {
    assertThat(names("HEAD :(attr:big)")).containsExactly("src/", "src/B.c");
    assertThat(names("HEAD src/*.c :(exclude,attr:kind=x)")).containsExactly("src/", "src/a.c");
    assertThat(names("--prefix=p/ --add-file dist HEAD run"))
        .containsExactly("p/", "p/run", "p/dist/", "p/dist/tool");
    assertThat(names("--mtime 2020-02-02 HEAD:src/deep")).containsExactly("c.h");
    assertThat(sh("tar -tvf made")).contains("2020-02-02");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tgz", "tar.gz", "tar.xz", "tar.zst", "zip"})
  void everyFormatIsTheSameOnEveryRunAndCommitUndoesIt(String format) throws IOException {
    snaprepo("archive -r r -9 -o a." + format + " HEAD:src").ok();
    assertThat(ours("r", "-9 --format " + format + " HEAD:src"))
        .isEqualTo(read("a." + format))
        .isNotEqualTo(ours("r", "-0 --format " + format + " HEAD:src"));
    assertThat(snaprepo("commit -r r --json a." + format).json("tree"))
        .containsExactly(sh("git -C r rev-parse HEAD:src"));
  }

  @Test
  void aConfiguredCommandMakesItsOwnFormat() throws IOException {
    sh("git -C r config tar.tar.mine.command 'gzip -n'; git -C r config tar.bad.command false");
    assertThat(snaprepo("archive -r r -l").ok().out().lines()).contains("tar", "zip", "tar.mine");
    snaprepo("archive -r r -1 -v -o a.tar.mine HEAD run").ends(0, "run\n");
    assertThat(sh("gzip -d < a.tar.mine | tar -t")).isEqualTo("run");
    snaprepo("archive -r r -o a.bad HEAD").ends(1, "exit code 1");
    assertThat(dir.resolve("a.bad")).doesNotExist();
  }

  @Test
  void whatIsNotKnownIsNamed() throws IOException {
    snaprepo("archive -r r HEAD").ends(0, "left %Z as it is");
    snaprepo("archive -r r HEAD nothing").ends(1, "'nothing' did not match");
    snaprepo("archive -r r HEAD :(magic)x").ends(2, "'magic'");
    snaprepo("archive -r r --exec x HEAD").ends(2, "--exec");
    snaprepo("archive -r r --format rar HEAD").ends(2, "rar");
    snaprepo("archive -r r HEAD:run").ends(1, "not a commit, tag or tree");
    for (String revision :
        List.of("HEAD~2", "HEAD^2", "HEAD:d/../..", "HEAD^{tree}~", "nothing", ":")) {
      snaprepo("archive -r r -o a.tar " + revision).ends(1, "'" + revision + "' is not a commit");
    }
    assertThat(lines("ls -A")).containsExactly("r");
  }
}
