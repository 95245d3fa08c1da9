package snaprepo.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.eclipse.jgit.lib.Constants.R_HEADS;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.input.Field;
import snaprepo.input.Metadata;
import snaprepo.input.NameIndex;
import snaprepo.input.OrderFile;
import snaprepo.input.Release;

/** Works out the parents that sidecars and tables name, among commits that are not made yet too. */
final class Revisions {
  private static final Pattern MOVE = Pattern.compile("(?:\\^\\{(?:commit)?\\}|([~^])(\\d{0,6}))$");

  private final ExistingHistory history;
  private final String branch;
  private final NameIndex<PlannedCommit> byName;
  private final Map<String, PlannedCommit> byTag = new HashMap<>();
  private final Map<String, PlannedCommit> earlier = new HashMap<>();

  Revisions(List<PlannedCommit> commits, ExistingHistory history, String branch) {
    this.history = history;
    this.branch = branch;
    this.byName = new NameIndex<>(commits, commit -> commit.release().aliases());
    commits.stream()
        .filter(commit -> commit.tag() != null)
        .forEach(commit -> byTag.put(commit.tag(), commit));
  }

  /** From now on it may be a parent. */
  void add(PlannedCommit commit) {
    earlier.put(commit.name(), commit);
  }

  boolean isEarlier(PlannedCommit commit) {
    return earlier.containsKey(commit.name());
  }

  /** The release of that name or tag; null if there is none. */
  @Nullable PlannedCommit release(String revision) {
    PlannedCommit named = byName.find(revision);
    return named != null ? named : byTag.get(revision.replaceFirst("^(refs/)?tags/", ""));
  }

  /**
   * All parents of a release.
   *
   * @param usual its first parent if it names none
   * @param tip the main branch's at this point
   */
  List<Parent> parents(Release release, @Nullable Parent usual, @Nullable Parent tip) {
    Metadata metadata = release.metadata();
    String named = metadata.get(Field.PARENT);
    Parent first =
        named == null
            ? usual
            : named.equals(Metadata.NONE)
                ? null
                : named.isEmpty()
                    ? tip
                    : resolve(named, tip, metadata.origin(Field.PARENT).place());
    Set<Parent> parents = new LinkedHashSet<>(first == null ? List.of() : List.of(first));
    List<String> lines = requireNonNullElse(metadata.get(Field.MERGE), List.of());
    for (int i = 0; i < lines.size(); i++) {
      if (!lines.get(i).isEmpty() && !lines.get(i).startsWith("#")) {
        Metadata.Origin origin = metadata.origin(Field.MERGE);
        parents.add(
            resolve(lines.get(i), tip, origin.place() + (origin.isCell() ? "" : ":" + (i + 1))));
      }
    }
    return List.copyOf(parents);
  }

  Parent resolve(String revision, @Nullable Parent tip, String place) {
    Parent parent = revision.length() > Limits.PATH_BYTES ? null : find(revision, tip, place);
    if (parent == null) {
      throw new Failure(
          place + ": '" + revision + "' is neither an earlier snapshot nor a known revision",
          "correct the name");
    }
    return parent;
  }

  private @Nullable Parent find(String revision, @Nullable Parent tip, String place) {
    PlannedCommit release = release(revision);
    if (release != null) {
      if (!isEarlier(release)) {
        throw new Failure(
            place + ": " + revision + " does not come before this snapshot",
            "name an earlier one, or change the order in " + OrderFile.NAME + " or the table");
      }
      return release.asParent();
    } else if (List.of(branch, R_HEADS + branch, "heads/" + branch, Constants.HEAD, "@")
        .contains(revision)) {
      return tip;
    }
    Matcher move = MOVE.matcher(revision);
    if (move.find() && move.start() > 0) {
      return follow(
          find(revision.substring(0, move.start()), tip, place), move.group(1), move.group(2));
    }
    return Parent.of(history.resolve(revision));
  }

  /** Applies {@code ~N} or {@code ^N}. */
  private @Nullable Parent follow(
      @Nullable Parent from, @Nullable String sign, @Nullable String digits) {
    int number = digits == null ? 0 : digits.isEmpty() ? 1 : Integer.parseInt(digits);
    Parent at = from;
    for (int left = "^".equals(sign) ? Math.min(number, 1) : number;
        left > 0 && at != null;
        left--) {
      at = parent(at, "^".equals(sign) ? number - 1 : 0);
    }
    return at;
  }

  /** Null if it has no such parent. */
  @Nullable Parent parent(Parent child, int index) {
    if (child instanceof Parent.Planned planned) {
      List<Parent> parents = requireNonNull(earlier.get(planned.release())).parents();
      return index < parents.size() ? parents.get(index) : null;
    }
    List<ObjectId> parents = ((Parent.Existing) child).commit().parents();
    return index < parents.size() ? Parent.of(history.resolve(parents.get(index).name())) : null;
  }

  /** Whether a commit of the repository will be in the history of this one. */
  boolean reaches(Parent from, Commit commit) {
    Set<Parent> seen = new HashSet<>();
    Deque<Parent> waiting = new ArrayDeque<>(List.of(from));
    while (!waiting.isEmpty()) {
      Parent at = waiting.pop();
      if (at instanceof Parent.Planned planned) {
        requireNonNull(earlier.get(planned.release())).parents().stream()
            .filter(seen::add)
            .forEach(waiting::push);
      } else if (history.contains(((Parent.Existing) at).commit(), commit)) {
        return true;
      }
    }
    return false;
  }
}
