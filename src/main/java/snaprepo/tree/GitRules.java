package snaprepo.tree;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Listener;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.text.Text;
import snaprepo.rules.AttributeRules;
import snaprepo.rules.Converter;
import snaprepo.store.Inserter;

/**
 * Applies {@code --gitignore} and {@code --gitattributes} to the trees of one run. It is
 * thread-safe.
 */
public final class GitRules {
  /**
   * The attributes from outside the tree and the converter, which {@code --gitattributes} needs.
   */
  public record Conversion(AttributeRules.Outside outside, Converter converter) {}

  /** What the rules did to a path. */
  enum Fate {
    IGNORED,
    CONVERTED
  }

  final boolean ignores;
  final @Nullable Conversion conversion;
  private final @Nullable Repository repository;
  private final Listener listener;
  private final LongAdder ignored = new LongAdder();
  private final LongAdder converted = new LongAdder();

  /**
   * What the rules did to the paths of the last finished tree, which serves as a guess for the next
   * tree.
   */
  volatile Map<TreePath, Fate> lastFates = Map.of();

  /**
   * Sets up the rules. The repository, if there is one, holds the parent commits from before this
   * run.
   */
  public GitRules(
      boolean ignores,
      @Nullable Conversion conversion,
      @Nullable Repository repository,
      Listener listener) {
    this.ignores = ignores;
    this.conversion = conversion;
    this.repository = repository;
    this.listener = listener;
  }

  public boolean ignores() {
    return ignores;
  }

  public boolean converts() {
    return conversion != null;
  }

  void count(String source, TreePath path, Fate fate) {
    (fate == Fate.IGNORED ? ignored : converted).increment();
    listener.detail(source + (fate == Fate.IGNORED ? ": ignored " : ": converted ") + path);
  }

  /** Says how many files were left out or converted. */
  public void report() {
    String hint = listener.wantsDetails() ? "" : "; -v lists them";
    if (ignored.sum() > 0) {
      listener.note(
          "Left out " + Text.count(ignored.sum(), "file") + " ignored by .gitignore" + hint);
    }
    if (converted.sum() > 0) {
      listener.note(
          "Converted " + Text.count(converted.sum(), "file") + " as .gitattributes asks" + hint);
    }
  }

  /** Returns the content of a file of an older tree, which the inserter may have yet to publish. */
  Content blob(Leaf leaf, Inserter inserter) throws IOException {
    Content pending = inserter.pending(requireNonNull(leaf.id));
    if (pending != null) {
      return pending;
    }
    return repository == null ? Content.EMPTY : Content.of(repository.open(leaf.id, OBJ_BLOB));
  }
}
