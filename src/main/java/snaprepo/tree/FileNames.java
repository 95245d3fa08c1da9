package snaprepo.tree;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import snaprepo.core.TreePath;
import snaprepo.source.Archives;

/** What a file's name tells of its part in a folder of downloads. */
public final class FileNames {
  private static final Pattern CHECKSUM_OR_SIGNATURE =
      Pattern.compile(
          "(?i).*\\.(asc|sig|sign|minisig|sigstore|md5|sha\\d*|b2|blake2b?|(md5|sha\\d*|check)?sums?)(\\.txt)?|.*(md5|sha\\d*|b2|check)sums?([-._].*)?");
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

  /** Whether the folder holds archives, and besides them only what comes with any download. */
  static boolean holdsOnlyArchives(Folder folder) {
    return countArchives(folder) > 0;
  }

  /** -1 as soon as anything else turns up. */
  private static int countArchives(Folder folder) {
    int count = 0;
    for (Map.Entry<TreePath, Node> child : folder.children.entrySet()) {
      int found =
          child.getValue() instanceof Folder below
              ? countArchives(below)
              : countArchives(child.getKey().toString());
      if (found < 0) {
        return -1;
      }
      count += found;
    }
    return count;
  }

  private static int countArchives(String name) {
    if (!Archives.withoutEnding(name).equals(name)) {
      return 1;
    }
    return isChecksumOrSignature(name) || isLitter(name) || MAVEN_METADATA.matcher(name).matches()
        ? 0
        : -1;
  }
}
