package snaprepo.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.under;

import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import snaprepo.testing.Blob;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Generated;
import snaprepo.testing.Workspace;

@Order(1)
class GitRulesTest extends Workspace {
  private static final List<String> NAMES =
      List.of("a", "b", "ab", "a.o", "b.txt", "é", "Å", "a b", "#c", "!d", "[x]");
  private static final List<String> PATTERN_PIECES =
      List.of(
          "a",
          "b",
          "*",
          "*",
          "*.o",
          "*.txt",
          "?",
          "/",
          "/",
          "/**/",
          "/**",
          "[a-b]",
          "[!a]",
          "[[:alpha:]]",
          "é",
          "\\#c",
          "\\!d",
          "\\[x]",
          "\\ ",
          "[");
  private static final List<String> ATTRIBUTES =
      List.of(
          "text",
          "-text",
          "text=auto",
          "!text",
          "eol=lf",
          "eol=crlf",
          "binary",
          "ident",
          "-ident",
          "crlf",
          "-crlf",
          "crlf=input",
          "mine",
          "-mine");
  private static final List<String> CONTENT_PIECES =
      List.of(
          "text text text ",
          "\n",
          "\r\n",
          "\r\n",
          "\r",
          "\0",
          "\1",
          "\u001a",
          "$Id$ ",
          "$Id: old $ ",
          "$Id:x",
          "$ ");

  private static String pattern(Random random) {
    String pattern =
        (random.nextInt(8) == 0 ? "**/" : "") + Generated.text(random, PATTERN_PIECES, 3);
    // Git's versions disagree on stars that run together.
    return pattern.isEmpty() || pattern.matches(".*([^/]\\*\\*|\\*\\*[^/]).*") ? "*" : pattern;
  }

  private static Map<String, Object> ruledTree(Random random) {
    Map<String, Object> tree = new LinkedHashMap<>();
    Set<String> folders = new TreeSet<>(Set.of(""));
    for (int i = 0; i < 40; i++) {
      String path = Fixtures.randomPath(random, NAMES);
      if (Fixtures.hasRoomFor(tree, path)) {
        tree.put(
            path,
            random.nextInt(12) == 0
                ? Blob.link("a\r\n")
                : Generated.text(random, CONTENT_PIECES, 5));
        folders.add(random.nextBoolean() ? "" : path.substring(0, path.indexOf('/') + 1));
      }
    }
    for (String folder : folders) {
      String end = random.nextInt(4) == 0 ? "\r\n" : "\n";
      StringBuilder ignores = new StringBuilder();
      StringBuilder attributes = new StringBuilder("[attr]mine text ident" + end);
      for (int i = random.nextInt(4); i > 0; i--) {
        ignores
            .append(random.nextInt(3) == 0 ? "!" : "")
            .append(pattern(random).replaceFirst("^\\*$", "a*"))
            .append(random.nextInt(5) == 0 ? " " : "")
            .append(end);
      }
      for (int i = random.nextInt(6); i > 0; i--) {
        attributes
            .append(random.nextInt(8) == 0 ? "\"a b\"" : pattern(random))
            .append(' ')
            .append(Generated.text(random, ATTRIBUTES.stream().map(name -> name + " ").toList(), 3))
            .append(end);
      }
      tree.putAll(
          files()
              .file(folder + ".gitignore", ignores.toString())
              .file(folder + ".gitattributes", attributes.toString()));
    }
    return tree;
  }

