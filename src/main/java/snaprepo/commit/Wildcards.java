package snaprepo.commit;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.git.Glob;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.text.Text;
import snaprepo.source.Source;

/** Expands the wildcards in a {@code file:} path. Each match goes under its own base name. */
final class Wildcards {
  private Wildcards() {}

  static boolean areIn(String path) {
    return path.chars().anyMatch(c -> "*?[".indexOf(c) >= 0);
  }

  /** Returns one source for each folder that holds a match, in the order of their paths. */
  static List<Source> expand(String pattern, Environment env, Function<Path, Source> open) {
    String text = Os.slashesInPattern(pattern);
    // The folders before the first wildcard may start at a root, a drive or a server.
    int start = text.replaceFirst("(?s)[*?\\[].*", "").lastIndexOf('/') + 1;
    List<Path> matches = List.of(env.path(start == 0 ? "." : text.substring(0, start)));
    for (String part : Text.split(text.substring(start), '/')) {
      matches = matches.stream().flatMap(above -> below(above, part).stream()).toList();
    }
    Map<Path, Set<TreePath>> byFolder = new LinkedHashMap<>();
    for (Path match : matches) {
      byFolder
          .computeIfAbsent(requireNonNull(match.getParent()), missing -> new HashSet<>())
          .add(TreePath.of(Os.composed(DiskPaths.name(match))));
    }
    List<Source> sources = new ArrayList<>();
    byFolder.forEach(
        (path, names) ->
            sources.add(
                new FolderView(
                    open.apply(path),
                    entry ->
                        entry.path().depth() > 1 || names.contains(entry.path()) ? entry : null)));
    return sources;
  }

  /**
   * Lists the entries of a folder that match one part of the pattern. As in a shell, a name that
   * starts with a dot matches only a part that does too.
   */
  private static List<Path> below(Path folder, String part) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    } else if (!areIn(part)) {
      return Stream.of(folder.resolve(DiskPaths.of(part)))
          .filter(path -> Files.exists(path, NOFOLLOW_LINKS))
          .toList();
    }
    Glob glob = Glob.anywhere(part);
    try {
      return DiskPaths.names(folder).stream()
          .filter(name -> part.startsWith(".") || !DiskPaths.text(name).startsWith("."))
          .filter(name -> glob.matches(DiskPaths.text(name)))
          .map(folder::resolve)
          .toList();
    } catch (IOException e) {
      throw Failure.reading(folder, e);
    }
  }
}
