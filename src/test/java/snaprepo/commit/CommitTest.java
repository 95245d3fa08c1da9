package snaprepo.commit;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.TIME;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.gzip;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.zip;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Blob;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

class CommitTest extends Workspace {
  @BeforeEach
  void createRepository() throws IOException {
    sh("git init -q --bare r");
    write("d/f", "f");
  }

  private Run commit(String line, String... more) {
    return snaprepo("commit -r r " + line, more);
  }

  @Test
  void createsThenExtendsABranchAndWithoutOneMovesNoRef() throws IOException {
    String first = commit("-b web d").id();
    String second = commit("-b refs/heads/web file:d").id();
    assertThat(log("r", "%H %s", "web"))
        .containsExactly(first + " Snapshot of d", second + " Snapshot of d");
    assertThat(lines("git -C r reflog --format='%H %gs' web"))
        .hasSize(2)
        .first()
        .isEqualTo(second + " snaprepo commit: Snapshot of d");
    assertSound("r");
    String before = refs("r");
    assertHolds("r", commit("d/f").id(), "f", "f");
    assertThat(refs("r")).isEqualTo(before);
  }

  @Test
  void aLaterSourceWinsAndWhatItHidesIsNotStored() throws IOException {
    write(
        files()
            .file("d/x/y", "folder")
            .folder("d/empty/")
            .file("a:b=c.zip", zip(files("x", "zip", "f", "hidden", "z", Blob.exe("z"))))
            .file("t.bin", gzip(tar(files("./f", "tar")))));
    Files.writeString(home.resolve("notes"), "home");
    commit("-b b d zip:a\\:b\\=c.zip t.bin file:~/notes").ok();
    assertHolds(
        "r", "b", files().file("x", "zip").file("f", "tar").exe("z", "z").file("notes", "home"));
    assertSound("r");
    assertHolds("r", commit("file:t.bin").id(), "t.bin", read("t.bin"));
    assertHolds("r", commit("a:b=c.zip").id(), "x", "zip", "f", "hidden", "z", Blob.exe("z"));
  }

  @Test
  void stripsThenFiltersThenPrefixes() throws IOException {
    write(
        "t.tar",
        tar(
            files()
                .file("p/a.css", "")
                .file("p/d/b.css", "")
                .file("p/d/b.css~", "")
                .file("p/v12", "")
                .file("p/xv1", "")));
    assertHolds(
        "r",
        commit("tar:t.tar:prefix=/in/here/:include=d/:rinclude=v\\d:rexclude=.*~:strip=auto").id(),
        files().file("in/here/d/b.css", "").file("in/here/v12", ""));
  }

  @Test
  void readsAnArchiveOrTheMessageFromStandardInput() throws IOException {
    assertHolds(
        "r",
        snaprepoIn(dir, zip(files("p/f", Blob.exe("f"))), "commit -r r -").id(),
        "p/f",
        Blob.exe("f"));
    assertHolds(
        "r",
        snaprepoIn(dir, gzip(tar(files("p/f", "f"))), "commit -r r tar:-:strip=1").id(),
        "f",
        "f");
    assertThat(
            message(
                "r",
                snaprepoIn(dir, "\uFEFFHi \r\n".getBytes(UTF_16LE), "commit -r r -F - d").id()))
        .isEqualTo("Hi\n");
    commit("-").ends(1, "standard input is empty");
  }

  @Test
  void gittarsFlags() throws IOException {
    snaprepo(
            "gittar -r r -b b -m Größe -m body --encoding latin-1 --author-time 1000 --commit-time"
                + " 2001-02-03 --author-timezone -0500 --commit-timezone=+0130 d",
            "--author",
            "Zoë <z@example.org>",
            "--committer",
            "C <c@example.org>")
        .id();
    assertThat(log("r", "%an|%cn|%ad|%cd|%e|%s", "b"))
        .containsExactly("Zoë|C|1000 -0500|981153000 +0130|ISO-8859-1|Größe");
    assertThat(message("r", "b")).isEqualTo("Gr\udcf6\udcdfe\n\nbody\n");
    commit("--encoding latin1 -m 日本 d").ends(1, "ISO-8859-1");
  }

