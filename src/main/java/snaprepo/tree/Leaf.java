package snaprepo.tree;

import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.io.Content;
import snaprepo.rules.Endings;

/** A file or link; in a tree read from git also a submodule, or a folder that was left unread. */
final class Leaf implements Node {
  /** {@code MISSING} for a FIFO, socket or device. */
  final FileMode mode;

  /** Null until the content has been stored. */
  @Nullable ObjectId id;

  /** Where the content can be read; null if it is not from a source. */
  @Nullable SourceScan scan;

  /** The number of its entry in that source. */
  int index;

  /** Tells whether a second reading of the source meets the same entry. */
  int fingerprint;

  long size;
  long time;
  boolean isAppleDouble;

  /** The limit that it is over, which matters only if it stays in the tree. */
  @Nullable Failure refusal;

  /** Of what is stored; only looked at under {@code --gitattributes}. */
  Endings endings = Endings.NO_CRLF;

  /** Opens the content without a second reading of the source, where that can be done. */
  Content.@Nullable Opener opener;

  /** The content, if it is a file of rules or waits to be converted. */
  byte @Nullable [] text;

  Leaf(FileMode mode, @Nullable ObjectId id) {
    this.mode = mode;
    this.id = id;
  }

  /** A hard link: the same content, which attributes may yet convert differently. */
  Leaf copy() {
    Leaf copy = new Leaf(mode, id);
    copy.scan = scan;
    copy.index = index;
    copy.fingerprint = fingerprint;
    copy.size = size;
    copy.time = time;
    copy.isAppleDouble = isAppleDouble;
    copy.text = text;
    copy.endings = endings;
    copy.refusal = refusal;
    return copy;
  }

  /** Whether its source can give its bytes. */
  boolean hasContent() {
    return scan != null && !mode.equals(FileMode.MISSING);
  }

  boolean isFile() {
    return mode.equals(FileMode.REGULAR_FILE) || mode.equals(FileMode.EXECUTABLE_FILE);
  }
}
