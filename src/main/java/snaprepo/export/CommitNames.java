package snaprepo.export;

import static java.util.Objects.requireNonNullElse;
import static org.eclipse.jgit.lib.Constants.R_HEADS;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.eclipse.jgit.api.DescribeCommand;
import org.eclipse.jgit.api.Git;
import org.eclipse.jgit.api.errors.GitAPIException;
import org.eclipse.jgit.errors.InvalidPatternException;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.RefDatabase;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;
import snaprepo.core.TreePath;
import snaprepo.repo.Repo;

/** The other names that git gives a commit: abbreviated, described, and its refs. */
final class CommitNames {
  private final Repo repo;

  CommitNames(Repo repo) {
    this.repo = repo;
  }

  String abbreviate(ObjectId id) throws IOException {
    try (ObjectReader reader = repo.jgit().newObjectReader()) {
      return reader.abbreviate(id, length()).name();
    }
  }

  /** Git's default grows with the repository. */
  private int length() {
    String configured = repo.config().get("core.abbrev", "auto");
    if (!configured.equalsIgnoreCase("auto")) {
      return configured.matches("\\d\\d?")
          ? Math.max(4, Math.min(40, Integer.parseInt(configured)))
          : 40;
    }
    long objects = Math.max(1, repo.jgit().getObjectDatabase().getApproximateObjectCount());
    return Math.max(7, (65 - Long.numberOfLeadingZeros(objects)) / 2);
  }

  /** As {@code git describe}, with the options of {@code %(describe)}; null if one is unknown. */
  @Nullable String describe(ObjectId commit, List<String> options) throws IOException {
    try (Git git = Git.wrap(repo.jgit())) {
      DescribeCommand describe = git.describe().setTarget(commit).setAbbrev(length());
      for (String option : options) {
        String value = option.substring(option.indexOf('=') + 1);
        if (option.matches("tags(=(true|yes|on|1|false|no|off|0))?")) {
          describe.setTags(!value.matches("false|no|off|0"));
        } else if (option.matches("abbrev=\\d\\d?")) {
          describe.setAbbrev(Integer.parseInt(value));
        } else if (option.startsWith("match=")) {
          describe.setMatch(value);
        } else if (option.startsWith("exclude=")) {
          describe.setExclude(value);
        } else {
          return null;
        }
      }
      return requireNonNullElse(describe.call(), "");
    } catch (InvalidPatternException e) {
      return null;
    } catch (GitAPIException e) {
      throw new IOException(e);
    }
  }

  /** As {@code %D}: HEAD first, then the other refs in reverse order. */
  String decorations(ObjectId commit) throws IOException {
    String head = repo.dir().head();
    Deque<String> names = new ArrayDeque<>();
    RefDatabase refs = repo.jgit().getRefDatabase();
    List<Ref> all = new ArrayList<>(refs.getRefsByPrefix(Constants.R_REFS));
    all.sort(Comparator.comparing(ref -> TreePath.of(ref.getName())));
    for (Ref ref : all) {
      if (!ref.getName().equals(head)
          && commit.equals(
              requireNonNullElse(
                  refs.peel(ref).getPeeledObjectId(),
                  requireNonNullElse(ref.getObjectId(), ObjectId.zeroId())))) {
        names.addFirst(
            (ref.getName().startsWith(R_TAGS) ? "tag: " : "")
                + Repository.shortenRefName(ref.getName()));
      }
    }
    if (commit.equals(repo.resolve(Constants.HEAD))) {
      names.addFirst(
          head.startsWith(R_HEADS) ? "HEAD -> " + Repository.shortenRefName(head) : "HEAD");
    }
    if (repo.jgit().getObjectDatabase().getShallowCommits().contains(commit)) {
      names.addFirst("grafted");
    }
    return String.join(", ", names);
  }
}
