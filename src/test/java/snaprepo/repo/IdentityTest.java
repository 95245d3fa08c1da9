package snaprepo.repo;

import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Workspace;

class IdentityTest extends Workspace {
  @BeforeEach
  void createRepository() throws IOException {
    write("d/f", "");
    sh(
        """
        git init -qb topic/x r
        git -C r remote add origin https://example.org/team/r
        printf '[user]\\nname = Included\\n' > ~/included
        """);
  }

  private void assertSameAsGit() throws IOException {
    String id = snaprepo("commit -r r d").id();
    assertThat(sh("git -C r log --format='%an <%ae>%n%cn <%ce>' " + id))
        .isEqualTo(
            sh(
                "cd r; { git var GIT_AUTHOR_IDENT; git var GIT_COMMITTER_IDENT; } | sed 's/>"
                    + " .*/>/'"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[include]\npath = included",
        "[include]\npath = ~/included\n[user]\nname = Later",
        "[includeIf \"gitdir:work/\"]\npath = included",
        "[includeIf \"gitdir:other/\"]\npath = included",
        "[includeIf \"gitdir/i:WORK/R/.GIT\"]\npath = included",
        "[includeIf \"gitdir:~/\"]\npath = included",
        "[includeIf \"onbranch:topic/\"]\npath = included",
        "[includeIf \"onbranch:topic\"]\npath = included",
        "[includeIf \"hasconfig:remote.*.url:https://example.org/**\"]\npath = included",
        "[includeIf \"hasconfig:remote.*.url:https://example.com/**\"]\npath = included",
        "[author]\nname = Only Author\n[committer]\nemail = c@example.org",
        "[USER] Name = \" Zoë \\\"Z\\\" Doe;\" # comment",
        "[user]\r\nname = Two\\\r\nLines <x>;note\r\n"
      })
  void configIsReadAsGitReadsIt(String config) throws IOException {
    Files.writeString(home.resolve(".gitconfig"), config + "\n", APPEND);
    assertSameAsGit();
  }

  @Test
  void eachLaterPlaceWins() throws IOException {
    sh(
        """
        rm ~/.gitconfig
        mkdir -p ~/.config/git
        git config -f ~/.config/git/config user.name Xdg
        """);
    env.put("EMAIL", "e@example.org");
    assertSameAsGit();
    env.put("GIT_CONFIG_GLOBAL", home + "/included");
    assertSameAsGit();
    sh("git -C r config user.name Local");
    assertSameAsGit();
    env.putAll(
        Map.of(
            "GIT_CONFIG_COUNT",
            "1",
            "GIT_CONFIG_KEY_0",
            "User.Name",
            "GIT_CONFIG_VALUE_0",
            "Counted"));
    assertSameAsGit();
    env.put("GIT_CONFIG_PARAMETERS", "'user.name'='O'\\''Dash' 'user.email=old@example.org'");
    assertSameAsGit();
    env.put("GIT_AUTHOR_NAME", "In\njected <x>");
    assertSameAsGit();
  }

  @Test
  void aNewRepositoryCountsAsBeingWhereItWillBe() throws IOException {
    sh("git config --global includeIf.gitdir:work/out/.path included");
    write("in/1/f", "");
    imported();
    assertThat(log("out", "%an", "1")).containsExactly("Included");
  }

  @Test
  void withNoIdentityThereIsAStandInAndAWarning() throws IOException {
    sh("rm ~/.gitconfig");
    assertThat(
            log("r", "%an <%ae>", snaprepo("commit -r r d").ends(0, "warning: no identity").id()))
        .containsExactly("snaprepo <snaprepo@localhost>");
    Files.writeString(home.resolve(".gitconfig"), "[user]\n[broken\n");
    snaprepo("commit -r r d").ends(1, ".gitconfig:2");
    sh("rm ~/.gitconfig");
  }
}
