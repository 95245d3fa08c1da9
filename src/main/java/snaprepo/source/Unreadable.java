package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Locale;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;

/**
 * Says that an archive cannot be read, though it may well be intact. The message is written to
 * follow the archive's name.
 */
final class Unreadable extends IOException {
  /** The remedy for an archive that some other tool can read. */
  static final String UNPACK = "unpack it and use the folder";

  private static final long serialVersionUID = 1L;

  private final String what;
  private final String remedy;

  private Unreadable(String what, String remedy) {
    super(what + "; " + remedy);
    this.what = what;
    this.remedy = remedy;
  }

  /** Returns the failure that the user sees for the archive of this name. */
  Failure of(String archive, Exception cause) {
    return new Failure(archive + " " + what, remedy, cause);
  }

  static Unreadable feature(String feature) {
    return new Unreadable("uses " + feature + ", which snaprepo cannot read", UNPACK);
  }

  static Unreadable encrypted() {
    return new Unreadable("is encrypted", UNPACK);
  }

  static Unreadable split() {
    return new Unreadable(
        "is one part of a split archive", "unpack all parts together and use the folder");
  }

  static Unreadable needsMemory() {
    return new Unreadable(
        "needs more memory to unpack than Java may use",
        "raise the limit, as in SNAPREPO_OPTS=-Xmx4g");
  }

  static Unreadable foreign(ForeignFormat format) {
    return new Unreadable("is " + format.description, format.remedy());
  }

  static Unreadable droppedByBsdtar() {
    return new Unreadable("holds data that bsdtar drops when it converts", UNPACK);
  }

  static Unreadable sevenZipMethod() {
    return new Unreadable(
        "is a 7z with a method that snaprepo cannot read, such as BCJ2 or PPMd",
        "try --bsdtar, or " + UNPACK);
  }

  static Unreadable noEndMarker() {
    return new Unreadable(
        "is truncated after an entry, or was written without an end marker",
        "if no file is missing, " + UNPACK);
  }

  static Unreadable dataAfterEndMarker() {
    return new Unreadable(
        "has data after the tar's end marker, as if it were two archives joined or a part were"
            + " zeroed",
        "if tar --ignore-zeros reads it, " + UNPACK);
  }

  static Unreadable largeHeader(long size) {
    return new Unreadable(
        String.format(
            "has a header of %s, over the limit of %s",
            Text.size(size), Text.size(Limits.HEADER_SIZE)),
        "repack the archive");
  }

  static Unreadable largeSparseMap() {
    return new Unreadable("has a sparse file whose map is over the limit for a header", UNPACK);
  }

  static Unreadable invalidName(TreePath name, Charset encoding) {
    return new Unreadable(
        "has the name " + name + ", which is not valid " + encoding, "correct --zip-encoding");
  }

  /**
   * Says what a file, or the content of a compressed file, is instead of an archive.
   *
   * @param verified whether a checksum has shown that the content is intact
   */
  static Unreadable notAnArchive(byte[] head, String name, boolean verified) {
    String text = new String(head, ISO_8859_1).toLowerCase(Locale.ROOT);
    if (head.length == 0) {
      return new Unreadable("is empty, not an archive", Archive.FRESH_COPY);
    } else if (ZipSource.matches(head) || SevenZipSource.matches(head)) {
      return new Unreadable("is a zip or 7z that was compressed again", "decompress it first");
    } else if (ArchiveNames.isPart(name)) {
      return split();
    } else if (text.contains("<html") || text.contains("<!doctype")) {
      return new Unreadable("is a web page (HTML), not an archive", Archive.FRESH_COPY);
    } else if (text.startsWith("version https://git-lfs")) {
      return new Unreadable("is a Git LFS pointer, not an archive", "run git lfs pull");
    } else if (verified) {
      return new Unreadable(
          "is not a tar, but some other file that was compressed",
          "decompress it, and put the result in a folder");
    }
    return new Unreadable(
        "is not a tar, zip or 7z archive, or its start is damaged",
        "if another tool reads it, " + UNPACK);
  }

  static Unreadable joined() {
    return new Unreadable(
        "goes on after its end, as if it were two archives joined",
        "unpack each of them and use the folder");
  }
}
