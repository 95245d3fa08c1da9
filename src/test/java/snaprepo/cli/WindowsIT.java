package snaprepo.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.under;
import static snaprepo.testing.Fixtures.zip;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import snaprepo.core.text.Text;
import snaprepo.testing.FileSet;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

/**
 * Types commands into cmd under Wine, for the download that includes Java. There is no git on its
 * PATH; git on Linux is the oracle. {@code .ci/run} sets the two properties.
 */
@EnabledIfSystemProperty(named = "snaprepo.windows", matches = ".+")
@Execution(ExecutionMode.SAME_THREAD)
class WindowsIT extends Workspace {
  private static final Path DOWNLOAD = Path.of(System.getProperty("snaprepo.windows", ""));

  @BeforeEach
  void useWine() throws IOException {
    env.put("WINEPREFIX", System.getProperty("snaprepo.wineprefix"));
    env.put("WINEDEBUG", "-all");
    env.put("WINEPATH", spelled(DOWNLOAD.resolve("bin")));
    Files.createDirectory(home.resolve("temp"));
  }

  private static String spelled(Path path) {
    return "Z:" + path.toString().replace('/', '\\');
  }

  /**
   * Returns a shell command that has cmd run this line. It goes through a variable, since Wine
   * would quote an argument anew, and a batch file cannot hold every letter.
   */
  private String typing(String line) throws IOException {
    env.put("TYPED", line);
    write(
        "../home/typed.cmd",
        "@set TMP=%1$s\r\n@set TEMP=%1$s\r\n@set HOME=%2$s\r\n@%%TYPED%%\r\n"
            .formatted(spelled(home.resolve("temp")), spelled(home)));
    return "wine cmd /c '" + spelled(home.resolve("typed.cmd")) + "'";
  }

  private Run windows(String line) throws IOException {
    // The output goes to files, because Wine's services would hold a pipe open.
    int code = trySh(typing(line) + " >~/out 2>~/err").code();
    return new Run(code, Text.decode(read("../home/out")), new String(read("../home/err"), UTF_8));
  }

  @Test
  void theDemoGivesTheIdsOfTheReadme() throws IOException {
    sh("cp -a '" + Path.of("demo/releases").toAbsolutePath() + "' .; rm releases/latest.*");
    windows("snaprepo import --branches --tag 'v{version}' releases tally")
        .ends(0, "--modes guess");
    assertThat(Files.readString(Path.of("README.md")))
        .contains(sh("git -C tally log --graph --oneline --decorate --all | sed 's/ *$//'"));
    windows("snaprepo verify --strict tally").ok();
    assertSound("tally");
  }

  @Test
  void argumentsArriveAsTyped() throws IOException {
    write("in/p-1/f", "1", "in/p-1/old.log", "", "in/p-1/doc/a.tmp", "", "new.log", "");
    windows(
            "snaprepo import --author \"Łódź 日本 <a@example.org>\" -m \"a \"\"b\"\" & c? !d!\""
                + " --ignore *.log --ignore doc\\*.tmp in Итог")
        .ok();
    assertThat(log("Итог", "%an|%s", "master")).containsExactly("Łódź 日本|a \"b\" & c? !d!");
    assertHolds("Итог", "master", "f", "1");
  }

  @Test
  void archivesGiveTheIdsOfLinuxAndNothingPilesUp() throws IOException {
    needs("zstd");
    byte[] large = Fixtures.noise(new Random(35), 9 << 20);
    write("in/p-1.tar", tar(under("p", files("café", large).exe("run", "#!").link("to", "run"))));
    write("in/p-2.zip", zip(files("p/f", "2\r\n")));
    sh("zstd -q --rm in/p-1.tar");
    imported();
    for (String repo : List.of("one", "two", "three")) {
      windows("snaprepo import in " + repo).ok();
      assertThat(refs(repo)).isEqualTo(refs("out"));
    }
    assertThat(lines("ls ~/temp | grep -v ^CMD"))
        .singleElement()
        .asString()
        .startsWith("snaprepo-");
    windows("snaprepo --version").ok();
    assertThat(sh("find ~/temp -name '*.dll'")).isEmpty();
  }

