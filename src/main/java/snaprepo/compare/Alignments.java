package snaprepo.compare;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;

/**
 * Finds the ways in which a source may lie over the repository, from the names of the files alone.
 */
final class Alignments {
  /**
   * A name that makes more pairs than this, such as Makefile, says too little about its folders.
   */
  private static final int TELLING_NAME = 16;

  /** How many alignments are tried in which neither side starts at its top. */
  private static final int INNER = 3;

  /** A folder of the source. */
  private static final class SourceFolder {
    final Map<TreePath, SourceFiles.File> files = new HashMap<>();
    final Map<TreePath, SourceFolder> folders = new HashMap<>();
  }

  private record Start(TreePath inside, PathHistory folder) {}

  private final History history;
  private final List<SourceFiles.File> files;
  private final Map<TreePath, SourceFolder> folders = new HashMap<>();

  Alignments(History history, List<SourceFiles.File> files) {
    this.history = history;
    this.files = files;
    files.forEach(file -> folder(file.path().parent()).files.put(file.path().name(), file));
  }

  private SourceFolder folder(TreePath path) {
    SourceFolder folder = folders.get(path);
    if (folder == null) {
      folder = new SourceFolder();
      folders.put(path, folder);
      if (!path.isRoot()) {
        folder(path.parent()).folders.put(path.name(), folder);
      }
    }
    return folder;
  }

  /**
   * Lists the alignments that pair any file, those with the most pairs first.
   *
   * @param fixed the folder of the repository, if the user has named one
   */
  List<Alignment> all(@Nullable PathHistory fixed) {
    Set<Start> starts = new HashSet<>();
    folders
        .keySet()
        .forEach(inside -> starts.add(new Start(inside, requireNonNullElse(fixed, history.root))));
    if (fixed == null) {
      history.root.forEach(
          path -> {
            if (!path.children.isEmpty()) {
              starts.add(new Start(TreePath.ROOT, path));
            }
          });
      starts.addAll(inner());
    }
    return starts.stream()
        .map(start -> of(start.inside(), start.folder()))
        .filter(alignment -> !alignment.pairs().isEmpty())
        .sorted(
            Comparator.comparingInt((Alignment one) -> -one.pairs().size())
                .thenComparingInt(Alignment::shifts)
                .thenComparing(one -> one.folder().path)
                .thenComparing(Alignment::inside))
        .toList();
  }

  Alignment of(TreePath inside, PathHistory folder) {
    List<Alignment.Pair> pairs = new ArrayList<>();
    addPairs(folder(inside), folder, pairs);
    return new Alignment(inside, folder, pairs);
  }

  private static void addPairs(SourceFolder own, PathHistory folder, List<Alignment.Pair> pairs) {
    Consumer<TreePath> pair =
        name -> {
          PathHistory path = folder.children.get(name);
          if (path != null && path.isFile() && own.files.containsKey(name)) {
            pairs.add(new Alignment.Pair(own.files.get(name), path));
          } else if (path != null && own.folders.containsKey(name)) {
            addPairs(own.folders.get(name), path, pairs);
          }
        };
    if (folder.children.size() < own.files.size() + own.folders.size()) {
      folder.children.keySet().forEach(pair);
    } else {
      own.files.keySet().forEach(pair);
      own.folders.keySet().forEach(pair);
    }
  }

  /**
   * Finds the likeliest folders where neither side starts at its top. Two files of one name vote
   * for the folders in which their paths part: {@code vendor/z/a/b.c} and {@code lib/a/b.c} vote
   * for {@code vendor/z} on {@code lib}.
   */
  private List<Start> inner() {
    Map<TreePath, List<SourceFiles.File>> own =
        files.stream().collect(Collectors.groupingBy(file -> file.path().name()));
    Map<TreePath, List<PathHistory>> stored = new HashMap<>();
    history.root.forEach(
        folder ->
            folder.children.forEach(
                (name, path) -> {
                  if (path.isFile() && own.containsKey(name)) {
                    stored.computeIfAbsent(name, first -> new ArrayList<>()).add(path);
                  }
                }));
    Map<Start, Integer> votes = new HashMap<>();
    stored.forEach(
        (name, paths) -> {
          List<SourceFiles.File> namesakes = requireNonNull(own.get(name));
          if (paths.size() * namesakes.size() <= TELLING_NAME) {
            paths.forEach(
                path ->
                    namesakes.forEach(
                        file -> votes.merge(parting(file.path(), path), 1, Integer::sum)));
          }
        });
    return votes.keySet().stream()
        .filter(start -> !start.inside().isRoot() && !start.folder().path.isRoot())
        .sorted(
            Comparator.comparing((Start start) -> -requireNonNull(votes.get(start)))
                .thenComparing(Start::inside)
                .thenComparing(start -> start.folder().path))
        .limit(INNER)
        .toList();
  }

  private static Start parting(TreePath file, PathHistory stored) {
    TreePath inside = file;
    PathHistory folder = stored;
    while (!inside.isRoot() && folder.parent != null && inside.name().equals(folder.path.name())) {
      inside = inside.parent();
      folder = folder.parent;
    }
    return new Start(inside, folder);
  }
}
