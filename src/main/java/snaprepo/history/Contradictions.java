package snaprepo.history;

import java.time.OffsetDateTime;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.input.Field;
import snaprepo.input.Metadata;

/**
 * Holds what sidecars, a table and the order file say against the commits that the repository has
 * of their releases. {@code verify} lists what it finds as losses, and {@code --append} warns of
 * it.
 */
public final class Contradictions {
  /** Two releases that the repository has the other way round. */
  public record Reversal(String listedFirst, String listedSecond) {}

  private final Graph graph;
  private final ExistingHistory history;
  private final Set<Metadata.Statement> contradicted =
      Collections.newSetFromMap(new IdentityHashMap<>());

  /** What the main branch's name meant when the release at hand was imported. */
  private @Nullable Parent tip;

  Contradictions(Graph graph) {
    this.graph = graph;
    this.history = graph.history;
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

  /** Whether the release's commit says something else. */
  public boolean includes(Metadata.Statement statement) {
    return contradicted.contains(statement);
  }

  /** A field that is not known here counts as contradicted, since nothing shows that it is kept. */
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
      // Older releases that a table puts on the main branch may have been grafted under another.
      Parent top = Parent.of(history.branch((String) value));
      return top != null ? graph.ancestry.reaches(top, entry.commit()) : isGrafted(entry);
    } else if (field.equals(Field.TAG_MESSAGE)) {
      return entry.tag != null && isSameText(value, history.tagMessage(entry.tag));
    } else if (field.equals(Field.STRIP) || field.equals(Field.EXACT)) {
      // These say how to read the snapshot, so its tree shows whether they were followed.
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

  /** The same clock time counts too, since mkrepo reads a date without a zone in the local one. */
  static boolean isSameDate(OffsetDateTime written, OffsetDateTime stored) {
    return written.isEqual(stored) || written.toLocalDateTime().equals(stored.toLocalDateTime());
  }

  /** An empty file asks for the default, and signing adds a line end to a tag's message. */
  private static boolean isSameText(Object written, String stored) {
    return written.equals("") || written.toString().strip().equals(stored.strip());
  }

  private boolean hasFirstParent(Entry entry, String revision) {
    if (revision.isEmpty()) {
      // The branch's tip may have been a commit of the user's own, after the last release.
      return !(tip instanceof Parent.Existing) || graph.ancestry.reaches(entry.commit(), tip);
    }
    Optional<Parent> stored = graph.ancestry.shownParents(entry.commit()).stream().findFirst();
    // A shallow clone may lack the parent, and then shows nothing against the name.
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