  @Test
  void aFolderTakesNoExecutableBitAway() throws IOException {
    write(under("in/p-1", files("plain", "#!/bin/sh\n").exe("tool", "text")));
    imported("--bare");
    windows("snaprepo verify --strict in out").ok();
    write("in/p-2/new", "#!/bin/sh\n", "in/p-2/tool", "edited", "in/p-2/plain", "#!/bin/sh\n");
    windows("snaprepo commit -r out -b side --parent master in\\p-2").ok();
    FileSet second = files("plain", "#!/bin/sh\n").exe("tool", "edited").exe("new", "#!/bin/sh\n");
    assertHolds("out", "side", second);
    windows("snaprepo import --append in out").ok();
    assertHolds("out", "p-2", second.exe("plain", "#!/bin/sh\n").file("tool", "edited"));
  }

  @Test
  void pathsAreReadAsWindowsSpellsThem() throws IOException {
    write("site/a.html", "a", "site/b.txt", "b", "x.tar", tar(files("w/c", "c")));
    sh("git init -q r");
    windows(
            "snaprepo commit -r r -b master --into docs\\v1 file:site\\*.html tar:"
                + spelled(dir.resolve("x.tar"))
                + ":strip=1")
        .ok();
    assertHolds("r", "master", "docs/v1/a.html", "a", "docs/v1/c", "c");
    windows("cd r\\docs\\v1 & snaprepo archive --prefix p\\ -o ..\\..\\..\\a.tar HEAD").ok();
    assertThat(lines("tar -tf a.tar")).containsExactly("p/", "p/a.html", "p/c");
    windows("snaprepo commit -r r -b c --into \"a b\\\" file:site:exclude=*.txt\\:prefix=p").ok();
    assertHolds("r", "c", "a b/p/a.html", "a", "a b/p/b.txt", "b");
    assertThat(message("r", "master")).isEqualTo("Snapshot of *.html, x.tar\n");
    windows("snaprepo commit -r r -b aux site").ends(1, "no branch or tag named aux");
    windows("snaprepo commit -r r -b b --push file:///nowhere site").ends(1, "Git for Windows");
    windows("snaprepo archive --remote file:///nowhere HEAD").ends(1, "Git for Windows");
  }

  @Test
  void forbiddenNamesAreCommittedButNotCheckedOut() throws IOException {
    FileSet files =
        files("why?.txt", "1", "Foo::Bar.3", "2", "Icon\r", "3", "notes.", "4", "aux/c", "5")
            .file("..\\up", "6")
            .file("notes", "7");
    write("in/p-1.tar", tar(under("p", files)));
    sh("cd in; sha256sum p-1.tar | sed 's, p-1, C:/a:b/p-1,' > SHA256SUMS");
    windows("snaprepo import -v in out").ends(0, "notes. is committed but not checked out");
    write("in/p-2.tar", tar(under("p", files.file("why?.txt", "8").file("notes", "9"))));
    windows("snaprepo update out").ends(0, "why?.txt is committed but not checked out");
    assertHolds("out", "master", files);
    assertThat(sh("ls out; cat out/notes; git -C out status --porcelain")).isEqualTo("notes\n9");
    windows("snaprepo export out folders").ends(1, "does not allow the name", "--format tar");
    windows("snaprepo export --format zip out zips").ok();
    snaprepo("verify zips out").ok();
  }

  @Test
  void aSuggestedCommandCanBePasted() throws IOException {
    write("old copies/Old versions/a/f", "1", "old copies/Old versions/b/f", "2");
    write("old copies/Thèse/f", "3");
    Run run = windows("snaprepo import --copies \"old copies\" out").ok();
    Matcher redo = Pattern.compile("snaprepo plan[^,]*").matcher(run.out());
    assertThat(redo.find()).isTrue();
    windows(redo.group()).ok();
    snaprepo("import --copies --plan plan.csv", "old copies", "again").ok();
    assertThat(lines("git -C out tag")).contains("Thèse").hasSize(3);
    assertThat(refs("again")).isEqualTo(refs("out"));
  }