  @Test
  void theDateIsNowUnlessSaidOtherwise() throws IOException {
    assertThat(Long.parseLong(log("r", "%ct", commit("d").id()).get(0)))
        .isBetween(Instant.now().getEpochSecond() - 60, Instant.now().getEpochSecond());
    env.put("SOURCE_DATE_EPOCH", "77");
    assertThat(log("r", "%ad", commit("d").id())).containsExactly("77 +0000");
    assertThat(log("r", "%ad", commit("--date newest d").id())).containsExactly(TIME + " +0000");
  }

  @Test
  void intoAndKeepLeaveTheRestOfTheParent() throws IOException {
    write(
        files()
            .file("one/CNAME", "c")
            .file("one/old", "o")
            .file("one/docs/v1/a", "a")
            .file("one/docs/v2/stale", "s")
            .file("one/docs/v2/pinned", "p")
            .file("one/f/hidden", "h"));
    commit("-b b one").ok();
    commit("-b b --into docs/v2 --keep pinned d").ok();
    assertHolds(
        "r",
        "b",
        files()
            .file("CNAME", "c")
            .file("old", "o")
            .file("docs/v1/a", "a")
            .file("docs/v2/f", "f")
            .file("docs/v2/pinned", "p")
            .file("f/hidden", "h"));
    commit("-b b --into CNAME/x d").ends(1, "CNAME is not a folder");
    commit("-b b --keep CNAME --keep docs/v1/ --keep f/ --keep typo d")
        .ends(0, "'typo' matches nothing");
    assertHolds("r", "b", "CNAME", "c", "docs/v1/a", "a", "f", "f");
    commit("-b b --into docs/v1 --allow-empty file:d:exclude=*").ok();
    assertHolds("r", "b", "CNAME", "c", "f", "f");
    assertSound("r");
  }

  @ParameterizedTest
  @ValueSource(strings = {".nojekyll", "CNAME", "docs/CNAME"})
  void removingASitesOwnFileWarnsWithRemediesThatWork(String path) throws IOException {
    write("site/" + path, "mine");
    String old = commit("-b b site").id();
    assertThat(commit("--parent b d").ok().err()).doesNotContain("warning");
    assertThat(commit("-b b -n --into docs/v1 d").ok().err()).doesNotContain("warning");
    assertThat(commit("-b b -n --into v1 d").ok().err()).doesNotContain("warning");
    commit("-b b -n d").ends(0, "would remove " + path + " from b", "pass --keep " + path);
    assertThat(commit("-b b -n d --keep " + path).ok().err()).doesNotContain("warning");

    commit("-b b d").ends(0, "removes " + path + " from b", "from the commit " + old);
    sh("git -C r archive %s %s | tar -xC d".formatted(old, path));
    commit("-b b d").ok();
    sh("rm d/" + path);
    assertThat(commit("-b b d --keep " + path).ok().err()).doesNotContain("warning");
    assertHolds("r", "b", "f", "f", path, "mine");
  }

  @ParameterizedTest
  @CsvSource({"true, removes CNAME from b", "rm -rf r, Could not read"})
  void aTreelessCloneLooksForASitesOwnFileIfItCan(String change, String words) throws IOException {
    write("site/CNAME", "mine");
    commit("-b b site").ok();
    sh(
        "git -C r config uploadpack.allowFilter true; git clone -q --bare --filter=tree:0"
            + " file://$PWD/r c; "
            + change);
    snaprepo("commit -r c -b b d").ends(0, words);
    assertHolds("c", "b", "f", "f");
  }

  @Test
  void aKeepThatMatchesNothingWarnsOnlyIfItMayHaveLostAFile() throws IOException {
    write("d/docs/a", "");
    commit("-b b d").ok();
    assertThat(commit("-b b --keep later/ d").ok().err()).isEmpty();
    sh("rm -r d/docs");
    assertThat(commit("-b b -n --keep CNAME --keep .nojekyll d").ok().err())
        .doesNotContain("warning");
    commit("-b b --keep docs d").ends(0, "'docs' matches nothing");
  }

