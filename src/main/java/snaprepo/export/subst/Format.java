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

/** One format string: its literal text, and the placeholders that lay out the commit's fields. */
final class Format {
  /** Git takes a larger width for no placeholder. */
  private static final int WIDEST = 16 * 1024;

  /** How far a placeholder reaches, be it known or not. */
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

  private final String text;
  private final CommitFields fields;
  private final Consumer<String> unknown;
  private int at;
  private @Nullable Padding padding;
  private Wrapping wrapping = Wrapping.NONE;
  private int wrapFrom;

  /** The consumer hears of each placeholder that stays as it is. */
  Format(String text, CommitFields fields, Consumer<String> unknown) {
    this.text = text;
    this.fields = fields;
    this.unknown = unknown;
  }

  /** Takes the file so far, since columns count from the start of its last line. */
  void appendTo(StringBuilder out) throws IOException {
    wrapFrom = out.length();
    while (at < text.length()) {
      char c = text.charAt(at++);
      if (c != '%' || skip('%')) {
        out.append(c);
      } else {
        int start = at;
        expandWithPrefix(out);
        out.append(at == start ? "%" : "");
      }
    }
    changeWrapping(out, Wrapping.NONE);
  }

  private boolean skip(char c) {
    boolean there = at < text.length() && text.charAt(at) == c;
    at += there ? 1 : 0;
    return there;
  }

  /** After {@code %+}, {@code %-} and {@code % }, what comes before depends on the expansion. */
  private void expandWithPrefix(StringBuilder out) throws IOException {
    if (Stream.of("+w", "-w", " w").anyMatch(refused -> text.startsWith(refused, at))) {
      unknown.accept(text.substring(at, at + 2));
      return;
    }
    String separator = skip('+') ? "\n" : skip(' ') ? " " : "";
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
    // Colours belong to the placeholder after them.
    boolean colour;
    do {
      colour = text.startsWith("C", at);
      expand(cell);
    } while (colour && skip('%'));
    // If what was padded is itself a padding, git takes all from it but the width.
    Padding last = requireNonNull(padding);
    new Padding(last.side(), pending.width(), pending.toColumn(), last.truncation())
        .append(out, cell.toString());
    padding = null;
  }

  /** Moves past the placeholder only if it is known. */
  private void expand(StringBuilder out) throws IOException {
    Matcher extent = EXTENT.matcher(text).region(at, text.length());
    String key = extent.lookingAt() ? extent.group() : "";
    String value =
        key.startsWith("w(") ? wrap(key, out) : key.matches("(?s)[<>].+") ? pad(key) : value(key);
    if (value == null) {
      unknown.accept(key);
    } else {
      out.append(value);
      at += key.length();
    }
  }

  private @Nullable String value(String key) throws IOException {
    String literal = literal(key);
    return literal != null ? literal : key.startsWith("C") ? Colours.of(key) : fields.value(key);
  }

  /** What {@code %n} and {@code %xNN} stand for; null for any other key. */
  static @Nullable String literal(String key) {
    if (key.matches("x\\p{XDigit}{2}")) {
      return Character.toString(Integer.parseInt(key.substring(1), 16));
    }
    return key.equals("n") ? "\n" : null;
  }

  private @Nullable String pad(String key) {
    Matcher parts = PAD.matcher(key);
    int width = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
    boolean toColumn = key.contains("|(");
    if (width < 0 && toColumn) {
      throw CommitFields.unsteady(key, "the terminal's width");
    } else if (width <= 0 || width > WIDEST) {
      return null;
    }
    padding = new Padding(parts.group(1), width, toColumn, parts.group(4));
    return "";
  }

  private @Nullable String wrap(String key, StringBuilder out) {
    Matcher parts = WRAP.matcher(key);
    if (!parts.matches()) {
      return null;
    }
    int[] numbers =
        IntStream.rangeClosed(1, 3)
            .map(group -> Integer.parseInt("0" + requireNonNullElse(parts.group(group), "")))
            .toArray();
    if (IntStream.of(numbers).anyMatch(number -> number > WIDEST)) {
      return null;
    }
    changeWrapping(out, new Wrapping(numbers[0], numbers[1], numbers[2]));
    return "";
  }

  /** Text is wrapped once all of it is there, which is when the rule changes. */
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
