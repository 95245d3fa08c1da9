package snaprepo.history;

import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.input.Field;
import snaprepo.input.Metadata;

/**
 * Compares what sidecars, a table and the order file say with the commits that the repository has
 * of their releases. {@code verify} lists each contradiction as a loss, and {@code --append} warns
 * of it.
 */
public final class Contradictions {
  /** Two listed releases that the repository has in the opposite order. */
  public record Reversal(String listedFirst, String listedSecond) {}

  private final Graph graph;
  private final ExistingHistory history;
  private final Set<Metadata.Statement> contradicted =
      Collections.newSetFromMap(new IdentityHashMap<>());

  private final Set<Entry> onTheirBranches = new HashSet<>();

  /** The commit that the main branch's name meant when the release being checked was imported. */
  private @Nullable Parent tip;

  Contradictions(Graph graph) {
    this.graph = graph;
    this.history = graph.history;
    findThoseOnTheirBranches();
    for (Entry entry : graph.timeline.inInput()) {
      for (Metadata.Statement statement : entry.metadata().statements()) {
        if (entry.existing != null && !holds(statement, entry, entry.existing)) {
          contradicted.add(statement);
        }
      }
      if (entry.followsByDefault() || graph.main.equals(entry.metadata().get(Field.BRANCH))) {
        tip = entry.commit();
      }
    }
  }

  /**
   * Finds the releases that are on the branch that is named for them. They are taken newest first,
   * and each is looked for below the one before, which is much nearer than the branch's tip.
   */
  private void findThoseOnTheirBranches() {
    List<Entry> entries = new ArrayList<>(graph.timeline.existing());
    Collections.reverse(entries);
    Map<String, Parent> lowest = new HashMap<>();
    for (Entry entry : entries) {
      String branch = entry.metadata().get(Field.BRANCH);
      Parent top = branch == null ? null : Parent.of(history.branch(branch));
      if (top != null
          && Stream.of(lowest.getOrDefault(branch, top), top)
              .anyMatch(start -> graph.ancestry.reaches(start, entry.commit()))) {
        onTheirBranches.add(entry);
        lowest.put(branch, entry.commit());
      }
    }
  }

  /** Returns whether the release's commit contradicts the statement. */
  public boolean includes(Metadata.Statement statement) {
    return contradicted.contains(statement);
  }

  /**
   * Returns whether the commit agrees with the statement. A field that is not known here counts as
   * contradicted, since nothing shows that the commit keeps it.
   */
  private boolean holds(Metadata.Statement statement, Entry entry, Commit commit) {
    Field<?> field = statement.field();
    Object value = statement.value().orElse(null);
    if (value == null) {
      return !field.equals(Field.PARENT) || commit.parents().isEmpty();
    } else if (field.equals(Field.TAG)) {
      return TagNames.spell((String) value, history).equals(entry.tag);
    } else if (field.equals(Field.PARENT)) {
      return hasFirstParent(entry, (String) value);
    } else if (field.equals(Field.MERGE)) {
      List<Parent> parents = graph.ancestry.parents(entry.commit());
      return ((List<?>) value)
          .stream()
              .map(String.class::cast)
              .allMatch(
                  line ->
                      line.isEmpty()
                          || line.startsWith("#")
                          || find(line, entry).filter(parents::contains).isPresent());
    } else if (field.equals(Field.BRANCH)) {
      // If the named branch does not exist, the release may have been grafted under another branch,
      // as --before does with older releases.
      return history.branch((String) value) != null
          ? onTheirBranches.contains(entry)
          : isGrafted(entry);
    } else if (field.equals(Field.TAG_MESSAGE)) {
      return entry.tag != null && isSameText(value, history.tagMessage(entry.tag));
    } else if (List.of(
            Field.STRIP, Field.EXACT, Field.INFORMAL, Field.OLD_KEY_TEST, Field.KIND, Field.BASE)
        .contains(field)) {
      // These fields say how to read the snapshot, so the check of its tree shows whether they were
      // followed.
      return value.equals(entry.metadata().get(field));
    }
    return isIn(commit.header(), field, value);
  }

  private static boolean isIn(Header header, Field<?> field, Object value) {
    if (field.equals(Field.MESSAGE)) {
      return isSameText(value, header.message());
    } else if (value instanceof OffsetDateTime date) {
      return isSameDate(
          date, (field.equals(Field.AUTHOR_DATE) ? header.authored() : header.committed()).time());
    }
    return value.equals(field.equals(Field.AUTHOR) ? header.author() : header.committer());
  }

  /**
   * Returns whether two dates are the same moment or the same clock time. The clock time counts
   * because mkrepo reads a date without a zone in the local one.
   */
  static boolean isSameDate(OffsetDateTime written, OffsetDateTime stored) {
    return written.isEqual(stored) || written.toLocalDateTime().equals(stored.toLocalDateTime());
  }

  /**
   * Returns whether a stored message fits the written one. An empty file fits any message, since it
   * asks for the default. White space at the ends is ignored, since signing adds a line end to a
   * tag's message.
   */
  private static boolean isSameText(Object written, String stored) {
    return written.equals("") || written.toString().strip().equals(stored.strip());
  }

  private boolean hasFirstParent(Entry entry, String revision) {
    if (revision.isEmpty()) {
      // An empty name means the main branch's tip. Any descendant of the last release fits, since
      // the user may have made commits after it.
      return !(tip instanceof Parent.Existing) || graph.ancestry.reaches(entry.commit(), tip);
    }
    Optional<Parent> stored = graph.ancestry.shownParents(entry.commit()).stream().findFirst();
    // A shallow clone may lack the parent, and then has nothing that contradicts the named one.
    return stored.isPresent() ? stored.equals(find(revision, entry)) : history.isShallow();
  }

  private boolean isGrafted(Entry entry) {
    return history.grafts().keySet().stream()
        .anyMatch(root -> graph.ancestry.reaches(new Parent.Existing(root), entry.commit()));
  }

  private Optional<Parent> find(String revision, Entry child) {
    try {
      return graph.named.find(revision, child, tip);
    } catch (Failure comesLater) {
      return Optional.empty();
    }
  }

  /** Finds a release that descends from one which is listed after it. */
  public Optional<Reversal> reversalIn(List<String> listed) {
    Map<String, Entry> byName = new HashMap<>();
    graph.timeline.inInput().stream()
        .filter(entry -> !entry.isNew())
        .forEach(entry -> byName.put(entry.name, entry));
    List<Entry> entries = listed.stream().map(byName::get).filter(Objects::nonNull).toList();
    Map<Parent, Integer> places = new HashMap<>();
    for (int i = 0; i < entries.size(); i++) {
      places.putIfAbsent(entries.get(i).commit(), i);
    }
    for (int i = 0; i < entries.size(); i++) {
      int ancestor =
          nearestAncestor(entries.get(i).commit(), places.keySet()).map(places::get).orElse(-1);
      if (ancestor > i) {
        return Optional.of(new Reversal(entries.get(i).name, entries.get(ancestor).name));
      }
    }
    return Optional.empty();
  }

  /** Follows first parents as git shows them, until it meets one of the wanted commits. */
  private Optional<Parent> nearestAncestor(Parent start, Set<Parent> wanted) {
    Set<Parent> seen = new HashSet<>();
    Optional<Parent> at = Optional.of(start);
    do {
      at = graph.ancestry.shownParents(at.get()).stream().findFirst().filter(seen::add);
    } while (at.isPresent() && !wanted.contains(at.get()));
    return at;
  }
}
