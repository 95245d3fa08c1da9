package snaprepo.history;

import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.util.TreeMap;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.git.RefNames;
import snaprepo.core.text.Text;
import snaprepo.input.Release;

/** Gives each release a tag that git accepts, and that is in the way of no other release's tag. */
final class TagNames {
  private final ExistingHistory history;
  private final Listener listener;
  private final TreeMap<String, Release> owners = new TreeMap<>();

  TagNames(ExistingHistory history, Listener listener) {
    this.history = history;
    this.listener = listener;
  }

  /** Returns the wanted tag, with a warning if git's rules make it differ. */
  String assign(Release release, String wanted) {
    if (wanted.isEmpty()) {
      throw new Failure("the tag of " + release.name() + " would be empty", remedy(release));
    }
    String tag = spell(wanted, history);
    if (!tag.equals(wanted)) {
      listener.warn("tag names", "git does not allow the tag '" + wanted + "', so it is " + tag);
    } else if (Text.hasRawBytes(release.name()) && tag.equals(Text.unicode(release.name()))) {
      listener.warn(
          "tag names", "the name " + release.name() + " is not UTF-8, so its tag is " + tag);
    }
    Release other = owners.get(RefNames.clash(tag, owners.navigableKeySet()).orElse(tag));
    if (other != null) {
      throw new Failure(
          "the tags of " + other.name() + " and " + release.name() + " collide at '" + tag + "'",
          remedy(release));
    }
    owners.put(tag, release);
    return tag;
  }

  /** The nearest name to the wanted one that git accepts for a new tag. */
  static String spell(String wanted, ExistingHistory history) {
    String tag = RefNames.escape(wanted);
    // An earlier snaprepo made such tags, and a repository that has one keeps it.
    return RefNames.isReserved(tag) && history.at(R_TAGS + tag) == null ? "_" + tag : tag;
  }

  private static String remedy(Release release) {
    return "change --tag, or write another name in " + release.name() + ".tag";
  }
}
