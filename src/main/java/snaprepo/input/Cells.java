package snaprepo.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;
import snaprepo.naming.Months;

/** Spells text so that it comes back from a spreadsheet as it went in. */
final class Cells {
  static final String NONE = "(none)";

  /**
   * A regular expression for the names of months that a spreadsheet reads, which in a German one
   * include the German names.
   */
  private static final String MONTH =
      "januar|februar|m[aä]rz|mär|mai|ju[nl]i|oktober|okt|dezember|dez|" + Months.ENGLISH;

  /**
   * Matches what a spreadsheet would take for a formula, a number, a date, a truth value or an
   * error.
   */
  private static final Pattern NOT_TEXT =
      Pattern.compile(
          "(?is)[=+\\-@#].*|true|false|wahr|falsch|vrai|faux|(?=.*\\d)(?:\\P{L}|(?<=\\d)[etz]|(?<=[\\d"
              + " ])[ap]m?|"
              + MONTH
              + ")*+");

  /**
   * Matches a date as snaprepo writes it. No spreadsheet reads its zone, so it stays text without a
   * mark.
   */
  private static final Pattern OUR_DATE =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d [-+]\\d{4}");

  private static final Pattern QUOTED = Pattern.compile("(?s)\\$'(.*)'");
  private static final Pattern ESCAPE = Pattern.compile("\\\\(?:x(\\p{XDigit}{2})|\\\\)");

  private Cells() {}

  /**
   * A cell's text.
   *
   * @param isLiteral whether it was quoted, so that nothing in it is to be trimmed or understood
   */
  record Cell(String text, boolean isLiteral) {
    boolean isEmpty() {
      return !isLiteral && Text.trim(text).isEmpty();
    }

    String trimmed() {
      return isLiteral ? text : Text.trim(text);
    }

    boolean saysNone() {
      return !isLiteral && (trimmed().equalsIgnoreCase(NONE) || trimmed().equals("-"));
    }
  }

  static String write(String text) {
    String visible = text.replace('\n', ' ').replace('\t', ' ');
    if (!Text.printable(visible).equals(visible)
        || !Text.trim(text).equals(text)
        || QUOTED.matcher(text).matches()
        || new Cell(text, false).saysNone()) {
      return quote(text);
    }
    return needsMark(text) ? "'" + text : text;
  }

  /** Quotes text in the shell's {@code $'...'} form, which can spell any byte. */
  static String quote(String text) {
    StringBuilder out = new StringBuilder("$'");
    for (int c : text.codePoints().toArray()) {
      String one = Character.toString(c);
      if (c == '\\') {
        out.append("\\\\");
      } else if (Text.printable(one).equals(one)) {
        out.append(one);
      } else {
        out.append(HexFormat.of().withPrefix("\\x").formatHex(Text.encode(one)));
      }
    }
    return out.append('\'').toString();
  }

  static Cell read(String cell) {
    Matcher quoted = QUOTED.matcher(cell);
    if (quoted.matches()) {
      String bytes =
          ESCAPE
              .matcher(TreePath.of(quoted.group(1)).latin1())
              .replaceAll(
                  escape ->
                      Matcher.quoteReplacement(
                          escape.group(1) == null
                              ? "\\"
                              : Character.toString(HexFormat.fromHexDigits(escape.group(1)))));
      return new Cell(Text.decode(bytes.getBytes(ISO_8859_1)), true);
    }
    String plain = Text.trim(cell);
    return new Cell(
        plain.startsWith("'") && needsMark(plain.substring(1)) ? plain.substring(1) : cell, false);
  }

  /**
   * Returns whether the text needs an apostrophe in front. Reading drops only such an apostrophe,
   * so a word like 'tis keeps its own.
   */
  private static boolean needsMark(String text) {
    String bare = text.replaceFirst("^'+", "");
    return NOT_TEXT.matcher(bare).matches() && !OUR_DATE.matcher(bare).matches();
  }
}
