package snaprepo.history;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.git.RefNames;
import snaprepo.core.text.Text;
import snaprepo.input.Field;
import snaprepo.input.Release;

/** Gives each release a tag that git accepts, and that collides with no other release's tag. */
final class TagNames {
  private final ExistingHistory history;
  private final TreeMap<String, Release> owners = new TreeMap<>();
  private final List<Warning> warnings = new ArrayList<>();

  TagNames(ExistingHistory history) {
    this.history = history;
  }

  /** Returns the nearest name to the wanted one that git accepts for a new tag. */
  static String spell(String wanted, ExistingHistory history) {
    String tag = RefNames.escape(wanted);
    // A reserved name gets an underscore, unless the repository has that tag from an earlier
    // snaprepo.
    return RefNames.isReserved(tag) && history.tag(tag) == null ? "_" + tag : tag;
  }

  /**
   * Returns the tag of a new release, and notes a warning if git's rules make it differ from the
   * wanted one.
   */
  String assign(Release release, String wanted) {
    if (wanted.isEmpty()) {
      throw Refusals.ofTag(release, "the tag of " + release.name() + " would be empty");
    }
    String tag = spell(wanted, history);
    if (!tag.equals(wanted)) {
      warn(release, "git does not allow the tag '" + wanted + "', so it is " + tag);
    } else if (Text.hasRawBytes(release.name()) && tag.equals(Text.unicode(release.name()))) {
      warn(release, "the name " + release.name() + " is not UTF-8, so its tag is " + tag);
    }
    claim(release, tag);
    if (history.tag(tag) != null) {
      throw Refusals.ofTag(
          release, "the tag of " + release.name() + " would be " + tag + ", which exists already");
    }
    return tag;
  }

  /** Records a release's tag, and refuses it if it collides with that of another. */
  void claim(Release release, String tag) {
    Release other = owners.get(RefNames.clash(tag, owners.navigableKeySet()).orElse(tag));
    if (other != null) {
      throw Refusals.ofTag(
          release,
          "the tags of " + other.name() + " and " + release.name() + " collide at '" + tag + "'");
    }
    owners.put(tag, release);
  }

  private void warn(Release release, String message) {
    if (!release.metadata().has(Field.INFORMAL)) {
      warnings.add(new Warning(Topic.TAG_NAMES, message));
    }
  }

  List<Warning> warnings() {
    return warnings;
  }
}
