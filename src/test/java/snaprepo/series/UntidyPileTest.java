package snaprepo.series;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.under;
import static snaprepo.testing.Fixtures.zip;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import snaprepo.testing.FileSet;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

/** The ordinary mess in a pile of copies, with the remedies that its messages offer. */
class UntidyPileTest extends Workspace {
  private static String text(String word, int lines) {
    return IntStream.range(0, lines)
        .mapToObj(i -> word + " line " + i + "\n")
        .collect(Collectors.joining());
  }

  private static FileSet draft(int number) {
    return files("main.tex", text("main", 40 * number), "refs.bib", text("ref", 10 * number))
        .file("uni.cls", text("class", 30));
  }

  private static byte[] document(String text) throws IOException {
    return zip(files("[Content_Types].xml", "<Types/>", "word/document.xml", text));
  }

  /** Writes a copy whose {@code main.tex} was saved on that day of January 2020. */
  private void copy(String name, Map<String, Object> files, int day) throws IOException {
    write(under("in/" + name, files));
    sh("find 'in/%s' -name main.tex -exec touch -d 2020-01-%02d {} +".formatted(name, day));
  }

  /** Returns the words of each such option in a message, as a shell would split them. */
  private List<String> offered(String option, String message) throws IOException {
    return lines(
        "printf '%s\\n' "
            + Pattern.compile(option + " ('[^']*'|[^\\s,;]+)")
                .matcher(message)
                .results()
                .map(found -> option + "=" + found.group(1))
                .collect(Collectors.joining(" ")));
  }

  private List<String> warnings(String repo, List<String> options) throws IOException {
    return snaprepo("import --copies --json in " + repo, options.toArray(String[]::new))
        .ok()
        .json("warnings");
  }

  @Test
  void aCopyInsideACopyGetsAWarningWhoseRemediesWork() throws IOException {
    copy("b", draft(2), 2);
    copy("c", draft(3), 3);
    copy("c/a", draft(2).file("refs.bib", text("ref", 15)), 1);
    List<String> warned = warnings("out", List.of());
    assertThat(warned).singleElement().asString().contains("c: a seems to be another copy");
    assertThat(warnings("ignored", offered("--ignore", warned.get(0)))).isEmpty();
    assertHolds("ignored", "c", draft(3));
    sh("mv in/c/a in/a");
    assertThat(warnings("moved", List.of())).isEmpty();
    assertThat(log("moved", "%s", "master")).containsExactly("a", "b", "c");
  }

  @Test
  void aZippedCopyInsideACopyGetsAWarningToo() throws IOException {
    copy("b", draft(2).file("data.zip", zip(files("x", "1", "y", "2"))), 2);
    copy("c/thesis", draft(3).file("backup.zip", zip(under("old", draft(1)))), 3);
    List<String> warned = warnings("out", List.of());
    assertThat(warned).singleElement().asString().contains("c: backup.zip seems to be another");
    assertThat(warnings("ignored", offered("--ignore", warned.get(0)))).isEmpty();
  }

  @Test
  void foldersOfCopiesWithTheSameNamesAreNamedOrOpened() throws IOException {
    List<String> names = List.of("laptop/old", "stick/old", "laptop/thesis", "stick/thesis");
    for (int i = 0; i < names.size(); i++) {
      copy(names.get(i), draft(i + 3), i + 1);
    }
    imported("--copies").ends(0, "laptop seems to hold the project in old/", "stick seems");
    copy("current", draft(7), 5);
    assertThat(warnings("opened", List.of())).isEmpty();
    assertThat(log("opened", "%s", "master")).hasSize(5).endsWith("current");
  }

  @Test
  void aStrayFileBesideAWrapperGetsAWarningWhoseRemedyWorks() throws IOException {
    copy("a", draft(1), 1);
    copy("usb/thesis", draft(2), 2);
    copy("c", draft(3), 3);
    write("in/usb/cv.txt", "");
    imported("--copies").ends(0, "usb seems to hold the project in thesis/");
    sh("mv in/usb/thesis in/b; mv in/usb .");
    assertThat(warnings("moved", List.of())).isEmpty();
    assertHolds("moved", "master^", draft(2));
  }

