package snaprepo.series;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.TIME;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

/**
 * A series that is shipped as a mix of full snapshots, patches and partial drops gives the trees of
 * the same releases in full, however it is imported. {@code -Dseeds=N} tries more.
 */
class ChangesPropertyTest extends Workspace {
  private static final List<String> PATHS =
      List.of("a", "b.log", "c.o", "src/a", "src/d/e", "doc/x y", "dos");
  private static final List<String> FORMS =
      List.of("diff -rNu", "diff -rNc", "git diff --no-index -M");
  private static final List<String> CONTENT_OPTIONS =
      List.of(
          "--gitignore",
          "--gitattributes",
          "--ignore|*.log",
          "--exclude|doc/",
          "--modes|guess",
          "extra");
  private static final List<String> HISTORY_OPTIONS =
      List.of("--branches", "--tag|v{version}", "--annotate", "--message|Release {version}");

  private static List<String> some(List<String> samples, Random random) {
    return samples.stream()
        .filter(any -> random.nextInt(3) == 0)
        .flatMap(sample -> Stream.of(sample.split("\\|")))
        .toList();
  }

  /**
   * Writes each release in full to whole/, and as it is shipped to in/. Returns the names in in/.
   */
  private List<String> ship(Random random, boolean isCumulative) throws IOException {
    Map<String, Object> files =
        new TreeMap<>(Map.of(".gitignore", "*.o\n", ".gitattributes", "* text=auto\n"));
    Map<String, Object> base = Map.of();
    String baseFolder = "";
    List<String> shipped = new ArrayList<>();
    StringBuilder script = new StringBuilder("mkdir in; cd whole\n");
    for (int n = 0; n < 6; n++) {
      int kind = n == 0 ? 0 : random.nextInt(4);
      files.put("serial", n + "\n");
      for (String path : PATHS) {
        if (random.nextInt(3) == 0) {
          files.put(
              path,
              files.getOrDefault(path, path + "\n")
                  + "line "
                  + n
                  + (path.equals("dos") ? "\r\n" : "\n"));
        } else if (random.nextInt(6) == 0) {
          files.remove(path);
        }
      }
      if (kind == 1) {
        base.forEach(files::putIfAbsent);
      }
      String folder = "p-1." + n;
      write(Fixtures.under("whole/" + folder, files));
      script.append("touch -d @%d %s/serial\n".formatted(TIME + n * 200_000, folder));
      if (kind < 2) {
        Map<String, Object> packed = new TreeMap<>(files);
        if (kind == 1) {
          packed.entrySet().removeAll(base.entrySet());
        }
        shipped.add((kind == 0 ? "p-1." : "update-1.") + n + ".tar");
        write(
            "packed/" + shipped.get(n),
            Fixtures.tar(List.copyOf(Fixtures.under("w", packed).entrySet()), TIME + n * 200_000));
      } else {
        shipped.add("patch-1." + n);
        script.append(
            "{ echo Prose %d; %s %s %s || true; } > ../in/patch-1.%1$d\n"
                .formatted(n, FORMS.get(random.nextInt(FORMS.size())), baseFolder, folder));
      }
      if (kind == 0 || !isCumulative) {
        base = Map.copyOf(files);
        baseFolder = folder;
      }
    }
    sh(script + "mv ../packed/* ../in");
    return shipped;
  }

  @Test
  void oneImportStepsATableAndADryRunGiveTheTreesOfTheFullReleases() throws IOException {
    needs("diff");
    write("extra/a", "mine\n");
    for (int seed = 0; seed < Integer.getInteger("seeds", 12); seed++) {
      Random random = new Random(seed * 7919L);
      sh("rm -rf in whole full out steps table again exported");
      boolean isCumulative = random.nextBoolean();
      List<String> shipped = ship(random, isCumulative);
      List<String> content = some(CONTENT_OPTIONS, random);
      List<String> all = new ArrayList<>(List.of("--patches", "patch-*", "--partial", "update-*"));
      all.addAll(some(HISTORY_OPTIONS, random));
      all.addAll(isCumulative ? List.of("--cumulative") : List.of());
      all.addAll(content);
      String[] options = all.toArray(String[]::new);
      String what = "seed " + seed + ": " + shipped + all;

      snaprepo("import --bare whole full", content.toArray(String[]::new)).ok();
      List<String> trees = log("full", "%T", "master");
      assertThat(snaprepo("import --dry-run --json in out", options).ok().json("tree"))
          .as(what)
          .isEqualTo(trees);
      imported(options);
      assertThat(log("out", "%T", "master")).as(what).isEqualTo(trees);
      snaprepo(content.isEmpty() ? "verify --strict out" : "verify out").ok();

      for (String name : shipped) {
        sh(
            "%s mkdir -p step; cp in/%s step"
                .formatted(
                    random.nextInt(3) > 0 || name.equals(shipped.get(0)) ? "rm -rf step;" : "",
                    name));
        Run step = snaprepo("import --append step steps", options);
        assertThat(step.code()).as(what + step.err() + sh("ls step")).isZero();
      }
      assertThat(refs("steps")).as(what).isEqualTo(refs("out"));

      write(
          "plan.csv",
          snaprepo(
                  "plan in",
                  all.stream().filter(word -> !word.equals("extra")).toArray(String[]::new))
              .ok()
              .out());
      snaprepo("import --plan plan.csv in table", content.toArray(String[]::new)).ok();
      assertThat(refs("table")).as(what).isEqualTo(refs("out"));

      snaprepo("export out exported").ok();
      snaprepo("import exported again").ok();
      assertThat(refs("again")).as(what).isEqualTo(refs("out"));
    }
  }
}