  @Test
  void randomRulesGiveTheTreeOfGitAddAndTheFilesOfGitCheckout() throws IOException {
    for (int seed = 0; seed < Integer.getInteger("seeds", 60); seed++) {
      Random random = new Random(seed);
      Map<String, Object> tree = ruledTree(random);
      sh(
          "rm -rf in out clone; git config --global core.safecrlf false; git config --global"
              + " core.autocrlf "
              + List.of("false", "false", "true", "input").get(seed % 4)
              + "; git config --global core.eol "
              + (seed % 3 == 0 ? "crlf" : "lf"));
      write(under("in/1", tree));
      write("in/2.tar", tar(under("p", tree)), "in/2.branch", "", "in/mkrepo.order", "2 1");
      imported("--gitignore", "--gitattributes");
      assertThat(lines("git -C out rev-parse 1^{tree} 2^{tree}"))
          .as("seed %d: %s", seed, tree)
          .containsOnly(gitTree("in/1", "-A"));
      assertThat(trySh("git clone -q out clone; diff -r --no-dereference -x .git out clone").out())
          .as("seed %d: %s", seed, tree)
          .isEmpty();
    }
  }

  @Test
  void aSeriesWithChangingRulesIsThatOfGitAddOnAnyNumberOfThreads() throws IOException {
    for (int seed = 0; seed < Integer.getInteger("seeds", 60) / 6; seed++) {
      Random random = new Random(seed);
      Map<String, Object> tree = ruledTree(random);
      List<String> expected = new ArrayList<>();
      sh(
          "rm -rf in out g folders; git init -q --bare g; git config --global core.safecrlf false;"
              + " git config --global core.autocrlf "
              + (seed % 2 == 0));
      for (int i = 0; i < 5; i++) {
        Map<String, Object> other = ruledTree(random);
        tree.replaceAll(
            (path, content) -> {
              if (path.startsWith(".git")) {
                return other.get(path);
              }
              boolean stays = path.contains(".git") || random.nextInt(3) > 0;
              return stays ? content : Generated.text(random, CONTENT_PIECES, 5);
            });
        write(under("folders/" + i, tree));
        write("in/" + i + ".tar", tar(under("p", tree)));
        // Reading the tree anew makes git look at every file.
        expected.add(
            sh(
                "export GIT_DIR=g GIT_WORK_TREE=folders/"
                    + i
                    + "; git read-tree "
                    + (i == 0 ? "--empty" : expected.get(i - 1))
                    + "; git add -A; git write-tree"));
      }
      for (String input : List.of("in -j 1", "in -j 4", "folders -j 4")) {
        assertThat(
                snaprepo("import --json --bare --gitignore --gitattributes " + input + " out")
                    .ok()
                    .json("tree"))
            .as("seed %d, %s", seed, input)
            .isEqualTo(expected);
        assertSound("out");
        sh("rm -r out");
      }
    }
  }

  @Test
  void whatTheParentHoldsCountsAsItDoesForGit() throws IOException {
    write(
        files()
            .file("in/1/old.o", "1")
            .file("in/1/build/kept", "1")
            .file("in/1/dos", "1\r\n")
            .file("in/2/old.o", "2")
            .file("in/2/new.o", "2")
            .file("in/2/build/kept", "2")
            .file("in/2/build/new", "2")
            .file("in/2/dos", "2\r\n")
            .file("in/2/fresh", "2\r\n")
            .file("in/2/.gitignore", "*.o\nbuild/\n")
            .file("in/2/.gitattributes", "* text=auto\n"));
    sh(
        """
        git init -q --bare g
        export GIT_DIR=g
        git --work-tree in/1 add -A
        touch in/2/* in/2/build/*
        git --work-tree in/2 add -A
        """);
    String expected = sh("git -C g write-tree");
    imported("--gitignore", "--gitattributes", "-v")
        .ends(0, "Left out 2 files", "Converted 1 file", "ignored build/new", "converted fresh");
    assertThat(sh("git -C out rev-parse 2^{tree}")).isEqualTo(expected);
    snaprepo("verify --gitignore --gitattributes in out").ok();
    snaprepo("verify in out").ends(3);
    sh("git -C out branch b 1");
    assertThat(snaprepo("commit -r out -b b --gitignore --gitattributes --json in/2").json("tree"))
        .containsExactly(expected);
  }

