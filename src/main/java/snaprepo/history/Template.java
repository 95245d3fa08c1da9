package snaprepo.history;

import static java.util.Objects.requireNonNull;

import java.time.OffsetDateTime;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Text;
import snaprepo.input.VersionNames;

/** A tag name or message with {@code {name}}, {@code {version}} and {@code {date}} in it. */
public record Template(String text) {
  private static final Pattern FIELD = Pattern.compile("\\{(\\w+)\\}");

  /** Refuses a field that is misspelt, which would otherwise end up in every tag. */
  public static Template parse(String text) {
    for (Matcher field = FIELD.matcher(text); field.find(); ) {
      if (!List.of("name", "version", "date").contains(field.group(1))) {
        throw new Failure(field.group() + " is not a field; use {name}, {version} or {date}");
      }
    }
    return new Template(text);
  }

  public boolean usesDate() {
    return text.contains("{date}");
  }

  /** The date may be null if the template does not use it. */
  public String fill(String name, @Nullable OffsetDateTime date) {
    return Text.unicode(
        FIELD
            .matcher(text)
            .replaceAll(
                field ->
                    Matcher.quoteReplacement(
                        switch (field.group(1)) {
                          case "name" -> name;
                          case "version" -> VersionNames.version(name);
                          default -> requireNonNull(date).toLocalDate().toString();
                        })));
  }
}
