package snaprepo.tree;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;
import snaprepo.tree.Omission.Cause;

/**
 * Every entry that the sources of one tree have shown, for {@code verify}.
 *
 * <p>An entry is lost unless a tree has its bytes at its place, as a link if it is one, and with
 * its executable bit if it has one. The steps that leave entries out only add their reasons, so a
 * step that says nothing cannot hide a loss.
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
  private final Map<Node, Cause> causes = new HashMap<>();

  /** The numbers of the entries that are executable in each source, whatever is guessed later. */
  private final Map<SourceScan, BitSet> executables = new HashMap<>();

  private final List<Omission> skipped = new ArrayList<>();

  private final List<TreePath> privileged = new ArrayList<>();
  private @Nullable ObjectId statedCommit;

  /** Returns the entries that have the setuid or setgid bit, by their paths in their sources. */
  public List<TreePath> privileged() {
    return privileged;
  }

  /** Returns the commit that a source claims to be made from, or null. */
  public @Nullable ObjectId statedCommit() {
    return statedCommit;
  }

  void setStatedCommit(ObjectId commit) {
    statedCommit = commit;
  }

  void add(SourceScan source, TreePath folder, TreePath name, Node node) {
    items.computeIfAbsent(source, first -> new ArrayList<>()).add(new Item(folder, name, node));
  }

  void addExecutable(SourceScan source, Leaf leaf) {
    executables.computeIfAbsent(source, first -> new BitSet()).set(leaf.index);
  }

  /** Records a part of an archive that its reader does not hand over as an entry. */
  void addSkipped(String source, String what) {
    skipped.add(new Omission(source, TreePath.ROOT, List.of(new Omission.NoEntry(what)), false));
  }

  /** Records how many leading folders a source loses, which is known once it has been read. */
  void setStripped(SourceScan source, int levels) {
    strippedLevels.put(source, levels);
  }

  /** Says why a file, or a folder with all that is in it, is left out. */
  void explain(Node node, Cause cause) {
    causes.putIfAbsent(node, cause);
    if (node instanceof Folder folder) {
      folder.children.values().forEach(child -> explain(child, cause));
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
    private final BitSet executable;
    private final List<Item> lost = new ArrayList<>();

    /** The items whose bytes the tree has at their places. */
    private final List<Item> kept = new ArrayList<>();

    /** The source's folders of which the tree has something. */
    private final Set<TreePath> partlyKept = new HashSet<>();

    Balance(SourceScan source, Folder tree) {
      this.source = source;
      this.tree = tree;
      this.executable = executables.getOrDefault(source, new BitSet());
      this.levels = requireNonNull(strippedLevels.get(source));
    }

    List<Omission> omissions() throws IOException {
      List<Item> all = requireNonNull(items.get(source));
      hashRivals(all);
      for (Item item : all) {
        if (item.node() instanceof Leaf leaf
            && leaf.id != null
            && occupant(item) instanceof Leaf there
            && leaf.id.equals(there.id)) {
          kept.add(item);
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
      omissions.addAll(lostModes());
      return omissions;
    }

    /** Lists the kept items that are no longer links, or no longer executable. */
    private List<Omission> lostModes() {
      boolean believesBits = areBitsBelievable();
      List<Omission> omissions = new ArrayList<>();
      for (Item item : kept) {
        Leaf leaf = (Leaf) item.node();
        FileMode mode = ((Leaf) requireNonNull(occupant(item))).mode;
        Cause cause = null;
        if (leaf.mode.equals(FileMode.SYMLINK) && !mode.equals(FileMode.SYMLINK)) {
          cause = Cause.NO_LINK;
        } else if (believesBits
            && executable.get(leaf.index)
            && !mode.equals(FileMode.EXECUTABLE_FILE)) {
          cause =
              leaf.mode.equals(FileMode.EXECUTABLE_FILE)
                  ? Cause.NOT_EXECUTABLE
                  : Cause.GUESSED_MODE;
        }
        if (cause != null) {
          omissions.add(new Omission(source.name(), shown(item.path()), List.of(cause), false));
        }
      }
      return omissions;
    }

    /**
     * Returns whether the source's executable bits mean anything. They do not if all files have the
     * bit, even one that is plainly no program, as on an NTFS or exFAT drive.
     */
    private boolean areBitsBelievable() {
      List<Item> files = kept.stream().filter(item -> ((Leaf) item.node()).isFile()).toList();
      return !files.stream().allMatch(item -> executable.get(((Leaf) item.node()).index))
          || files.stream().noneMatch(item -> Modes.isNoProgram(item.name()));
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
      List<Omission.Reason> why =
          below.stream().<Omission.Reason>map(this::cause).distinct().toList();
      TreePath first = below.get(0).path();
      boolean isSeveral = below.stream().anyMatch(item -> !item.path().equals(first));
      return new Omission(source.name(), shown(isSeveral ? top : first), why, isSeveral);
    }

    /**
     * Returns a path of the source without the stripped folders, since users know it as it would be
     * in the commit.
     */
    private TreePath shown(TreePath path) {
      return path.depth() > levels ? path.strip(levels) : path;
    }

    private Cause cause(Item item) {
      // What the user has excluded is left out for that, even if another step got to it first.
      if (item.node() instanceof Leaf && source.filters(item.path(), levels)) {
        return Cause.FILTERED;
      }
      return causes.getOrDefault(
          item.node(), occupant(item) == null ? Cause.ABSENT : Cause.OTHER_CONTENT);
    }
  }
}
