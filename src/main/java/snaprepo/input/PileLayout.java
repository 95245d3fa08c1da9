package snaprepo.input;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.text.Text;
import snaprepo.source.Archives;
import snaprepo.source.FolderSource;
import snaprepo.source.Source;
import snaprepo.tree.FileNames;

/**
 * Tells how a pile of loose copies is laid out: which of its folders only hold copies, as "Old
 * versions" does, and so are to be opened. It goes by the names of the files alone.
 */
final class PileLayout {
  /** How many entries of a copy are looked at, and how many of a folder's neighbours. */
  private static final int MOST_ENTRIES = 5000;

  private static final int MOST_NEIGHBOURS = 4;

  /** The most other files, such as a note, that a folder of copies may have. */
  private static final int MOST_STRAYS = 2;

  private final InputOptions options;
  private final List<Path> top;
  private final Map<Path, Set<TreePath>> listings = new HashMap<>();

  /** The names on the first two levels of each listing. */
  private final Map<Path, Set<String>> upperNames = new HashMap<>();

  /** The text of the table, or else of the order file; null if there is neither. */
  private final @Nullable String listed;

  /** Prepares the questions. The entries at the top of the pile are given. */
  PileLayout(InputOptions options, List<Path> top) {
    this.options = options;
    this.top = top;
    this.listed =
        Stream.concat(
                Stream.ofNullable(options.table()),
                top.stream().filter(path -> DiskPaths.name(path).equalsIgnoreCase(OrderFile.NAME)))
            .filter(Os::isFile)
            .findFirst()
            .map(file -> Text.decode(DiskPaths.readIfExists(file)).replace("\0", ""))
            .orElse(null);
  }

  /** Returns whether the table or the order file has this name as a whole line or cell. */
  private boolean isListed(String name) {
    return listed != null
        && Pattern.compile(
                "(?m)(^|[\",;\t\uFEFF])\\h*" + Pattern.quote(name) + "/?\\h*($|[\",;\t])")
            .matcher(listed)
            .find();
  }

  /**
   * Returns whether a folder and the archive of its name are two copies, and not two formats of
   * one.
   */
  boolean takesBoth(Snapshot folder, Snapshot archive) {
    return listed == null
        || (isListed(folder.artifact().source()) && isListed(archive.artifact().source()));
  }

  private boolean mayOpen(Path folder) {
    return Files.isDirectory(folder, NOFOLLOW_LINKS)
        && !options.closed().contains(folder)
        && !isListed(DiskPaths.name(folder))
        && Field.files().stream()
            .noneMatch(
                field ->
                    Files.exists(
                        folder.resolveSibling(
                            DiskPaths.of(DiskPaths.name(folder) + "." + field.extension))));
  }

  static List<Path> entries(Path folder) throws IOException {
    return DiskPaths.names(folder).stream()
        .filter(name -> !DiskPaths.text(name).startsWith("."))
        .map(folder::resolve)
        .toList();
  }

  /** Returns the versions of one file that the pile consists of, or none if it is no such pile. */
  List<Path> versionsOfOneFile() throws IOException {
    List<Path> versions =
        new ArrayList<>(
            FileVersions.in(top.stream().filter(path -> !Files.isDirectory(path)).toList()));
    if (versions.isEmpty()) {
      return versions;
    }
    Set<List<String>> kinds =
        versions.stream().map(PileLayout::kindAndFirstWord).collect(Collectors.toSet());
    for (Path folder : top.stream().filter(Files::isDirectory).toList()) {
      List<Path> inside = mayOpen(folder) ? FileVersions.in(entries(folder)) : List.of();
      if (inside.size() < (versions.size() > 1 ? 1 : 2)
          || !inside.stream().map(PileLayout::kindAndFirstWord).allMatch(kinds::contains)) {
        return List.of();
      }
      versions.addAll(inside);
    }
    return versions;
  }

  private static List<String> kindAndFirstWord(Path file) {
    String name = DiskPaths.name(file);
    return List.of(
        FileVersions.ending(name), FileVersions.words(name).stream().findFirst().orElse(""));
  }

