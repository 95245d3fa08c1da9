package snaprepo.source.compression;

/**
 * Recognises the bytes that tapes, XMODEM, flash memory, editors and web scripts put after the end
 * of a file.
 */
public final class EndPadding {
  private EndPadding() {}

  static boolean includes(byte b) {
    return b == 0 || b == 0x1a || b == '\n' || b == '\r' || b == ' ' || b == (byte) 0xff;
  }

  /** Returns where the padding at the end of these bytes starts, which is 0 if all are padding. */
  public static int start(byte[] bytes) {
    int start = bytes.length;
    while (start > 0 && includes(bytes[start - 1])) {
      start--;
    }
    return start;
  }
}
