package snaprepo.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.eclipse.jgit.lib.Constants.R_HEADS;

import java.time.OffsetDateTime;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.input.Field;
import snaprepo.input.Listing;
import snaprepo.input.Metadata;

/**
 * Holds what sidecars, a table and the order file say against the commits that the repository has
 * of their releases. {@code verify} uses it to show what the repository holds.
 */
public final class Contradictions {
  private final List<PlannedCommit> commits;
  private final ExistingHistory history;
  private final Revisions revisions;
  private final Set<Metadata.Statement> contradicted =
      Collections.newSetFromMap(new IdentityHashMap<>());

  /** The main branch's tip as it was when the release at hand was imported. */
  private @Nullable Parent tip;

  public Contradictions(HistoryPlan plan, ExistingHistory history) {
    this.commits = plan.commits();
    this.history = history;
    this.revisions = new Revisions(commits, history, plan.branch());
    for (PlannedCommit commit : commits) {
      Commit existing = commit.existing();
      Metadata metadata = commit.release().metadata();
      for (Metadata.Statement statement : metadata.statements()) {
        if (existing != null && !holds(statement, commit, existing)) {
          contradicted.add(statement);
        }
      }
      if (Lineage.followsByDefault(commit.release())
          || plan.branch().equals(metadata.get(Field.BRANCH))) {
        tip = commit.asParent();
      }
      revisions.add(commit);
    }
  }

  /** Whether the release's commit says something else. */
  public boolean includes(Metadata.Statement statement) {
    return contradicted.contains(statement);
  }

  /** A field that is not known here counts as contradicted, since nothing shows that it is kept. */
  private boolean holds(Metadata.Statement statement, PlannedCommit commit, Commit existing) {
    Field<?> field = statement.field();
    Object value = statement.value();
    if (field.equals(Field.TAG)) {
      return value.equals(Metadata.NONE)
          || TagNames.spell((String) value, history).equals(commit.tag());
    } else if (field.equals(Field.PARENT)) {
      return hasFirstParent(existing, (String) value);
    } else if (field.equals(Field.MERGE)) {
      return ((List<?>) value)
          .stream().allMatch(line -> line.equals("") || isParent(existing, (String) line));
    } else if (field.equals(Field.BRANCH)) {
      return value.equals(Metadata.NONE) || isOn((String) value, existing);
    } else if (field.equals(Field.TAG_MESSAGE)) {
      return commit.tag() != null && isSameText(value, history.tagMessage(commit.tag()));
    } else if (field.equals(Field.STRIP) || field.equals(Field.EXACT)) {
      // These say how to read the snapshot, so its tree shows whether they were followed.
      return value.equals(commit.release().metadata().get(field));
    }
    return isIn(existing.header(), field, value);
  }

  private static boolean isIn(Header header, Field<?> field, Object value) {
    if (field.equals(Field.MESSAGE)) {
      return isSameText(value, header.message());
    } else if (value instanceof OffsetDateTime date) {
      OffsetDateTime stored =
          (field.equals(Field.AUTHOR_DATE) ? header.authored() : header.committed()).time();
      // mkrepo reads a date without a zone in the local one.
      return date.isEqual(stored) || date.toLocalDateTime().equals(stored.toLocalDateTime());
    }
    return value.equals(field.equals(Field.AUTHOR) ? header.author() : header.committer());
  }

  /** An empty file asks for the default, and signing adds a line end to a tag's message. */
  private static boolean isSameText(Object written, String stored) {
    return written.equals("") || written.toString().strip().equals(stored.strip());
  }

  private boolean hasFirstParent(Commit commit, String revision) {
    if (revision.equals(Metadata.NONE)) {
      return commit.parents().isEmpty();
    } else if (revision.isEmpty()) {
      // The branch's tip may have been a commit of the user's own, after the last release.
      return !(tip instanceof Parent.Existing last) || history.contains(commit, last.commit());
    }
    return resolve(revision)
        .filter(id -> commit.parents().indexOf(id) == 0 || shownParents(commit).indexOf(id) == 0)
        .isPresent();
  }

  private boolean isParent(Commit commit, String revision) {
    return resolve(revision).filter(commit.parents()::contains).isPresent();
  }

  private Optional<ObjectId> resolve(String revision) {
    try {
      return revisions.resolve(revision, tip, "") instanceof Parent.Existing parent
          ? Optional.of(parent.commit().id())
          : Optional.empty();
    } catch (Failure namesNothing) {
      return Optional.empty();
    }
  }

  private boolean isOn(String branch, Commit commit) {
    Commit at = history.at(R_HEADS + branch);
    if (at != null && history.contains(at, commit)) {
      return true;
    }
    return at != null && nearestAncestor(at, Set.of(commit.id())).isPresent();
  }

  /**
   * Two releases that the repository has the other way round, the one that is listed first in
   * front.
   */
  public Optional<List<String>> reversalIn(Listing listing) {
    Map<String, Commit> existing = new HashMap<>();
    commits.stream()
        .filter(commit -> !commit.isNew())
        .forEach(commit -> existing.put(commit.name(), commit.existing()));
    List<String> names = listing.releases().stream().filter(existing::containsKey).toList();
    Map<ObjectId, Integer> places = new HashMap<>();
    names.forEach(
        name -> places.putIfAbsent(requireNonNull(existing.get(name)).id(), places.size()));
    for (String name : names) {
      Commit commit = requireNonNull(existing.get(name));
      Optional<ObjectId> ancestor = nearestAncestor(commit, places.keySet());
      if (ancestor.isPresent()
          && places.getOrDefault(ancestor.get(), 0) > places.getOrDefault(commit.id(), 0)) {
        String later =
            names.stream()
                .filter(other -> requireNonNull(existing.get(other)).id().equals(ancestor.get()))
                .findFirst()
                .orElseThrow();
        return Optional.of(List.of(name, later));
      }
    }
    return Optional.empty();
  }

  /** Follows first parents as git shows them, through grafts, until it meets one of the commits. */
  private Optional<ObjectId> nearestAncestor(Commit start, Set<ObjectId> wanted) {
    Set<ObjectId> seen = new HashSet<>();
    for (Commit at = start; at != null && seen.add(at.id()); ) {
      List<ObjectId> parents = shownParents(at);
      if (parents.isEmpty()) {
        break;
      } else if (wanted.contains(parents.get(0))) {
        return Optional.of(parents.get(0));
      }
      at = history.resolve(parents.get(0).name());
    }
    return Optional.empty();
  }

  private List<ObjectId> shownParents(Commit commit) {
    if (!commit.parents().isEmpty()) {
      return commit.parents();
    }
    return requireNonNullElse(history.at(HistoryPlan.Join.refOf(commit.id())), commit).parents();
  }
}
