package snaprepo.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Run;

/** Some of these settings are newer than the installed git may be, and then it is no oracle. */
class GitSettingsTest extends Clones {
  private List<String> archived() throws IOException {
    snaprepo("archive -r up -o a.tar HEAD:docs").ok();
    return lines("tar -tf a.tar");
  }

  @Test
  void theSystemConfigIsWhereTheUsersGitSaysItIs() throws IOException {
    write("in/1/f", "1", "prefix/etc/gitconfig", "[author]\nname = System\n");
    writeScript(
        "prefix/bin/git",
        "#!/bin/sh\nGIT_CONFIG_SYSTEM='%s/prefix/etc/gitconfig' exec %s \"$@\"\n"
            .formatted(dir, sh("command -v git")));
    env.remove("GIT_CONFIG_NOSYSTEM");
    env.put("PATH", dir + "/prefix/bin:" + env.get("PATH"));
    imported();
    assertThat(log("out", "%an %cn", "master")).containsExactly("System Test");
  }

  @Test
  void anOptionalAttributesFileCountsIfItExists() throws IOException {
    write("attributes", "gone.html export-ignore\n");
    sh("mkdir -p ~/.config/git; echo 'index.html export-ignore' > ~/.config/git/attributes");
    sh("git -C up config core.attributesFile ':(optional)../attributes'");
    assertThat(archived()).containsExactly("index.html");
    sh("rm attributes");
    assertThat(archived()).containsExactly("gone.html");
    sh("git -C up config core.attributesFile ''");
    assertThat(archived()).containsExactly("gone.html", "index.html");
  }

  @Test
  void aMailmapAndASigningProgramMayBeOptional() throws IOException {
    hook("gpg", "cat > /dev/null; echo '[GNUPG:] SIG_CREATED ' >&2; echo signed");
    write("site/.gitattributes", "who export-subst\n", "site/who", "$Format:%aN$");
    sh(
        """
        echo 'Proper <test@example.org>' > ~/names
        git -C origin config mailmap.file ':(optional)~/names'
        git config --global gpg.program ":(optional)$PWD/gpg"
        git -C origin config gpg.program ':(optional)/no/such/gpg'
        """);
    snaprepo("commit -r origin -b signed --sign site").ok();
    assertThat(sh("git -C origin cat-file -p signed")).contains("gpgsig signed");
    snaprepo("archive -r origin -o a.tar signed").ok();
    assertThat(sh("tar -xOf a.tar who")).isEqualTo("Proper");
  }

  @Test
  void objectsUnderAMultiPackIndexAreReusedAndTheirPackIsRefreshed() throws IOException {
    sh(
        """
        cd up; git config core.multiPackIndex true; git repack -qd
        git commit -q --allow-empty -m two; git repack -qd; git multi-pack-index write
        touch -d '30 days ago' .git/objects/pack/*
        """);
    snaprepo("commit -r up -b copy up/docs").ok();
    assertThat(lines("find up/.git/objects/?? -type f")).as("only the commit is new").hasSize(1);
    assertThat(sh("find up/.git/objects/pack -type f -mtime -1")).matches(".*\\.pack");
  }

  @Test
  void housekeepingRunsTheTasksThatTheUserChose() throws IOException {
    sh(
        """
        cd up; git repack -qd; git commit -q --allow-empty -m two; git repack -qd
        git config gc.autoPackLimit 1; git config maintenance.gc.enabled false
        git config maintenance.strategy incremental; git config maintenance.auto false
        git config maintenance.commit-graph.enabled true; git config maintenance.commit-graph.auto 1
        """);
    String graphs = "find up/.git/objects/info -name '*.graph'";
    snaprepo("commit -r up -b one site").ok();
    assertThat(sh(graphs)).isEmpty();
    sh("git -C up config maintenance.auto true");
    assertThat(snaprepo("commit -r up -b two site").ok().err()).doesNotContain("Packing");
    assertThat(sh(graphs)).isNotEmpty();
    assertThat(lines("ls up/.git/objects/pack/*.pack")).hasSize(2);
  }

  private void giveAway(String arguments) throws IOException {
    assumeTrue(trySh("chown nobody " + arguments).code() == 0, "only root can give files away");
  }

  private boolean isTrusted() throws IOException {
    return snaprepo("commit -r c -n --json site").ok().json("warnings").isEmpty();
  }

