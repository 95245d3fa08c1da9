package snaprepo.tree;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.ConfigSyntax;
import snaprepo.core.git.GitNames;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;
import snaprepo.rules.AttributeRules;

/** Finds what {@code git fsck} rejects in {@code .gitmodules} and {@code .gitattributes}. */
final class Fsck {
  /** The size above which a file of rules is not read. Git has the same limit for attributes. */
  static final int MAX_TEXT = 100 << 20;

  private static final Pattern SETTING =
      Pattern.compile("submodule\\.(.*)\\.([^.]+)", Pattern.DOTALL);
  private static final Pattern RELATIVE_URL =
      Pattern.compile("(\\.\\.?[/\\\\])++(.*)", Pattern.DOTALL);
  private static final Pattern CURL_URL =
      Pattern.compile("(?:https?|ftps?)(?:::(.*)|(://.*))", Pattern.DOTALL);

  private Fsck() {}

  static boolean readsFile(TreePath name) {
    return GitNames.isGitmodules(name) || GitNames.isGitattributes(name);
  }

  /**
   * Says why git would reject a node that has one of the names that it reads, or returns null if it
   * would not.
   */
  static @Nullable String objection(TreePath name, Node node) {
    if (!(node instanceof Leaf leaf)) {
      return "it is a folder";
    } else if (!leaf.isFile()) {
      return GitNames.isGitmodules(name) ? "it is a link" : null;
    } else if (leaf.text == null) {
      return "it is too large";
    } else if (GitNames.isGitattributes(name)) {
      String text = Text.split(new String(leaf.text, ISO_8859_1), '\0').get(0);
      return Text.split(text, '\n').stream()
              .anyMatch(line -> line.length() >= AttributeRules.LONG_LINE)
          ? "a line is too long"
          : null;
    }
    List<String> unsafe = new ArrayList<>();
    ConfigSyntax.parse(
        leaf.text,
        (key, value) -> {
          Matcher setting = SETTING.matcher(key);
          if (setting.matches() && isUnsafe(setting.group(1), setting.group(2), value)) {
            unsafe.add(key);
          }
        });
    return unsafe.isEmpty() ? null : unsafe.get(0) + " is unsafe";
  }

  private static boolean isUnsafe(String module, String key, String value) {
    if (module.isEmpty() || Text.split(module.replace('\\', '/'), '/').contains("..")) {
      return true;
    }
    return switch (key) {
      case "url" -> value.startsWith("-") || isUnsafeUrl(value);
      case "path" -> value.startsWith("-");
      case "update" -> value.startsWith("!");
      default -> false;
    };
  }

  private static boolean isUnsafeUrl(String url) {
    boolean hasNewline = url.contains("\n") || url.toLowerCase(Locale.ROOT).contains("%0a");
    Matcher relative = RELATIVE_URL.matcher(url);
    if (relative.matches()) {
      boolean climbs = url.substring(0, relative.start(2)).contains("..");
      return hasNewline
          || (climbs && (relative.group(2).startsWith(":") || relative.group(2).startsWith("/")));
    }
    Matcher curl = CURL_URL.matcher(url);
    if (curl.matches()) {
      String address = requireNonNullElse(curl.group(1), url);
      return hasNewline || !address.matches("(?s)[^:]+://(?:[^/?#@]*@)?+[^/?#].*");
    }
    return hasNewline && url.startsWith("git://");
  }
}
