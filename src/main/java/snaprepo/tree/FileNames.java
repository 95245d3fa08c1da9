package snaprepo.tree;

import java.util.ArrayList;
import java.util.LinkedHashMap;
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

  /**
   * The most files besides its archives that a folder of downloads has. A snapshot with more is a
   * project that happens to ship archives.
   */
  private static final int FEW_FILES = 5;

  private static final Pattern PLAIN_ARCHIVE =
      Pattern.compile("(?i)\\.(tar(\\.|$)|(t[a-z]?z\\w*|tb2|zip|7z)$)");
  private static final Pattern DOCUMENT =
      Pattern.compile(
          "(?i).*\\.((doc|dot|xls|xlt|ppt|pot|pps|vsd)[xm]|xlsb|o[dt][tspg]|od[bf]|epub|o?xps|pages|numbers|key)");

  private static final Pattern LICENCE = Pattern.compile("(?i)(licen[cs]e|copying)([-._].*)?");

  private FileNames() {}

  /**
   * Returns whether a name ends like a tar, zip or 7z file, and not like a built package such as a
   * .jar or .gem.
   */
  public static boolean isPlainArchive(String name) {
    return PLAIN_ARCHIVE.matcher(name).find();
  }

  /** Returns whether a name is that of an office document, which is a zip inside. */
  public static boolean isDocument(String name) {
    return DOCUMENT.matcher(name).matches();
  }

  public static boolean isChecksumOrSignature(String name) {
    return CHECKSUM_OR_SIGNATURE.matcher(name).matches();
  }

  /** Returns whether a name is that of a licence, which many projects have in common. */
  public static boolean isLicence(String name) {
    return LICENCE.matcher(name).matches();
  }

  /** Returns whether a file manager leaves such a file in any folder that it shows. */
  public static boolean isLitter(String name) {
    return LITTER.contains(name.toLowerCase(Locale.ROOT));
  }

  /**
   * Finds the first archive in a folder that is little but archives, or returns null for any other
   * folder. What comes with any download, such as checksums, does not count, nor do a few files
   * that are smaller than the archives together, such as a README.
   */
  static @Nullable TreePath packedRelease(Folder folder) {
    Map<TreePath, Long> archives = new LinkedHashMap<>();
    List<Long> others = new ArrayList<>();
    if (!sort(folder, TreePath.ROOT, archives, others) || archives.isEmpty()) {
      return null;
    }
    long packed =
        archives.entrySet().stream()
            .filter(archive -> isPlainArchive(archive.getKey().toString()))
            .mapToLong(Map.Entry::getValue)
            .sum();
    boolean outweighs =
        others.isEmpty() || packed > others.stream().mapToLong(Long::longValue).sum();
    return outweighs ? archives.keySet().iterator().next() : null;
  }

  /**
   * Collects the sizes of the archives and of the other files, and returns false once those are too
   * many.
   */
  private static boolean sort(
      Folder folder, TreePath path, Map<TreePath, Long> archives, List<Long> others) {
    for (Map.Entry<TreePath, Node> child : folder.children.entrySet()) {
      String name = child.getKey().toString();
      if (!(child.getValue() instanceof Leaf leaf)) {
        sort((Folder) child.getValue(), path.resolve(child.getKey()), archives, others);
      } else if (!Archives.withoutEnding(name).equals(name)) {
        archives.put(path.resolve(child.getKey()), leaf.size);
      } else if (!isChecksumOrSignature(name)
          && !isLitter(name)
          && !MAVEN_METADATA.matcher(name).matches()) {
        others.add(leaf.size);
      }
      if (others.size() > FEW_FILES) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns whether a name in the input folder is passed over without a warning: one that starts
   * with a dot, or that of a folder which Windows hides at the top of each drive.
   */
  public static boolean isHidden(String name) {
    return name.startsWith(".")
        || name.equalsIgnoreCase("$RECYCLE.BIN")
        || name.equals("System Volume Information");
  }
}
