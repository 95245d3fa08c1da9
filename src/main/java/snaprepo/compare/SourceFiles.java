package snaprepo.compare;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectLoader;
import org.eclipse.jgit.lib.ObjectReader;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Progress;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.text.Text;
import snaprepo.likeness.Sketch;
import snaprepo.source.Source;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;
import snaprepo.tree.FileNames;
import snaprepo.tree.Folder;
import snaprepo.tree.Layer;
import snaprepo.tree.Omission;
import snaprepo.tree.TreeMaker;
import snaprepo.tree.TreeOptions;
import snaprepo.tree.Trees;

/**
 * The files of the source by their ids, and what its reader left out. Their content is read again
 * only on demand.
 */
final class SourceFiles {
  /** The warnings that are about storing a tree, which a comparison does not do. */
  private static final Set<Topic> ABOUT_STORING = Set.of(Topic.LARGE_FILES, Topic.NAMES_THAT_CLASH);

  /** A file or link of the source. */
  record File(TreePath path, FileMode mode, Measurer.Measure content) {
    ObjectId id() {
      return content.id();
    }

    long size() {
      return content.size();
    }

    boolean isLicence() {
      return FileNames.isLicence(path.name().latin1());
    }

    /** Returns whether a blob is this file, apart from its line ends. */
    boolean isSpelledBy(ObjectId blob) {
      return id().equals(blob) || content.respelled().contains(blob);
    }
  }

  /** Takes a file's content, which is valid only during the call. */
  @FunctionalInterface
  interface Taker {
    void take(TreePath path, Content content) throws IOException;
  }

  private record Pairing(ObjectId own, ObjectId other) {}

  final SortedMap<TreePath, File> files = new TreeMap<>();

  /** What the source holds that no tree can, such as an entry that a later one replaces. */
  final List<Omission> omissions = new ArrayList<>();

  /** The wrapper folder that was stripped, or null. */
  final @Nullable TreePath wrapper;

  /** The commit that the archive claims to be made from, as those of git archive do, or null. */
  final @Nullable ObjectId stated;

  private final TreeMaker.Recipe recipe;
  private final List<Warning> warnings;
  private final List<String> privileged;
  private final Map<Pairing, Sketch.Overlap> overlaps = new HashMap<>();

  /** Reads the source. Any thread may do so, since nothing is reported before {@link #tell}. */
  SourceFiles(List<Layer> layers, TreeOptions options, Measurer measurer, Progress progress)
      throws IOException {
    this.recipe = new TreeMaker.Recipe(layers, layers.size(), TreePath.ROOT, options, null);
    Map<ObjectId, Measurer.Measure> measures = new HashMap<>();
    TreeMaker.Draft draft =
        new TreeMaker(measurer.into(measures), null, progress).audit(recipe, Folder::new);
    this.wrapper = draft.tree().stripped();
    this.warnings = draft.tree().warnings();
    this.stated = draft.ledger().statedCommit();
    this.privileged = draft.ledger().privileged().stream().map(TreePath::toString).toList();
    for (Trees.File file : Trees.files(draft.root())) {
      files.put(
          file.path(), new File(file.path(), file.mode(), requireNonNull(measures.get(file.id()))));
    }
    for (Omission omission : draft.ledger().lostFrom(draft.root())) {
      if (!isExpected(omission)) {
        omissions.add(omission);
      }
    }
  }

  /** Reports what the reading has turned up. */
  void tell(Listener listener) {
    warnings.stream()
        .filter(warning -> !ABOUT_STORING.contains(warning.topic()))
        .forEach(listener::warn);
    if (!privileged.isEmpty()) {
      listener.note(
          String.format(
              "In %s, the setuid or setgid bit is set on %s; git does not record it, so it is not"
                  + " compared",
              source().name(), Text.some(privileged, 5)));
    }
  }

  /**
   * Returns whether the user asked for the omission, or it is the {@code .git} at the top of a
   * checkout, of which the reader has warned.
   */
  private boolean isExpected(Omission omission) {
    boolean isCheckout =
        !source().isArchive() && omission.path().equals(TreePath.of(Constants.DOT_GIT));
    return isCheckout || omission.isOnlyFor(Omission.Cause.FILTERED);
  }

  private Source source() {
    return recipe.layers().get(0).source();
  }

  boolean hasModes() {
    return source().hasModes();
  }

  File at(TreePath path) {
    return requireNonNull(files.get(path));
  }

  /** Returns how much a file has in common with a blob, which is read only the first time. */
  Sketch.Overlap overlap(File file, ObjectId blob, ObjectReader reader) throws IOException {
    int lines = file.content().lines();
    Sketch sketch = file.content().sketch();
    if (file.isSpelledBy(blob)) {
      return new Sketch.Overlap(lines, 2 * lines);
    } else if (sketch == null) {
      return Sketch.Overlap.NONE;
    }
    Pairing pairing = new Pairing(file.id(), blob);
    Sketch.Overlap overlap = overlaps.get(pairing);
    if (overlap == null) {
      ObjectLoader stored = reader.open(blob, OBJ_BLOB);
      overlap =
          stored.getSize() > Measurer.LARGEST_TEXT
              ? Sketch.Overlap.NONE
              : sketch.overlap(Sketch.of(stored.getCachedBytes(Measurer.LARGEST_TEXT)));
      overlaps.put(pairing, overlap);
    }
    return overlap;
  }

  /**
   * Reads the source once more, and hands over these files. Each is found by its id, so it has the
   * bytes of the first reading.
   */
  void read(Collection<TreePath> paths, Taker taker) throws IOException {
    if (paths.isEmpty()) {
      return;
    }
    Map<ObjectId, List<TreePath>> wanted = new HashMap<>();
    Set<Long> sizes = new HashSet<>();
    for (TreePath path : paths) {
      wanted.computeIfAbsent(at(path).id(), id -> new ArrayList<>()).add(path);
      sizes.add(at(path).size());
    }
    Inserter finder =
        new HashingInserter() {
          @Override
          public ObjectId insert(int type, TreePath guess, long size, InputStream in)
              throws IOException {
            if (!sizes.contains(size)) {
              return idFor(type, size, in);
            }
            try (Content content = Content.spool(in::transferTo);
                InputStream again = content.open()) {
              ObjectId id = idFor(type, size, again);
              for (TreePath path : requireNonNullElse(wanted.remove(id), List.<TreePath>of())) {
                taker.take(path, content);
              }
              return id;
            }
          }
        };
    new TreeMaker(finder, null, new Progress(1)).make(recipe, Folder::new);
    if (!wanted.isEmpty()) {
      throw Failure.changedWhileRead(source().name());
    }
  }
}
