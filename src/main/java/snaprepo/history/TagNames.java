package snaprepo.history;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Text;
import snaprepo.input.Snapshot;

/**
 * Gives each snapshot a tag name that git accepts and that no other snapshot's gets in the way of.
 */
public final class TagNames {
  private static final Pattern FORBIDDEN =
      Pattern.compile(
          "[\\x00-\\x20\\x7f^?*\\[\\\\]|(?<=@)\\{|(?<=^|[/.])\\.|\\.(?=(?i:lock)(/|\\z))|[./]\\z|(?<=^|/)/");

  private final Listener listener;
  private final Map<String, Snapshot> tags = new HashMap<>();

  /** For a tag {@code a/b}, the name {@code a}, which git needs as a folder. */
  private final Map<String, Snapshot> folders = new HashMap<>();

  public TagNames(Listener listener) {
    this.listener = listener;
  }

  /** The name with what git forbids replaced. */
  public static String escape(String name) {
    return FORBIDDEN.matcher(name.replace('~', '_').replace(':', '%')).replaceAll("-");
  }

  public String assign(Snapshot snapshot, String wanted) {
    String tag = escape(wanted);
    if (!tag.equals(wanted)) {
      listener.warn("tag names", "git does not allow the tag '" + wanted + "', so it is " + tag);
    } else if (Text.hasRawBytes(snapshot.name()) && tag.equals(Text.unicode(snapshot.name()))) {
      listener.warn(
          "tag names", "the name " + snapshot.name() + " is not UTF-8, so its tag is " + tag);
    }
    Snapshot other = tags.getOrDefault(tag, folders.get(tag));
    for (int slash = tag.indexOf('/'); slash >= 0; slash = tag.indexOf('/', slash + 1)) {
      other = tags.getOrDefault(tag.substring(0, slash), other);
      folders.put(tag.substring(0, slash), snapshot);
    }
    if (other != null) {
      throw new Failure(
          "the tags of "
              + other.name()
              + " and "
              + snapshot.name()
              + " collide at '"
              + tag
              + "'; change --tag, or write another name in "
              + snapshot.name()
              + ".tag");
    }
    tags.put(tag, snapshot);
    return tag;
  }
}
