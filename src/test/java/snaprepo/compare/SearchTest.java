package snaprepo.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

class SearchTest extends Workspace {
  private static final List<String> NAMES = List.of("a", "b", "a.c", "a-");

  private static String randomPath(Random random) {
    return random
        .ints(1 + random.nextInt(3), 0, NAMES.size())
        .mapToObj(NAMES::get)
        .collect(Collectors.joining("/"));
  }

  /** Adds a file in place of whatever is in its way. */
  private static void addRandomFile(Map<String, String> files, Random random) {
    String path = randomPath(random);
    files.keySet().removeIf(other -> other.startsWith(path + "/") || path.startsWith(other + "/"));
    files.put(path, "text " + random.nextInt(3));
  }

  private static Set<String> folders(Map<String, String> files) {
    Set<String> folders = new HashSet<>(List.of(""));
    for (String path : files.keySet()) {
      for (int at = path.indexOf('/'); at >= 0; at = path.indexOf('/', at + 1)) {
        folders.add(path.substring(0, at + 1));
      }
    }
    return folders;
  }

  /**
   * Counts the files below a folder of the source in each folder of a commit, and returns the most.
   */
  private static long bruteForce(
      Map<String, String> source, String inside, Map<String, String> commit) {
    return folders(commit).stream()
        .mapToLong(folder -> matches(source, inside, commit, folder))
        .max()
        .orElseThrow();
  }

  private static long matches(
      Map<String, String> source, String inside, Map<String, String> commit, String folder) {
    return source.keySet().stream()
        .filter(path -> path.startsWith(inside))
        .filter(
            path -> source.get(path).equals(commit.get(folder + path.substring(inside.length()))))
        .count();
  }

  private static String prefix(List<String> folder) {
    return folder.get(0).isEmpty() ? "" : folder.get(0) + "/";
  }

  @Test
  void theSearchAgreesWithBruteForce() throws IOException {
    Random random = new Random(23);
    List<Map<String, String>> trees = new ArrayList<>();
    StringBuilder stream = new StringBuilder();
    for (int n = 0; n < 150; n++) {
      int parent = random.nextInt(5) == 0 ? random.nextInt(n + 1) - 1 : n - 1;
      Map<String, String> files = new TreeMap<>(parent < 0 ? Map.of() : trees.get(parent));
      for (int i = 0; i < 3; i++) {
        addRandomFile(files, random);
      }
      trees.add(files);
      stream.append(
          "commit refs/heads/%03d\ncommitter T <t@example.org> %d +0000\ndata 0\n"
              .formatted(n, 1000 + n));
      stream
          .append(parent < 0 ? "" : "from refs/heads/%03d\n".formatted(parent))
          .append("deleteall\n");
      files.forEach(
          (path, text) -> stream.append("M 644 inline " + path + "\ndata 6\n" + text + "\n"));
    }
    write("stream", stream.toString());
    List<String> ids =
        lines(
            "git init -q --bare r; git -C r fast-import --quiet <stream; git -C r for-each-ref"
                + " --format='%(objectname)'");
    for (int round = 0; round < 24; round++) {
      // The trees are deltas of older ones at first, then of newer ones, and then deltas by id.
      if (round == 8 || round == 16) {
        sh("git -C r -c repack.useDeltaBaseOffset=" + (round == 8) + " repack -adfq");
      }
      Map<String, String> source = new TreeMap<>();
      for (int i = 0; i < 3 + round; i++) {
        addRandomFile(source, random);
      }
      for (String path : source.keySet()) {
        write("s" + round + "/" + path, source.get(path));
      }

      long most =
          trees.stream().mapToLong(tree -> bruteForce(source, "", tree)).max().orElseThrow();
      Run run = snaprepo("compare --json -r r file:s" + round + ":strip=0");
      List<String> found = new ArrayList<>(run.json("commit"));
      found.addAll(run.json("ties"));

      // A folder of the source may fit better than its top does, but never worse.
      long reached =
          matches(
              source,
              prefix(run.json("inside")),
              trees.get(ids.indexOf(found.get(0))),
              prefix(run.json("folder")));
      assertThat(reached).as("round " + round).isGreaterThanOrEqualTo(most);
      for (int n = 0; n < ids.size(); n++) {
        Map<String, String> tree = trees.get(n);
        if (found.contains(ids.get(n))) {
          assertThat(folders(source))
              .as("round " + round)
              .anyMatch(inside -> bruteForce(source, inside, tree) >= reached);
        } else {
          assertThat(bruteForce(source, "", tree)).as("round " + round).isLessThan(reached);
        }
      }
    }
  }

  @Test
  void equalsAreDecidedByVersionThenExactnessThenTagThenAge() throws IOException {
    List<String> ids =
        lines(
            """
            git init -q r; cd r; echo a > a; mkdir ../app-1.2; cp a ../app-1.2; cp -r ../app-1.2 ../app
            step() { git add -A; git commit -qm step --allow-empty; git rev-parse HEAD; }
            echo b > b; step; rm b; step; step; echo c > c; step; step; step
            """);
    assertThat(snaprepo("compare --json -r r app").json("commit")).containsExactly(ids.get(1));
    sh("cd r; git tag v1.2.1 HEAD~2; git tag v1.2-rc1 HEAD~; git tag -am tag rel/app_1_2");
    assertThat(snaprepo("compare --json -r r app").json("commit")).containsExactly(ids.get(1));
    assertThat(snaprepo("compare --json --subset -r r app").json("commit"))
        .containsExactly(ids.get(3));
    assertThat(snaprepo("compare -r r app-1.2").ends(3).out())
        .contains(ids.get(5), "5 other commits", "span      v1.2.1 to rel/app_1_2, ");
  }

  @Test
  void crlfAndIncompleteClones() throws IOException {
    String first =
        sh(
            """
            git init -q r; cd r; mkdir -p src/x ../s; git config uploadpack.allowFilter true
            for n in 1 2 3; do echo $n > src/x/a; echo b > src/b; git add -A; git commit -qm $n; done
            cd ..; mkdir s/x; printf '1\\r\\n' > s/x/a; printf 'b\\r\\n' > s/b; mkdir other; echo z > other/z
            git clone -q --depth 1 file://$PWD/r shallow; git clone -q --bare --filter=tree:0 file://$PWD/r treeless
            git -C r rev-parse HEAD~2
            """);
    for (String repo : List.of("r", "treeless")) {
      assertThat(snaprepo("compare s -r " + repo).ends(3).out())
          .contains(first, "folder    src\n", "x/a: only line ends");
    }
    snaprepo("compare s -r shallow").ends(3, "the search is partial", "git fetch --unshallow");
    sh("git -C shallow fetch -q --unshallow");
    assertThat(snaprepo("compare s -r shallow").ends(3).out()).contains(first);
    assertThat(snaprepo("compare other -r r").ends(3).out()).startsWith("Nothing in common");
    snaprepo("compare s -r r HEAD:src/b").ends(1, "not a folder");
    snaprepo("compare s -r r nowhere").ends(1, "not a commit");
  }
}