  @Test
  void twoProjectsThatShareOnlyNamesAreTwoRoots() throws IOException {
    copy("shop", files("README", "shop", "main.tex", text("sell", 99), "a", "", "b", ""), 1);
    copy("game", files("README", "game", "main.tex", text("move", 80), "c", "", "d", ""), 2);
    imported("--copies").ends(0, "game: this seems to be a copy of something else");
  }

  @Test
  void anOldDraftIsKnownAfterItsOriginalIsGone() throws IOException {
    for (int day = 1; day <= 3; day++) {
      copy("c" + day, draft(day).file("notes", text("round " + day, 20)), day);
    }
    imported("--copies");
    String tip = sh("git -C out rev-parse master");
    sh("mv in/* .; cp -r c1 in/found");
    snaprepo("update out").ok();
    assertThat(lines("git -C out rev-parse master found"))
        .containsExactly(tip, sh("git -C out rev-parse c1"));
    sh("cp -r c2 in/edited; echo >> in/edited/notes");
    snaprepo("update out").ends(1, "edited", "cannot go after it");
  }

  @Test
  void aCopyThatWasWorkedInAfterItsImportIsTheOneBlamed() throws IOException {
    copy("old", draft(1), 1);
    copy("thesis", draft(2), 2);
    imported("--copies");
    sh("cp -a in/thesis in/backup");
    copy("thesis", draft(3), 3);
    snaprepo("update out").ends(1, "the tag thesis exists with other content");
  }

  @Test
  void aCopyThatLacksMergedWorkGetsABranchOfItsOwnName() throws IOException {
    for (int day = 1; day <= 3; day++) {
      copy("c" + day, draft(day), 2 * day);
    }
    copy("laptop", draft(1).file("extra", text("train", 20)), 2);
    sh("touch -d 2020-01-03 in/laptop/extra");
    imported("--copies").ends(0, "git merge diverged/laptop");
    sh("GIT_AUTHOR_DATE=2020-01-07T12:00Z git -C out merge -q --no-edit diverged/laptop");
    copy("c4", draft(4), 9);
    snaprepo("update out").ends(0, "git merge diverged/c4");
  }

  @Test
  void backupsOfOneFileAreTakenWhateverTheirEndingsAndFolders() throws IOException {
    List<String> names = List.of("old/app.py.1", "app.py.2", "app.py.3", "app.py.bak", "app.py");
    for (int i = 0; i < names.size(); i++) {
      write("in/" + names.get(i), text("print", 20 * (i + 1)));
      sh("touch -d 2020-01-0%d in/%s".formatted(i + 1, names.get(i)));
    }
    assertThat(warnings("out", List.of())).isEmpty();
    assertThat(log("out", "%s", "master")).hasSize(5);
    assertHolds("out", "master", "app.py", text("print", 100));
  }

  @Test
  void aFolderBesideItsOlderZipIsTwoCopies() throws IOException {
    copy("thesis", draft(2), 2);
    write("in/thesis.zip", zip(under("thesis", draft(1))));
    assertThat(warnings("out", List.of())).isEmpty();
    assertHolds("out", "master^", draft(1));
    assertHolds("out", "master", draft(2));
    snaprepo("import --copies --match thesis* in matched").ok();
    assertThat(refs("matched")).isEqualTo(refs("out"));
  }

  @Test
  void theFoldersThatWindowsHidesOnAStickAreNoCopies() throws IOException {
    copy("thesis", draft(1), 1);
    write("in/$RECYCLE.BIN/deleted", "x", "in/System Volume Information/id", "y");
    assertThat(warnings("out", List.of())).isEmpty();
    assertThat(lines("git -C out tag")).containsExactly("thesis");
    assertThat(snaprepo("verify --strict out").ends(3).out()).contains("$RECYCLE.BIN");
  }