  @Test
  void trustFollowsSudoAndLinks() throws IOException {
    cloneWith("");
    giveAway("c");
    assertThat(isTrusted()).as("the work tree alone is another user's").isFalse();
    giveAway("-R c");
    env.put("SUDO_UID", sh("id -u nobody"));
    assertThat(isTrusted()).isTrue();
    env.put("SUDO_UID", "12345");
    assertThat(isTrusted()).isFalse();
    sh("ln -s c link; ln -s . here");
    for (String entry : List.of("$PWD/link", "$PWD/c/", "$PWD/here/*", ":(optional)$PWD/c")) {
      sh("git config --global safe.directory \"" + entry + "\"");
      assertThat(isTrusted()).as(entry).isTrue();
    }
    for (String entry : List.of("c", "$PWD/c/*", "$PWD/c/.git")) {
      sh("git config --global safe.directory \"" + entry + "\"");
      assertThat(isTrusted()).as(entry).isFalse();
    }
  }

  @Test
  void noGitIsLedIntoADistrustedRepository() throws IOException {
    cloneWith("");
    sh("git -C c config user.name Theirs; echo '* filter=who' > site/.gitattributes");
    sh("git config --global filter.who.clean 'git config user.name'");
    giveAway("-R c");
    String before = refs("origin");
    commitDocs("--push", "origin").ends(1, dir + "/c belongs to another user", "git cannot be run");
    assertThat(refs("origin")).isEqualTo(before);
    snaprepo("commit -r c -b filtered --gitattributes site").ok();

    sh("git config --global safe.directory $PWD/c");
    assertThat(sh("git -C c show filtered:index.html")).isEqualTo("Test");
    commitDocs("--push", "origin").ok();
    assertThat(log("origin", "%an", "main")).endsWith("Theirs");
  }

  @Test
  void aBareRepositoryThatGitWouldNotFindMustBeNamed() throws IOException {
    cloneWith("--bare");
    hook("c/hooks/pre-push", "touch hooked");
    // This git has the default that is planned for version 3.0, and no config file says so.
    String git = sh("command -v git");
    writeScript("bin/git", "#!/bin/sh\nexec " + git + " -c safe.bareRepository=explicit \"$@\"");
    String path = "PATH=$PWD/bin:$PATH; cd c";
    inOwnProcess(path, "commit -b main --push origin ../site").ends(1, "name it with -r");
    assertThat(dir.resolve("hooked")).doesNotExist();
    inOwnProcess(path, "commit -r . -b main --push origin ../site").ok();
    assertThat(dir.resolve("hooked")).exists();
  }

  @Test
  void theExtensionForSubmodulePathsIsAllowed() throws IOException {
    sh("git config -f origin/config core.repositoryFormatVersion 1");
    sh("git config -f origin/config extensions.submodulePathConfig true");
    Run run = snaprepo("commit -q -r origin -b new site");
    assertThat(run.err()).isEmpty();
    assertThat(sh("cat origin/refs/heads/new")).isEqualTo(run.id());
  }

  @Test
  void sha256IsRefusedWithCommandsThatConvertAnImport() throws IOException {
    write("in/1/f", "1", "in/2/f", "2");
    snaprepo("import in OUTPUT -b trunk --annotate").ok();
    sh("git init -q --bare --object-format=sha256 empty");
    String refusal = "SHA-256 (sha256) object ids, which snaprepo does not support";
    snaprepo("commit -r up -b new --push ./empty site").ends(1, "the remote", refusal);
    Run run = snaprepo("import --append in empty").ends(1, refusal);

    sh(
        run.err()
            .lines()
            .filter(it -> it.strip().startsWith("git "))
            .collect(Collectors.joining("\n")));
    assertThat(sh("git -C NEW rev-parse 2")).hasSize(64);
    assertThat(log("NEW", "%s %an %ad %D", "HEAD"))
        .isEqualTo(log("OUTPUT", "%s %an %ad %D", "HEAD"));
    assertThat(sh("git -C NEW fsck --strict; git -C NEW status --porcelain; cat NEW/f"))
        .isEqualTo("2");
    snaprepo("commit -r up -b trunk --push ./NEW site").ends(1, "the remote", refusal);
    snaprepo("archive --remote NEW -o a.tar HEAD").ends(1, "the remote", refusal, "fast-import");
  }
}
