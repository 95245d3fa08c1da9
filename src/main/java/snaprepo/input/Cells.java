package snaprepo.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;

/** Spells text so that it comes back from a spreadsheet as it went in. */
final class Cells {
  static final String NONE = "(none)";

  private static final String MONTH =
      "jan(?:uary?)?|feb(?:ruary?)?|m[aä]r(?:ch|z)?|apr(?:il)?|ma[iy]|ju[nl][eiy]?|aug(?:ust)?|sep(?:t|tember)?|o[ck]t(?:ober)?|nov(?:ember)?|de[cz](?:ember)?";

  /** What a spreadsheet would take for a formula, a number, a date, a truth value or an error. */
  private static final Pattern NOT_TEXT =
      Pattern.compile(
          "(?is)[=+\\-@#].*|true|false|wahr|falsch|vrai|faux|(?=.*\\d)(?:\\P{L}|(?<=\\d)[etz]|(?<=[\\d"
              + " ])[ap]m?|"
              + MONTH
              + ")*+");

  /** No spreadsheet reads a zone, so our own dates stay text without help. */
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

  /** As a shell writes what cannot be typed. */
  static String quote(String text) {
    StringBuilder out = new StringBuilder("$'");
    for (int c : text.codePoints().toArray()) {
      String one = Character.toString(c);
      out.append(
          c == '\\'
              ? "\\\\"
              : Text.printable(one).equals(one)
                  ? one
                  : HexFormat.of().withPrefix("\\x").formatHex(Text.encode(one)));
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

  /** An apostrophe is only a mark where one is needed, so that 'tis keeps its own. */
  private static boolean needsMark(String text) {
    String bare = text.replaceFirst("^'+", "");
    return NOT_TEXT.matcher(bare).matches() && !OUR_DATE.matcher(bare).matches();
  }
}
