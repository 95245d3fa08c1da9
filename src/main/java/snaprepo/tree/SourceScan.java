package snaprepo.tree;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Warning;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.text.Text;
import snaprepo.source.Entry;
import snaprepo.source.Source;
import snaprepo.store.Inserter;

/**
 * One source, read into a tree in memory under its own paths.
 *
 * <p>In the common case the content is stored during that one reading. What turns out to be needed
 * later is read by {@link #store}.
 */
final class SourceScan implements Source.Visitor {
  /** The most folders that a path over the limit gets. The rest of that path becomes its name. */
  private static final int LEVELS_OF_LONG_PATH = 8;

  /**
   * The most files whose openers are kept. Beyond that, a second walk of a folder costs less than
   * the memory to avoid it.
   */
  private static final int KEPT_OPENERS = 100_000;

  /** Takes the content of a leaf. */
  @FunctionalInterface
  interface Taker {
    void take(TreePath path, Leaf leaf, InputStream content) throws IOException;
  }

  /** A leaf whose content is needed, and its path in the tree. */
  record Want(TreePath path, Leaf leaf) {}

  final Folder root = new Folder();

  private final Source source;
  private final TreeContext context;
  private final Forecast forecast;
  final Placement placement;
  private final SourceLimits limits;
  private TreePath lastPath = TreePath.ROOT;
  private Folder lastFolder = root;
  private int entries;

  SourceScan(Placement placement, Folder above, TreeContext context) {
    this.source = placement.layer.source();
    this.context = context;
    this.placement = placement;
    this.forecast = new Forecast(placement, root, above);
    this.limits = new SourceLimits(placement, forecast, context);
  }

  String name() {
    return source.name();
  }

  /** Returns the folder of the tree that the source fills. */
  TreePath prefix() {
    return placement.layer.prefix();
  }

  @Override
  public boolean enters(TreePath folder) {
    if (!placement.skips(folder)) {
      return true;
    }
    if (context.audits()) {
      context.ledger().add(this, folder.parent(), folder.name(), requireNonNull(root.find(folder)));
    }
    return false;
  }

  /** Puts a file or link into the folder that was looked up last. */
  private void add(TreePath name, Leaf leaf) {
    if (lastFolder.children.put(name, leaf) instanceof Leaf earlier) {
      context.omit(earlier, Omission.Cause.REPLACED);
    }
    if (context.audits()) {
      context.ledger().add(this, lastPath, name, leaf);
    }
  }

  @Override
  public void leftOut(String what) {
    context.ledger().addSkipped(name(), what);
  }

  @Override
  public void states(ObjectId commit) {
    context.ledger().setStatedCommit(commit);
  }

  @Override
  public boolean wantsPrivileged() {
    return context.audits();
  }

  @Override
  public void privileged(TreePath path) {
    context.ledger().privileged().add(path);
  }

  /** Returns whether the user's patterns leave out a path of the source, once that is stripped. */
  boolean filters(TreePath path, int levels) {
    return path.depth() > levels && placement.place(path, levels) == null;
  }

  @Override
  public void warn(Warning warning) {
    context.warnings().add(warning);
  }

  @Override
  public void visit(Entry entry) throws IOException {
    entries++;

    context.reached(entry.position());
    Failure tooLong = limits.ofPath(entry.path());
    if (tooLong != null) {
      addTooLong(entry, tooLong);
      return;
    } else if (entry.path().isRoot()) {
      return;
    }
    TreePath parent = entry.path().parent();
    TreePath name = entry.path().name();
    Folder folder = folder(parent, entry);
    Node earlier = folder.children.get(name);
    if (entry.kind() == Entry.Kind.FOLDER) {
      folder.children.put(name, earlier instanceof Folder ? earlier : new Folder());
      expect(entry, parent);
    } else if (earlier instanceof Folder filled && !filled.children.isEmpty()) {
      throw below(entry.path().resolve(filled.children.firstKey()), entry.path());
    } else if (entry.kind() == Entry.Kind.HARD_LINK) {
      add(name, hardLink(entry));
      expect(entry, parent);
    } else {
      Leaf leaf = leaf(entry);
      add(name, leaf);
      read(entry, leaf, parent, name);
    }
  }

  /** Returns the entry's likely path in the tree, or null if it will likely be left out. */
  private @Nullable TreePath expect(Entry entry, TreePath parent) throws IOException {
    TreePath expected = forecast.place(entry.path(), parent);
    if (expected != null) {
      limits.add(entry);
    }
    return expected;
  }

