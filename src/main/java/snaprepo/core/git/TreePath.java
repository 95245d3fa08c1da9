package snaprepo.core.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.core.text.Text;

/**
 * A path inside a snapshot or a git tree: bytes, with {@code /} between names. Immutable.
 *
 * <p>The constructors do not check; text from outside goes through {@link #normalize}.
 */
public final class TreePath implements Comparable<TreePath> {
  public static final TreePath ROOT = new TreePath(new byte[0]);

  private final byte[] bytes;
  private final int hash;

  /** Wraps the array, which the caller must not change afterwards. */
  public TreePath(byte[] bytes) {
    this.bytes = bytes;
    this.hash = Arrays.hashCode(bytes);
  }

  public static TreePath of(String text) {
    return new TreePath(Text.encode(text));
  }

  /** Drops empty and {@code .} names; null if a name is {@code ..} or holds a NUL. */
  public static @Nullable TreePath normalize(byte[] raw) {
    byte[] clean = new byte[raw.length];
    int length = 0;
    int start = 0;
    for (int end = 0; end <= raw.length; end++) {
      if (end < raw.length && raw[end] != '/') {
        if (raw[end] == 0) {
          return null;
        }
        continue;
      }
      int size = end - start;
      if (size == 2 && raw[start] == '.' && raw[start + 1] == '.') {
        return null;
      }
      if (size > 1 || (size == 1 && raw[start] != '.')) {
        if (length > 0) {
          clean[length++] = '/';
        }
        System.arraycopy(raw, start, clean, length, size);
        length += size;
      }
      start = end + 1;
    }
    return new TreePath(length == raw.length ? clean : Arrays.copyOf(clean, length));
  }

  /** Returns the array itself, which the caller must not change. */
  public byte[] bytes() {
    return bytes;
  }

  public boolean isRoot() {
    return bytes.length == 0;
  }

  public TreePath resolve(TreePath below) {
    if (isRoot() || below.isRoot()) {
      return isRoot() ? below : this;
    }
    byte[] joined = Arrays.copyOf(bytes, bytes.length + 1 + below.bytes.length);
    joined[bytes.length] = '/';
    System.arraycopy(below.bytes, 0, joined, bytes.length + 1, below.bytes.length);
    return new TreePath(joined);
  }

  /** Returns the last name of the path. */
  public TreePath name() {
    int slash = lastSlash();
    return slash < 0 ? this : slice(slash + 1, bytes.length);
  }

  public TreePath parent() {
    int slash = lastSlash();
    return slash < 0 ? ROOT : slice(0, slash);
  }

  /** Returns the innermost folder that holds all of these files. */
  public static TreePath folderOfAll(List<TreePath> files) {
    TreePath folder = files.isEmpty() ? ROOT : files.get(0).parent();
    for (TreePath file : files) {
      while (!file.startsWith(folder)) {
        folder = folder.parent();
      }
    }
    return folder;
  }

  public List<TreePath> names() {
    List<TreePath> names = new ArrayList<>();
    int start = 0;
    for (int end = 0; end <= bytes.length && !isRoot(); end++) {
      if (end == bytes.length || bytes[end] == '/') {
        names.add(slice(start, end));
        start = end + 1;
      }
    }
    return names;
  }

  /** Counts the names in the path. */
  public int depth() {
    int depth = isRoot() ? 0 : 1;
    for (byte b : bytes) {
      if (b == '/') {
        depth++;
      }
    }
    return depth;
  }

  /** Drops that many names from the start. The result is the root if no name is left. */
  public TreePath strip(int levels) {
    int start = 0;
    for (int left = levels; left > 0; start++) {
      if (start == bytes.length) {
        return ROOT;
      }
      if (bytes[start] == '/') {
        left--;
      }
    }
    return start == 0 ? this : slice(start, bytes.length);
  }

  /** Returns whether this is the folder or lies below it. */
  public boolean startsWith(TreePath folder) {
    int length = folder.bytes.length;
    return length == 0
        || (bytes.length >= length
            && (bytes.length == length || bytes[length] == '/')
            && Arrays.equals(bytes, 0, length, folder.bytes, 0, length));
  }

  /** Returns the path with one character for each byte, which is how git's own patterns see it. */
  public String latin1() {
    return new String(bytes, ISO_8859_1);
  }

  private int lastSlash() {
    int slash = bytes.length - 1;
    while (slash >= 0 && bytes[slash] != '/') {
      slash--;
    }
    return slash;
  }

  private TreePath slice(int from, int to) {
    return new TreePath(Arrays.copyOfRange(bytes, from, to));
  }

  @Override
  public int compareTo(TreePath other) {
    return Arrays.compareUnsigned(bytes, other.bytes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TreePath path && Arrays.equals(bytes, path.bytes);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  /** Returns the path as {@link Text}, for messages and the user's patterns. */
  @Override
  public String toString() {
    return Text.decode(bytes);
  }
}
