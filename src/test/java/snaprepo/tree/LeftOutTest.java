package snaprepo.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.under;
import static snaprepo.testing.Fixtures.zip;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Blob;
import snaprepo.testing.Workspace;

@Order(1)
class LeftOutTest extends Workspace {
  @Test
  void exactlyTheNamesThatFsckRejectsAreLeftOut() throws IOException {
    List<String> names =
        List.of(
            ".git",
            ".GIT",
            ".git.",
            ".git ",
            ".git:x",
            "git~1",
            "GIT~1.",
            "a\\.git",
            ".git\\a",
            ".g\u200cit",
            "\ufeff.git",
            ".git\udce9",
            ".gitx",
            "git~2",
            "aux.c",
            ".g it",
            "x.git",
            ".git~1",
            ".gİt",
            ".gitignore");
    sh("git init -q --bare oracle");
    Map<String, Object> kept = new HashMap<>();
    for (String name : names) {
      write(
          files()
              .file("in/1/" + name, "x")
              .file(
                  "entry",
                  "100644 blob "
                      + sh("echo | git -C oracle hash-object -w --stdin")
                      + "\t"
                      + name
                      + "\0"));
      if (trySh("git -C oracle mktree -z < entry; git -C oracle fsck --strict").code() == 0) {
        kept.put(name, "x");
      }
      sh("rm -rf oracle/objects/??");
    }
    assertThat(kept).hasSizeBetween(6, 10);
    assertThat(imported("--json", "--bare").json("warnings")).hasSize(names.size() - kept.size());
    assertHolds("out", "1", kept);
  }

  @Test
  void foldersAndArchivesLeaveOutTheSameAndSaySo() throws IOException {
    write(
        files()
            .file("in/1/f", "f")
            .file("in/1/.git/HEAD", "x")
            .file("in/1/lib/.git", "gitdir: x")
            .file("in/1/lib/g", "g"));
    sh("mkfifo in/1/pipe; tar -C in -cf in/2.tar 1");
    assertThat(imported("-q").err()).hasLineCount(6).contains("left out lib/.git", "left out pipe");
    assertHolds("out", "1", "f", "f", "lib/g", "g");
    assertHolds("out", "2", "f", "f", "lib/g", "g");
    assertThat(snaprepo("import in other -q --exclude *.git* --exclude pipe").ok().err()).isEmpty();
  }

  @Test
  void filesOfGitsThatFsckRejectsAreLeftOut() throws IOException {
    String fine =
        "[submodule \"a\"]\n"
            + "\tpath = a\n"
            + "\turl = ../a.git\n"
            + "[submodule \"b\"]\n"
            + "url = https://me@example.org/b\n";
    write(
        files()
            .file("in/1/.gitmodules", fine)
            .link("in/1/a/.gitmodules", "x")
            .file("in/1/b/.gitmodules/f", "")
            .file("in/1/c/.gitattributes", "x".repeat(2048))
            .file("in/1/d/.gitmodules", "not [config"));
    List<String> unsafe =
        List.of(
            "[submodule \"../x\"]\npath=x",
            "[submodule \"x\"]\nurl=-oProxy",
            "[submodule \"x\"]\npath=-x",
            "[submodule \"x\"]\nupdate=!rm",
            "[submodule \"x\"]\nurl=https:///x",
            "[submodule \"x\"]\nurl=../../:x",
            "[submodule \"x\"]\nurl=https://h/%0a");
    for (int i = 0; i < unsafe.size(); i++) {
      write("in/1/" + i + "/.gitmodules", unsafe.get(i));
    }
    assertThat(imported("--json").json("warnings")).hasSize(3 + unsafe.size());
    assertHolds("out", "1", ".gitmodules", fine, "d/.gitmodules", "not [config");
  }

