package snaprepo.patch;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.git.TreePath;

/**
 * How many leading folders the paths of a change must lose to be those of its base.
 *
 * @param best the numbers that do equally well, the likeliest first
 * @param isSure false if the base has too little in common with the paths to tell
 */
public record Levels(List<Integer> best, boolean isSure) {
  public static Levels exactly(int levels) {
    return new Levels(List.of(levels), true);
  }

  /**
   * Finds the number for a set of files. Each name at the start of a path that the base has too
   * counts one point, so src/new.c gets one if the base has src/. Where nothing matches, a folder
   * around all files goes only if it is named like a release, as sdk-1.1/ is.
   */
  public static Levels ofFiles(List<TreePath> files, Base base) throws IOException {
    int deepest = files.stream().mapToInt(TreePath::depth).max().orElse(0);
    int best = 0;
    int mostPoints = 0;
    int matched = 0;
    for (int levels = 0; levels < deepest; levels++) {
      int points = 0;
      int matching = 0;
      for (TreePath file : files) {
        int known = knownNames(file.strip(levels), base);
        points += known;
        matching += Math.min(1, known);
      }
      if (points > mostPoints) {
        best = levels;
        mostPoints = points;
        matched = matching;
      }
    }
    TreePath around = TreePath.folderOfAll(files);
    int wrappers =
        !around.isRoot() && around.names().get(0).latin1().matches("(?s).*(\\d\\.|[-_ ]v?)\\d.*")
            ? 1
            : 0;
    if (mostPoints == 0) {
      return new Levels(List.of(wrappers), around.depth() == wrappers);
    }
    return new Levels(List.of(best), best <= wrappers || 2 * matched >= files.size());
  }

  private static int knownNames(TreePath path, Base base) throws IOException {
    TreePath known = path;
    while (!known.isRoot() && base.mode(known).equals(FileMode.MISSING)) {
      known = known.parent();
    }
    return known.depth();
  }

  /**
   * Finds the numbers under which the base has most of the files that a patch changes. If it has
   * none, as when the patch only adds files, the form of the names decides.
   */
  static Levels ofPatch(List<FileChange> changes, Base base) throws IOException {
    OptionalInt usual = changes.stream().flatMapToInt(Levels::byForm).findFirst();
    int deepest =
        changes.stream()
            .flatMap(change -> change.sources().stream())
            .mapToInt(FileName::folders)
            .max()
            .orElse(0);
    List<Integer> best = new ArrayList<>();
    int most = 1;
    for (int levels = 0; levels <= deepest; levels++) {
      int found = 0;
      for (FileChange change : changes) {
        found += !change.mayCreate() && isThere(change, levels, base, false) ? 1 : 0;
      }
      if (found > most) {
        best.clear();
        most = found;
      }
      if (found == most) {
        best.add(levels);
      }
    }
    int plain = usual.orElse(0);
    if (!best.isEmpty()) {
      // If tests/Makefile is left out, its change is not meant for the Makefile at the top.
      boolean isExplained = best.get(0) > plain;
      for (FileChange change : changes) {
        isExplained = isExplained && (change.mayCreate() || isThere(change, plain, base, true));
      }
      best.sort(Comparator.comparing(levels -> levels != plain));
      return isExplained ? exactly(plain) : new Levels(best, true);
    }
    List<FileName> names = changes.stream().map(change -> change.newName).toList();
    if (names.stream().anyMatch(FileName::pointsOutside)) {
      return exactly(0);
    }
    return usual.isPresent()
        ? exactly(plain)
        : ofFiles(
            names.stream().map(name -> name.strip(0)).filter(Objects::nonNull).toList(), base);
  }

  private static boolean isThere(FileChange change, int levels, Base base, boolean orLeftOut)
      throws IOException {
    for (FileName name : change.sources()) {
      TreePath path = name.strip(levels);
      if (path != null && (base.hasFile(path) || (orLeftOut && base.leavesOut(path)))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the number that a change's names suggest, if any: 1 for old/src/a.c and new/src/a.c or
   * for git's b/a.c, and 0 for ../old/src/a.c and src/a.c.
   */
  private static IntStream byForm(FileChange change) {
    String old = change.oldName.path();
    String now = change.newName.path();
    if (old.matches("(?s)[ab]/.*") && now.matches("(?s)[ab]/.*")) {
      return IntStream.of(1);
    } else if (old.equals(now)) {
      return IntStream.empty();
    } else if (old.endsWith("/" + now)) {
      return IntStream.of(0);
    }
    return IntStream.rangeClosed(1, change.newName.folders())
        .filter(levels -> change.newName.strip(levels) != null)
        .filter(
            levels -> Objects.equals(change.oldName.strip(levels), change.newName.strip(levels)))
        .limit(1);
  }
}