  @Test
  void anEmptySourceNeverWipesABranchByAccident() throws IOException {
    String tip = commit("-b b d").id();
    write("empty/sub/", "");
    commit("-b b empty").ends(1, "--allow-empty");
    commit("-b b --empty-dirs keep --keep * empty").ends(1, "--allow-empty");
    commit("-b b .").ends(1, "lies inside the source");
    commit("-b b missing").ends(1, "missing does not exist");
    commit("-b b", "").ends(2, "empty");
    assertThat(sh("git -C r rev-parse b")).isEqualTo(tip);
  }

  @Test
  void noFilterOrLinkLetsTheRepositoryIntoItsOwnCommit() throws IOException {
    commit("file:.:exclude=*.o").ends(1, "lies inside the source");
    commit("file:.:include=r/H*").ends(1, "lies inside the source");
    for (String filter : List.of("exclude=r/", "rexclude=r", "include=d/")) {
      Run run = commit("file:.:" + filter);
      assertHolds("r", run.id(), "d/f", "f");
      assertThat(run.err()).isEmpty();
    }
    write(files().link("d/link", "../r"));
    commit("--follow-links d").ends(1, "lies inside the source");
  }

  @Test
  void wildcardsInAFilePathGiveEachMatchUnderItsName() throws IOException {
    write(
        files()
            .file("app/.hidden", "h")
            .file("app/a.css", "a")
            .file("app/sub/.b", "b")
            .file("app/sub/c.o", "c")
            .file("odd[1]/g", "g"));
    assertHolds("r", commit("file:app/*:exclude=sub/*.o").id(), "a.css", "a", "sub/.b", "b");
    assertHolds("r", commit("file:app/.* file:d/.*").id(), ".hidden", "h");
    assertHolds("r", commit("file:[ad]*/?:prefix=p").id(), "p/f", "f");
    assertHolds("r", commit("file:app/*/").id(), "sub/.b", "b", "sub/c.o", "c");
    assertHolds("r", commit("file:odd[1]").id(), "g", "g");
    commit("d file:app/*.js").ends(1, "app/*.js does not exist and matches nothing");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "exclude=out/*",
        "exclude=app/out/*",
        "exclude=*/out/",
        "exclude=a?p*t/b",
        "include=app/*.html",
        "rexclude=app/out",
        "rexclude=x|^(app/out|y)/",
        "rexclude=.*/out/"
      })
  void underGittarAFilterMayStartWithTheFoldersName(String filter) throws IOException {
    write(files().file("app/index.html", "i").file("app/out/b", "b"));
    Run run = snaprepo("gittar -r r file:app:" + filter);
    assertHolds("r", run.id(), "index.html", "i");
    assertThat(run.err()).isEmpty();
    commit("file:app:exclude=app/out/*").ends(0, "matches nothing");
  }

  @Test
  void skipUnchangedTagsTheParent() throws IOException {
    String tip = commit("-b b d").id();
    Run run = commit("-b b --skip-unchanged --tag v1 --annotate --json d").ok();
    assertThat(run.out())
        .isEqualTo(
            "{\"commit\":\""
                + tip
                + "\",\"tree\":\""
                + sh("git -C r rev-parse b^{tree}")
                + "\",\"parents\":[],\"branch\":\"b\",\"tag\":\"v1\",\"changed\":false,\"warnings\":[]}\n");
    assertThat(lines("cd r; git rev-parse b v1^{}; git cat-file -t v1"))
        .containsExactly(tip, tip, "tag");
    assertSound("r");
  }

  @Test
  void parentsAreAddedOrDropped() throws IOException {
    String a = commit("-b a -m a --tag va --annotate d").id();
    String b = commit("-b b -m b d").id();
    assertThat(commit("-b b --parent va --parent b --json d").json("parents"))
        .containsExactly(b, a);
    commit("-b b --parent nowhere d").ends(1, "nowhere");
    String orphan = commit("-b b --orphan --into x d").id();
    assertThat(log("r", "%H", "b")).containsExactly(orphan);
    assertHolds("r", "b", "f", "f", "x/f", "f");
  }

  @Test
  void aTakenOrBlockedNameMovesNothing() throws IOException {
    commit("-b b --tag v1 d").ok();
    String before = refs("r");
    write("d/f", "new");
    commit("-b b --tag v1 d").ends(1, "v1 exists");
    commit("-b b --tag v1/x d").ends(1, "refs/tags/v1 exists");
    commit("-b b/c --tag v2 d").ends(1, "refs/heads/b exists");
    assertThat(refs("r")).isEqualTo(before);
    assertSound("r");
  }

  @Test
  void dryRunListsTheChanges() throws IOException {
    write("d/gone", "", "d/same", "");
    commit("-b b d").ok();
    sh("cd d; rm gone; chmod +x f; touch new$'\\e'");
    String before = sh("find r -type f | sort | xargs cksum");
    assertThat(commit("-b b --dry-run d").ok().out().lines())
        .containsExactly("changed f", "removed gone", "added   new\\x1b");
    assertThat(sh("find r -type f | sort | xargs cksum")).isEqualTo(before);
  }

  @Test
  void fewObjectsAreLooseManyArePackedAndNoneIsStoredTwice() throws IOException {
    commit("-b b d").ok();
    assertThat(sh("git -C r count-objects -v")).contains("count: 3\n", "packs: 0");
    for (int i = 0; i < 150; i++) {
      write("d/" + i, "file " + i);
    }
    commit("-b b d").ok();
    assertThat(sh("git -C r count-objects -v")).contains("count: 3\n", "in-pack: 152\n");
    write("d/7", "changed");
    commit("-b b d").ok();
    assertThat(sh("git -C r count-objects -v")).contains("count: 6\n", "in-pack: 152\n");
    sh("git clone -q --bare --shared r borrower");
    snaprepo("commit -r borrower -b b -m again d").ok();
    assertThat(sh("git -C borrower count-objects")).startsWith("1 objects");
    assertSound("r");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "tar:t:inclde=x|did you mean include?",
        "tgz:t|not a scheme",
        "file:|a path must follow",
        "file:d:loose|not KEY=VALUE",
        "file:d:strip=x|number of folders",
        "file:d:strip=1:strip=2|twice",
        "file:d:prefix=../x|cannot be a folder",
        "file:d:rinclude=(|regular expression",
        "file:d:include=[a|complete pattern",
        "- -|only once",
        "--into a/.git d|--into",
        "-b a..b d|--branch",
        "--tag a~b d|--tag",
        "--push origin d|-b",
        "--annotate d|--tag",
        "--orphan --parent x d|--orphan",
        "-m a -F b d|-F",
        "--author nobody d|--author",
        "--date 03/02/2001 d|ambiguous",
        "--author-timezone CET d|time zone",
        "--encoding UTF-16 d|ASCII",
        "-j 0 d|threads",
        "--max-file-size big d|size"
      })
  void wrongUsageIsNamed(String line, String complaint) throws IOException {
    commit(line).ends(2, complaint);
    assertThat(sh("find r/objects -type f")).isEmpty();
  }

  @Test
  void aBadSourceIsPointedAt() {
    commit("tar:t.tar:inclde=x:strip=1")
        .ends(2, "  tar:t.tar:inclde=x:strip=1\n            ^^^^^^^^\n");
  }

  @Test
  void emptyingAFolderThatIsNotThereGetsAWarning() throws IOException {
    write("one/f", "1", "nothing/", "");
    sh("git init -q --bare emptied");
    snaprepo("commit -r emptied -b b --into pr-1 one").ok();
    snaprepo("commit -r emptied -b b --into pr1 --allow-empty nothing")
        .ends(0, "nothing is removed from pr1");
    assertThat(snaprepo("commit -r emptied -b b --into pr-1 --allow-empty nothing").ok().err())
        .isEmpty();
    assertHolds("emptied", "b");
  }
}
