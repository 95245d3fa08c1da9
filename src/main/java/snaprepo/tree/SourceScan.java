package snaprepo.tree;

import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Content;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.Text;
import snaprepo.core.TreePath;
import snaprepo.core.Warning;
import snaprepo.source.Entry;
import snaprepo.source.Source;
import snaprepo.store.Inserter;

/**
 * One source, read into a tree in memory under its own paths.
 *
 * <p>In the common case the content is stored during that one reading. What turns out to be needed
 * later is read by {@link #fetch}.
 */
final class SourceScan implements Source.Visitor {
  /** Past these, the whole source is counted first, so that a limit is not met an hour later. */
  private static final int MANY_ENTRIES = 400_000;

  private static final long MANY_BYTES = 1L << 30;
  private static final long MANY_SEQUENTIAL_BYTES = 8L << 30;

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
  private final boolean dropsApple;
  private TreePath lastPath = TreePath.ROOT;
  private Folder lastFolder = root;
  private int entries;
  private long bytes;
  private boolean counted;

  SourceScan(Layer layer, Folder above, TreeContext context) {
    this.source = layer.source();
    this.context = context;
    this.dropsApple = context.dropsAppleFiles(source);
    this.forecast = new Forecast(layer, above, dropsApple);
  }

  @Override
  public boolean enters(TreePath folder) {
    return !forecast.skips(folder);
  }

  @Override
  public void warn(Warning warning) {
    context.warnings().add(warning);
  }

  @Override
  public void visit(Entry entry) throws IOException {
    entries++;
    Limits.checkPath(source.name(), entry.path());
    context.reached(entry.position());
    if (entry.path().isRoot()) {
      return;
    }
    TreePath parent = entry.path().parent();
    TreePath name = entry.path().name();
    Folder folder = folder(parent, entry);
    Node earlier = folder.children.get(name);
    if (entry.kind() == Entry.Kind.FOLDER) {
      forecast.place(entry, parent, name);
      folder.children.put(name, earlier instanceof Folder ? earlier : new Folder());
    } else if (earlier instanceof Folder filled && !filled.children.isEmpty()) {
      throw below(entry.path().resolve(filled.children.firstKey()), entry.path());
    } else {
      folder.children.put(
          name, entry.kind() == Entry.Kind.HARD_LINK ? hardLink(entry) : leaf(entry, parent, name));
    }
    checkTotals();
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
        source.name()
            + ": the entry "
            + path
            + " lies below "
            + file
            + ", which is a file or link; repack the archive without one of them");
  }

  private Leaf hardLink(Entry entry) throws IOException {
    byte[] raw = entry.content().open().readAllBytes();
    TreePath target = TreePath.normalize(raw);
    if (target != null && root.find(target) instanceof Leaf leaf) {
      return leaf.copy();
    }
    throw new Failure(
        source.name()
            + ": the entry "
            + entry.path()
            + " is a hard link to "
            + Text.decode(raw)
            + ", which is no earlier file of the archive; repack it with both");
  }

  private Leaf leaf(Entry entry, TreePath parent, TreePath name) throws IOException {
    Leaf leaf = new Leaf(entry.kind().mode(), null);
    leaf.scan = this;
    leaf.index = entries;
    leaf.fingerprint = fingerprint(entry);
    leaf.size = entry.size();
    leaf.time = entry.time();
    if (!dropsApple || !entry.isFile() || !AppleFiles.hasDoubleName(name)) {
      take(entry, leaf, forecast.place(entry, parent, name), entry.content());
      return leaf;
    }
    try (BufferedInputStream in = new BufferedInputStream(entry.content().open())) {
      leaf.isAppleDouble = AppleFiles.hasDoubleMagic(in);
      take(entry, leaf, leaf.isAppleDouble ? null : forecast.place(entry, parent, name), () -> in);
    }
    return leaf;
  }

  /** Stores the content if it is expected at a path, and keeps it if it is a file of rules. */
  private void take(Entry entry, Leaf leaf, @Nullable TreePath expected, Content.Opener content)
      throws IOException {
    boolean stores =
        expected != null && context.storesAtOnce() && entry.kind() != Entry.Kind.SPECIAL;
    // What a folder holds besides costs nothing, but an archive has to be unpacked past it.
    if (stores || source.isSequential()) {
      bytes += entry.size();
    }
    if (expected != null && (stores || source.isSequential())) {
      checkSize(entry.path(), leaf);
      checkTotals();
    }
    if (leaf.isFile() && context.needsText(entry.path().name(), leaf)) {
      try (InputStream in = content.open()) {
        leaf.text = in.readAllBytes();
      }
    } else if (stores && expected != null) {
      try (InputStream in = context.metered(content.open())) {
        leaf.id = storeOrDefer(expected, leaf, in);
      }
    }
  }

  /** Deflating a large file again for each snapshot would cost far more than hashing it twice. */
  private @Nullable ObjectId storeOrDefer(TreePath path, Leaf leaf, InputStream in)
      throws IOException {
    Inserter inserter = context.inserter();
    if (!inserter.probablyHas(path, leaf.size)) {
      return inserter.insert(OBJ_BLOB, path, leaf.size, in);
    }
    ObjectId id = inserter.idFor(OBJ_BLOB, leaf.size, in);
    return inserter.has(id) ? id : null;
  }

  private void checkSize(TreePath path, Leaf leaf) {
    long limit = context.options().maxFileSize();
    if (leaf.size > limit && leaf.isFile()) {
      throw new Failure(
          source.name()
              + ": "
              + path
              + " is "
              + Text.size(leaf.size)
              + ", over the limit of "
              + Text.size(limit)
              + "; raise it with --max-file-size, or exclude the file");
    } else if (leaf.size > Limits.PATH_BYTES && !leaf.isFile()) {
      throw new Failure(
          source.name()
              + ": the target of the link "
              + path
              + " is over the limit of "
              + Text.count(Limits.PATH_BYTES, "byte")
              + "; exclude the link");
    }
  }

  private void checkTotals() throws IOException {
    if (!counted
        && (entries > MANY_ENTRIES
            || bytes > (source.isSequential() ? MANY_SEQUENTIAL_BYTES : MANY_BYTES))) {
      counted = true;
      source.read(
          new Source.Visitor() {
            private long allEntries;
            private long allBytes;

            @Override
            public void visit(Entry entry) {
              allBytes += Math.min(entry.size(), Limits.SOURCE_SIZE + 1);
              Limits.checkSource(source.name(), ++allEntries, allBytes);
            }

            @Override
            public boolean enters(TreePath folder) {
              return SourceScan.this.enters(folder);
            }
          });
    }
  }

  /** Reads the source once more, for these leaves of it. */
  void fetch(List<Want> wants, Taker taker) throws IOException {
    Map<Integer, List<Want>> byIndex = new HashMap<>();
    long total = 0;
    for (Want want : wants) {
      checkSize(want.path(), want.leaf());
      total += want.leaf().size;
      Limits.checkSource(source.name(), entries, total);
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
            return SourceScan.this.enters(folder);
          }
        });
    if (!byIndex.isEmpty()) {
      throw changed();
    }
  }

  private void serve(Entry entry, List<Want> wants, Taker taker) throws IOException {
    Want first = wants.get(0);
    if (fingerprint(entry) != first.leaf().fingerprint) {
      throw changed();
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

  private Failure changed() {
    return new Failure(
        source.name() + " changed while it was read; run the command again once it is at rest");
  }

  private static int fingerprint(Entry entry) {
    return (entry.path().hashCode() * 31 + Long.hashCode(entry.size())) * 31
        + Long.hashCode(entry.time());
  }
}
