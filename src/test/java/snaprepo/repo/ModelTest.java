package snaprepo.repo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import snaprepo.testing.Run;

/**
 * Random sequences of our commands and git's, on random kinds of clone. After each step the
 * repositories are sound, nothing of the user's is lost, and a run has pushed at most one commit.
 *
 * <p>{@code -Dmodel.seeds=N} tries more sequences.
 */
@Order(1)
class ModelTest extends Clones {
  private static final int STEPS = 10;
  private static final List<String> KINDS =
      List.of(
          "",
          "--filter=tree:0",
          "--depth 1",
          "--mirror",
          "--reference up",
          "--filter=blob:none",
          "--bare");
  private static final String FOREIGN_REFS =
      "git -C c for-each-ref 'refs/tags/caf*' refs/notes refs/heads/mine";

  private static final Pattern REFUSAL =
      Pattern.compile(
          "is checked out in \\S*/(?<top>\\w+), where (?:the untracked file )?(?<file>\\S+)"
              + " (?:has uncommitted changes|is in the way)");

  private final List<String> history = new ArrayList<>();
  private Random random;

  /** The work trees, which a bare clone only has once one is added. */
  private final List<String> tops = new ArrayList<>();

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("model.seeds", KINDS.size()));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void nothingIsEverHarmed(int seed) throws IOException {
    random = new Random(seed * 7919L);
    String kind = KINDS.get(seed % KINDS.size());
    history.add("clone " + kind);
    cloneWith(kind);
    if (Files.exists(dir.resolve("c/.git"))) {
      tops.add("c");
    }
    sh(
        """
        touch edits
        cd c
        git config user.name Mine
        git branch mine main
        git tag $'caf\\351' main
        git notes add -m note main
        git pack-refs --all
        """);
    String foreign = sh(FOREIGN_REFS);
    for (int step = 0; step < STEPS; step++) {
      int before = pushedCommits();
      boolean isOurs = step % 2 == 1 || random.nextInt(3) == 0;
      if (isOurs) {
        runOurs(step);
      } else {
        history.add(gitsStep(step));
        sh(history.get(history.size() - 1));
      }
      String story = String.join("\n", history);
      assertThat(pushedCommits() - before).as(story).isBetween(0, isOurs ? 1 : 0);
      assertThat(sh(FOREIGN_REFS)).as(story).isEqualTo(foreign);
      Run check =
          trySh(
              """
              for repo in c origin; do git -C $repo fsck --no-dangling; done
              while read -r file text; do
                grep -qsx $text $file || git -C c log --all --oneline -S$text | grep -q . ||
                  echo lost $text in $file
              done < edits
              for top in %s; do
                git -C $top status --porcelain --no-renames | while read -r state file; do
                  grep -q "^$top/$file" edits || echo $top/$file is out of step
                done
              done
              """
                  .formatted(String.join(" ", tops)));
      assertThat(check.out()).as(story).isEmpty();
      assertThat(check.code()).as("%s\n%s", story, check.err()).isZero();
    }
  }

  private int pushedCommits() throws IOException {
    return Integer.parseInt(sh("git -C origin rev-list --count --author=Mine main pages"));
  }

  private <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Returns a script for something that the user or another person does. */
  private String gitsStep(int step) {
    String top = tops.isEmpty() ? null : oneOf(tops);
    int choice = random.nextInt(top == null ? 4 : 8);
    if (choice == 3 && !tops.contains("linked")) {
      tops.add("linked");
      return """
      git -C c rev-parse -q --verify pages || git -C c fetch -q origin pages:pages
      git -C c worktree add -q ../linked pages
      """;
    }
    return switch (choice) {
      case 0, 3 -> rival(step);
      case 1 -> "git -C c gc -q";
      case 2 -> "git -C c fetch -q origin || true";
      case 4 ->
          "git -C %s add -A; git -C %<s commit -qm mine --author 'User <u>' || true".formatted(top);
      case 5 -> "git -C %s status".formatted(top);
      default -> edit(top, step);
    };
  }

  private String rival(int step) {
    return """
    git -C up fetch -q origin %s
    git -C up checkout -q --detach FETCH_HEAD
    echo %d > up/rival; git -C up add -A; git -C up commit -qm rival
    git -C up push -q origin HEAD:%1$s
    """
        .formatted(oneOf(List.of("main", "pages")), step);
  }

  private String edit(String top, int step) {
    return "mkdir -p %s/docs; echo edit%d >> %1$s/%s; echo %1$s/%3$s edit%2$d >> edits"
        .formatted(top, step, oneOf(List.of("README", "docs/index.html", "docs/added.html")));
  }

  private void runOurs(int step) throws IOException {
    write("site/index.html", "site " + step + "\n", "in/" + step + "/f", "release " + step);
    String line =
        random.nextInt(6) == 0
            ? "import -q --append -b releases in c"
            : "commit -r c --into docs site -b "
                + oneOf(List.of("main", "pages"))
                + oneOf(List.of("", " --tag t" + step))
                + oneOf(
                    List.of(
                        "", " --push origin", " --push origin", " --push origin --remote-only"));
    boolean pushes = line.contains("--push");
    boolean killed = pushes && random.nextInt(4) == 0;
    List<String> topsBefore = List.copyOf(tops);
    String meanwhile = "";
    if (pushes) {
      meanwhile = killed ? "kill -9 $(cat pid)" : gitsStep(step);
    }
    String hooks = sh("git -C c rev-parse --path-format=absolute --git-path hooks");
    String moment = oneOf(List.of(hooks + "/pre-push", dir + "/origin/hooks/post-receive"));
    history.add("snaprepo " + line + "\n  in " + moment + ": " + meanwhile);
    hook(hooks + "/pre-push", "echo $PPID > pusher");
    hook(
        moment,
        "[ -s pusher ] || echo $PPID > pusher; rm \"" + moment + "\"; touch ran\n" + meanwhile);
    List<String> uncommitted = uncommittedFiles(topsBefore);
    Run run = killed ? inOwnProcess("echo $$ > pid", line) : snaprepo(line);
    history.add("  " + run.code() + " " + run.err());
    if (!Files.exists(dir.resolve("ran"))) {
      tops.retainAll(topsBefore);
    } else if (killed) {
      run.ends(128 + 9);
    }
    // Git goes on pushing when we are killed.
    sh(
        """
        while [ -s pusher ] && grep -qs '^State:.[^Z]' /proc/$(cat pusher)/status; do
          [ $SECONDS -lt 60 ] || { echo git is still pushing after a minute; exit 1; }
          sleep 0.05
        done
        rm -f pusher ran '%s'
        """
            .formatted(moment));
    if (run.code() == 1) {
      assertRefusalIsJustified(run, uncommitted);
    }
  }

  /**
   * Lists the files that differ from their work tree's commit, by their paths from the test's
   * folder.
   */
  private List<String> uncommittedFiles(List<String> workTrees) throws IOException {
    List<String> files = new ArrayList<>();
    for (String top : workTrees) {
      for (String line :
          lines("git -C " + top + " --no-optional-locks status --porcelain --no-renames -uall")) {
        files.add(top + "/" + line.substring(3));
      }
    }
    return files;
  }

  /** Requires that a refusal names a file that git, too, found uncommitted before the run. */
  private void assertRefusalIsJustified(Run run, List<String> uncommitted) {
    String story = String.join("\n", history);
    Matcher refusal = REFUSAL.matcher(run.err());
    assertThat(refusal.find()).as(story).isTrue();
    assertThat(uncommitted).as(story).contains(refusal.group("top") + "/" + refusal.group("file"));
  }
}