  @Test
  void ruleFilesOfIncludeCountAndSoDoThoseThatAFilterDrops() throws IOException {
    write(
        files()
            .file("extra/.gitignore", "*.o\nvoid/\n")
            .file("in/1/.gitignore", "*.c\n")
            .file("in/1/a.o", "")
            .file("in/1/a.c", "")
            .folder("in/1/void/")
            .file("in/1/s/.gitignore", "x\n")
            .file("in/1/s/x", "")
            .file("in/1/s/y", ""));
    imported("extra", "--gitignore", "--exclude", "s/.gitignore");
    assertHolds("out", "1", ".gitignore", "*.o\nvoid/\n", "a.c", "", "s/y", "");
  }

  @Test
  void attributesAboveIntoCount() throws IOException {
    write("top/.gitattributes", "docs/*.txt text\n", "site/a.txt", "a\r\n");
    sh("git init -q --bare r");
    snaprepo("commit -r r -b b top").ok();
    snaprepo("commit -r r -b b --into docs --gitattributes site").ok();
    assertHolds("r", "b:docs", "a.txt", "a\n");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-16, UTF-16LE, true",
    "UTF-16LE, UTF-16LE, false",
    "UTF-16LE-BOM, UTF-16LE, true",
    "UTF-32BE, UTF-32BE, false",
    "ISO-8859-1, ISO-8859-1, false"
  })
  void workingTreeEncodings(String attribute, String charset, boolean mark) throws IOException {
    write(
        files()
            .file(
                "in/1/.gitattributes", "f text eol=crlf working-tree-encoding=" + attribute + "\n")
            .file("in/1/f", ((mark ? "\uFEFF" : "") + "größe\r\n").getBytes(charset)));
    imported("--gitattributes");
    assertThat(sh("git -C out rev-parse 1^{tree}")).isEqualTo(gitTree("in/1", "-A"));
    assertThat(read("out/f")).isEqualTo(read("in/1/f"));
  }

  @Test
  void contentThatIsNotInItsEncodingIsRefused() throws IOException {
    write("in/1/.gitattributes", "f working-tree-encoding=UTF-16\n", "in/1/f", "no mark");
    snaprepo("import in out --gitattributes").ends(1, "in/1: f lacks the byte-order mark");
  }

  @Test
  void mkrepoGivesTheIdsOfALoopOfGitCommands() throws IOException {
    zone = ZoneId.of("Asia/Tokyo");
    env.putAll(
        Map.of(
            "TZ",
            "JST-9",
            "GIT_AUTHOR_DATE",
            "2001-02-03 04:05:06",
            "GIT_COMMITTER_DATE",
            "2002-02-03T04:05:06-05:00"));
    write(
        files()
            .file("extra/.gitignore", "*.o\n")
            .file("extra/.gitattributes", "*.txt text\n")
            .file("in/v1.9/a.txt", "9\r\n")
            .file("in/v1.10/a.o", "")
            .folder("in/v1.10/empty/")
            .file("in/v1.10.txt", "Ten \n\n\n# ten\n")
            .file("in/v2.tar", tar(files("f", ""))));
    snaprepo("mkrepo in out extra")
        .ends(0, "name order puts v1.10 before v1.9", "v2.tar: mkrepo takes folders only");
    sh(
        """
        git init -q --bare g
        for v in v1.10 v1.9; do rm -rf w; cp -r in/$v w; cp -r extra/. w; find w -type d -empty -exec touch {}/.gitignore ';';G='git --git-dir g --work-tree w'; $G add -A; if [ -f in/$v.txt ]; then $G commit -qF - < in/$v.txt; else $G commit -qm $v; fi
        $G tag $v
        done
        """);
    assertThat(refs("out")).isEqualTo(refs("g"));
    env.remove("GIT_AUTHOR_DATE");
    snaprepo("mkrepo in now").ok();
    assertThat(log("now", "%ai", "v1.10").get(0))
        .startsWith("" + LocalDate.now(zone).getYear())
        .endsWith("+0900");
  }
}
