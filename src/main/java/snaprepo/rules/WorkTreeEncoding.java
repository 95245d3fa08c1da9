package snaprepo.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jgit.attributes.Attributes;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.text.Text;

/**
 * Applies the {@code working-tree-encoding} attribute, under which a file is UTF-8 in git and has
 * another encoding in the work tree.
 */
final class WorkTreeEncoding {
  static final String ATTRIBUTE = "working-tree-encoding";

  private static final String BOM = "\uFEFF";
  private static final Pattern WIDE = Pattern.compile("UTF-?(16|32)(LE|BE)?(-BOM)?");

  private final TreePath path;
  private final String name;
  private final Matcher wide;

  private WorkTreeEncoding(TreePath path, String name) {
    this.path = path;
    this.name = name;
    this.wide = WIDE.matcher(name);
  }

  /** Returns the file's encoding, or null if it needs no recoding. */
  static @Nullable WorkTreeEncoding of(TreePath path, Attributes attributes) {
    if (attributes.isSet(ATTRIBUTE)) {
      throw new Failure(path + ": " + ATTRIBUTE + " needs a value", "correct .gitattributes");
    }
    String name = requireNonNullElse(attributes.getValue(ATTRIBUTE), "").toUpperCase(Locale.ROOT);
    return name.isEmpty() || name.matches("UTF-?8") ? null : new WorkTreeEncoding(path, name);
  }

  Content toGit(Content content) throws IOException {
    byte[] bytes = content.bytes();
    if (bytes.length == 0) {
      return content;
    }
    String text = wide.matches() ? decodeWide(bytes) : Text.decodeStrictly(bytes, charset());
    if (text == null) {
      throw invalid("is not valid " + name);
    }
    return Content.of(text.getBytes(UTF_8));
  }

  /**
   * Decodes UTF-16 or UTF-32, or returns null if the bytes are invalid. Git demands a byte-order
   * mark if the encoding's name gives no byte order, and forbids one if it does.
   */
  private @Nullable String decodeWide(byte[] bytes) {
    boolean marked =
        Stream.of("LE", "BE")
            .map(order -> BOM.getBytes(wideCharset(order)))
            .anyMatch(
                mark ->
                    Arrays.equals(
                        bytes, 0, Math.min(bytes.length, mark.length), mark, 0, mark.length));
    String order = wide.group(2);
    if (order == null && !marked) {
      throw invalid("lacks the byte-order mark that " + name + " requires");
    } else if (order != null && marked && wide.group(3) == null) {
      throw invalid("has a byte-order mark, which " + name + " forbids");
    }
    return Text.decodeStrictly(bytes, wideCharset(marked ? "" : order));
  }

  /** Recodes a file for the work tree. As in git, content that cannot be recoded stays as it is. */
  Content toWorkTree(Content content) throws IOException {
    String text = Text.decodeStrictly(content.bytes(), UTF_8);
    if (text == null || text.isEmpty()) {
      return content;
    } else if (wide.matches()) {
      boolean marked = wide.group(2) == null || wide.group(3) != null;
      return Content.of(
          ((marked ? BOM : "") + text)
              .getBytes(wideCharset(requireNonNullElse(wide.group(2), "LE"))));
    }
    Charset charset = charset();
    return charset.canEncode() && charset.newEncoder().canEncode(text)
        ? Content.of(text.getBytes(charset))
        : content;
  }

  private Charset wideCharset(String order) {
    return Charset.forName("UTF-" + wide.group(1) + order);
  }

  private Charset charset() {
    try {
      return Charset.forName(name.equals("LATIN-1") ? "ISO-8859-1" : name);
    } catch (IllegalArgumentException e) {
      throw invalid("has the unknown encoding " + name);
    }
  }

  private Failure invalid(String why) {
    return new Failure(
        path + " " + why, "correct the file, or its " + ATTRIBUTE + " in .gitattributes");
  }
}