  /**
   * Adds an entry whose path is over the limit. Most of the path becomes one name, so that walking
   * the tree needs little stack.
   */
  private void addTooLong(Entry entry, Failure refusal) {
    TreePath parent = TreePath.ROOT;
    List<TreePath> names = entry.path().names();
    for (int i = 0;
        i < Math.min(LEVELS_OF_LONG_PATH, names.size() - 1)
            && limits.ofPath(parent.resolve(names.get(i))) == null;
        i++) {
      parent = parent.resolve(names.get(i));
    }
    Leaf leaf = new Leaf(FileMode.REGULAR_FILE, null);
    folder(parent, entry);
    add(entry.path().strip(parent.depth()), leaf);
    leaf.refusal = refusal;
    refuseIfSure(entry, leaf);
  }

  private void refuseIfSure(Entry entry, Leaf leaf) {
    if (leaf.refusal != null && limits.isSureToStay(entry.path())) {
      throw leaf.refusal;
    }
  }

  private Folder folder(TreePath path, Entry entry) {
    if (!path.equals(lastPath)) {
      Folder folder = root;
      TreePath walked = TreePath.ROOT;
      for (TreePath name : path.names()) {
        walked = walked.resolve(name);
        if (!(folder.children.computeIfAbsent(name, missing -> new Folder())
            instanceof Folder next)) {
          throw below(entry.path(), walked);
        }
        folder = next;
      }
      lastPath = path;
      lastFolder = folder;
    }
    return lastFolder;
  }

  private Failure below(TreePath path, TreePath file) {
    return new Failure(
        source.name() + ": the entry " + path + " lies below " + file + ", which is a file or link",
        "repack the archive without one of them");
  }

  private Leaf hardLink(Entry entry) throws IOException {
    byte[] raw = entry.content().open().readAllBytes();
    TreePath target = TreePath.normalize(raw);
    if (target != null && root.find(target) instanceof Leaf leaf) {
      return leaf.copy();
    }
    throw new Failure(
        String.format(
            "%s: the entry %s is a hard link to %s, which is no earlier file of the archive",
            source.name(), entry.path(), Text.decode(raw)),
        "repack it with both");
  }

  private Leaf leaf(Entry entry) {
    Leaf leaf = new Leaf(entry.kind().mode(), null);
    leaf.scan = this;
    leaf.index = entries;
    leaf.fingerprint = fingerprint(entry);
    leaf.size = entry.size();
    leaf.time = entry.time();
    if (context.audits() && entry.kind() == Entry.Kind.EXECUTABLE) {
      context.ledger().addExecutable(this, leaf);
    }
    return leaf;
  }

  private void read(Entry entry, Leaf leaf, TreePath parent, TreePath name) throws IOException {
    boolean mayBeApple = placement.dropsApple && entry.isFile() && AppleFiles.hasDoubleName(name);
    leaf.refusal = limits.ofSize(entry);
    boolean guessesMode = context.options().modes().guesses(source);
    if (!mayBeApple) {
      refuseIfSure(entry, leaf);
      boolean needsHead = entry.isFile() && (guessesMode || placement.dropsClutter());
      if (!needsHead || isSureToBeLeftOut(entry, parent)) {
        take(entry, leaf, name, expect(entry, parent), entry.content());
        return;
      }
    }
    try (InputStream in = entry.content().open()) {
      FileHead head = FileHead.read(in, entry.size());
      leaf.isAppleDouble = mayBeApple && head.isAppleDouble();
      leaf.isPrivateKey = placement.isPrivateKey(head);
      if (guessesMode) {
        leaf.mode = head.isProgram() ? FileMode.EXECUTABLE_FILE : FileMode.REGULAR_FILE;
      }
      // Under git's rules, a file of a folder is opened again later, so it cannot use this stream.
      Content.Opener content =
          source.isArchive() || context.storesAtOnce()
              ? () -> head.followedBy(in)
              : entry.content();
      TreePath expected = leaf.isAppleDouble || leaf.isPrivateKey ? null : expect(entry, parent);
      take(entry, leaf, name, expected, content);
    }
  }

  /**
   * Returns whether a file of a folder is sure to be left out. Such a file is not opened, since it
   * may be unreadable.
   */
  private boolean isSureToBeLeftOut(Entry entry, TreePath parent) {
    return !source.isArchive()
        && !placement.layer.strip().isAuto()
        && forecast.place(entry.path(), parent) == null;
  }

