package snaprepo.tree;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;

/**
 * Every entry that the sources of one tree have shown, for {@code verify}.
 *
 * <p>An entry is lost unless a tree has its bytes at its place. The steps that leave entries out
 * only add their reasons, so a step that says nothing cannot hide a loss.
 */
public final class Ledger {
  /**
   * A file or link, or a folder that was not looked into.
   *
   * @param folder the path in its source of the folder that holds it
   */
  private record Item(TreePath folder, TreePath name, Node node) {
    TreePath path() {
      return folder.resolve(name);
    }
  }

  private final Map<SourceScan, List<Item>> items = new LinkedHashMap<>();
  private final Map<SourceScan, Integer> strippedLevels = new HashMap<>();
  private final Map<Node, String> reasons = new HashMap<>();
  private final List<Omission> skipped = new ArrayList<>();

  void add(SourceScan source, TreePath folder, TreePath name, Node node) {
    items.computeIfAbsent(source, first -> new ArrayList<>()).add(new Item(folder, name, node));
  }

  /** Records a part of an archive that its reader does not hand over as an entry. */
  void addSkipped(String source, String reason) {
    skipped.add(new Omission(source, TreePath.ROOT, reason, false));
  }

  /** Records how many leading folders a source loses, which is known once it has been read. */
  void setStripped(SourceScan source, int levels) {
    strippedLevels.put(source, levels);
  }

  /** Says why a file, or a folder with all that is in it, is left out. */
  void explain(Node node, String reason) {
    reasons.putIfAbsent(node, reason);
    if (node instanceof Folder folder) {
      folder.children.values().forEach(child -> explain(child, reason));
    }
  }

  /** Lists what a tree lacks of the sources. A folder of which it has nothing is listed once. */
  public List<Omission> lostFrom(Folder tree) throws IOException {
    List<Omission> lost = new ArrayList<>(skipped);
    for (SourceScan source : items.keySet()) {
      lost.addAll(new Balance(source, tree).omissions());
    }
    return lost;
  }

  /** Compares the entries of one source with a tree. */
  private final class Balance {
    private final SourceScan source;
    private final Folder tree;
    private final int levels;
    private final List<Item> lost = new ArrayList<>();

    /** The source's folders of which the tree has something. */
    private final Set<TreePath> partlyKept = new HashSet<>();

    Balance(SourceScan source, Folder tree) {
      this.source = source;
      this.tree = tree;
      this.levels = requireNonNull(strippedLevels.get(source));
    }

    List<Omission> omissions() throws IOException {
      List<Item> all = requireNonNull(items.get(source));
      hashRivals(all);
      for (Item item : all) {
        if (item.node() instanceof Leaf leaf
            && leaf.id != null
            && occupant(item) instanceof Leaf kept
            && leaf.id.equals(kept.id)) {
          markKept(item.folder());
        } else if (!(item.node() instanceof Leaf leaf
            && leaf.isFile()
            && FileNames.isLitter(item.name().latin1()))) {
          lost.add(item);
        }
      }
      Map<TreePath, List<Item>> byFolder = new TreeMap<>();
      lost.forEach(
          item -> byFolder.computeIfAbsent(wholeLoss(item), top -> new ArrayList<>()).add(item));
      List<Omission> omissions = new ArrayList<>();
      byFolder.forEach((top, below) -> omissions.add(omission(top, below)));
      return omissions;
    }

    /**
     * Hashes the files that lost their places to others. They were never read, but may equal those
     * that won.
     */
    private void hashRivals(List<Item> all) throws IOException {
      List<SourceScan.Want> unread = new ArrayList<>();
      for (Item item : all) {
        if (item.node() instanceof Leaf leaf
            && leaf.id == null
            && leaf.hasContent()
            && occupant(item) instanceof Leaf) {
          unread.add(new SourceScan.Want(item.path(), leaf));
        }
      }
      Inserter hasher = new HashingInserter();
      TreeMaker.repeatIfMisread(
          () -> {
            SourceScan.store(
                unread, (path, leaf, in) -> leaf.id = hasher.idFor(OBJ_BLOB, leaf.size, in));
            return unread;
          });
    }

    /**
     * Returns what the tree has at the item's place, or null if it has nothing there or stripping
     * leaves the item no place.
     */
    private @Nullable Node occupant(Item item) {
      TreePath stripped = item.path().strip(levels);
      return stripped.isRoot() ? null : tree.find(source.prefix().resolve(stripped));
    }

    private void markKept(TreePath folder) {
      TreePath above = folder;
      while (partlyKept.add(above)) {
        above = above.parent();
      }
    }

    /**
     * Returns the highest folder around the item of which nothing is kept, or else the item itself.
     */
    private TreePath wholeLoss(Item item) {
      TreePath top = partlyKept.isEmpty() ? TreePath.ROOT : item.path();
      while (top.depth() > levels + 1 && !partlyKept.contains(top.parent())) {
        top = top.parent();
      }
      return top;
    }

    private Omission omission(TreePath top, List<Item> below) {
      String why = below.stream().map(this::reason).distinct().collect(Collectors.joining("; "));
      boolean isFiltered = why.equals(Omission.FILTERED);
      if (below.stream().allMatch(item -> item.path().equals(below.get(0).path()))) {
        return new Omission(source.name(), shown(below.get(0).path()), why, isFiltered);
      }
      return new Omission(source.name(), shown(top), "all that is in it: " + why, isFiltered);
    }

    /**
     * Returns a path of the source without the stripped folders, since users know it as it would be
     * in the commit.
     */
    private TreePath shown(TreePath path) {
      return path.depth() > levels ? path.strip(levels) : path;
    }

    private String reason(Item item) {
      String fallback =
          occupant(item) == null
              ? "the commit lacks it"
              : "the commit has other content at its path";
      return reasons.getOrDefault(item.node(), fallback);
    }
  }
}
