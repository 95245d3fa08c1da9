package snaprepo.copies;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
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
