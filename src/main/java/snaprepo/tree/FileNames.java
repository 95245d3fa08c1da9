package snaprepo.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.source.Archives;

/**
 * Recognises by their names the files that come with downloads, and those that file managers leave.
 */
public final class FileNames {
  private static final Pattern CHECKSUM_OR_SIGNATURE =
      Pattern.compile(
          "(?i).*\\.(asc|sig|sign|minisig|sigstore|md5|sha\\d*|b2|blake2b?|(md5|sha\\d*|check)?sums?)(\\.txt)?|.*(md5|sha\\d*|b2|check)sums?\\d*([-._].*)?");
  private static final Pattern MAVEN_METADATA =
      Pattern.compile(
          ".*\\.(pom|module|lastUpdated)|_remote\\.repositories|maven-metadata.*\\.xml");
  private static final Set<String> LITTER = Set.of(".ds_store", "thumbs.db", "desktop.ini");

  private FileNames() {}

  public static boolean isChecksumOrSignature(String name) {
    return CHECKSUM_OR_SIGNATURE.matcher(name).matches();
  }

  /** Whether a file manager leaves such a file in any folder that it shows. */
  public static boolean isLitter(String name) {
    return LITTER.contains(name.toLowerCase(Locale.ROOT));
  }

  /**
   * Finds the first archive in a folder that holds only archives and what comes with them, such as
   * checksums; null for any other folder.
   */
  static @Nullable TreePath packedRelease(Folder folder) {
    List<TreePath> archives = new ArrayList<>();
    return addArchives(folder, TreePath.ROOT, archives) && !archives.isEmpty()
        ? archives.get(0)
        : null;
  }

  /**
   * Collects the folder's archives, and returns false as soon as it meets a file that is no part of
   * a download.
   */
  private static boolean addArchives(Folder folder, TreePath path, List<TreePath> archives) {
    for (Map.Entry<TreePath, Node> child : folder.children.entrySet()) {
      String name = child.getKey().toString();
      if (child.getValue() instanceof Folder below) {
        if (!addArchives(below, path.resolve(child.getKey()), archives)) {
          return false;
        }
      } else if (!Archives.withoutEnding(name).equals(name)) {
        archives.add(path.resolve(child.getKey()));
      } else if (!isChecksumOrSignature(name)
          && !isLitter(name)
          && !MAVEN_METADATA.matcher(name).matches()) {
        return false;
      }
    }
    return true;
  }
}
