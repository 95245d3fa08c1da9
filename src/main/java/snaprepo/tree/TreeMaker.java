package snaprepo.tree;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.eclipse.jgit.lib.FileMode;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Progress;
import snaprepo.core.TreePath;
import snaprepo.rules.AttributeRules;
import snaprepo.rules.IgnoreRules;
import snaprepo.store.HashingInserter;

/** Makes git trees from sources. Without git's rules, many threads may use it at once. */
public final class TreeMaker {
  /**
   * What one tree is made from.
   *
   * @param layers a later one wins a conflict
   * @param dated how many of the first layers count for the date
   * @param into the folder of the parent that the layers replace
   */
  public record Recipe(List<Layer> layers, int dated, TreePath into, TreeOptions options) {}

  /** A tree that has been stored, and the same in memory. */
  public record Draft(Folder root, Tree tree) {
    /** Whether a source gave any file, as opposed to placeholders. */
    public boolean hasFiles() {
      return root.count(leaf -> leaf.listing != null) > 0;
    }
  }

  private final HashingInserter inserter;
  private final @Nullable GitRules rules;
  private final Progress progress;

  public TreeMaker(HashingInserter inserter, @Nullable GitRules rules, Progress progress) {
    this.inserter = inserter;
    this.rules = rules;
    this.progress = progress;
  }

  /** Lists the dated sources without storing anything, for when the date is needed beforehand. */
  public static FileTimes times(Recipe recipe, Progress progress) throws IOException {
    Reading reading =
        new Reading(recipe.options(), new HashingInserter(), false, progress, recipe.dated());
    FileTimes times = new FileTimes();
    for (Layer layer : recipe.layers().subList(0, recipe.dated())) {
      addTimes(list(layer, new Folder(), reading).apply(new HashMap<>()), times);
    }
    return times;
  }

  /** Only git's rules look at the parent. */
  public Draft make(Recipe recipe, Folder parent) throws IOException {
    Reading reading =
        new Reading(recipe.options(), inserter, rules == null, progress, recipe.layers().size());
    String source = recipe.layers().get(0).source().name();
    Map<TreePath, Leaf> ruleFiles = new HashMap<>();
    FileTimes times = new FileTimes();
    Folder root = new Folder();
    Shaping first = null;
    // The winners first, so that what they hide is never stored.
    for (int i = recipe.layers().size() - 1; i >= 0; i--) {
      first = list(recipe.layers().get(i).below(recipe.into()), root, reading);
      Folder shaped = first.apply(ruleFiles);
      if (i < recipe.dated()) {
        addTimes(shaped, times);
      }
      root = root.over(shaped);
    }
    requireNonNull(first);
    if (recipe.options().keepEmptyFolders() && (first.wasEmpty || !root.children.isEmpty())) {
      root = root.children.isEmpty() ? root.below(recipe.into()) : root;
      addPlaceholders(root);
    }
    readTexts(root, ruleFiles, reading);
    dropWhatFsckRejects(source, root, reading);
    Listing.Taker taker =
        applyRules(source, root, path -> ruleText(path, ruleFiles, recipe.into(), parent), parent);
    storeContent(root, taker);
    Portability.warn(source, root, reading);
    Tree tree =
        new Tree(
            Trees.write(root, inserter),
            root.count(leaf -> true),
            first.stripped,
            first.topFolders,
            times,
            reading.warnings());
    return new Draft(root, tree);
  }

  private static Shaping list(Layer layer, Folder above, Reading reading) throws IOException {
    Listing listing = new Listing(layer, above, reading);
    layer.source().read(listing);
    reading.sourceDone();
    return new Shaping(layer, listing.root, reading);
  }

  /** Not those of links, which many tools set to the moment of unpacking. */
  private static void addTimes(Folder folder, FileTimes times) {
    folder.forEachLeaf(
        (path, name, leaf) -> {
          if (leaf.isFile()) {
            times.add(leaf.time);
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

  /** A file of rules that is a hard link to an ordinary file was not kept on the first reading. */
  private static void readTexts(Folder root, Map<TreePath, Leaf> ruleFiles, Reading reading)
      throws IOException {
    Map<TreePath, Leaf> needed = new TreeMap<>(ruleFiles);
    root.forEachLeaf(
        (folder, name, leaf) -> {
          if (leaf.text == null && leaf.isFile() && reading.needsText(name, leaf)) {
            needed.put(folder.resolve(name), leaf);
          }
        });
    List<Listing.Want> wants = new ArrayList<>();
    needed.forEach(
        (path, leaf) -> {
          if (leaf.text == null) {
            wants.add(new Listing.Want(path, leaf));
          }
        });
    fetch(wants, (path, leaf, in) -> leaf.text = in.readAllBytes());
  }

  private static void dropWhatFsckRejects(String source, Folder root, Reading reading) {
    root.removeIf(
        (folder, name, node) -> {
          String objection = Fsck.readsFile(name) ? Fsck.objection(name, node) : null;
          if (objection != null) {
            reading.warn(
                "files that git rejects",
                source,
                "left out " + folder.resolve(name) + ", which git rejects because " + objection);
          }
          return objection != null;
        });
  }

  /** Drops what is ignored, and returns how to store the rest. */
  private Listing.Taker applyRules(
      String source, Folder root, Function<TreePath, byte[]> ruleFiles, Folder parent)
      throws IOException {
    Listing.Taker converting = null;
    if (rules != null) {
      rules.dropIgnored(source, root, ruleFiles, parent);
      converting = rules.converting(source, ruleFiles, parent, inserter);
    }
    return converting != null
        ? converting
        : (path, leaf, in) -> leaf.id = inserter.insert(OBJ_BLOB, path, leaf.size, in);
  }

  /** The parent's attributes above {@code into} stay in the commit, so they count too. */
  private byte[] ruleText(
      TreePath path, Map<TreePath, Leaf> ruleFiles, TreePath into, Folder parent) {
    Leaf own = ruleFiles.get(path);
    if (own != null) {
      return requireNonNull(own.text);
    }
    try {
      boolean outside = path.name().equals(AttributeRules.FILE_NAME) && !path.startsWith(into);
      return outside && parent.find(path) instanceof Leaf leaf && leaf.isFile()
          ? requireNonNull(rules).blob(leaf).bytes()
          : new byte[0];
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void storeContent(Folder root, Listing.Taker taker) throws IOException {
    List<Listing.Want> unstored = new ArrayList<>();
    root.forEachLeaf(
        (folder, name, leaf) -> {
          if (leaf.id == null) {
            unstored.add(new Listing.Want(folder.resolve(name), leaf));
          }
        });
    for (Listing.Want want : unstored) {
      if (want.leaf().text != null) {
        taker.take(want.path(), want.leaf(), new ByteArrayInputStream(want.leaf().text));
      }
    }
    unstored.removeIf(want -> want.leaf().id != null);
    fetch(unstored, taker);
  }

  private static void fetch(List<Listing.Want> wants, Listing.Taker taker) throws IOException {
    Map<Listing, List<Listing.Want>> bySource = new LinkedHashMap<>();
    wants.forEach(
        want ->
            bySource
                .computeIfAbsent(requireNonNull(want.leaf().listing), l -> new ArrayList<>())
                .add(want));
    for (Map.Entry<Listing, List<Listing.Want>> source : bySource.entrySet()) {
      source.getKey().fetch(source.getValue(), taker);
    }
  }
}