  @Test
  void appleMetadataGoesOnlyFromArchivesAndOnlyIfItIsThat() throws IOException {
    String apple = "\0\5\26\7 and more";
    Map<String, Object> tree =
        files()
            .file("._p", apple)
            .file("p/f", "f")
            .file("p/._f", apple)
            .file("p/._mine", "text")
            .file("__MACOSX/p/._f", apple);
    write("in/1.tar", tar(tree), "in/2.zip", zip(tree));
    write(under("in/3", tree));
    assertThat(imported("-q").err().lines().filter(line -> line.contains("--keep-apple-files")))
        .hasSize(2);
    assertHolds("out", "1", "f", "f", "._mine", "text");
    assertHolds("out", "2", "f", "f", "._mine", "text");
    assertHolds("out", "3", tree);
    snaprepo("import in kept --keep-apple-files").ok();
    assertHolds("kept", "2", tree);
  }

  @Test
  void clashingNamesAreKeptAndManyWarningsFold() throws IOException {
    Map<String, Object> tree = files("é", "", "e\u0301", "");
    IntStream.range(0, 50).forEach(i -> tree.putAll(files("a" + i, "", "A" + i, "")));
    write(under("in/1", tree));
    assertThat(imported("-q").err()).hasLineCount(6).contains("and 46 more about names that clash");
    assertHolds("out", "1", tree);
    assertThat(snaprepo("import in other -q -v").err()).hasLineCount(51);
  }

  @Test
  void ofTwoFilesThatStrippingBringsToOnePathTheLaterStays() throws IOException {
    write("in/1.tar", tar(files("a/d/f", "first", "b/d/f", "second", "a/d/g", "g", "b/h", "h")));
    write("in/2.tar", tar(files("b/d/f", "first", "a/d/f", "second")));
    imported("--strip", "1").ends(0, "stripping brings two files to d/f");
    assertHolds("out", "1", "d/f", "second", "d/g", "g", "h", "h");
    assertHolds("out", "2", "d/f", "second");
  }

  @Test
  void strippingThatMakesAPathBothFileAndFolderIsRefused() throws IOException {
    write("in/1.tar", tar(files("a/x", "file", "b/x/f", "in a folder")));
    snaprepo("import in out --strip 1").ends(1, "x both a file and a folder", "strip fewer levels");
    assertThat(dir.resolve("out")).doesNotExist();
    imported("--strip", "0");
    assertHolds("out", "1", "a/x", "file", "b/x/f", "in a folder");
  }

  @Test
  void linksKeepTheirBytesOrAreFollowedOnRequest() throws IOException {
    Map<String, Object> tree =
        files()
            .exe("d/f", "f")
            .link("folder", "d/")
            .link("file", ".//d//f")
            .link("odd", "/no\udce9//where/");
    write(under("in/1", tree));
    imported();
    assertHolds("out", "1", tree);
    assertThat(sh("cd out; readlink folder file odd")).isEqualTo("d/\n.//d//f\n/no\udce9//where/");
    snaprepo("import in followed --follow-links").ends(1, "odd", "dangling");
    sh("rm in/1/odd; ln -s .. in/1/d/up");
    snaprepo("import in followed --follow-links").ends(1, "loop");
    sh("rm in/1/d/up");
    snaprepo("import in followed --follow-links").ok();
    assertHolds(
        "followed", "1", "d/f", Blob.exe("f"), "folder/f", Blob.exe("f"), "file", Blob.exe("f"));
  }

  @Test
  void aFileThatHostsRefuseGetsAWarning() throws IOException {
    sh("mkdir -p in/1; truncate -s 101M in/1/big");
    snaprepo("import -n in out").ends(0, "big is 101 MiB");
  }

  @Test
  void aFileThatIsTooLargeForMemoryIsStoredOnce() throws IOException {
    sh(
        """
        mkdir -p in/1 in/2 in/3
        truncate -s 33M in/1/big
        echo x | dd of=in/1/big conv=notrunc status=none
        cp in/1/big in/2
        truncate -s 33M in/3/big
        """);
    imported("--bare", "-j", "3");
    assertThat(sh("git -C out rev-parse 1:big 2:big 3:big"))
        .isEqualTo(sh("git hash-object in/*/big"));
    snaprepo("import in single --bare -j 1").ok();
    assertThat(refs("single")).isEqualTo(refs("out"));
    assertSound("single");
  }
}
