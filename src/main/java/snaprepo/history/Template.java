package snaprepo.history;

import java.time.OffsetDateTime;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import snaprepo.core.Failure;
import snaprepo.core.Text;
import snaprepo.input.Release;

/** A tag name or message with fields such as {@code {name}} in it. */
public record Template(String text) {
  private static final Pattern FIELD = Pattern.compile("\\{(\\w+)\\}");

  /** Refuses a field that is misspelt, which would otherwise end up in every tag. */
  public static Template parse(String text) {
    for (Matcher field = FIELD.matcher(text); field.find(); ) {
      if (!List.of("name", "version", "date", "file", "sha256").contains(field.group(1))) {
        throw new Failure(
            field.group() + " is not a field; use {name}, {version}, {date}, {file} or {sha256}");
      }
    }
    return new Template(text);
  }

  boolean uses(String field) {
    return text.contains("{" + field + "}");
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
