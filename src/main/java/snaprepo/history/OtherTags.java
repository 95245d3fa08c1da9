package snaprepo.history;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.core.Failure;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.git.RefNames;
import snaprepo.core.text.ShellWords;
import snaprepo.input.Field;
import snaprepo.input.Release;
import snaprepo.naming.VersionNames;
import snaprepo.naming.VersionOrder;

/**
 * Finds releases that seem new only because the repository has them under other tags, as after a
 * forgotten {@code --tag}.
 *
 * <p>A tag is taken for a release's if it holds its version, and has its tree or its message. The
 * tree alone is not enough: 2.0 is a new release even if it has the very files of v2.0-rc1.
 */
final class OtherTags {
  /** What may follow the version in a tag without making another version of it, as in 1.0-src. */
  private static final Pattern NO_MORE_VERSION = Pattern.compile("([^\\p{L}\\d]\\D*)?");

  /**
   * A release that the repository has under another tag.
   *
   * @param template the {@code --tag} that gives that tag; empty if none does, as for REL_1_0
   * @param isStray whether most other releases have the tags that are expected now
   */
  record Found(Entry entry, String tag, Optional<String> template, boolean isStray) {
    Found(Entry entry, String tag, Optional<String> template) {
      this(entry, tag, template, false);
    }

    Failure refusal() {
      return new Failure(
          problem() + ", so it would be imported twice",
          remedy() + ", or to import the releases again, name a new branch with -b");
    }

    Warning hint() {
      return new Warning(Topic.TAGS, problem() + "; " + remedy());
    }

    private String problem() {
      return String.format(
          "the repository has %s as the tag %s, and not as %s", entry, tag, entry.tag);
    }

    private String remedy() {
      if (entry.metadata().has(Field.TAG)) {
        return "correct the tag in " + entry.metadata().origin(Field.TAG).place();
      } else if (isStray && template.isPresent()) {
        return "tag it like the others, with "
            + ShellWords.command("git", "tag", requireNonNull(entry.tag), tag);
      }
      return template
          .map(text -> "pass " + ShellWords.option("--tag", text))
          .orElse(
              "give the options and the table that the import had, or write the tag in "
                  + entry
                  + ".tag");
    }
  }

  private final Graph graph;
  private final Wording wording;

  private OtherTags(Graph graph, Wording wording) {
    this.graph = graph;
    this.wording = wording;
  }

  /** Returns the first such release under the template that fits the most of them. */
  static Optional<Found> find(Graph graph, Wording wording) {
    boolean isNewBranch =
        wording.options().shape().branch() != null && graph.history.branch(graph.main) == null;
    return isNewBranch ? Optional.empty() : new OtherTags(graph, wording).find();
  }

  private Optional<Found> find() {
    List<Entry> fresh =
        graph.timeline.fresh().stream()
            .filter(
                entry -> entry.tag != null && wording.facts().treeOf(entry.release()).isPresent())
            .toList();
    if (fresh.isEmpty()) {
      return Optional.empty();
    }
    Set<String> tags = new TreeSet<>(graph.history.tags());
    graph.timeline.inInput().stream()
        .map(entry -> entry.tag)
        .filter(Objects::nonNull)
        .forEach(tags::remove);
    Map<Optional<String>, List<Found>> byTemplate = new LinkedHashMap<>();
    for (Entry entry : fresh) {
      Pattern version = versionIn(entry.release());
      for (String tag : tags) {
        Matcher held = version.matcher(tag);
        if (held.find() && isOf(entry, tag, tag.substring(held.end()))) {
          Found found = new Found(entry, tag, templateOf(tag, entry.release(), held));
          byTemplate.computeIfAbsent(found.template(), first -> new ArrayList<>()).add(found);
        }
      }
    }
    long known = graph.timeline.existing().stream().filter(Entry::isInInput).count();
    return byTemplate.values().stream()
        .max(Comparator.comparingInt(List::size))
        .map(
            all -> {
              Found first = all.get(0);
              return new Found(first.entry(), first.tag(), first.template(), known >= all.size());
            })
        .or(() -> byTreesAlone(fresh, tags));
  }

