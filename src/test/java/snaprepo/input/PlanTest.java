package snaprepo.input;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.under;
import static snaprepo.testing.Releases.release;
import static snaprepo.testing.Releases.releases;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Workspace;

class PlanTest extends Workspace {
  private static final String TYPED =
      "source;name;date;message;prefix\n"
          + "old;v1;03.02.2001;_\"Größe\n\n"
          + "zwei; drei\";\n"
          + "base.tgz;v2;March 2002;;\n"
          + "extra.tgz;v2;;;lang\n";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "--branches --tag {version} -b main --annotate",
        "--order date --strip 0 -m {file}:{sha256} --date 2005",
        "--match p-1.* --committer Other<o@example.org> --tag {date}"
      })
  void anUneditedTableGivesTheSameRefs(String options) throws IOException {
    write(releases("in", "p-1.0@0 p-1.0.1@15 p-1.10@10 p-2.0@20 p-2.1.orig@40 p-2.1.orig-docs@40"));
    write(
        under(
            "in",
            files()
                .file("p-1.0.txt", "=SUM(A1) \"größer\", ja; nein\n\n- two\n")
                .file("p-1.0.1.branch", "p-1.0")
                .file("p-2.0.merge", "p-1.0.1")
                .file("p-2.0.author-date", "2001-09-29 12:00 +0200")
                .file("p-2.0.strip", "0")
                .file("p-3 caf\udce9\u001b/f", "")
                .file("p-3 caf\udce9\u001b.date", "2002")
                .file("p-4/f", "")
                .file("p-4.exact", "")
                .file("p-4.txt", "  as it is \r\n\n")
                .file("p-4.tag", "-")
                .file("p-4.date", "2003")));
    sh("rm -rf " + (options.contains("match") ? "in/p-[234]*" : "nothing"));
    String[] words = options.isEmpty() ? new String[0] : options.split(" ");
    imported(words);
    String table = snaprepo("plan in", words).ok().out();
    assertThat(table)
        .startsWith("\uFEFFsource,name,tag,parent,branch,date,author,message,strip,prefix,")
        .doesNotContain("\u001b");
    write("plan.csv", table);
    snaprepo("import --plan plan.csv in again").ok();
    assertThat(refs("again")).isEqualTo(refs("out"));
    assertThat(sh("git -C again symbolic-ref HEAD")).isEqualTo(sh("git -C out symbolic-ref HEAD"));
    snaprepo("verify --strict --plan plan.csv in out").ok();
    assertThat(snaprepo("plan --plan plan.csv in").ok().out()).isEqualTo(table);
  }

  @ParameterizedTest
  @CsvSource({"UTF-8, ';'", "UTF-16, '\t'", "UTF-16LE, ','", "windows-1252, ';'"})
  void aTypedTableIsReadHoweverItWasSaved(String encoding, String separator) throws IOException {
    write(
        files()
            .file("in/base.tgz", release("base", 0))
            .file("in/extra.tgz", release("extra", 0))
            .file("in/old/f", "old"));
    String text = "Releases;;\n\n" + TYPED.replace("source;name", " Source;NAME") + ";;;;\n";
    write(
        "in/plan.csv",
        text.replaceAll(";(?! )", separator)
            .replace("_", " ")
            .replace("\n", "\r\n")
            .getBytes(encoding));
    imported("--plan", "in/plan.csv");
    assertThat(log("out", "%as %s", "master")).containsExactly("2001-02-03 Größe", "2002-03-01 v2");
    assertThat(message("out", "v1")).isEqualTo("Größe\n\nzwei; drei\n");
    assertHolds("out", "v2", "f", "base", "lang/f", "extra");
    // The title is all that the repository lacks.
    assertThat(snaprepo("verify --strict --json --plan in/plan.csv in out").ends(3).json("reason"))
        .containsExactly("no commit holds its comments or notes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "source,mesage~1,x|row 1: there is no column 'mesage'",
        "source,date~1,~nowhere,|row 3: there is no 'nowhere'",
        "~source,message,date~1,\"a~b\",~2,,03/02/2001|row 4, date: the date '03/02/2001' is"
            + " ambiguous",
        "source,name~,x|row 2 has no source",
        "source~../in/1|row 2: the source '../in/1' is not under INPUT",
        "source,message~1,a,b|row 2: 'b' stands under no heading",
        "source,message~1,\"open~2,x|row 2: a quoted cell",
        "source,name,date~1,a,2001~2,a,2002|row 3, date contradicts",
        "source,parent~1,2~2,|row 2, parent: 2 does not come before",
        "source,branch~1,a..b|row 2, branch: git does not allow",
        "source,branch~1,a~2,a/b|refs/heads/a is being created too",
        "source,tag,branch~1,,~2,-,-|row 3, tag: no tag or branch would lead to 2",
        "source,prefix~1,.git|row 2: '.git' cannot be a folder",
        "name~1|no column 'source'"
      })
  void aBadTableIsRefusedWithItsRow(String table, String complaint) throws IOException {
    write("in/1/f", "1", "in/2/f", "2", "plan.csv", table.replace('~', '\n'));
    snaprepo("import --plan plan.csv in out").ends(1, complaint);
    assertThat(lines("ls -A")).containsExactly("in", "plan.csv");
  }

  @Test
  void theTableCanGoToAFileWhichAFailureLeavesAsItIs() throws IOException {
    write("own/Th\u00e8se-1/f", "1");
    String table = snaprepo("plan own").ok().out();
    assertThat(snaprepo("plan -o table.csv own").ok().out()).isEmpty();
    snaprepo("plan -o table.csv missing").ends(1, "missing");
    assertThat(dir.resolve("table.csv")).hasContent(table);
  }

  @Test
  void anUntaggedReleaseIsFoundAgain() throws IOException {
    write(releases("in", "1@0 2@9 3@18 fix@27"));
    write("plan.csv", "source,tag\n1.tgz,\n2.tgz,(none)\n");
    imported("--plan", "plan.csv");
    write("plan.csv", "source,tag,parent,branch\n1.tgz\n2.tgz,(none)\n3.tgz\nfix.tgz,,1,stable\n");
    imported("--plan", "plan.csv", "--append");
    assertThat(log("out", "%s %D", "master"))
        .containsExactly("1 tag: 1", "2 ", "3 HEAD -> master, tag: 3");
    assertThat(log("out", "%s", "stable")).containsExactly("1", "fix");
    snaprepo("verify --strict --plan plan.csv in out").ok();
  }

  @Test
  void columnsOfTheUsersOwnArePassedOverButANearMissIsNot() throws IOException {
    write(
        "in/1/f",
        "1",
        "plan.csv",
        "source,Notes,note,url\n1,from the attic,,",
        "typo.csv",
        "source,auther\n1,A <a@example.org>");
    imported("--plan", "plan.csv").ends(0, "your own columns notes, note, url");
    snaprepo("import --plan typo.csv in other").ends(1, "auther", "write 'author'");
  }

  @Test
  void allContradictingCellsAreNamedInOneRun() throws IOException {
    write("in/1/f", "1", "in/2/f", "2", "plan.csv", "source,name,tag,message\n1,v,a,x\n2,v,b,y");
    snaprepo("import --plan plan.csv in out")
        .ends(1, "2 cells", "row 3, tag contradicts", "row 3, message contradicts");
  }

  @Test
  void aBranchCellDoesNotTurnBranchesOffInSilence() throws IOException {
    write(releases("in", "1.0@0 1.0.1@20 1.1@10"));
    write("plan.csv", "source,branch\n1.0.tgz,\n1.0.1.tgz,stable\n1.1.tgz,");
    snaprepo("import -n --branches --plan plan.csv in out")
        .ends(0, "--branches has no effect", "row 3, branch");
    write("plan.csv", snaprepo("plan --branches in").ok().out());
    assertThat(imported("--json", "--branches", "--plan", "plan.csv").json("warnings")).isEmpty();
  }

  @Test
  void untaggedReleasesThatShareAMessageAreToldApartByTheirContent() throws IOException {
    write(releases("in", "1.0@0 1.0.1@20 1.1@10"));
    write(
        "plan.csv",
        "source,tag,branch,parent,message\n"
            + "1.0.tgz,,,,Release\n"
            + "1.1.tgz,-,,,Release\n"
            + "1.0.1.tgz,-,fixes,1.0,Release");
    imported("--plan", "plan.csv");
    snaprepo("verify --strict --plan plan.csv in out").ok();
    assertThat(imported("--append", "--json", "--plan", "plan.csv").json("status"))
        .containsOnly("exists");
  }

  @Test
  void theMainBranchAlwaysHasCommits() throws IOException {
    write(releases("in", "1@0 2@9"));
    write(
        "plan.csv",
        snaprepo("plan in").ok().out(),
        "maint.csv",
        snaprepo("plan -b maint/1.x in").ok().out());
    imported("--plan", "plan.csv", "-b", "main");
    snaprepo("import --plan maint.csv in other").ok();
    assertThat(lines("git -C out branch; git -C other branch"))
        .containsExactly("* main", "* maint/1.x");
    snaprepo("import --plan maint.csv -b main in third")
        .ends(1, "no release is on the branch main");
  }

  @Test
  void aTableCannotTakeCommitsOffABranch() throws IOException {
    write(releases("in", "1@0 2@9 3@18"));
    write("plan.csv", "source\n1.tgz\n2.tgz\n");
    imported("--plan", "plan.csv");
    write("plan.csv", "source,parent,branch\n1.tgz\n2.tgz\n3.tgz,1,master\n");
    snaprepo("import --plan plan.csv --append in out").ends(1, "would take commits off");
  }
}
