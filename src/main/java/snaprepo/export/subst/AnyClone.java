package snaprepo.export.subst;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Recognises what any clone, with any version of git, may have made of a file's placeholders.
 *
 * <p>A placeholder whose value can vary is expanded to a mark, which is one character above the
 * range of bytes. The marks then become narrow regular expressions, and all other text must be
 * there as it is.
 */
final class AnyClone implements Format.Values {
  private static final char FIRST_MARK = 0x100;

  /**
   * A plain ref name. Git also allows quotes, {@code $}, {@code ;} and more, which could be code.
   */
  private static final String NAME = "[\\w@][\\w.+@/-]{0,99}";

  private final CommitFields fields;

  /** The regular expression of each mark. Its groups capture what cannot be confirmed. */
  private final List<String> patterns = new ArrayList<>();

  AnyClone(CommitFields fields) {
    this.fields = fields;
  }

  @Override
  public @Nullable String value(String key) throws IOException {
    String pattern = pattern(key);
    if (pattern == null) {
      return fields.value(key);
    }
    // The refs that this very clone would write need no confirming.
    patterns.add(
        key.equalsIgnoreCase("d")
            ? "(?:" + Pattern.quote(field(key)) + "|" + pattern + ")"
            : pattern);
    return Character.toString(FIRST_MARK + patterns.size() - 1);
  }

  /**
   * Returns the regular expression for a placeholder, or null if its value is the same everywhere.
   */
  private @Nullable String pattern(String key) throws IOException {
    if (Options.of(key, "describe", Describe.OPTIONS) != null) {
      // Git leaves all but the first in an archive as they are, and before 2.32 it left them all.
      return "(?:" + Pattern.quote("%" + key) + "|(" + NAME + "))?";
    }
    return switch (key) {
      case "h" -> abbreviation(field("H"));
      case "t" -> abbreviation(field("T"));
      // In a shallow clone the commit may have no parents.
      case "P" -> "(?:" + String.join(" ", fields.storedParents()) + ")?";
      case "p" ->
          "(?:"
              + String.join(
                  " ", fields.storedParents().stream().map(AnyClone::abbreviation).toList())
              + ")?";
      case "d" -> decoration("(decorate)");
      case "D" -> decoration("(decorate:prefix=,suffix=)");
      // Recent versions of git write UTC as Z.
      case "aI", "cI" -> either(field(key), field(key).replace("+00:00", "Z"));
      // A clone maps people by the mailmap that it has checked out, if any.
      case "aN", "aE", "aL", "cN", "cE", "cL" -> either(field(key), field(Bytes.lowerCase(key)));
      default -> decoration(key);
    };
  }

  private String field(String key) throws IOException {
    return requireNonNullElse(fields.value(key), "%" + key);
  }

  private static String either(String one, String other) {
    return "(?:" + Pattern.quote(one) + "|" + Pattern.quote(other) + ")";
  }

  /** Matches the first four or more digits of this very id. */
  private static String abbreviation(String id) {
    return id.substring(0, 4)
        + id.substring(4).replaceAll("\\w", "(?:$0")
        + ")?".repeat(id.length() - 4);
  }

  /** Matches a list of refs, or returns null if the key is not a valid {@code %(decorate)}. */
  private static @Nullable String decoration(String key) {
    Options options = Options.of(key, "decorate", CommitContext.DECORATE_OPTIONS);
    if (options == null) {
      return null;
    }
    String ref =
        "(?:HEAD"
            + Pattern.quote(options.text("pointer", " -> "))
            + "|"
            + Pattern.quote(options.text("tag", "tag: "))
            + ")?"
            + NAME;
    String list = ref + "(?:" + Pattern.quote(options.text("separator", ", ")) + ref + "){0,99}";
    return "(?:"
        + Pattern.quote(options.text("prefix", " ("))
        + "("
        + list
        + ")"
        + Pattern.quote(options.text("suffix", ")"))
        + ")?";
  }

  /**
   * Holds a text against an expansion that was made with these values, as {@link ExportSubst#match}
   * describes.
   */
  Optional<List<String>> match(String expansion, String text) {
    StringBuilder regex = new StringBuilder();
    int marks = 0;
    int start = 0;
    for (int at = 0; at < expansion.length(); at++) {
      if (expansion.charAt(at) >= FIRST_MARK) {
        regex.append(Pattern.quote(expansion.substring(start, at)));
        regex.append(patterns.get(expansion.charAt(at) - FIRST_MARK));
        start = at + 1;
        marks++;
      }
    }
    Matcher found =
        Pattern.compile(regex + Pattern.quote(expansion.substring(start))).matcher(text);
    // Cutting a column or changing the encoding can destroy a mark, and then nothing is proved.
    if (marks != patterns.size() || !found.matches()) {
      return Optional.empty();
    }
    List<String> unconfirmed = new ArrayList<>();
    for (int group = 1; group <= found.groupCount(); group++) {
      if (found.group(group) != null) {
        unconfirmed.add(found.group(group));
      }
    }
    return Optional.of(unconfirmed);
  }
}
