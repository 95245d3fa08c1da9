package snaprepo.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static snaprepo.testing.Fixtures.files;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Blob;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Run;

@Order(1)
class LauncherIT extends Installed {
  @Test
  void thePackageHasOneTopFolderAndTheZipHoldsTheSame() throws IOException {
    installInto("my tools");
    assertThat(lines("ls ~/'my tools'")).containsExactly(NAME);
    assertThat(lines("cd '" + installation + "'; find bin lib share -type f"))
        .contains(
            "bin/snaprepo.cmd",
            "lib/snaprepo.jar",
            "share/man/man1/snaprepo-import.1",
            "share/man/man1/gittar.1");
    sh("git init -q r");
    String zipped = snaprepo("commit -r r", TARGET + "/" + NAME + ".zip").id();
    String tarred = snaprepo("commit -r r", TARGET + "/" + NAME + ".tar.gz").id();
    assertThat(sh("git -C r diff --raw " + zipped + " " + tarred)).isEmpty();
  }

  @Test
  void everyNameRunsThroughLinksWithoutAWordFromTheJvm() throws IOException {
    installInto("my tools");
    sh(
        "mkdir links; for n in mkrepo unmkrepo gittar; do ln -s '../../home/my tools/"
            + NAME
            + "/bin/'$n links/$n; ln -s links/$n $n.sh; done");
    Run run =
        trySh(
            "./mkrepo.sh -q in out; sh unmkrepo.sh -q --format tar.zst out back; cd out;"
                + " ../gittar.sh -b a ../back/1.tar.zst:strip=1 2>/dev/null || git snaprepo commit"
                + " -b b ../back/1.tar.zst;\"$JAVA_HOME/bin/java\" -jar '"
                + installation
                + "/lib/snaprepo.jar' verify -q ../back .");
    assertThat(run.ok().err()).isEmpty();
    assertHolds("out", run.id(), "1/f", "one");
    assertHolds("out", trySh("./gittar.sh -r out in/1").id(), "f", "one");
    assertThat(sh("ls -A ~/tmp; ls -A ~")).isEqualTo(".gitconfig\nmy tools\ntmp");
  }

  @Test
  void aMissingOrOldJavaGetsAPlainMessage() throws IOException {
    trySh("JAVA_HOME=/nowhere snaprepo").ends(1, "JAVA_HOME is /nowhere");
    trySh("JAVA_HOME= PATH='" + installation + "/bin' snaprepo").ends(1, "needs Java 17");
    writeScript("old/bin/java", "#!/bin/sh\necho 'openjdk version \"1.8.0_402\"' >&2\n");
    trySh("JAVA_HOME=old snaprepo").ends(1, "needs Java 17", "1.8.0_402");
    writeScript(
        "stub/bin/java", "#!/bin/sh\necho 'Unable to locate a Java Runtime.' >&2; exit 1\n");
    trySh("JAVA_HOME=stub snaprepo").ends(1, "needs Java 17");
  }

  @Test
  void aRuntimeBesideTheLauncherComesFirstAndGitBashGetsTheOtherLauncher() throws IOException {
    installInto("own");
    writeScript("../home/own/" + NAME + "/runtime/bin/java", "#!/bin/sh\necho bundled\n");
    assertThat(sh("snaprepo --version")).isEqualTo("bundled");
    writeScript("../home/own/" + NAME + "/bin/snaprepo.cmd", "#!/bin/sh\necho \"cmd $1\"\n");
    assertThat(sh("OS=Windows_NT mkrepo")).isEqualTo("cmd mkrepo");
  }

  @Test
  void onMacOsTheNamesFromAFolderAreComposed() throws IOException {
    write("in/1/cafe\u0301/e\u0301", "x");
    sh("JAVA_TOOL_OPTIONS='-Dos.name=\"Mac OS X\"' snaprepo import --bare in out");
    assertHolds("out", "1", "f", "one", "caf\u00e9/\u00e9", "x");
  }

