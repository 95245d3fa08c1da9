package snaprepo.history;

import java.time.OffsetDateTime;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.text.Text;
import snaprepo.input.Release;

/** A tag name or message with fields such as {@code {name}} in it. */
public record Template(String text) {
  private static final Pattern FIELD = Pattern.compile("\\{(\\w+)\\}");

  /** Refuses a field that is misspelt, which would otherwise end up in every tag. */
  public static Template parse(String text) {
    for (Matcher field = FIELD.matcher(text); field.find(); ) {
      if (!List.of("name", "version", "date", "file", "sha256").contains(field.group(1))) {
        throw new Failure(
            field.group() + " is not a field", "use {name}, {version}, {date}, {file} or {sha256}");
      }
    }
    return new Template(text);
  }

  boolean uses(String field) {
    return text.contains("{" + field + "}");
  }

  /**
   * What stands for {@code {version}} in a text that this made; null if it has no such field, or
   * does not fit.
   */
  @Nullable String versionIn(String filled) {
    String pattern =
        Pattern.quote(text)
            .replaceFirst("\\{version\\}", "\\\\E(.+)\\\\Q")
            .replace("{date}", "\\E\\d{4}-\\d\\d-\\d\\d\\Q")
            .replace("{sha256}", "\\E\\p{XDigit}{64}\\Q");
    Matcher found = Pattern.compile(pattern).matcher(filled);
    return uses("version") && found.matches() ? found.group(1) : null;
  }

  String fill(Release release, String version, OffsetDateTime date, Survey survey) {
    return Text.unicode(
        FIELD
            .matcher(text)
            .replaceAll(
                field ->
                    Matcher.quoteReplacement(
                        switch (field.group(1)) {
                          case "name" -> release.name();
                          case "version" -> version;
                          case "file" -> release.first().fileName();
                          case "sha256" -> survey.checksums().getOrDefault(release.name(), "");
                          default -> date.toLocalDate().toString();
                        })));
  }
}
