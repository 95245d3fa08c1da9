package snaprepo.history;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Text;
import snaprepo.input.Release;

/**
 * Gives each release a tag name that git accepts and that no other release's gets in the way of.
 */
public final class TagNames {
  private static final Pattern FORBIDDEN =
      Pattern.compile(
          "[\\x00-\\x20\\x7f^?*\\[\\\\]|(?<=@)\\{|(?<=^|[/.])\\.|\\.(?=(?i:lock)(/|\\z))|[./]\\z|(?<=^|/)/");

  private final Listener listener;
  private final Map<String, Release> tags = new HashMap<>();

  /** For a tag {@code a/b}, the name {@code a}, which git needs as a folder. */
  private final Map<String, Release> folders = new HashMap<>();

  TagNames(Listener listener) {
    this.listener = listener;
  }

  /** The name with what git forbids replaced. */
  public static String escape(String name) {
    return FORBIDDEN.matcher(name.replace('~', '_').replace(':', '%')).replaceAll("-");
  }

  /** Whether git takes it as it is for the name of a tag or branch. */
  public static boolean isAllowed(String name) {
    return !name.isEmpty()
        && !name.startsWith("-")
        && !Text.hasRawBytes(name)
        && escape(name).equals(name);
  }

  public static String refusal(String name) {
    return "git does not allow the name '"
        + name
        + "'; choose one without spaces, '..' or any of ~^:?*[\\";
  }

  String assign(Release release, String wanted) {
    String tag = escape(wanted);
    if (!tag.equals(wanted)) {
      listener.warn("tag names", "git does not allow the tag '" + wanted + "', so it is " + tag);
    } else if (Text.hasRawBytes(release.name()) && tag.equals(Text.unicode(release.name()))) {
      listener.warn(
          "tag names", "the name " + release.name() + " is not UTF-8, so its tag is " + tag);
    }
    Release other = tags.getOrDefault(tag, folders.get(tag));
    for (int slash = tag.indexOf('/'); slash >= 0; slash = tag.indexOf('/', slash + 1)) {
      other = tags.getOrDefault(tag.substring(0, slash), other);
      folders.put(tag.substring(0, slash), release);
    }
    if (other != null) {
      throw new Failure(
          "the tags of "
              + other.name()
              + " and "
              + release.name()
              + " collide at '"
              + tag
              + "'; change --tag, or write another name in "
              + release.name()
              + ".tag");
    }
    tags.put(tag, release);
    return tag;
  }
}
