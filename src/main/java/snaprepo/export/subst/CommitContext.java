package snaprepo.export.subst;

import static org.eclipse.jgit.lib.Constants.R_HEADS;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.GitConfig;
import snaprepo.core.git.TreePath;
import snaprepo.repo.ReplacingReader;
import snaprepo.repo.Repo;

/**
 * Expands the placeholders that need the repository and not only the commit: short ids, parents,
 * {@code %(describe)} and ref names. It also supplies the config and the mailmap.
 */
final class CommitContext {
  static final String DECORATE_OPTIONS = "(prefix|suffix|separator|pointer|tag)(=.*)?";

  private final Repo repo;
  private final ReplacingReader reader;
  private final RevCommit commit;
  private final ExportSubst.@Nullable History history;
  private final int shortLength;
  private @Nullable RevWalk walk;
  private @Nullable Mailmap mailmap;
  private boolean described;

  CommitContext(
      Repo repo, ReplacingReader reader, RevCommit commit, ExportSubst.@Nullable History history) {
    this.repo = repo;
    this.reader = reader;
    this.commit = commit;
    this.history = history;
    this.shortLength = shortLength(repo);
  }

  /**
   * Returns the length of a short id. Unless {@code core.abbrev} sets it, it grows with the number
   * of objects, as in git.
   */
  private static int shortLength(Repo repo) {
    String configured = repo.config().get("core.abbrev", "auto");
    if (!configured.equalsIgnoreCase("auto")) {
      return configured.matches("\\d\\d?") ? Integer.parseInt(configured) : 40;
    }
    long objects = Math.max(1, repo.jgit().getObjectDatabase().getApproximateObjectCount());
    return Math.max(7, (65 - Long.numberOfLeadingZeros(objects)) / 2);
  }

  GitConfig config() {
    return repo.config();
  }

  Mailmap mailmap() throws IOException {
    if (mailmap == null) {
      mailmap = new Mailmap(repo, reader, history == null ? Constants.HEAD : commit.name());
    }
    return mailmap;
  }

  /** Returns the value of a placeholder, or null if git has no such placeholder. */
  @Nullable String value(String key) throws IOException {
    return switch (key) {
      case "h" -> abbreviate(commit, shortLength);
      case "t" -> abbreviate(commit.getTree(), shortLength);
      case "P" -> parents(Constants.OBJECT_ID_STRING_LENGTH);
      case "p" -> parents(shortLength);
      case "d" -> decorate("(decorate)");
      case "D" -> decorate("(decorate:prefix=,suffix=)");
      default -> key.startsWith("(describe") ? describe(key) : decorate(key);
    };
  }

  /**
   * Returns a walk over the commit's whole history, which is fetched first if it is remote. The
   * caller's walk cannot serve, because a walk that saw a shallow commit never learns its parents.
   */
  private RevWalk wholeHistory() throws IOException {
    if (walk == null) {
      if (history != null) {
        history.fetch(commit);
        reader.readReplacements();
      }
      walk = new RevWalk(reader);
    }
    return walk;
  }

  private String abbreviate(ObjectId id, int length) throws IOException {
    return reader.abbreviate(id, Math.max(4, Math.min(40, length))).name();
  }

  private String parents(int length) throws IOException {
    List<String> ids = new ArrayList<>();
    for (RevCommit parent : wholeHistory().parseCommit(commit).getParents()) {
      ids.add(abbreviate(parent, length));
    }
    return String.join(" ", ids);
  }

  /**
   * Expands {@code %(describe)}. Returns null if its options are invalid, and for every use after
   * the first, because git expands only one in an archive.
   */
  private @Nullable String describe(String key) throws IOException {
    if (described) {
      return null;
    }
    described = true;
    Options options = Options.of(key, "describe", Describe.OPTIONS);
    if (options == null) {
      return null;
    }
    Describe.Found found = new Describe(wholeHistory(), refs(R_TAGS), options).nearest(commit);
    if (found == null) {
      return "";
    }
    int length = Integer.parseInt(options.text("abbrev", Integer.toString(shortLength)));
    String id = length == 0 ? commit.name() : abbreviate(commit, length);
    boolean plain = !found.misnamed() && (found.distance() == 0 || length == 0);
    return Bytes.of(found.name()) + (plain ? "" : "-" + found.distance() + "-g" + id);
  }

  /** Lists the refs with this prefix, sorted by their bytes as in git. */
  private List<Ref> refs(String prefix) throws IOException {
    return repo.refs(prefix).stream()
        .filter(ref -> ref.getObjectId() != null)
        .sorted(Comparator.comparing(ref -> TreePath.of(ref.getName())))
        .toList();
  }

  /**
   * Expands {@code %(decorate)}, which lists the refs that point to the commit: HEAD first, then
   * the others in reverse order. Returns null if the key is not a valid {@code %(decorate)}.
   */
  private @Nullable String decorate(String key) throws IOException {
    Options options = Options.of(key, "decorate", DECORATE_OPTIONS);
    if (options == null) {
      return null;
    }
    Set<ObjectId> shallow = wholeHistory().getObjectReader().getShallowCommits();
    String head = repo.dir().head();
    Deque<String> names = new ArrayDeque<>();
    for (Ref ref : refs(Constants.R_REFS)) {
      ObjectId replaced = reader.originalOf(ref.getName());
      ObjectId peeled = repo.jgit().getRefDatabase().peel(ref).getPeeledObjectId();
      if (replaced != null) {
        if (commit.equals(replaced) && !commit.equals(reader.actual(commit))) {
          names.addFirst("replaced");
        }
      } else if (!ref.getName().equals(head)
          && (commit.equals(peeled) || commit.equals(ref.getObjectId()))) {
        boolean isTag = peeled != null || ref.getName().startsWith(R_TAGS);
        names.addFirst((isTag ? options.text("tag", "tag: ") : "") + shortName(ref.getName()));
      }
    }
    if (commit.equals(repo.resolve(Constants.HEAD))) {
      names.addFirst(
          Constants.HEAD
              + (head.startsWith(R_HEADS)
                  ? options.text("pointer", " -> ") + shortName(head)
                  : ""));
    }
    if (shallow.contains(commit)) {
      names.addFirst("grafted");
    }
    if (names.isEmpty()) {
      return "";
    }
    return options.text("prefix", " (")
        + String.join(options.text("separator", ", "), names)
        + options.text("suffix", ")");
  }

  private static String shortName(String ref) {
    return Bytes.of(Repository.shortenRefName(ref));
  }
}
