package snaprepo.tree;

import snaprepo.core.git.TreePath;

/** Recognises the metadata files that macOS adds to archives. */
public final class AppleFiles {
  private static final TreePath FOLDER = TreePath.of("__MACOSX");

  private AppleFiles() {}

  /** Returns whether an archive entry of this name may be taken for metadata. */
  public static boolean isSuspect(TreePath name) {
    return isFolder(name) || hasDoubleName(name);
  }

  static boolean isFolder(TreePath name) {
    return name.equals(FOLDER);
  }

  static boolean hasDoubleName(TreePath name) {
    byte[] bytes = name.bytes();
    return bytes.length > 2 && bytes[0] == '.' && bytes[1] == '_';
  }
}
