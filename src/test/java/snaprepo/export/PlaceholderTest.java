package snaprepo.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.core.text.Text;
import snaprepo.testing.Workspace;

/** {@code export-subst}, with {@code git archive} as the oracle. */
class PlaceholderTest extends Workspace {
  private static final List<String> PIECES =
      List.of(
          """
          %H|%h|%T|%t|%P|%p|%an|%ae|%al|%aN|%aE|%aL|%cN|%cE|%ad|%aD|%at|%ai|%aI|%as|%cd|%d|%D|%m|%e\
          |%s|%s|%s|%f|%b|%b|%B|%B|%n|%n|%%|%x41|%xe9|%x4|%N|%S|%gd|%gn|%gx|%G?|%GS|%GT|%GX|%Z|%az|%(x)\
          |%+s|%+b|%-b|%-e|% s|% e|%+Z|%+w(5)|%+%|%Cred|%Creset|%C(auto)|%C(bold blue)|%Cx\
          |%C(always,red)|%C(always,ul no-bold brightblue 200)|%C(always,reset)|%C(always,normal #0aff10)\
          |%w()|%w(0,2,4)|%w(12)|%w(20,3,1)|%w(30,0,4)|%w(1,1,1)|%w(x)|%w(99999)|%<(0)|%<(-3)|%<(x)\
          |%(trailers)|%(trailers:)|%(trailers:only)|%(trailers:unfold)|%(trailers:only=no,unfold=yes)\
          |%(trailers:key=Fixes)|%(trailers:key=signed-off-by:,key=ACKED-BY,valueonly,)\
          |%(trailers:key=Fixes,only=false)|%(trailers:separator=%x2C )|%(trailers:separator=,keyonly)\
          |%(trailers:key_value_separator=%n%%,only)|%(trailers:keyonly,valueonly)|%(trailers:key)\
          |%(trailers:bad)|%(trailers:only=maybe)| |   |text|é|日本|(|)|\n\
          """
              .split("\\|"));

  private static final List<String> LINES =
      List.of(
          """
          |||| |\t|A short line|A longer line, which  has to be\twrapped somewhere. |- an item\r\
          |日本語のテキスト 🎉 e\u0301|[v1.0]: über..|Fixes: #1|fixes : two|Acked-by:B|Bug #7|Bug= 8|ack: C\
          |Signed-off-by: A <a@example.org>|Signed-off-by: B| continued|\tmore: text|# comment\
          |(cherry picked from commit 1234)|Conflicts:|---|https://example.org|: none\
          """
              .split("\\|"));

  private static final List<String> PEOPLE =
      List.of(
          "Ann <ann@example.org>", "ANN B <Ann@Example.org>", "Zoë  <z>", "Old <old@host>", "X <>");

  @BeforeEach
  void createRepository() throws IOException {
    write("r/.gitattributes", "f* export-subst\n");
    sh("git init -q r");
  }

  /** Git stops at ten candidates, and then walks on only to count the distance of the best. */
  @Test
  void describeCountsASideBranchThatIsOlderThanTenTags() throws IOException {
    write("r/f", "$Format:%(describe)$");
    sh(
        """
        cd r; git add -A; tree=$(git write-tree)
        commit() { GIT_COMMITTER_DATE="@$((1000000000 + $1)) +0000" git commit-tree -m $1 $tree $2; }
        main=$(commit 0)
        side=$(commit 2 "-p $(commit 1 "-p $main")")
        for n in {10..21}; do main=$(commit $n "-p $main"); git tag -am v$n v$n $main; done
        git update-ref HEAD $(commit 30 "-p $main -p $side")
        """);
    snaprepo("archive -r r -o ours.tar HEAD").ok();
    assertThat(sh("tar -xOf ours.tar f")).isEqualTo(sh("git -C r describe")).startsWith("v21-3-");
  }

