package snaprepo.patch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.core.Failure;
import snaprepo.testing.Workspace;

/** GNU diff and git make the patches, and GNU patch is the oracle. {@code -Dseeds=N} tries more. */
class GnuPatchTest extends Workspace {
  private static final int SEEDS = Integer.getInteger("seeds", 40);

  /** Few lines, so that hunks fit in several places, and many that look like parts of a diff. */
  private static final List<String> LINES =
      List.of(
          "a",
          "b",
          "c",
          "d",
          "e",
          "f",
          "",
          "",
          "\tt",
          " s",
          "cr\r",
          "n\0l",
          "caf\u00e9\u0085",
          "-- x",
          "++ y",
          "@@ -1 +1 @@",
          "*** 1,2 ****",
          "--- 1,2 ----",
          "\\ b",
          "2c2",
          "< l",
          "! m",
          "diff -u a b",
          "Only in a: b");

  private static final List<String> PATHS = List.of("f", "src/f", "src/g.c", "a/b/f", "x y");

  @BeforeEach
  void needsTools() throws IOException {
    needs("diff", "patch");
  }

  private static String edited(String text, int edits, Random random) {
    List<String> lines =
        new ArrayList<>(
            text.isEmpty() ? List.of() : List.of(text.replaceFirst("\n\\z", "").split("\n", -1)));
    for (int i = 0; i < edits; i++) {
      int at = random.nextInt(lines.size() + 1);
      if (at < lines.size() && lines.size() > 1 && random.nextInt(3) == 0) {
        lines.remove(at);
      } else {
        lines.add(at, LINES.get(random.nextInt(LINES.size())));
      }
    }
    return lines.isEmpty() ? "" : String.join("\n", lines) + "\n";
  }

  /**
   * Writes the trees old and new, and base, which is old with some lines that may be in the way.
   */
  private void writeTrees(String folder, Random random) throws IOException {
    Map<String, String> files = new TreeMap<>();
    for (String path : PATHS) {
      String old = "first\n" + edited("", 20 + random.nextInt(60), random);
      String now = edited(old, random.nextInt(5), random) + (path.equals("f") ? "last\n" : "");
      String base = random.nextInt(4) == 0 ? edited(old, 2, random) : old;
      int fate = path.equals("f") ? 9 : random.nextInt(9);
      if (fate != 0) {
        files.put("old/" + path, fate == 2 ? old + "no end" : old);
        files.put("base/" + path, fate == 2 ? base + "no end" : base);
      }
      if (fate != 1) {
        files.put(
            "new/" + path, fate == 3 || (fate == 2 && random.nextBoolean()) ? now + "no end" : now);
      }
    }
    for (Map.Entry<String, String> file : files.entrySet()) {
      write(folder + "/" + file.getKey(), file.getValue().getBytes(ISO_8859_1));
    }
  }

  private String text(String path) throws IOException {
    return new String(read(path), ISO_8859_1);
  }

