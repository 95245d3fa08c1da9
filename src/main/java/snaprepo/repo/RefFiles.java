package snaprepo.repo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectIdRef;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;
import snaprepo.core.io.DiskPaths;

/** Reads loose and packed refs byte for byte. JGit skips or merges names that are not UTF-8. */
final class RefFiles {
  private static final int MAX_ALIASES = 5;

  private RefFiles() {}

  /**
   * Follows symbolic refs to the last one, which has no id if it does not exist. Returns null if
   * they form a loop.
   */
  static @Nullable Ref leaf(Path common, String ref) {
    String name = ref;
    for (int depth = 0; depth <= MAX_ALIASES; depth++) {
      String loose = GitDir.ownRef(common, name);
      if (!loose.startsWith(Constants.R_REFS)) {
        String id = loose.isEmpty() ? new PackedRefs(common).idOf(name).orElse("") : loose;
        return new ObjectIdRef.Unpeeled(
            Ref.Storage.LOOSE, name, ObjectId.isId(id) ? ObjectId.fromString(id) : null);
      }
      name = loose;
    }
    return null;
  }

  /** Lists the full names of the refs below a prefix that ends in a slash. */
  static List<String> names(Path common, String prefix) throws IOException {
    // Loose refs are read first, because git packs a ref before it deletes the ref's file.
    Set<String> names = new TreeSet<>();
    addLoose(common, prefix, names);
    names.addAll(new PackedRefs(common).names());
    return names.stream()
        .filter(name -> name.startsWith(prefix) && Repository.isValidRefName(name))
        .toList();
  }

  private static void addLoose(Path common, String prefix, Set<String> names) throws IOException {
    Path folder = common.resolve(DiskPaths.of(prefix));
    for (Path name : DiskPaths.namesIfFolder(folder)) {
      if (Files.isDirectory(folder.resolve(name))) {
        addLoose(common, prefix + DiskPaths.text(name) + "/", names);
      } else {
        names.add(prefix + DiskPaths.text(name));
      }
    }
  }
}
