package snaprepo.patch;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.regex.Pattern;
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
  /** Matches the name of a folder that wraps a release, such as sdk-1.1. */
  private static final Pattern WRAPPER = Pattern.compile("(?s).*(\\d\\.|[-_ ]v?)\\d.*");

  /** Matches the names of files that any folder of a project may have. */
  private static final Pattern COMMON =
      Pattern.compile(
          "(?is)\\..*|(read_?me|(gnu|i)?makefile|cmakelists|licen[cs]e|copying|change(s|log)|news|todo|install"
              + "|authors|version|manifest|index|main|mod|setup|config(ure)?|build|meson|package|pom|cargo|go"
              + "|kconfig|dockerfile|__init__|utils?)(\\..*)?");

  public static Levels exactly(int levels) {
    return new Levels(List.of(levels), true);
  }

  /**
   * Finds the number for a set of files. Each name at the start of a path that the base has too
   * counts one point, so src/new.c gets one if the base has src/. Where nothing matches, a folder
   * around all files goes only if it is named like a release, as sdk-1.1/ is.
   *
   * <p>Whatever the points, no file that the base has is lost, no two folders are merged, and
   * plugins/ does not go just because it has a README too.
   */
  public static Levels ofFiles(List<TreePath> files, Base base) throws IOException {
    int deepest = files.stream().mapToInt(TreePath::depth).max().orElse(0);
    TreePath around = TreePath.folderOfAll(files);
    int wrappers = !around.isRoot() && startsWithWrapper(around) ? 1 : 0;
    int best = wrappers;
    int mostPoints = 0;
    boolean isSure = around.depth() == wrappers && (wrappers == 0 || !base.isOneFolder());
    boolean hasMatch = false;
    for (int levels = 0; levels < deepest; levels++) {
      int points = 0;
      int matching = 0;
      boolean losesMatch = hasMatch && levels > around.depth();
      boolean isChance = levels > wrappers;
      for (TreePath file : files) {
        TreePath path = file.strip(levels);
        hasMatch |= base.hasFile(path);
        int known = Math.max(knownNames(path, base), startsLeftOut(path, base) ? 1 : 0);
        if (known > 0) {
          points += known;
          matching++;
          isChance &= isCommon(path);
        }
      }
      if (points > mostPoints && (losesMatch || isChance || mergesFolders(files, levels))) {
        isSure = false;
      } else if (points > mostPoints) {
        best = levels;
        mostPoints = points;
        isSure =
            levels <= wrappers || (2 * matching >= files.size() && hasProof(files, levels, base));
      }
    }
    return new Levels(List.of(best), isSure);
  }

  /** Returns whether the stripped files come from different folders. */
  private static boolean mergesFolders(List<TreePath> files, int levels) {
    return files.stream()
            .filter(file -> file.depth() > levels)
            .map(file -> file.names().subList(0, levels))
            .distinct()
            .count()
        > 1;
  }

  /** Returns whether stripping leads to a file of the base that is no mere namesake. */
  private static boolean hasProof(List<TreePath> files, int levels, Base base) throws IOException {
    for (TreePath file : files) {
      TreePath path = file.strip(levels);
      if (base.hasFile(path) && !isCommon(path) && !startsLeftOut(file.strip(levels - 1), base)) {
        return true;
      }
    }
    return false;
  }

  private static boolean startsWithWrapper(TreePath path) {
    return WRAPPER.matcher(path.names().get(0).latin1()).matches();
  }

  private static boolean isCommon(TreePath path) {
    return path.depth() == 1 && COMMON.matcher(path.latin1()).matches();
  }

  /** Returns whether the base would leave out a path because of the name of its first folder. */
  private static boolean startsLeftOut(TreePath path, Base base) throws IOException {
    return path.depth() > 1
        && !base.hasFile(path)
        && base.leavesOut(path)
        && !base.leavesOut(TreePath.of("any other folder").resolve(path.strip(1)));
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
    // After "git diff old new", only a file that stays has both folders in its names.
    OptionalInt usual =
        changes.stream()
            .sorted(Comparator.comparing(change -> change.action != FileChange.Action.CHANGE))
            .flatMapToInt(Levels::byForm)
            .findFirst();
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
      if (isExplained || (usual.isPresent() && best.contains(plain))) {
        return exactly(plain);
      }
      return best.get(0) > plain ? beyondForm(changes, best, usual, base) : new Levels(best, true);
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

  /**
   * Judges numbers that are greater than the form of the names suggests. If the base lacks sub/,
   * then a/sub/Makefile is not meant for the Makefile at the top.
   */
  private static Levels beyondForm(
      List<FileChange> changes, List<Integer> best, OptionalInt usual, Base base)
      throws IOException {
    List<TreePath> found = new ArrayList<>();
    for (FileChange change : changes) {
      for (FileName name : change.sources()) {
        TreePath longer = name.strip(best.get(0) - 1);
        if (longer != null && base.hasFile(longer.strip(1))) {
          if (startsWithWrapper(longer)) {
            return new Levels(best, true);
          }
          found.add(longer.strip(1));
        }
      }
    }
    if (usual.isEmpty()) {
      return new Levels(best, found.isEmpty() || !found.stream().allMatch(Levels::isCommon));
    } else if (found.stream().allMatch(path -> path.depth() == 1)) {
      return usual.getAsInt() == 1 && changes.stream().anyMatch(Levels::hasGitsForm)
          ? exactly(1)
          : new Levels(best, false);
    }
    return new Levels(best, found.stream().distinct().count() > 1);
  }

  private static boolean hasGitsForm(FileChange change) {
    return change.oldName.path().matches("(?s)[ab]/.*")
        && change.newName.path().matches("(?s)[ab]/.*");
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
    IntStream alike =
        IntStream.rangeClosed(1, change.newName.folders())
            .filter(levels -> change.newName.strip(levels) != null)
            .filter(
                levels ->
                    Objects.equals(change.oldName.strip(levels), change.newName.strip(levels)));
    if (hasGitsForm(change)) {
      return IntStream.of(
          change.action == FileChange.Action.CHANGE ? alike.findFirst().orElse(1) : 1);
    } else if (old.equals(now)) {
      return IntStream.empty();
    }
    return old.endsWith("/" + now) ? IntStream.of(0) : alike.limit(1);
  }
}
