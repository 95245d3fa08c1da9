package snaprepo.tree;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.util.Arrays;
import snaprepo.core.git.TreePath;

/** The metadata that macOS adds to archives. */
public final class AppleFiles {
  private static final TreePath FOLDER = TreePath.of("__MACOSX");
  private static final byte[] MAGIC = {0, 5, 0x16, 7};

  private AppleFiles() {}

  /** Whether an archive entry of this name may be taken for metadata. */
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

  /** Looks at the first bytes, and leaves them to be read again. */
  static boolean hasDoubleMagic(BufferedInputStream in) throws IOException {
    in.mark(MAGIC.length);
    boolean found = Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
    in.reset();
    return found;
  }
}
