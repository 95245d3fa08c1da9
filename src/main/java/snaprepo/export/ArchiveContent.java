package snaprepo.export;

import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Listener;
import snaprepo.core.io.Content;
import snaprepo.export.subst.ExportSubst;
import snaprepo.repo.Repo;
import snaprepo.rules.Converter;
import snaprepo.rules.FilterDrivers;
import snaprepo.sink.Item;
import snaprepo.sink.TreeContent;

/**
 * Gives each file the bytes that {@code git archive} would, by the config and commit of the
 * repository that holds it.
 */
final class ArchiveContent implements Closeable {
  private final CommitTree tree;
  private final ExportSubst.@Nullable History history;
  private final Listener listener;
  private final Map<CommitTree.Part, FilterDrivers> drivers = new HashMap<>();
  private final Map<CommitTree.Part, ExportSubst> substs = new HashMap<>();

  /**
   * Prepares the conversions. {@code history} is null unless the repository is the copy of a
   * remote.
   */
  ArchiveContent(CommitTree tree, ExportSubst.@Nullable History history, Listener listener) {
    this.tree = tree;
    this.history = history;
    this.listener = listener;
  }

  /** Returns the content to write for an item. The caller must close it. */
  Content of(Item item) throws IOException {
    CommitTree.Part part = tree.partOf(item.path());
    Repo repo = part.repo();
    if (!drivers.containsKey(part)) {
      drivers.put(part, repo.filters(repo.dir(), false, listener));
    }
    Converter converter = new Converter(repo.config(), drivers.get(part));
    Content converted = new TreeContent(part.rules(), converter).of(part.own(item), part.reader());
    RevCommit commit = part.commit();
    if (commit == null
        || !item.isFile()
        || !tree.rules().of(item.path(), false).isSet("export-subst")) {
      return converted;
    }
    try (converted) {
      return substs
          .computeIfAbsent(
              part, first -> new ExportSubst(repo, part.reader(), commit, history, listener))
          .expand(item.path(), converted);
    }
  }

  @Override
  public void close() {
    drivers.values().forEach(FilterDrivers::close);
  }
}