  private static String pick(Random random, List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static String some(Random random, int most, Supplier<String> piece) {
    return Stream.generate(piece).limit(1 + random.nextInt(most)).collect(Collectors.joining());
  }

  private static String piece(Random random) {
    return random.nextInt(5) > 0
        ? pick(random, PIECES)
        : "%"
            + pick(random, List.of("<", ">", "><", ">>"))
            + pick(random, List.of("(", "(", "|("))
            + (1 + random.nextInt(24))
            + pick(random, List.of("", ",trunc", ",ltrunc", ",mtrunc"))
            + ")";
  }

  /** Returns the text of each file in an archive, by its name. */
  private static Map<String, String> contents(byte[] archive) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (TarArchiveInputStream tar = new TarArchiveInputStream(new ByteArrayInputStream(archive))) {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        contents.put(entry.getName(), Text.decode(tar.readAllBytes()));
      }
    }
    return contents;
  }

  private Map<String, String> ours(String revision) throws IOException {
    return contents(Text.encode(snaprepo("archive -r r " + revision).ok().out()));
  }

  private void assertSameAsGit(String revision) throws IOException {
    Map<String, String> ours = ours(revision);
    Map<String, String> gits =
        contents(Text.encode(trySh("git -C r archive " + revision).ok().out()));
    assertThat(ours.keySet()).isEqualTo(gits.keySet());
    for (String name : gits.keySet()) {
      if (!ours.get(name).equals(gits.get(name))) {
        assertThat(Text.printable(ours.get(name)))
            .as(
                Text.printable(
                    sh(
                        "cd r; git show "
                            + revision
                            + ":"
                            + name
                            + "; git cat-file -p "
                            + revision)))
            .isEqualTo(Text.printable(gits.get(name)));
      }
    }
  }

  private void commit(String format) throws IOException {
    write("r/f", "$Format:" + format + "$");
    sh("cd r; git add -A; git commit -qm subject");
  }

  private String rawCommit(String tree, String rest) throws IOException {
    write("commit", Text.encode("tree " + tree + "\n" + rest));
    return sh("git -C r hash-object -w --literally -t commit ../commit");
  }

  @Test
  void randomFormatsOfRandomCommits() throws IOException {
    Random random = new Random(Long.getLong("seed", 1));
    for (int n = 0; n < 150; n++) {
      write("r/f" + n, "a\nbc  $Format:" + some(random, 7, () -> piece(random)) + "$.");
    }
    write(
        "r/.mailmap",
        """
        # <ann@example.org>
        Ann Proper <ann@example.org>
        <ann@proper.org> <ANN@example.org>
        Other <other@proper.org> ann b <ann@example.org>
        <z@proper.org> Zoë <z> trailing words
        """);
    write("r/more", "Zoë Ü <z>\nNew <new@host> <old@host>\nNobody <none@host> <>\n");
    commit("%H");
    String tree = sh("git -C r rev-parse HEAD^{tree}");
    String parent = sh("git -C r rev-parse HEAD");
    for (int n = 0; n < 40; n++) {
      if (n == 20) {
        sh(
            """
            cd r
            git config mailmap.blob HEAD:more
            git config trailer.separators ':#='
            git config trailer.ack.key Acked-by
            """);
      }
      String message = some(random, 12, () -> pick(random, LINES) + "\n");
      String id =
          rawCommit(
              tree,
              String.format(
                  "parent %s\nauthor %s %d %s\ncommitter %s 1000000000 +0100\n\n%s",
                  parent,
                  pick(random, PEOPLE),
                  random.nextInt(100_000, Integer.MAX_VALUE),
                  pick(random, List.of("+0530", "-0030", "-1100", "+2300")),
                  pick(random, PEOPLE),
                  random.nextInt(8) == 0 ? message.strip() : message));
      assertSameAsGit(id);
    }
  }

  @Test
  void aCommitThatIsNotUtf8KeepsItsBytes() throws IOException {
    commit("%an %e %<(9,trunc)%s %w(8)%B");
    String tree = sh("git -C r rev-parse HEAD^{tree}");
    for (String header : List.of("", "encoding ISO-8859-1\n", "encoding unheard-of\n")) {
      String person = " Zo\udceb <z> 1 +0100\n";
      assertSameAsGit(
          rawCommit(
              tree,
              "author" + person + "committer" + person + header + "\nd\udce9j\udce0 vu, encore\n"));
    }
  }

  @Test
  void randomHistoriesAreDescribedAndDecoratedAsByGit() throws IOException {
    Random random = new Random(Long.getLong("seed", 1));
    List<String> options =
        List.of(
            "",
            "",
            ":tags",
            ":tags=yes,abbrev=0",
            ":abbrev=2",
            ":match=*1*,match=*2,tags",
            ":exclude=a*/*,tags,abbrev=12",
            ":match=");
    StringBuilder stream = new StringBuilder();
    int commits = 60;
    for (int n = 1; n <= commits; n++) {
      String format = "$Format:%(describe" + pick(random, options) + ") %p%d$";
      // The commits include some with wrong clocks, and some of the same second.
      stream.append(
          String.format(
              "commit refs/heads/master\nmark :%d\ncommitter A <a> %d +0100\ndata 0\n",
              n, 1000 + n / 2 + random.nextInt(3)));
      for (int parent = 0; n > 1 && parent <= random.nextInt(2); parent++) {
        stream
            .append(parent == 0 ? "from :" : "merge :")
            .append(n - 1 - random.nextInt(Math.min(n - 1, 4)))
            .append('\n');
      }
      stream.append(
          String.format(
              "M 644 inline f\ndata %d\n%s\nreset refs/c/%d\nfrom :%3$d\n",
              format.length(), format, n));
      for (int tag = 0; random.nextInt(5) < 2; tag++) {
        String name = pick(random, List.of("a", "v")) + n + pick(random, List.of(".", "/")) + tag;
        stream.append(
            random.nextBoolean()
                ? String.format("reset refs/tags/%s\nfrom :%d\n", name, n)
                : String.format(
                    "tag %s\nfrom :%d\ntagger A <a> %d +0100\ndata 0\n",
                    name, n, random.nextInt(3)));
      }
    }
    write("stream", stream.toString());
    sh(
        """
        cd r
        mv .gitattributes .git/info/attributes
        git fast-import --quiet < ../stream
        git tag -am inner inner refs/c/30
        git tag renamed inner
        git tag -d inner
        git replace --graft refs/c/45 refs/c/20
        """);
    for (int n = 1; n <= commits; n++) {
      assertSameAsGit("refs/c/" + n);
    }
  }

  /**
   * The git of the oldest supported systems does not know this placeholder, so it cannot be the
   * oracle.
   */
  @Test
  void decorateTakesItsOptions() throws IOException {
    commit(
        "%(decorate)|%(decorate:prefix=[,suffix=%x29,separator=%x2C,pointer=>,tag=)|%(decorate:x)");
    sh("git -C r tag v1");
    assertThat(ours("HEAD"))
        .containsEntry("f", " (HEAD -> master, tag: v1)|[HEAD>master,v1)|%(decorate:x)");
  }

  @Test
  void aNoteStaysOutAsUnderGit() throws IOException {
    commit("%N");
    sh("git -C r notes add -m note");
    assertSameAsGit("HEAD");
    snaprepo("archive -r r HEAD").ends(0, "f: left %N as it is");
  }

  @ParameterizedTest
  @ValueSource(strings = {"%ar", "%ch", "%G?", "%<|(-5)", "%C(always,pink)"})
  void whatHasNoSteadyMeaningIsRefused(String placeholder) throws IOException {
    commit(placeholder);
    String id =
        rawCommit(
            sh("git -C r rev-parse HEAD^{tree}"),
            "author A <a> 1 +0000\ncommitter A <a> 1 +0000\ngpgsig x\n\n");
    snaprepo("archive -r r -o a.tar " + id).ends(1, "f: ", placeholder);
    assertThat(dir.resolve("a.tar")).doesNotExist();
  }
}
