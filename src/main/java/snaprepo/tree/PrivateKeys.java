package snaprepo.tree;

import java.util.regex.Pattern;

/** Tells from the start of a file, as Latin-1 text, whether it holds a private key. */
public enum PrivateKeys {
  CURRENT,

  /** The test of release 1.1.0, by which the commits that it made can be read again. */
  OF_1_1;

  private static final String MARK = "PRIVATE KEY";
  private static final String BEGIN = "---- ?BEGIN [A-Z0-9 ]*PRIVATE KEY(?: BLOCK)? ?-{4,5}";
  private static final String PUTTY = "PuTTY-User-Key-File-";

  private static final Pattern OLD =
      Pattern.compile(BEGIN + "(?:\\s|\\\\[rn]|[\\w-]+: .*+)*+[A-Za-z0-9+/]{4}");

  /** What may stand between two lines of a key in a string literal or a comment, or a header. */
  private static final String BREAK =
      "(?:[\\w-]++: (?:(?!\\\\n"
          + ").)*+|\\\\++[rn]?|&#1[03];|[bur](?=[\"'])|//(?=\\s)|\\+(?=[\\s\"'])|[\\s\"'`,.;#*&_()>|])*+";

  /**
   * Matches the first line of a key, and data after it: a long word of base 64, or a short one that
   * is all there is. A sentence that mentions the line has neither.
   */
  private static final Pattern ARMOURED =
      Pattern.compile(
          BEGIN
              + BREAK
              + "(?:[A-Za-z0-9+/]{24}|[A-Za-z0-9+/]{4,}+=*+(?=[\\r\\n\\\\]|$)"
              + BREAK
              + "(?:-{4}|$))");

  /** Matches a key whose lines stand in code, as in {@code echo "MIIE..." >> id_rsa}. */
  private static final Pattern IN_CODE =
      Pattern.compile(
          "(?s)" + BEGIN + ".{0,200}?(?<![A-Za-z0-9+/])(?![0-9a-f]{60})[A-Za-z0-9+/]{60}");

  private static final Pattern PUTTY_KEY =
      Pattern.compile("(?s)" + PUTTY + "\\d.*Private-Lines: \\d++" + BREAK + "[A-Za-z0-9+/]{24}");

  /**
   * Matches a packet of OpenPGP with a secret key: its tag and length, version, time and cipher.
   */
  private static final Pattern PGP =
      Pattern.compile(
          "(?s)(?:\\x94.|\\x95..|\\xc5(?:[\\x00-\\xbf]|[\\xc0-\\xdf].|\\xff....))[\\x04-\\x06].{4}[\\x01-\\x03\\x10-\\x13\\x16\\x19-\\x1c]");

  boolean isIn(String head) {
    if (this == OF_1_1) {
      return head.startsWith(PUTTY) || (head.contains(MARK) && OLD.matcher(head).find());
    }
    // Without its zeros, text in UTF-16 is like any other.
    String text =
        head.indexOf(0) >= 0 && (head.contains("K\0E\0Y") || head.contains("K\0e\0y"))
            ? head.replace("\0", "")
            : head;
    return text.startsWith(PUTTY)
        || (text.contains(MARK) && (ARMOURED.matcher(text).find() || IN_CODE.matcher(text).find()))
        || (text.contains(PUTTY) && PUTTY_KEY.matcher(text).find())
        || PGP.matcher(head).lookingAt();
  }
}