  /** Stores the content if it is expected at a path, and keeps it if it is a file of rules. */
  private void take(
      Entry entry, Leaf leaf, TreePath name, @Nullable TreePath expected, Content.Opener content)
      throws IOException {
    boolean wanted = leaf.refusal == null && entry.kind() != Entry.Kind.SPECIAL;
    TreeRules rules = context.rules();
    // The entry's own path is tried too, since the first entries of an archive without a wrapper
    // are expected one folder too high.
    boolean isAskedFor =
        wanted
            && expected != null
            && (context.keepsText(expected, leaf) || context.keepsText(entry.path(), leaf));
    if (isAskedFor || (leaf.isFile() && context.needsText(name, leaf))) {
      try (InputStream in = context.metered(content.open())) {
        leaf.text = in.readAllBytes();
      }
    } else if (rules != null && !source.isArchive()) {
      leaf.opener = entries <= KEPT_OPENERS ? content : null;
    } else if (wanted
        && expected != null
        && (context.storesAtOnce() || (rules != null && source.isSequential()))) {
      try (InputStream in = context.metered(content.open())) {
        if (rules == null) {
          leaf.id = storeOrDefer(expected, leaf, in);
        } else {
          rules.takeOnAGuess(expected, leaf, in);
        }
      }
    }
  }

  /**
   * Stores a file, or only hashes it if the repository probably has it; if that proves wrong,
   * returns null so that a second reading stores it. Deflating a large file for each snapshot would
   * cost far more.
   */
  private @Nullable ObjectId storeOrDefer(TreePath path, Leaf leaf, InputStream in)
      throws IOException {
    Inserter inserter = context.inserter();
    if (!inserter.probablyHas(path, leaf.size)) {
      return inserter.insert(OBJ_BLOB, path, leaf.size, in);
    }
    ObjectId id = inserter.idFor(OBJ_BLOB, leaf.size, in);
    return inserter.has(id) ? id : null;
  }

  /** Hands over the content of these leaves, from memory or from wherever their sources have it. */
  static void store(List<Want> wants, Taker taker) throws IOException {
    Map<SourceScan, List<Want>> bySource = new LinkedHashMap<>();
    for (Want want : wants) {
      Leaf leaf = want.leaf();
      if (leaf.text != null) {
        taker.take(want.path(), leaf, new ByteArrayInputStream(leaf.text));
      } else if (leaf.opener != null) {
        try (InputStream in = requireNonNull(leaf.scan).context.metered(leaf.opener.open())) {
          taker.take(want.path(), leaf, in);
        }
      } else {
        bySource.computeIfAbsent(requireNonNull(leaf.scan), scan -> new ArrayList<>()).add(want);
      }
    }
    for (Map.Entry<SourceScan, List<Want>> source : bySource.entrySet()) {
      source.getKey().fetch(source.getValue(), taker);
    }
  }

  /** Reads the source once more, for these leaves of it. */
  private void fetch(List<Want> wants, Taker taker) throws IOException {
    Map<Integer, List<Want>> byIndex = new HashMap<>();

    for (Want want : wants) {

      byIndex.computeIfAbsent(want.leaf().index, index -> new ArrayList<>(1)).add(want);
    }
    source.read(
        new Source.Visitor() {
          private int index;

          @Override
          public void visit(Entry entry) throws IOException {
            List<Want> served = byIndex.remove(++index);
            if (served != null) {
              serve(entry, served, taker);
            }
          }

          @Override
          public boolean enters(TreePath folder) {
            return !placement.skips(folder);
          }
        });
    if (!byIndex.isEmpty()) {
      throw Failure.changedWhileRead(name());
    }
  }

  private void serve(Entry entry, List<Want> wants, Taker taker) throws IOException {
    Want first = wants.get(0);
    if (fingerprint(entry) != first.leaf().fingerprint) {
      throw Failure.changedWhileRead(name());
    }
    try (InputStream in = context.metered(entry.content().open())) {
      if (wants.size() == 1) {
        taker.take(first.path(), first.leaf(), in);
        return;
      }
      try (Content shared = Content.spool(in::transferTo)) {
        for (Want want : wants) {
          taker.take(want.path(), want.leaf(), shared.open());
        }
      }
    }
  }

  private static int fingerprint(Entry entry) {
    return (entry.path().hashCode() * 31 + Long.hashCode(entry.size())) * 31
        + Long.hashCode(entry.time());
  }
}
