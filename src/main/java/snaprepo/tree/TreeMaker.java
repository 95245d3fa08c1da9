package snaprepo.tree;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.eclipse.jgit.lib.FileMode;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Progress;
import snaprepo.core.Topic;
import snaprepo.core.git.TreePath;
import snaprepo.rules.AttributeRules;
import snaprepo.rules.IgnoreRules;
import snaprepo.source.MisreadException;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;
import snaprepo.tree.TreeContext.Purpose;

/** Makes git trees from sources. Many threads may use it at once. */
public final class TreeMaker {
  /**
   * What one tree is made from.
   *
   * @param layers the sources, of which a later one wins a conflict
   * @param dated how many of the first layers count for the date
   * @param into the folder of the parent that the layers replace
   * @param wantedTexts tests the path of each file in the tree for whether the caller wants its
   *     content, as of a changelog; null if no content is wanted
   */
  public record Recipe(
      List<Layer> layers,
      int dated,
      TreePath into,
      TreeOptions options,
      @Nullable Predicate<TreePath> wantedTexts) {}

  /**
   * What the sources that give a date tell of a release, besides its tree.
   *
   * @param texts the files that the recipe has asked for, by their paths
   */
  public record Findings(FileTimes times, Map<TreePath, WantedText> texts) {
    private Findings() {
      this(new FileTimes(), new HashMap<>());
    }
  }

  /**
   * A tree that has been stored, and the same in memory.
   *
   * @param ledger the entries of its sources; empty unless the tree comes from an {@link #audit}
   */
  public record Draft(Folder root, TreeSummary tree, Findings findings, Ledger ledger) {
    /** Returns whether a source gave any file, as opposed to placeholders. */
    public boolean hasFiles() {
      return root.count(leaf -> leaf.scan != null) > 0;
    }
  }

  /** The parent commit's tree, which only git's rules look at. It may have to be waited for. */
  @FunctionalInterface
  public interface ParentTree {
    Folder get() throws IOException;
  }

  private final Inserter inserter;
  private final @Nullable GitRules rules;
  private final Progress progress;

  public TreeMaker(Inserter inserter, @Nullable GitRules rules, Progress progress) {
    this.inserter = inserter;
    this.rules = rules;
    this.progress = progress;
  }

  /** Makes a tree only to look at: nothing is stored or reported, and git's rules do not apply. */
  public static Draft preview(Recipe recipe) throws IOException {
    return new TreeMaker(new HashingInserter(), null, new Progress(1)).make(recipe, Folder::new);
  }

  /** Scans the dated sources without storing anything, for when the date is needed beforehand. */
  public static Findings findings(Recipe recipe, Progress progress) throws IOException {
    return repeatIfMisread(() -> scanDatedLayers(recipe, progress));
  }

  private static Findings scanDatedLayers(Recipe recipe, Progress progress) throws IOException {
    List<Layer> layers = recipe.layers().subList(0, recipe.dated());
    TreeContext context =
        new TreeContext(recipe, new HashingInserter(), Purpose.FINDINGS, null, progress, layers);
    Findings findings = new Findings();
    for (int i = layers.size() - 1; i >= 0; i--) {
      addFindings(
          scan(layers.get(i), new Folder(), context).apply(new RuleFiles()), context, findings);
    }
    return findings;
  }

  public Draft make(Recipe recipe, ParentTree parent) throws IOException {
    return repeatIfMisread(() -> make(recipe, parent, null, Purpose.TREE));
  }

  /** Makes the tree, and keeps a ledger of all entries of its sources. */
  public Draft audit(Recipe recipe, ParentTree parent) throws IOException {
    return repeatIfMisread(() -> make(recipe, parent, null, Purpose.AUDIT));
  }

  /**
   * Makes the tree that the base becomes if the sources are laid over it. Git's rules take the base
   * for the parent, and use its files of rules where the sources have none.
   */
  public Draft makeOver(Recipe recipe, BaseTree base, boolean audits) throws IOException {
    return repeatIfMisread(
        () -> make(recipe, base::root, base, audits ? Purpose.AUDIT : Purpose.TREE));
  }

  /** Work that reads sources and can be repeated from its start. */
  @FunctionalInterface
  interface Repeatable<T> {
    T run() throws IOException;
  }

  /**
   * Starts the work again whenever a source finds that a fast decoder gave it wrong bytes, which
   * each source does at most once. Blobs that were stored from those bytes do no harm: no tree
   * names them, and only what a commit reaches is published.
   */
  static <T> T repeatIfMisread(Repeatable<T> work) throws IOException {
    while (true) {
      try {
        return work.run();
      } catch (MisreadException e) {
        // The source that was misread uses its plain decoder from now on.
      }
    }
  }

