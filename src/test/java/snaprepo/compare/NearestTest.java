package snaprepo.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

/** The search for copies that are no commit's very files, or lie elsewhere than the commit's. */
class NearestTest extends Workspace {
  private final Random random = new Random(32);
  private final List<Map<String, Object>> trees = new ArrayList<>();

  private String line() {
    return "statement " + random.nextInt(1_000_000) + "\n";
  }

  /** Changes, adds or drops a line, that many times. */
  private String edited(Object text, int times) {
    List<String> lines = new ArrayList<>(List.of(((String) text).split("(?<=\n)")));
    for (int i = 0; i < times; i++) {
      int at = random.nextInt(lines.size());
      switch (random.nextInt(3)) {
        case 0 -> lines.set(at, line());
        case 1 -> lines.add(at, line());
        default -> lines.remove(at);
      }
    }
    return String.join("", lines);
  }

  /** Makes the repository r, in which commit n has the tag vn, and returns the commits' ids. */
  private List<String> history(int commits) throws IOException {
    Map<String, Object> files = new TreeMap<>();
    for (String path : List.of("README", "a.c", "b.c", "src/c.c", "src/d.c", "src/e.h")) {
      files.put(path, Stream.generate(this::line).limit(80).collect(Collectors.joining()));
    }
    StringBuilder stream = new StringBuilder();
    for (int n = 0; n < commits; n++) {
      files.compute(
          List.copyOf(files.keySet()).get(n % files.size()), (path, text) -> edited(text, 6));
      trees.add(new TreeMap<>(files));
      stream.append(
          "commit refs/heads/master\ncommitter T <t@example.org> %d +0000\ndata 0\n"
              .formatted(1000 + n));
      files.forEach(
          (path, text) ->
              stream.append("M 644 inline " + path + "\ndata <<END\n" + text + "END\n"));
      stream.append("reset refs/tags/v%d\nfrom refs/heads/master\n".formatted(n));
    }
    write("stream", stream.toString());
    return lines(
        "git init -q r; cd r; git fast-import --quiet <../stream; git reset -q --hard; git rev-list"
            + " --reverse HEAD");
  }

  private Map<String, Object> vendored(int commit) {
    Map<String, Object> files = new TreeMap<>(trees.get(commit));
    files.replaceAll((path, text) -> "/* vendor */\n" + edited(text, 2));
    return files;
  }

  private Run compare(String arguments) {
    return snaprepo("compare --json -r r " + arguments);
  }

  @Test
  void aCopyInWhichEveryFileIsEditedFindsItsCommitWhereverItLies() throws IOException {
    List<String> ids = history(60);
    for (int round = 0; round < 16; round++) {
      int truth = random.nextInt(ids.size());
      String inside = List.of("", "third_party/lib").get(round % 2);
      Map<String, Object> files = vendored(truth);
      if (round % 4 >= 2) {
        files.replaceAll((path, text) -> ((String) text).replace("\n", "\r\n"));
      }
      files = new TreeMap<>(inside.isEmpty() ? files : Fixtures.under(inside, files));
      files.put("main.c", "the vendor's own\n");
      write("drop.tar", Fixtures.tar(Fixtures.under("drop", files)));

      Run run = compare("drop.tar").ends(3);

      assertThat(run.json("commit")).as("round " + round).containsExactly(ids.get(truth));
      assertThat(run.json("inside")).containsExactly(inside);
      assertThat(run.json("warnings")).isEmpty();
      assertThat(run.json("change")).filteredOn("added"::equals).hasSize(1);
      assertThat(Integer.parseInt(run.json("percent").get(0))).isBetween(94, 99);
    }
  }

  @Test
  void wrappersStrayFilesAndRenamedFilesHideNothing() throws IOException {
    List<String> ids = history(12);
    sh(
        "git -C r archive --prefix=x/y/ -o ../two.tar v5; git -C r archive --prefix=x/ v5 | tar -x;"
            + " touch stray; tar -cf stray.tar x stray");
    write(
        "renamed.c",
        trees.get(3).get("src/c.c"),
        "edited.c",
        edited(trees.get(3).get("src/c.c"), 2));

    assertThat(compare("two.tar").ok().json("commit")).containsExactly(ids.get(5));
    assertThat(snaprepo("compare -r r stray.tar").ends(3).out())
        .contains(ids.get(5), "inside    x/", "added     stray\n", "Differences: 1 added");
    for (String file : List.of("renamed.c", "edited.c")) {
      assertThat(snaprepo("compare --subset -r r file:" + file).ends(3).out())
          .contains("span      v3 to v8");
      assertThat(compare("--subset file:" + file).json("from")).containsExactly("c.c");
    }
  }

  @Test
  void whatUnrelatedProjectsShareIsNoSureMatch() throws IOException {
    history(3);
    Map<String, Object> other = new TreeMap<>(trees.get(0));
    other.replaceAll(
        (path, text) -> Stream.generate(this::line).limit(80).collect(Collectors.joining()));
    write(Fixtures.under("other", other));
    assertThat(compare("other").ends(3).json("commit")).containsExactly("null");

    write("other/README", trees.get(0).get("README"));
    compare("other").ends(3, "may be from another project", "as REV");
    assertThat(compare("other v0").ends(3).json("warnings")).isEmpty();
  }