  @Test
  void onlyPushingNeedsGit() throws IOException {
    sh(
        "PATH='"
            + installation
            + "/bin'; snaprepo import in out; snaprepo commit -r out -b master in; snaprepo archive"
            + " -r out -o a.zip HEAD");
    assertThat(log("out", "%an", "master")).containsExactly("Test", "Test");
    trySh("PATH='" + installation + "/bin'; snaprepo commit -r out -b b --push origin in")
        .ends(1, "cannot run git");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "LC_ALL=C snaprepo",
        "LC_ALL=xx_XX.ISO-8859-1 snaprepo",
        "LC_ALL=C \"$JAVA_HOME/bin/java\" -jar \"$JAR\""
      })
  void namesInArgumentsSurviveAnyLocale(String program) throws IOException {
    env.put("JAR", installation + "/lib/snaprepo.jar");
    write("é\udce9/in\udce8/1/ü\udce7", "kept", "é\udce9/in\udce8/1/x\udce6", "dropped");
    sh(
        "cd é*; GIT_AUTHOR_NAME=Zoë "
            + program
            + " import in$'\\350' out$'\\345' -m größer --exclude $'x\\346'; "
            + program
            + " verify in* out* --exclude 'x?'; mv out* ../out");
    assertHolds("out", "1", "ü\udce7", "kept");
    assertThat(log("out", "%an %s", "1")).containsExactly("Zoë größer");
  }

  @ParameterizedTest
  @CsvSource({"group, 2770 440 660", "all, 2775 444 664", "0640, 2750 440 640"})
  void aSharedRepositoryGetsThePermissionsThatGitGivesWhateverTheUmask(String sharing, String modes)
      throws IOException {
    sh(
        """
        git init -q up; git -C up commit -q --allow-empty -m one; git clone -q file://$PWD/up c
        git -C c config core.sharedRepository %s
        mkdir many; seq 200 | split -l1 - many/
        find c/.git | grep -vE '/(index|packed-refs)$' > before
        umask 077
        snaprepo commit -r c -b master --tag v1 in/1
        snaprepo commit -r c -b a/b many
        """
            .formatted(sharing));
    assertThat(sh("find c/.git | grep -vxFf before | xargs stat -c %a | sort -u | xargs"))
        .isEqualTo(modes);
  }

  @Test
  void driversGetTheUsersOwnLocale() throws IOException {
    write("in/1/.gitattributes", "f filter=locale\n");
    sh(
        """
        git config --global filter.locale.clean 'echo ${LC_ALL-none}$SNAPREPO_LC_ALL'
        LC_ALL=POSIX snaprepo import --gitattributes in a
        unset LC_ALL
        snaprepo import --gitattributes in b
        """);
    assertThat(lines("git -C a show 1:f; git -C b show 1:f")).containsExactly("POSIX", "none");
  }

  @Test
  void zoneUmaskLanguageAndLibrariesChangeNothing() throws IOException {
    write(
        files()
            .file(
                "in/2.tgz",
                Fixtures.gzip(
                    Fixtures.tar(
                        Fixtures.files(
                            "p/TITLE",
                            Fixtures.noise(new Random(1), 900_000),
                            "p/run",
                            Blob.exe("")))))
            .file("in/3.zip", Fixtures.dosZip(UTF_8, "f"))
            .file("in/1.DATE", "3 APRIL 2001"));
    snaprepo("import in usual").ok();
    snaprepo("archive -r usual -o usual.zip 2").ok();
    sh(
        """
        umask 077
        export TZ=Asia/Tokyo
        export SNAPREPO_OPTS='-Duser.language=tr -Dsnaprepo.native=false -Dorg.eclipse.jgit.util.sha1.implementation=java'
        snaprepo import in other
        snaprepo archive -r other 2 --format zip | cmp - usual.zip
        SNAPREPO_OPTS=-Djlibdeflate.library.path=/nowhere snaprepo import in unloadable
        """);
    assertThat(refs("other")).isEqualTo(refs("usual")).isEqualTo(refs("unloadable"));
    assertSound("other");
  }

  @Test
  void runsThatStartTogetherMakeOneClassArchiveAndADamagedOneDoesNoHarm() throws IOException {
    assumeFalse(
        TARGET.toString().contains(" "), "Java 17 archives no jar with a space in its path");
    // The shared archive was made by such runs. The test damages a copy of it.
    sh("cp -r \"$XDG_CACHE_HOME\" ~/cache");
    env.put("XDG_CACHE_HOME", home + "/cache");
    snaprepo("import in out1").ok();
    assertThat(lines("ls ~/cache/snaprepo")).singleElement().asString().endsWith(".jsa");
    assertThat(sh("SNAPREPO_OPTS=-Xlog:class+load snaprepo --version"))
        .contains("snaprepo.cli.Main source: shared objects file");
    for (String damage : List.of("truncate -s 1M", "truncate -s 0")) {
      assertThat(
              trySh(
                      "chmod +w ~/cache/snaprepo/*; "
                          + damage
                          + " ~/cache/snaprepo/*; snaprepo verify -q in out1 2>&1")
                  .ok()
                  .out())
          .isEmpty();
    }
  }
}
