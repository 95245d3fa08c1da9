package snaprepo.source;

/**
 * What a regular file is, as far as snapshots go.
 *
 * @param remark for a file that is passed over: what it is and how to read it anyway, as in "it is
 *     a rar archive; --bsdtar reads it". Empty for an archive and for an ordinary file.
 */
public record FileKind(Use use, String remark) {
  static final FileKind ARCHIVE = new FileKind(Use.ALWAYS, "");
  static final FileKind OTHER = new FileKind(Use.NEVER, "");

  static FileKind ifNamed(String what, String remedy) {
    return new FileKind(Use.IF_NAMED, "it is " + what + "; " + remedy);
  }

  static FileKind passedOver(String what, String remedy) {
    return new FileKind(Use.NEVER, "it is " + what + "; " + remedy);
  }

  /** The condition under which the file is read as an archive. */
  public enum Use {
    ALWAYS,
    /** The file is unpacked only if the user has named it, because it is also a program. */
    IF_NAMED,
    NEVER
  }
}