  @Test
  void aLoneFileIsHeldAgainstEveryVersionThatItHad() throws IOException {
    // The versions are too many for a larger source, and no neighbour leads to the right one.
    String bulk = ("x".repeat(150) + "\n").repeat(600);
    StringBuilder stream = new StringBuilder();
    for (int n = 0; n < 400; n++) {
      String text = bulk + ("version " + n + "\n").repeat(5);
      stream.append(
          "commit refs/heads/master\ncommitter T <t@example.org> %d +0000\ndata 0\n"
              .formatted(n + 1));
      stream.append("M 644 inline a.c\ndata <<END\n" + text + "END\n");
      if (n == 250) {
        write("drop/a.c", text + "edited\n");
      }
    }
    write("stream", stream.toString());
    String id =
        sh("git init -q r; cd r; git fast-import --quiet <../stream; git rev-parse HEAD~149");
    assertThat(compare("drop").ends(3).json("commit")).containsExactly(id);
  }

  @Test
  void aDetachedHeadIsSearched() throws IOException {
    history(2);
    String id =
        sh(
            "cd r; git checkout -q --detach; echo new >> a.c; git commit -qam new; git rev-parse"
                + " HEAD");

    assertThat(compare("r").ok().json("commit")).containsExactly(id);
  }

  @Test
  void aNameWhoseTagIsAnotherCommitGetsAWarning() throws IOException {
    history(4);
    sh("git -C r archive -o ../lib-2.tar v3; git -C r archive -o ../lib-3.tar v3");

    compare("lib-2.tar").ends(0, "should be the tag v2", "1 changed (src/c.c)", "give v2 as REV");
    assertThat(compare("lib-2.tar v2").ends(3).json("path")).containsExactly("src/c.c");
    assertThat(compare("lib-3.tar").ok().json("warnings")).isEmpty();
    sh("git -C r archive --prefix=lib-3/ -o ../lib-2.tar v3");
    compare("lib-2.tar").ends(0, "should be the tag v2");
  }

  @Test
  void whatGitArchiveConvertsTellsCommitsApart() throws IOException {
    write(
        "r/.gitattributes",
        "v export-subst\nid ident\n",
        "r/v",
        "$Format:%H$\n",
        "r/id",
        "$Id$\n",
        "r/a",
        "a\n");
    List<String> ids =
        lines(
            """
            cd r; git init -q; git add -A; git commit -qm first; git switch -qc topic
            echo more >> id; git commit -qam topic; git switch -q master; git merge -q --no-ff -m merge topic
            git commit -q --allow-empty -m empty; git rev-list HEAD
            """);
    for (String id : ids) {
      // Unpacked, the archive no longer states its commit.
      sh("rm -rf s; git -C r archive --prefix=s/ " + id + " | tar -x");

      Run run = compare("s").ok();

      assertThat(run.json("commit")).containsExactly(id);
      assertThat(run.json("ties")).isEmpty();
    }
  }

  @Test
  void aStatedIdChoosesAmongEqualsAndProvesNothing() throws IOException {
    List<String> ids = history(3);
    String twin =
        sh(
            "cd r; git commit -q --allow-empty -m twin; git archive -o ../twin.tar HEAD; git"
                + " rev-parse HEAD");
    sh(
        "git -C r archive --prefix=s/ v1 | tar -x; tar -cf lie.tar --format=pax"
            + " --pax-option=comment="
            + twin
            + " s");

    assertThat(compare("twin.tar").ok().json("commit")).containsExactly(twin);
    assertThat(sh("git get-tar-commit-id < lie.tar")).isEqualTo(twin);
    assertThat(compare("lie.tar").ok().json("commit")).containsExactly(ids.get(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tree:0", "tree:1", "blob:none"})
  void aPartialCloneFetchesInFewRequests(String filter) throws IOException {
    List<String> ids = history(60);
    write(Fixtures.under("drop", vendored(30)));
    sh(
        "git -C r config uploadpack.allowFilter true; git clone -q --bare --filter="
            + filter
            + " file://$PWD/r part");

    assertThat(snaprepo("compare --json -r part drop").ends(3).json("commit"))
        .containsExactly(ids.get(30));
    assertThat(lines("ls part/objects/pack/*.pack")).hasSizeLessThan(7);
  }

  @Test
  void aCopyIsFoundAfterAllItsFilesWereRenamedOrIndented() throws IOException {
    List<String> ids = history(12);
    trees
        .get(7)
        .forEach(
            (path, text) -> trees.get(0).put(path, ((String) text).replace("state", "\tstate")));
    write(Fixtures.under("indented", trees.get(0)));
    for (Map.Entry<String, Object> file : trees.get(7).entrySet()) {
      write("renamed/z_" + file.getKey().replace('/', '_'), file.getValue());
    }

    for (String source : List.of("indented", "renamed")) {
      Run run = compare(source).ends(3);
      assertThat(run.json("commit")).containsExactly(ids.get(7));
      assertThat(run.json("warnings")).isEmpty();
    }
  }

  @Test
  void aSharedLicenceAndAHeavyRewriteGetWarnings() throws IOException {
    history(3);
    sh(
        "cd r; git mv README LICENSE; git commit -qm licence; mkdir ../tiny; cp LICENSE ../tiny;"
            + " echo a > ../tiny/a.js");
    trees.get(1).replaceAll((path, text) -> edited(text, 45));
    write(Fixtures.under("rewritten", trees.get(1)));

    compare("tiny").ends(3, "may be from another project");
    compare("rewritten").ends(3, "may be from an earlier or later commit");
  }
}