  private Draft make(Recipe recipe, ParentTree parent, @Nullable BaseTree base, Purpose purpose)
      throws IOException {
    String source = recipe.layers().get(0).source().name();
    TreeRules ruled = rules == null ? null : new TreeRules(rules, inserter, source);
    TreeContext context =
        new TreeContext(recipe, inserter, purpose, ruled, progress, recipe.layers());
    RuleFiles ruleFiles = new RuleFiles();
    Findings findings = new Findings();
    Folder root = new Folder();
    Shaping first = null;
    TreePath packed = null;
    // The topmost layer is read first, so that what it hides is never stored.
    for (int i = recipe.layers().size() - 1; i >= 0; i--) {
      first = scan(recipe.layers().get(i).below(recipe.into()), root, context);
      Folder shaped = first.apply(ruleFiles);
      context.ledger().setStripped(first.scan, first.levels);
      if (i < recipe.dated()) {
        addFindings(shaped, context, findings);
        if (recipe.options().modes() == Modes.KEEP_UNASKED) {
          Modes.warnIfAllAreExecutable(first.scan.name(), shaped, context);
        }
      }
      if (base != null) {
        base.adapt(shaped, recipe.layers().get(i).source(), recipe.options().modes());
      }
      packed = i == 0 && base == null ? FileNames.packedRelease(shaped) : null;
      root = root.over(shaped);
    }
    requireNonNull(first);
    boolean isEmptyFolder = first.wasEmpty && base == null;
    if (recipe.options().keepEmptyFolders() && (isEmptyFolder || !root.children.isEmpty())) {
      root = root.children.isEmpty() ? root.below(recipe.into()) : root;
      addPlaceholders(root);
    }
    readTexts(root, ruleFiles.effective, context);
    dropWhatFsckRejects(source, root, context);
    if (ruled == null) {
      storeRest(root);
    } else {
      ruled.apply(
          root,
          path -> ruleText(path, ruleFiles.effective, recipe.into(), parent, base),
          parent,
          context);
      if (ruled.ignores()) {
        ruleFiles.warnOfFilesLetIn(root, context);
      }
    }
    Portability.warn(source, root, context);
    root = base == null ? root : base.under(root, source);
    TreeSummary tree =
        new TreeSummary(
            Trees.write(root, inserter),
            base == null ? root.count(leaf -> true) : base.count(root),
            first.stripped,
            first.topFolders,
            packed,
            first.leftovers,
            context.warnings());
    return new Draft(root, tree, findings, context.ledger());
  }

  private static Shaping scan(Layer layer, Folder above, TreeContext context) throws IOException {
    Placement placement = new Placement(layer, context.dropsAppleFiles(layer.source()));
    SourceScan scan = new SourceScan(placement, above, context);
    layer.source().read(scan);
    context.sourceDone();
    return new Shaping(placement, scan, context);
  }

  /**
   * Collects the times of a layer's files, and the texts that no higher layer has given. The times
   * of links do not count, since many tools set them to the moment of unpacking.
   */
  private static void addFindings(Folder layer, TreeContext context, Findings findings) {
    layer.forEachLeaf(
        (folder, name, leaf) -> {
          if (leaf.isFile()) {
            findings.times().add(name, leaf.time);
            if (context.wantsAnyText()
                && leaf.scan != null
                && context.wantsText(folder.resolve(name), leaf)) {
              TreePath path = folder.resolve(name);
              findings.texts().putIfAbsent(path, new WantedText(path, leaf));
            }
          }
        });
  }

  private static void addPlaceholders(Folder root) {
    root.forEachFolder(
        TreePath.ROOT,
        (path, folder) -> {
          if (folder.children.isEmpty()) {
            Leaf placeholder = new Leaf(FileMode.REGULAR_FILE, null);
            placeholder.text = new byte[0];
            folder.children.put(IgnoreRules.FILE_NAME, placeholder);
          }
        });
  }

  /**
   * Fetches the files of rules that the first reading did not keep, such as a hard link to an
   * ordinary file.
   */
  private static void readTexts(Folder root, Map<TreePath, Leaf> ruleFiles, TreeContext context)
      throws IOException {
    Map<TreePath, Leaf> needed = new TreeMap<>(ruleFiles);
    root.forEachLeaf(
        (folder, name, leaf) -> {
          if (leaf.text == null
              && leaf.scan != null
              && leaf.isFile()
              && context.needsText(name, leaf)) {
            needed.put(folder.resolve(name), leaf);
          }
        });
    List<SourceScan.Want> wants = new ArrayList<>();
    needed.forEach(
        (path, leaf) -> {
          if (leaf.text == null) {
            wants.add(new SourceScan.Want(path, leaf));
          }
        });
    SourceScan.store(wants, (path, leaf, in) -> leaf.text = in.readAllBytes());
  }

  private static void dropWhatFsckRejects(String source, Folder root, TreeContext context) {
    root.removeIf(
        (folder, name, node) -> {
          String objection = Fsck.readsFile(name) ? Fsck.objection(name, node) : null;
          if (objection != null) {
            context.omit(node, Omission.Cause.REJECTED_BY_GIT);
            context.warn(
                Topic.FILES_THAT_GIT_REJECTS,
                source,
                "left out " + folder.resolve(name) + ", which git rejects because " + objection);
          }
          return objection != null;
        });
  }

  /**
   * Returns the content of a file of rules, or empty if there is none. The parent's attributes
   * above {@code into} stay in the commit, so they count too.
   */
  private byte[] ruleText(
      TreePath path,
      Map<TreePath, Leaf> ruleFiles,
      TreePath into,
      ParentTree parent,
      @Nullable BaseTree base) {
    Leaf own = ruleFiles.get(path);
    if (own != null) {
      return requireNonNull(own.text);
    } else if (base != null) {
      return base.ruleText(path);
    }
    try {
      boolean outside = path.name().equals(AttributeRules.FILE_NAME) && !path.startsWith(into);
      return outside && parent.get().find(path) instanceof Leaf leaf && leaf.isFile()
          ? requireNonNull(rules).blob(leaf, inserter).bytes()
          : new byte[0];
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void storeRest(Folder root) throws IOException {
    SourceLimits.check(root);
    List<SourceScan.Want> unstored = new ArrayList<>();
    root.forEachLeaf(
        (folder, name, leaf) -> {
          if (leaf.id == null) {
            unstored.add(new SourceScan.Want(folder.resolve(name), leaf));
          }
        });
    SourceScan.store(
        unstored, (path, leaf, in) -> leaf.id = inserter.insert(OBJ_BLOB, path, leaf.size, in));
  }
}
