package snaprepo.export.subst;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import snaprepo.core.text.Text;

/** The options of a placeholder such as {@code %(trailers:key=Fixes,unfold)}. */
final class Options {
  /** The pattern for what may follow the name of an option that is on or off. */
  static final String SWITCH = "(=(?i:true|yes|on|false|no|off|\\d*))?";

  private static final Pattern ESCAPE = Pattern.compile("%(%|n|x\\p{XDigit}{2})");

  private final List<String> given;

  private Options(List<String> given) {
    this.given = given;
  }

  /**
   * Parses the options in a key. Returns null if the key is not the given placeholder, or if it has
   * an option that the pattern {@code allowed} does not match.
   */
  static @Nullable Options of(String key, String placeholder, String allowed) {
    Matcher parts = Pattern.compile("(?s)\\(" + placeholder + "(?::(.*))?\\)").matcher(key);
    if (!parts.matches()) {
      return null;
    }
    List<String> given = new ArrayList<>(Text.split(requireNonNullElse(parts.group(1), ""), ','));
    if (given.get(given.size() - 1).isEmpty()) {
      given.remove(given.size() - 1);
    }
    return given.stream().allMatch(option -> option.matches("(?s)" + allowed))
        ? new Options(given)
        : null;
  }

  List<String> all(String name) {
    return given.stream()
        .filter(option -> option.equals(name) || option.startsWith(name + "="))
        .map(option -> option.substring(Math.min(option.length(), name.length() + 1)))
        .toList();
  }

  /**
   * Returns the option's last value with {@code %n} and {@code %xNN} expanded, or null if the
   * option was not given.
   */
  @Nullable String text(String name) {
    List<String> all = all(name);
    if (all.isEmpty()) {
      return null;
    }
    return ESCAPE
        .matcher(all.get(all.size() - 1))
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(requireNonNullElse(Format.literal(escape.group(1)), "%")));
  }

  String text(String name, String fallback) {
    return requireNonNullElse(text(name), fallback);
  }

  /**
   * Says whether a switch is on, where its last mention decides. Any option in {@code impliedBy}
   * also turns it on, whatever that option's value is.
   */
  boolean isOn(String name, String... impliedBy) {
    boolean on = false;
    for (String option : given) {
      String key = Text.split(option, '=').get(0);
      if (key.equals(name)) {
        on = !option.matches("(?i).*=(false|no|off|0*)");
      }
      on |= List.of(impliedBy).contains(key);
    }
    return on;
  }
}