  @Test
  void theConfigIsReadAsGitForWindowsReadsIt() throws IOException {
    write("in/1/f", "1", "../home/work.inc", "[user]\nname = At work\n");
    sh("git config --global 'includeIf.gitdir:Z:" + dir + "/.path' '~/work.inc'");
    write("system", "[core]\nautocrlf = true\n");
    // This stands in for git, and names its system config as git does.
    write("tools/git.cmd", "@type %~dp0origins\r\n");
    write("tools/origins", "file:Z:" + dir + "/system\0core.autocrlf\ntrue\0");
    windows("snaprepo import in out").ok();
    assertThat(log("out", "%an", "master")).containsExactly("At work");
    write("in/2/f", "2\n");
    snaprepo("import --append in out").ok();
    sh("git -c core.autocrlf=true clone -q out clone");
    env.remove("GIT_CONFIG_NOSYSTEM");
    String commit = "snaprepo commit -r clone -b master in\\1";
    windows(commit).ends(1, "uncommitted changes");
    env.merge("WINEPATH", ";" + spelled(dir.resolve("tools")), String::concat);
    windows(commit).ok();
  }

  @Test
  void anotherUsersRepositoryIsNotTrusted() throws IOException {
    assumeTrue(sh("id -u").equals("0"), "giving a folder away needs root");
    write("in/1/f", "1");
    windows("snaprepo import --bare in out").ok();
    sh("chown -R 1 out");
    windows("snaprepo update out").ends(1, "belongs to another user", "safe.directory");
    sh("git config --global safe.directory 'Z:" + dir + "/*'");
    windows("snaprepo update out").ok();
  }

  @Test
  void runsAtOnceAllLand() throws IOException {
    write("a/f", "1");
    sh("git init -q --bare r");
    String commit = typing("snaprepo commit -r r -b b --into d%1 a");
    sh("for n in 1 2 3; do TYPED=${TYPED/\\%1/$n} " + commit + " >~/log$n 2>&1 & done; wait");
    assertHolds("r", "b", "d1/f", "1", "d2/f", "1", "d3/f", "1");
    assertSound("r");
  }

  @Test
  void theConsoleShowsAccentsAndProgress() throws IOException {
    needs("script");
    write("in/1/f", "1", "in/Łódź.pdf", "%PDF");
    env.put("COMMAND", typing("snaprepo import in out"));
    sh("script -qec \"$COMMAND\" ~/screen >/dev/null");
    assertThat(sh("cat ~/screen")).contains("Łódź.pdf", "Reading 1 snapshot...");
  }

  @Test
  void withoutARuntimeOfItsOwnTheLauncherChecksJava() throws IOException {
    sh("mkdir plain; cp -r '" + DOWNLOAD + "'/{bin,lib} plain");
    env.put("WINEPATH", spelled(dir.resolve("plain/bin")));
    windows("snaprepo --version");
    assertThat(sh("cat ~/out ~/err")).contains("needs Java 17");
    write("old/bin/java.exe", "", "old/release", "JAVA_VERSION=\"11.0.2\"\r\n");
    env.put("JAVA_HOME", spelled(dir.resolve("old")));
    windows("snaprepo --version");
    assertThat(sh("cat ~/out ~/err")).contains("but found 11");
    env.remove("JAVA_HOME");
    env.merge("WINEPATH", ";" + spelled(DOWNLOAD.resolve("runtime/bin")), String::concat);
    env.put("SNAPREPO_OPTS", "-Xmx200m -XX:+UseG1GC");
    Run run = windows("set LOCALAPPDATA=& snaprepo --version").ok();
    assertThat(run.out() + run.err()).matches("snaprepo [\\d.]+\n");
  }
}