  @Test
  void theZipTwinOfACopyIsNoLoss() throws IOException {
    copy("new", draft(2), 2);
    write("in/old.tar", tar(under("Documents/thesis", draft(1))));
    write("in/old.zip", zip(under("Documents/thesis", draft(1))));
    imported("--copies");
    snaprepo("verify --strict out").ok();
  }

  @Test
  void aStrayFileIsNamedAndUnpacksNoDocument() throws IOException {
    write(
        "in/Report.docx", document(text("a", 10)), "in/Report FINAL.docx", document(text("a", 20)));
    write("in/Report.pdf", "%PDF-1.4");
    sh("touch -d 2020-01-01 'in/Report FINAL.docx'");
    assertThat(warnings("out", List.of()).toString())
        .contains("Report.pdf")
        .doesNotContain("--copies");
    assertHolds("out", "master", "Report.docx", read("in/Report FINAL.docx"));
  }

  @Test
  void differentFilesAreRefusedWithAPatternForEach() throws IOException {
    write(
        "in/Budget.xlsx", document(text("sum", 20)), "in/Contacts.xlsx", document(text("to", 20)));
    snaprepo("import --copies in out").ends(1, "different files", "--match");
    sh("rm -r in");
    write("in/chapter1.tex", text("apples", 30), "in/chapter2.tex", text("ships", 40));
    snaprepo("import --copies in out").ends(1, "different files", "--match");
    sh("rm -r in");
    for (int day = 1; day <= 5; day++) {
      String name = day % 2 == 0 ? "util" : "main";
      write("in/%s.py.2020090%d.bak".formatted(name, day), text(name, 10 + day));
    }
    List<String> patterns = offered("--match", snaprepo("import --copies in out").ends(1).err());
    snaprepo("import --copies in main", patterns.get(0)).ok();
    snaprepo("import --copies in util", patterns.get(1)).ok();
    assertThat(sh("git -C main log -p")).contains("main line 14").doesNotContain("util");
    assertThat(sh("git -C util log -p")).contains("util line 13").doesNotContain("main");
  }

  @Test
  void whatMayBeUnwantedIsNamedOnceWithThePatternsThatLeaveItOut() throws IOException {
    for (int day = 1; day <= 2; day++) {
      copy(
          "c" + day,
          draft(day)
              .file("main.aux", "")
              .file("venv/a.py", "a")
              .file("venv/b.py", "b")
              .file(".env~", "A=1")
              .file("credentials.json", "{}"),
          day);
    }
    List<String> warned = warnings("out", List.of());
    assertThat(warned).hasSize(2);
    assertThat(lines("git -C out ls-files")).contains("main.aux", "venv/a.py", "credentials.json");
    assertThat(warnings("clean", offered("--ignore", String.join("\n", warned)))).isEmpty();
    assertHolds("clean", "master", draft(2));
  }

  @Test
  void ignoredFilesAreCountedAndAHistoryInACopyIsMentioned() throws IOException {
    copy("a", draft(1).file(".gitignore", "out/").file("out/1", "").file("out/2", ""), 1);
    copy("b", draft(2), 2);
    sh("cd in/b; git init -q; git add .; git commit -qm own");
    imported("--copies").ends(0, "Left out 2 files that a .gitignore names: out/", "history");
  }

  @Test
  void keysAreFoundInAnyFormAndAMentionIsNone() throws IOException {
    needs("gpg", "ssh-keygen");
    copy("a", draft(1), 1);
    sh(
        """
        export GNUPGHOME=$(mktemp -d); cd in/a
        ssh-keygen -q -t ed25519 -N '' -f ssh; rm ssh.pub
        gpg -q --batch --passphrase '' --quick-generate-key t@example.org ed25519 2>&1
        gpg --export-secret-keys > secret.gpg; gpg --export > public.gpg
        gpgconf --kill all; rm -r $GNUPGHOME
        """);
    String key = sh("cat in/a/ssh");
    write("in/a/wide.txt", key.getBytes(UTF_16));
    write("in/a/Key.java", "String key = \"" + key.replace("\n", "\\n\"\n    + \"") + "\";");
    write("in/a/setup.sh", key.replaceAll("(?m)^(.+)$", "echo \"$1\" >> id"));
    write("in/a/key.json", "{\"key\": \"" + key.replace("\n", "\\n") + "\"}");
    write("in/a/read.py", "# A key starts with -----BEGIN RSA PRIVATE KEY-----\nimport sys\n");
    imported("--copies");
    assertThat(lines("git -C out ls-files"))
        .containsExactly("main.tex", "public.gpg", "read.py", "refs.bib", "uni.cls");
  }

