package snaprepo.copies;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;

/**
 * A folder of a copy that holds the files of a whole copy, or of a part.
 *
 * @param files how many of those files it has, under their names
 * @param equal how many of them have the same content
 */
public record Subfolder(TreePath path, int files, int equal) {
  private static final int MOST_TWINS = 8;

  private Subfolder plus(Subfolder other) {
    return new Subfolder(path, files + other.files, equal + other.equal);
  }

  /** Finds the folder of a whole copy that has most files of a part, or null if that is its top. */
  static @Nullable Subfolder holding(Fingerprint part, Fingerprint whole) {
    Map<TreePath, Subfolder> found = tally(whole, part, (outer, inner) -> true, 0);
    return found.values().stream()
        .max(
            Comparator.comparingInt((Subfolder one) -> one.files + one.equal)
                .thenComparing(Subfolder::path, Comparator.reverseOrder()))
        .filter(best -> !best.path.isRoot() && 2 * best.files > part.size())
        .orElse(null);
  }

  /**
   * Finds the folder in which a stripped copy has nearly all paths of its neighbour, if the two
   * have hardly any in common. A stray file beside a wrapper keeps that from being stripped.
   */
  public static Optional<TreePath> wrapping(Fingerprint copy, Fingerprint neighbour) {
    return neighbour.size() < 2 || 10 * copy.overlap(neighbour).paths() > neighbour.size()
        ? Optional.empty()
        : Optional.ofNullable(holding(neighbour, copy))
            .map(folder -> copy.kept.resolve(folder.path));
  }

  /** Lists the folders at the top of a stripped copy if they are all that it has, and are alike. */
  public static List<TreePath> twinsIn(Fingerprint copy, Contents contents) {
    List<TreePath> tops =
        Stream.of(copy.names)
            .map(name -> name.names().get(0))
            .distinct()
            .limit(MOST_TWINS + 1)
            .sorted()
            .toList();
    if (tops.size() < 2
        || tops.size() > MOST_TWINS
        || Stream.of(copy.names).anyMatch(name -> name.depth() == 1)) {
      return List.of();
    }
    int alike = 0;
    for (int i = 0; i < copy.size(); i++) {
      TreePath name = copy.names[i];
      TreePath next = tops.get((tops.indexOf(name.names().get(0)) + 1) % tops.size());
      int twin = copy.find(next.resolve(name.strip(1)));
      alike += twin >= 0 && contents.areAlike(copy.contents[i], copy.contents[twin]) ? 1 : 0;
    }
    return 3 * alike > 2 * copy.size() ? tops.stream().map(copy.kept::resolve).toList() : List.of();
  }

  /**
   * Lists the folders of a stripped copy that hold another copy of the same project: most of their
   * files are like those at the top, and are a good share of these.
   */
  public static List<TreePath> nestedIn(Fingerprint copy, Contents contents) {
    List<TreePath> nested = new ArrayList<>();
    for (Subfolder folder :
        tally(
                copy,
                copy,
                (outer, inner) -> contents.areAlike(copy.contents[outer], copy.contents[inner]),
                1)
            .values()) {
      TreePath top = folder.path.names().get(0);
      if (folder.files > 1
          && 3L * folder.files
              >= Stream.of(copy.names).filter(name -> !name.startsWith(top)).count()
          && 2L * folder.files
              >= Stream.of(copy.names).filter(name -> name.startsWith(folder.path)).count()) {
        nested.add(copy.kept.resolve(folder.path));
      }
    }
    return nested;
  }

  /**
   * Counts, for each folder of one copy from a depth on, the files below it that another copy has
   * at its top.
   *
   * @param counts tests the numbers of such a file in the outer and in the inner copy
   */
  private static Map<TreePath, Subfolder> tally(
      Fingerprint outer, Fingerprint inner, BiPredicate<Integer, Integer> counts, int fromDepth) {
    Map<TreePath, Subfolder> found = new TreeMap<>();
    for (int i = 0; i < outer.size(); i++) {
      TreePath name = outer.names[i];
      TreePath folder = name.parent();
      for (int depth = folder.depth(); depth >= fromDepth; depth--, folder = folder.parent()) {
        int other = inner.find(name.strip(depth));
        if (other >= 0 && counts.test(i, other)) {
          found.merge(
              folder,
              new Subfolder(folder, 1, outer.contents[i] == inner.contents[other] ? 1 : 0),
              Subfolder::plus);
        }
      }
    }
    return found;
  }
}
