package snaprepo.compare;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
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
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.source.Source;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;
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
  /** The size up to which a file may be held in memory as text. */
  static final int LARGEST_TEXT = 16 << 20;

  /** The warnings that are about storing a tree, which a comparison does not do. */
  private static final Set<Topic> ABOUT_STORING = Set.of(Topic.LARGE_FILES, Topic.NAMES_THAT_CLASH);

  /**
   * A file or link of the source.
   *
   * @param respelled the ids that it would have with LF, or with CRLF, at the end of every line
   */
  record File(FileMode mode, ObjectId id, long size, List<ObjectId> respelled) {}

  /** Takes a file's content, which is valid only during the call. */
  @FunctionalInterface
  interface Taker {
    void take(TreePath path, Content content) throws IOException;
  }

  final SortedMap<TreePath, File> files = new TreeMap<>();

  /** What the source holds that no tree can, such as an entry that a later one replaces. */
  final List<Omission> omissions = new ArrayList<>();

  /** The wrapper folder that was stripped, or null. */
  final @Nullable TreePath wrapper;

  private final TreeMaker.Recipe recipe;
  private final Listener listener;

  SourceFiles(List<Layer> layers, TreeOptions options, Listener listener) throws IOException {
    this.recipe = new TreeMaker.Recipe(layers, layers.size(), TreePath.ROOT, options, null);
    this.listener = listener;
    Measurer measurer = new Measurer();
    TreeMaker.Draft draft =
        new TreeMaker(measurer, null, listener.begin("Reading", 1)).audit(recipe, Folder::new);
    this.wrapper = draft.tree().stripped();
    draft.tree().warnings().stream()
        .filter(warning -> !ABOUT_STORING.contains(warning.topic()))
        .forEach(listener::warn);
    for (Trees.File child : Trees.files(draft.root())) {
      File measured = requireNonNull(measurer.byId.get(child.id()));
      files.put(
          child.path(), new File(child.mode(), child.id(), measured.size(), measured.respelled()));
    }
    for (Omission omission : draft.ledger().lostFrom(draft.root())) {
      if (!isExpected(omission)) {
        omissions.add(omission);
      }
    }
  }

  /**
   * Returns whether the user asked for the omission, or it is the {@code .git} of a checkout, of
   * which the reader has warned.
   */
  private boolean isExpected(Omission omission) {
    boolean isCheckout =
        !source().isArchive() && omission.path().name().equals(TreePath.of(Constants.DOT_GIT));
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
    new TreeMaker(finder, null, listener.begin("Comparing", 1)).make(recipe, Folder::new);
    if (!wanted.isEmpty()) {
      throw Failure.changedWhileRead(source().name());
    }
  }

  /** Hashes each file as it is, and a text file also with other line ends. */
  private static final class Measurer extends HashingInserter {
    final Map<ObjectId, File> byId = new HashMap<>();

    @Override
    public ObjectId insert(int type, TreePath path, long size, InputStream in) throws IOException {
      ObjectId id;
      List<ObjectId> respelled = List.of();
      if (size > LARGEST_TEXT) {
        id = idFor(type, size, in);
      } else {
        byte[] bytes = in.readAllBytes();
        id = idFor(type, bytes);
        respelled = respell(new String(bytes, ISO_8859_1));
      }
      byId.put(id, new File(FileMode.MISSING, id, size, respelled));
      return id;
    }

    private List<ObjectId> respell(String text) {
      if (text.indexOf(0) >= 0) {
        return List.of();
      }
      String lf = text.replace("\r\n", "\n");
      return Stream.of(lf, lf.replace("\n", "\r\n"))
          .filter(other -> !other.equals(text))
          .map(other -> idFor(OBJ_BLOB, other.getBytes(ISO_8859_1)))
          .toList();
    }
  }
}