  @Test
  void aPatternDoesNotMatchAWrapper() throws IOException {
    copy("site", draft(2), 2);
    write("in/old.tar", tar(under("site.bak", draft(1).file("x.bak", ""))));
    imported("--copies", "--ignore", "*.bak");
    assertHolds("out", "old", draft(1));
  }

  @Test
  void aDateInTheTableStands() throws IOException {
    for (int day = 1; day <= 3; day++) {
      copy("c" + day, draft(day), day);
    }
    write("plan.csv", snaprepo("plan --copies in").ok().out().replace("2020-01-02", "2021-05-05"));
    imported("--copies", "--plan", "plan.csv").ends(0, "c3 keeps the date 2020-01-03");
    assertThat(log("out", "%as", "master"))
        .containsExactly("2020-01-01", "2021-05-05", "2020-01-03");
    snaprepo("verify --strict out").ok();
  }

  @Test
  void theAnnotatedTagOfADuplicateSurvivesTheTableAndExport() throws IOException {
    copy("a", draft(1), 1);
    copy("b", draft(2), 2);
    copy("twin", draft(2), 5);
    copy("c", draft(3), 9);
    imported("--copies", "--annotate");
    write("plan.csv", snaprepo("plan --copies --annotate in").ok().out());
    snaprepo("import --copies --plan plan.csv in table").ok();
    assertThat(refs("table")).isEqualTo(refs("out"));
    snaprepo("export out exported").ok();
    snaprepo("import exported again").ok();
    assertThat(refs("again")).isEqualTo(refs("out"));
  }

  @Test
  void aRewriteThatKeepsItsChangelogIsNoStranger() throws IOException {
    for (int day = 1; day <= 4; day++) {
      String era = day < 3 ? "old" : "new";
      FileSet files = files("main.tex", text(era, 10 + day), "NEWS", text("news", 30 + day));
      IntStream.range(0, 8).forEach(i -> files.file("lib/" + era + i, text(era + i, 90)));
      copy("c" + day, files, day);
    }
    assertThat(warnings("out", List.of())).isEmpty();
    assertThat(log("out", "%s", "master")).containsExactly("c1", "c2", "c3", "c4");
  }

  @Test
  void aFolderWithMostOfTheFilesIsStillAPart() throws IOException {
    FileSet tests = files();
    IntStream.range(0, 20).forEach(i -> tests.file("t" + i, text("test" + i, 9)));
    for (int day = 1; day <= 3; day++) {
      copy("c" + day, draft(day), day);
      write(under("in/c" + day + "/tests", tests));
    }
    sh("cp -r in/c3/tests in/stick");
    Run run = imported("--copies").ends(0, "stick: this seems to be only a part");
    assertThat(log("out", "%s", "master")).as(run.err()).containsExactly("c1", "c2", "c3");
    sh(
        "rm -r in/stick out; cp -a in/c1/tests in/early; touch -d 2010-01-01 in/*/tests/t1"
            + " in/early/t1");
    imported("--copies").ends(0, "early: this seems to be only a part");
  }

  @Test
  void withoutDatesAVersionThatWasMuchRewrittenStaysAtItsEnd() throws IOException {
    List<String> names = List.of("d", "b", "e", "a", "c");
    for (int i = 0; i < 4; i++) {
      write("in/" + names.get(i) + "/text", text("kept", 30 + 5 * i) + text("lost", 10 + 30 * i));
    }
    write("in/c/text", text("kept", 45) + text("new", 200));
    imported("--copies").ends(0, "their order is a guess");
    assertThat(log("out", "%s", "master")).isEqualTo(names);
  }
}
