package snaprepo.patch;

import snaprepo.core.Failure;

/**
 * Walks through the lines of a patch. Each keeps its line end, and beyond the last come empty ones.
 */
final class Lines {
  static final String FRESH_COPY = "get a fresh copy of it";

  private final String text;
  private int at;
  private int number = 1;

  Lines(String text) {
    this.text = text;
  }

  /** Returns a line without its LF or CRLF. */
  static String chomp(String line) {
    int end = line.length() - (line.endsWith("\n") ? 1 : 0);
    return line.substring(0, line.startsWith("\r", end - 1) ? end - 1 : end);
  }

  boolean atEnd() {
    return at == text.length();
  }

  String peek() {
    return peek(0);
  }

  /** Returns the line that comes that many lines after the next. */
  String peek(int ahead) {
    int start = at;
    for (int i = 0; i < ahead; i++) {
      start = endOfLine(start);
    }
    return text.substring(start, endOfLine(start));
  }

  String next() {
    String line = peek();
    at += line.length();
    number++;
    return line;
  }

  private int endOfLine(int start) {
    int end = text.indexOf('\n', start);
    return end < 0 ? text.length() : end + 1;
  }

  /**
   * Makes the failure for a next line that cannot be right. If that line lacks its end or is not
   * there at all, the patch is cut.
   *
   * @param where such as "in hunk 2 of main.c"
   */
  Failure fault(String where) {
    return peek().endsWith("\n")
        ? new Failure("the patch is damaged at line " + number + ", " + where, FRESH_COPY)
        : new Failure("the patch is cut " + where, FRESH_COPY);
  }
}
