package snaprepo.history;

import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.text.Text;
import snaprepo.input.Release;
import snaprepo.naming.VersionNames;

/** A tag name or message with fields such as {@code {name}} in it. */
public record Template(String text) {
  static final String DATE = "\\d{4}-\\d\\d-\\d\\d";
  private static final Pattern FIELD = Pattern.compile("\\{(\\w+)\\}");

  /**
   * What a text that was made from a template tells of its release. Each part is null if the
   * template has no field for it.
   */
  record Reading(@Nullable String name, @Nullable String version) {}

  /** Parses a template. It refuses a misspelt field, which would otherwise end up in every tag. */
  public static Template parse(String text) {
    for (Matcher field = FIELD.matcher(text); field.find(); ) {
      if (!List.of("name", "version", "date", "file", "sha256").contains(field.group(1))) {
        throw new Failure(
            field.group() + " is not a field", "use {name}, {version}, {date}, {file} or {sha256}");
      }
    }
    return new Template(text);
  }

  public boolean uses(String field) {
    return text.contains("{" + field + "}");
  }

  String fill(Release release, OffsetDateTime date, ContentFacts facts) {
    return Text.unicode(
        FIELD
            .matcher(text)
            .replaceAll(
                field ->
                    Matcher.quoteReplacement(
                        switch (field.group(1)) {
                          case "name" -> release.name();
                          case "version" -> release.version();
                          case "file" -> release.first().fileName();
                          case "sha256" -> facts.checksums().getOrDefault(release.name(), "");
                          case "date" -> date.toLocalDate().toString();
                          default -> field.group();
                        })));
  }

  /** Returns the inverse of {@link #fill}, which gives nothing for a text that does not fit. */
  Function<String, Optional<Reading>> reader() {
    List<String> fields = new ArrayList<>();
    StringBuilder regex = new StringBuilder();
    int end = 0;
    for (MatchResult field : FIELD.matcher(text).results().toList()) {
      fields.add(field.group(1));
      regex
          .append(Pattern.quote(text.substring(end, field.start())))
          .append(
              switch (field.group(1)) {
                case "date" -> "(" + DATE + ")";
                case "sha256" -> "(\\p{XDigit}{64}|)";
                default -> "(.+)";
              });
      end = field.end();
    }
    Pattern pattern = Pattern.compile(regex + Pattern.quote(text.substring(end)));
    return filled -> {
      Matcher found = pattern.matcher(filled);
      if (!found.matches()) {
        return Optional.empty();
      }
      Map<String, String> values = new HashMap<>();
      for (int i = 0; i < fields.size(); i++) {
        values.putIfAbsent(fields.get(i), found.group(i + 1));
      }
      if (values.containsKey("file")) {
        values.putIfAbsent("name", VersionNames.nameOfFile(values.get("file")));
      }
      return Optional.of(new Reading(values.get("name"), values.get("version")));
    };
  }
}
