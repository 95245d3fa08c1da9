package snaprepo.tree;

import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.io.Content;
import snaprepo.rules.Endings;

/** A file or link; in a tree read from git also a submodule, or a folder that was left unread. */
final class Leaf implements Node {
  /** The mode in git; {@code MISSING} for a FIFO, socket or device. */
  FileMode mode;

  /** The id of the content; null until that has been stored. */
  @Nullable ObjectId id;

  /**
   * The scan of the source that the leaf comes from; null if it comes from git or is a placeholder.
   */
  @Nullable SourceScan scan;

  /** The number of the leaf's entry in its source. */
  int index;

  /**
   * A hash of the entry's path, size and time, which shows whether a second reading meets the same
   * entry.
   */
  int fingerprint;

  long size;
  long time;
  boolean isAppleDouble;

  /** Whether the file holds a private key. Only the files of loose copies are examined for that. */
  boolean isPrivateKey;

  /**
   * The error for a limit that the entry exceeds. It is thrown only if the entry stays in the tree.
   */
  @Nullable Failure refusal;

  /** The line ends of the stored content, which matter only under {@code --gitattributes}. */
  Endings endings = Endings.NO_CRLF;

  /** Opens the content without a second reading of the source, where that can be done. */
  Content.@Nullable Opener opener;

  /** The content, if the leaf is a file of rules or waits to be converted; otherwise null. */
  byte @Nullable [] text;

  Leaf(FileMode mode, @Nullable ObjectId id) {
    this.mode = mode;
    this.id = id;
  }

  /**
   * Makes the leaf of a hard link to this one. It is a copy, since attributes may convert the two
   * differently.
   */
  Leaf copy() {
    Leaf copy = new Leaf(mode, id);
    copy.scan = scan;
    copy.index = index;
    copy.fingerprint = fingerprint;
    copy.size = size;
    copy.time = time;
    copy.isAppleDouble = isAppleDouble;
    copy.isPrivateKey = isPrivateKey;
    copy.text = text;
    copy.endings = endings;
    copy.refusal = refusal;
    return copy;
  }

  /** Returns whether the leaf's source can give its bytes. */
  boolean hasContent() {
    return scan != null && !mode.equals(FileMode.MISSING);
  }

  boolean isFile() {
    return mode.equals(FileMode.REGULAR_FILE) || mode.equals(FileMode.EXECUTABLE_FILE);
  }
}
