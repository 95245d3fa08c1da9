package snaprepo.export.subst;

import java.util.List;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import snaprepo.core.text.Glyphs;
import snaprepo.core.text.Text;

/** Measures, cuts and wraps text by the columns that git gives it on a terminal. */
final class Columns {
  /**
   * Matches a word (group 1) and what ends it (group 2). A line break before a letter or digit
   * (group 3) becomes a space. Any other line break stays, and swallows one white-space character
   * after it.
   */
  private static final Pattern WORD =
      Pattern.compile("([^ \t\r\n]*+)((\n(?=\\p{Alnum}))|\n[ \t\r\n]?|[ \t\r]|\\z)");

  private Columns() {}

  /** Splits the text into characters and colour codes, or returns null if it is not UTF-8. */
  private static @Nullable List<String> glyphs(String bytes) {
    String text = Bytes.toText(bytes);
    return Text.hasRawBytes(text) ? null : Glyphs.of(text);
  }

  /** Returns the width of the text in columns. Text that is not UTF-8 takes one for each byte. */
  static int width(String text) {
    List<String> glyphs = glyphs(text);
    return glyphs == null ? text.length() : glyphs.stream().mapToInt(Glyphs::width).sum();
  }

  /**
   * Replaces the characters that start in the columns from {@code from} up to {@code to} with one
   * mark. Text that is not UTF-8 stays as it is.
   */
  static String replace(String text, int from, int to, String mark) {
    List<String> glyphs = glyphs(text);
    if (glyphs == null) {
      return text;
    }
    StringBuilder out = new StringBuilder();
    String missing = mark;
    int column = 0;
    for (String glyph : glyphs) {
      int width = Glyphs.width(glyph);
      if (width == 0 || column < from || column >= to) {
        out.append(glyph);
      } else {
        out.append(missing);
        missing = "";
      }
      column += width;
    }
    return Bytes.of(out.toString());
  }

  /** Wraps and indents the text as {@code %w} does. A width of 0 only indents. */
  static String wrap(String text, int width, int firstIndent, int indent) {
    StringBuilder out = new StringBuilder();
    if (width == 0) {
      Bytes.lines(text)
          .forEach(
              line -> out.append(" ".repeat(out.isEmpty() ? firstIndent : indent)).append(line));
      return out.toString();
    }
    ToIntFunction<String> measure = glyphs(text) == null ? String::length : Columns::width;
    Matcher words = WORD.matcher(text);
    int column = firstIndent;
    // The gap is the white space between the last word and this one, or null at a line's start.
    String gap = null;
    while (words.find()) {
      String word = words.group(1);
      String after = words.group(2);
      if (gap != null && column + measure.applyAsInt(word) > width) {
        out.append('\n');
        column = indent;
        gap = null;
      }
      if (gap != null || !words.group().isEmpty()) {
        out.append(gap == null ? " ".repeat(column) : gap).append(word);
      }
      column += measure.applyAsInt(word);
      if (after.isEmpty()) {
        break;
      } else if (!after.startsWith("\n")) {
        gap = after;
        column = (after.equals("\t") ? column | 7 : column) + 1;
      } else if (words.group(3) != null) {
        out.append(' ');
        gap = "";
        column++;
      } else {
        out.append(after.equals("\n\n") ? after : "\n");
        gap = null;
        column = indent;
      }
    }
    return out.toString();
  }
}