  /**
   * Finds releases whose tags hold no version, such as snap-2020-01-31. One release may well repeat
   * the files of another, so this takes two with different trees, in a series of which no tag is
   * known.
   */
  private Optional<Found> byTreesAlone(List<Entry> fresh, Set<String> tags) {
    if (fresh.size() < 2 || !graph.timeline.existing().isEmpty()) {
      return Optional.empty();
    }
    Map<Optional<ObjectId>, Entry> byTree = new HashMap<>();
    fresh.forEach(entry -> byTree.putIfAbsent(wording.facts().treeOf(entry.release()), entry));
    List<Found> found = new ArrayList<>();
    for (String tag : tags) {
      Commit commit = graph.history.resolve(R_TAGS + tag);
      if (commit != null && byTree.containsKey(Optional.of(commit.tree())) && isOnMain(commit)) {
        Optional<String> template = Optional.of(withFields(tag)).filter(text -> !text.equals(tag));
        found.add(
            new Found(requireNonNull(byTree.remove(Optional.of(commit.tree()))), tag, template));
      }
    }
    return found.size() < 2 ? Optional.empty() : Optional.of(found.get(0));
  }

  private boolean isOnMain(Commit commit) {
    Parent tip = Parent.of(graph.history.branch(graph.main));
    return tip != null && graph.ancestry.reaches(tip, new Parent.Existing(commit));
  }

  /** Returns a pattern for the version with any separators, but not for 1.0 in 11.0 or in 2.1.0. */
  private static Pattern versionIn(Release release) {
    String parts =
        Pattern.compile("[._-]")
            .splitAsStream(RefNames.escape(release.version()))
            .map(Pattern::quote)
            .collect(Collectors.joining("[._-]"));
    return Pattern.compile("(?<!\\d|\\d\\.)" + parts + "(?!\\d)");
  }

  /** Returns whether a tag is the entry's, given what follows the version in it. */
  private boolean isOf(Entry entry, String tag, String rest) {
    Release release = entry.release();
    Commit commit = graph.history.resolve(R_TAGS + tag);
    if (commit == null) {
      return false;
    }
    // If an option such as --exclude is forgotten too, only the message still shows the release.
    boolean hasMessage = wording.isMessageOf(commit, release, commit.header().authored().time());
    if (!wording.facts().treeOf(release).equals(Optional.of(commit.tree()))
        && !(hasMessage && commit.subject().contains(release.version()) && isOnMain(commit))) {
      return false;
    }
    // A series that is known by its tags may lie beside another with the same trees, such as the
    // project's own history.
    if (!isOnMain(commit)
        && graph.timeline.existing().stream()
            .anyMatch(old -> !tag.equals(old.tag) && isOnMain(requireNonNull(old.existing)))) {
      return false;
    }
    if (!VersionNames.hasNumber(release.version())) {
      // A name such as "thesis" is part of many others, so the commit must bear it out.
      return rest.isEmpty() && hasMessage;
    }
    String words = withFields(rest).replaceAll("\\{\\w+\\}", "");
    return tag.endsWith(release.first().fileName())
        || (NO_MORE_VERSION.matcher(words).matches()
            && VersionOrder.compare(release.version() + words, release.version()) >= 0);
  }

  private static Optional<String> templateOf(String tag, Release release, MatchResult version) {
    String file = RefNames.escape(release.first().fileName());
    String name = RefNames.escape(release.name());
    if (!file.equals(name) && tag.contains(file)) {
      return Optional.of(withFields(tag.replace(file, "{file}")));
    } else if (tag.contains(name)
        && !(name.equals(version.group()) && VersionNames.hasNumber(name))) {
      return Optional.of(withFields(tag.replace(name, "{name}")));
    } else if (!version.group().equals(RefNames.escape(release.version()))) {
      return Optional.empty();
    }
    String text = tag.substring(0, version.start()) + "{version}" + tag.substring(version.end());
    return Optional.of(withFields(text));
  }

  private static String withFields(String text) {
    return text.replaceAll("\\p{XDigit}{64}", "{sha256}").replaceAll(Template.DATE, "{date}");
  }
}
