package snaprepo.tree;

import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.io.input.TeeInputStream;
import org.eclipse.jgit.attributes.Attributes;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Content;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Text;
import snaprepo.core.TreePath;
import snaprepo.rules.AttributeRules;
import snaprepo.rules.Converter;
import snaprepo.rules.IgnoreRules;
import snaprepo.rules.TextStats;
import snaprepo.store.Inserter;

/**
 * {@code --gitignore} and {@code --gitattributes} over the trees of one run.
 *
 * <p>What {@code git add} does depends on the parent commit, so trees are made one at a time.
 */
public final class GitRules {
  /** What {@code --gitattributes} needs. */
  public record Conversion(AttributeRules.Outside outside, Converter converter) {}

  private final boolean ignores;
  private final @Nullable Conversion conversion;
  private final @Nullable Repository repository;
  private final Listener listener;

  /** Of the blobs of this run, which the repository cannot be asked about yet. */
  private final Map<ObjectId, Boolean> hasCrlf = new HashMap<>();

  private long ignored;
  private long converted;

  /** The repository, if there is one, holds the parents that are older than this run. */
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

  boolean ignores() {
    return ignores;
  }

  /** Says how many files were left out or converted. */
  public void report() {
    String hint = listener.wantsDetails() ? "" : "; -v lists them";
    if (ignored > 0) {
      listener.note("Left out " + Text.count(ignored, "file") + " ignored by .gitignore" + hint);
    }
    if (converted > 0) {
      listener.note(
          "Converted " + Text.count(converted, "file") + " as .gitattributes asks" + hint);
    }
  }

  void dropIgnored(
      String source,
      Folder root,
      Function<TreePath, byte[]> ruleFiles,
      Folder parent,
      TreeContext context) {
    if (!ignores) {
      return;
    }
    IgnoreRules rules = new IgnoreRules(ruleFiles);
    Set<TreePath> ignoredFolders = new HashSet<>();
    root.removeIf(
        (folder, name, node) -> {
          TreePath path = folder.resolve(name);
          if (!ignoredFolders.contains(folder) && !rules.ignores(path, node instanceof Folder)) {
            return false;
          } else if (node instanceof Folder) {
            ignoredFolders.add(path);
            return false;
          } else if (parent.find(path) instanceof Leaf) {
            return false;
          }
          ignored++;
          context.omit(source, path, "a .gitignore names it");
          listener.detail(source + ": ignored " + path);
          return true;
        });
  }

  /** How to store this tree's content; null if it is stored as it is. */
  SourceScan.@Nullable Taker converting(
      String source, Function<TreePath, byte[]> ruleFiles, Folder parent, Inserter inserter)
      throws IOException {
    if (conversion == null) {
      return null;
    }
    Converter converter = conversion.converter();
    AttributeRules rules = new AttributeRules(conversion.outside(), ruleFiles);
    return (path, leaf, in) -> {
      Attributes attributes = rules.of(path, false);
      if (!leaf.isFile() || !converter.mayConvert(attributes)) {
        store(path, leaf, in, inserter);
        return;
      }
      try (Content raw = Content.spool(in::transferTo);
          Content clean = converter.toGit(path, attributes, raw, () -> hadCrlf(parent, path));
          InputStream result = clean.open()) {
        if (!clean.equals(raw)) {
          converted++;
          listener.detail(source + ": converted " + path);
        }
        leaf.size = clean.size();
        store(path, leaf, result, inserter);
      } catch (Failure e) {
        throw e.message().startsWith(source) ? e : e.at(source);
      }
    };
  }

  private void store(TreePath path, Leaf leaf, InputStream in, Inserter inserter)
      throws IOException {
    TextStats stats = new TextStats();
    leaf.id = inserter.insert(OBJ_BLOB, path, leaf.size, new TeeInputStream(in, stats));
    hasCrlf.put(leaf.id, stats.isTextWithCrlf());
  }

  private boolean hadCrlf(Folder parent, TreePath path) {
    if (!(parent.find(path) instanceof Leaf leaf) || !leaf.isFile()) {
      return false;
    }
    try {
      Boolean known = hasCrlf.get(leaf.id);
      return known != null ? known : TextStats.of(blob(leaf)).isTextWithCrlf();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The content of a file of an older commit. */
  Content blob(Leaf leaf) throws IOException {
    return repository == null
        ? Content.of(new byte[0])
        : Content.of(repository.open(leaf.id, OBJ_BLOB));
  }
}
