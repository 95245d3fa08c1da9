package snaprepo.export.subst;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Expands one format string. It handles the literal text and the placeholders for padding, wrapping
 * and colour, and leaves the others to {@link CommitFields}.
 */
final class Format {
  /** The largest width that git accepts. A placeholder with a larger one stays as it is. */
  private static final int WIDEST = 16 * 1024;

  /** Matches the text of a placeholder after its percent sign, whether git knows it or not. */
  private static final Pattern EXTENT =
      Pattern.compile(
          "(?:[Cw]|(?:<|>[<>]?)\\|?)?\\([^)]*+\\)|C(?:red|green|blue|reset)|x\\p{XDigit}{2}|[acgG][a-zA-Z?]|[^%]?");

  private static final Pattern WRAP =
      Pattern.compile("w\\( *(\\d{0,9})(?:, *(\\d{0,9}))?(?:, *(\\d{0,9}))?\\)");
  private static final Pattern PAD =
      Pattern.compile("(<|>[<>]?)(\\|?)\\( *([-+]?\\d{1,9})[^,)]*(?:,([lm]?trunc))?\\)");

  private record Wrapping(int width, int firstIndent, int indent) {
    static final Wrapping NONE = new Wrapping(0, 0, 0);
  }

  /** Gives the value of a placeholder, or null if git has no such placeholder. */
  @FunctionalInterface
  interface Values {
    @Nullable String value(String key) throws IOException;
  }

  private final String text;
  private final Values fields;
  private final Consumer<String> unknown;
  private int at;
  private @Nullable Padding padding;
  private Wrapping wrapping = Wrapping.NONE;
  private int wrapFrom;

  /** Prepares the expansion. {@code unknown} is told of each placeholder that stays as it is. */
  Format(String text, Values fields, Consumer<String> unknown) {
    this.text = text;
    this.fields = fields;
    this.unknown = unknown;
  }

  /**
   * Appends the expansion to the file's text so far, which is needed because columns count from the
   * start of its last line.
   */
  void appendTo(StringBuilder out) throws IOException {
    wrapFrom = out.length();
    while (at < text.length()) {
      char c = text.charAt(at++);
      if (c != '%' || skip('%')) {
        out.append(c);
      } else {
        int start = at;
        expandWithPrefix(out);
        if (at == start) {
          out.append('%');
        }
      }
    }
    changeWrapping(out, Wrapping.NONE);
  }

  /** Moves past the next character if it is this one, and says whether it was. */
  private boolean skip(char c) {
    if (at < text.length() && text.charAt(at) == c) {
      at++;
      return true;
    }
    return false;
  }

  /**
   * Expands a placeholder that may have a modifier. {@code %+} puts a line break before a value
   * that is not empty, and a space after the percent sign puts a space there. {@code %-} removes
   * the line breaks before an empty value.
   */
  private void expandWithPrefix(StringBuilder out) throws IOException {
    if (Stream.of("+w", "-w", " w").anyMatch(refused -> text.startsWith(refused, at))) {
      unknown.accept(text.substring(at, at + 2));
      return;
    }
    String separator = "";
    if (skip('+')) {
      separator = "\n";
    } else if (skip(' ')) {
      separator = " ";
    }
    boolean trims = separator.isEmpty() && skip('-');
    int start = out.length();
    expandPadded(out);
    if (out.length() != start) {
      out.insert(Math.min(start, out.length()), separator);
    } else if (trims) {
      while (!out.isEmpty() && out.charAt(out.length() - 1) == '\n') {
        out.setLength(out.length() - 1);
      }
    }
  }

  private void expandPadded(StringBuilder out) throws IOException {
    Padding pending = padding;
    if (pending == null) {
      expand(out);
      return;
    }
    StringBuilder cell = new StringBuilder();
    // A colour is padded together with the placeholder that follows it.
    boolean colour;
    do {
      colour = text.startsWith("C", at);
      expand(cell);
    } while (colour && skip('%'));
    // If the padded placeholder was itself a padding, git uses that one's side and truncation, but
    // the earlier width.
    Padding last = requireNonNull(padding);
    new Padding(last.side(), pending.width(), pending.toColumn(), last.truncation())
        .append(out, cell.toString());
    padding = null;
  }

  /**
   * Appends the value of the next placeholder and moves past it. An unknown one is only reported,
   * so that the caller copies it as literal text.
   */
  private void expand(StringBuilder out) throws IOException {
    Matcher extent = EXTENT.matcher(text).region(at, text.length());
    String key = extent.lookingAt() ? extent.group() : "";
    String value = value(key, out);
    if (value == null) {
      unknown.accept(key);
    } else {
      out.append(value);
      at += key.length();
    }
  }

  /** Returns the text that a placeholder expands to, or null if git does not know it. */
  private @Nullable String value(String key, StringBuilder out) throws IOException {
    if (key.startsWith("w(")) {
      return startWrapping(key, out) ? "" : null;
    }
    if (key.matches("(?s)[<>].+")) {
      return startPadding(key) ? "" : null;
    }
    if (key.startsWith("C")) {
      return Colours.of(key);
    }
    String literal = literal(key);
    return literal != null ? literal : fields.value(key);
  }

  /**
   * Returns the character that {@code %n} or {@code %xNN} stands for, or null for any other key.
   */
  static @Nullable String literal(String key) {
    if (key.matches("x\\p{XDigit}{2}")) {
      return Character.toString(Integer.parseInt(key.substring(1), 16));
    }
    return key.equals("n") ? "\n" : null;
  }

  /** Sets the padding of the next placeholder, and says whether the key was a valid padding. */
  private boolean startPadding(String key) {
    Matcher parts = PAD.matcher(key);
    if (!parts.matches()) {
      return false;
    }
    int width = Integer.parseInt(parts.group(3));
    boolean toColumn = key.contains("|(");
    if (width < 0 && toColumn) {
      throw CommitFields.notReproducible(key, "the terminal's width");
    }
    if (width <= 0 || width > WIDEST) {
      return false;
    }
    padding = new Padding(parts.group(1), width, toColumn, parts.group(4));
    return true;
  }

  /** Sets the wrapping of the text that follows, and says whether the key was a valid wrapping. */
  private boolean startWrapping(String key, StringBuilder out) {
    Matcher parts = WRAP.matcher(key);
    if (!parts.matches()) {
      return false;
    }
    int[] numbers =
        IntStream.rangeClosed(1, 3)
            .map(group -> Integer.parseInt("0" + requireNonNullElse(parts.group(group), "")))
            .toArray();
    if (IntStream.of(numbers).anyMatch(number -> number > WIDEST)) {
      return false;
    }
    changeWrapping(out, new Wrapping(numbers[0], numbers[1], numbers[2]));
    return true;
  }

  /** Switches to another wrapping, and first wraps the text that was written under the old one. */
  private void changeWrapping(StringBuilder out, Wrapping next) {
    if (next.equals(wrapping)) {
      return;
    }
    if (wrapFrom < out.length()) {
      out.replace(
          wrapFrom,
          out.length(),
          Columns.wrap(
              out.substring(wrapFrom),
              wrapping.width(),
              wrapping.firstIndent(),
              wrapping.indent()));
    }
    wrapping = next;
    wrapFrom = out.length();
  }
}