  private Map<String, String> tree(String path) throws IOException {
    return Patching.read(dir.resolve(path));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"-u", "-U1", "-c", "-C1", "-up --suppress-blank-empty", "-cp", "-uT", "-cT"})
  void movedHunksGiveWhatGnuPatchGivesOrFailAsTheyDoThere(String form) throws IOException {
    for (int seed = 0; seed < SEEDS; seed++) {
      writeTrees("s" + seed, new Random(seed * 31L + form.hashCode()));
    }
    // GNU patch takes the tab of -T for content in a unified diff, so it gets the plain form.
    sh(
        """
        for s in s*; do (cd $s; diff -arN %s old new > p || true; cp -r base gnu
          diff -arN %s old new | patch -d gnu -p1 -F0 -f -s --no-backup-if-mismatch > log || touch failed) done
        """
            .formatted(form.replace("uT", "u"), form.replace("T", "")));
    int fitted = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Patching base = new Patching(tree("s" + seed + "/base"));
      String patch = text("s" + seed + "/p");
      assertThat(new Patching(tree("s" + seed + "/old")).with(patch))
          .as("seed %d", seed)
          .isEqualTo(tree("s" + seed + "/new"));
      if (Files.exists(dir.resolve("s" + seed + "/failed"))) {
        assertThatThrownBy(() -> base.with(patch), "seed %d", seed).isInstanceOf(Failure.class);
      } else {
        assertThat(base.with(patch)).as("seed %d", seed).isEqualTo(tree("s" + seed + "/gnu"));
        fitted++;
      }
    }
    assertThat(fitted).isBetween(SEEDS / 4, SEEDS - 1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "diff -arN",
        "diff -arN -U0",
        "diff -arN -C0",
        "git diff --no-index --binary -M",
        "git diff --no-index -a --no-prefix"
      })
  void everyFormLeadsFromTheOldTreeToTheNew(String command) throws IOException {
    for (int seed = 0; seed < SEEDS; seed++) {
      writeTrees("s" + seed, new Random(seed));
    }
    sh("for s in s*; do (cd $s; " + command + " old new > p || true) done");
    for (int seed = 0; seed < SEEDS; seed++) {
      assertThat(new Patching(tree("s" + seed + "/old")).with(text("s" + seed + "/p")))
          .as("seed %d", seed)
          .isEqualTo(tree("s" + seed + "/new"));
    }
  }

  @Test
  void gitsMailsWithModesRenamesCopiesLinksAndBinaryFiles() throws IOException {
    sh(
        """
        git init -q r; cd r; mkdir d
        seq 100 > one; seq 500 600 > two; seq 900 990 > 'd/é "q"'; echo x > run; : > empty; echo f > turns
        ln -s one link; seq 3000 | tr '\\n' '\\0' > big.bin; printf '\\0a' > gone.bin
        git add .; git commit -qm base; cp -r . ../base
        mv one t; mv two one; mv t two; chmod +x run; rm empty gone.bin; : > 'new empty'; git add -A; git commit -qm swap
        cp one copy; echo more >> one; mv 'd/é "q"' 'd/with space'; echo 1 >> 'd/with space'; git add -A; git commit -qm copy
        ln -sf two link; rm turns; ln -s run turns; echo tail >> big.bin; printf '\\0b' > new.bin; mv copy again
        git add -A; git commit -qm rest
        git format-patch -B -M -C --stdout -3 > ../p
        """);
    assertThat(text("p"))
        .contains("rename from", "copy from", "\ndelta ", "\nliteral ", "new mode");
    assertThat(new Patching(tree("base")).with(text("p"))).isEqualTo(tree("r"));
  }

  /**
   * A cut at the end of a hunk leaves a whole patch, which nothing can tell from a shorter one. So
   * does a cut before the note that the last line has no end.
   */
  @ParameterizedTest
  @ValueSource(strings = {"diff -rNu", "diff -rNc", "diff -rN", "git diff --no-index"})
  void everyCutIsRefusedAndNoFlippedByteLosesAChange(String command) throws IOException {
    sh(
        "mkdir old new; seq 40 > old/f; seq 40 | sed '5s/$/x/; 20d; 33a\\\n"
            + "new' > new/f; echo g > old/g; echo h > new/h; seq 9 > old/i; seq 8 > new/i; "
            + command
            + " old new > p || true");
    String patch = text("p");
    Patching base = new Patching(tree("old"));
    assertThat(base.with(patch).get("f")).isEqualTo(text("new/f"));
    for (int end = 0; end < patch.length(); end++) {
      try {
        base.with(patch.substring(0, end));
      } catch (Failure refused) {
        continue;
      }
      assertThat(patch.substring(end - 1)).matches("(?s)\n(diff |@@ |\\*{15}|\\d+[acd]).*");
    }
    Random random = new Random(1);
    for (int at = 0; at < patch.length(); at++) {
      for (int tries = 0; tries < 4; tries++) {
        char[] flipped = patch.toCharArray();
        flipped[at] ^= (char) (1 << random.nextInt(8));
        Map<String, String> made;
        try {
          made = base.with(new String(flipped));
        } catch (Failure refused) {
          continue;
        }
        // No checksum covers a new line, a new name, a date, or the place of a hunk without
        // context.
        assertThat(made.get("f").split("\n")).as(new String(flipped)).hasSize(40);
        assertThat(made.get("i")).as(new String(flipped)).endsWith("\n8\n");
        assertThat(made.getOrDefault("g", "")).as(new String(flipped)).isEmpty();
      }
    }
  }
}