  /**
   * Returns whether a folder holds copies and next to nothing else. The folders of a project, such
   * as {@code en} and {@code de}, may look like copies too, but the other copies have them as well.
   */
  boolean holdsCopies(Path folder) throws IOException {
    List<Path> all = mayOpen(folder) ? FileVersions.withoutHelpers(entries(folder)) : List.of();
    List<Path> children = all.stream().filter(PileLayout::mayBeCopy).toList();
    int strays = all.size() - children.size();
    // A single folder is a wrapper.
    if (children.isEmpty()
        || strays > Math.min(MOST_STRAYS, children.size() / 2)
        || (children.size() == 1 && Files.isDirectory(children.get(0)))) {
      return false;
    }
    List<Path> neighbours =
        top.stream()
            .filter(other -> !folder.startsWith(other) && mayBeCopy(other))
            .limit(MOST_NEIGHBOURS)
            .toList();
    long sameLayout = neighbours.stream().filter(other -> hasMostOf(other, children)).count();
    // A neighbour that is like each child shows them to be copies, whatever the others hold.
    if (sameLayout > 0
        && 2 * sameLayout >= neighbours.size()
        && neighbours.stream()
            .noneMatch(other -> children.stream().allMatch(child -> areAlike(child, other, 2)))) {
      return false;
    }
    int copies = 0;
    for (Path child : children) {
      boolean isCopy =
          !Files.isDirectory(child)
              || children.stream()
                  .anyMatch(other -> !other.equals(child) && areAlike(child, other, 3))
              || neighbours.stream().anyMatch(other -> areAlike(child, other, 2))
              || holdsCopies(child);
      copies += isCopy ? 1 : 0;
    }
    return 2 * copies > children.size();
  }

  private static boolean mayBeCopy(Path path) {
    return Files.isDirectory(path)
        || (FileVersions.hasArchiveEnding(path) && FileNames.isPlainArchive(DiskPaths.name(path)));
  }

  private boolean hasMostOf(Path copy, List<Path> children) {
    Set<String> names =
        upperNames.computeIfAbsent(
            copy,
            first ->
                files(copy).stream()
                    .flatMap(path -> path.names().stream().limit(2))
                    .map(TreePath::toString)
                    .collect(Collectors.toSet()));
    return 2
            * children.stream()
                .map(DiskPaths::name)
                .filter(
                    name ->
                        names.contains(name)
                            || (Files.isDirectory(copy) && DiskPaths.exists(copy, name)))
                .count()
        >= children.size();
  }

  /**
   * Returns whether two share half of the paths of the smaller, and more than one in that many of
   * the larger.
   */
  private boolean areAlike(Path one, Path other, int oneIn) {
    Set<TreePath> own = files(one);
    Set<TreePath> others = files(other);
    long shared = own.stream().filter(others::contains).count();
    return 2 * shared >= Math.min(own.size(), others.size())
        && oneIn * shared > Math.max(own.size(), others.size());
  }

  /** Lists the first files of a folder or an archive, without the folders that wrap them all. */
  private Set<TreePath> files(Path copy) {
    return listings.computeIfAbsent(
        copy,
        first -> {
          List<TreePath> paths = new ArrayList<>();
          try {
            Source source =
                Files.isDirectory(copy)
                    ? new FolderSource(copy, false)
                    : Archives.open(copy, DiskPaths.text(copy), options.archives());
            source.read(
                entry -> {
                  if (entry.isFile()
                      && !entry.path().name().latin1().startsWith(".")
                      && !entry.path().latin1().matches("(?s)(.*/)?(\\.git|node_modules)/.*")) {
                    paths.add(entry.path());
                  }
                  if (paths.size() == MOST_ENTRIES) {
                    throw new CancellationException();
                  }
                });
          } catch (CancellationException | Failure | IOException e) {
            // What was seen so far is enough here, and the real reading reports any damage.
          }
          int wrappers = TreePath.folderOfAll(paths).depth();
          return paths.stream().map(path -> path.strip(wrappers)).collect(Collectors.toSet());
        });
  }
}
