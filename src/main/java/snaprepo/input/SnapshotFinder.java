package snaprepo.input;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.naming.VersionNames;
import snaprepo.source.Archives;
import snaprepo.source.FileKind;
import snaprepo.tree.FileNames;

/** Finds the folders and archives that could be releases: at the top, or where patterns point. */
final class SnapshotFinder {

  private static final Pattern DEBIAN_PACKAGING = Pattern.compile("([^_]+_).*\\.debian");

  private static final String ONLY_PACKAGING =
      "it is Debian's packaging, and no whole release; --partial '*.debian.tar.*' with --cumulative"
          + " lays it over the upstream release";

  /**
   * What is added to the rank of a built package, such as a .jar or .gem, so that it is preferred
   * least.
   */
  private static final int BUILT = 1000;

  private final InputOptions options;
  private final @Nullable Path repository;
  private final Inventory inventory;
  private final ChangeFinder changes;
  private final List<Snapshot> found = new ArrayList<>();
  private final Set<MatchPattern> matched = new HashSet<>();
  private final Set<Path> explained = new HashSet<>();

  /** The files that each pattern matches and that are not to be unpacked. */
  private final Map<MatchPattern, List<Snapshot>> plainFiles = new LinkedHashMap<>();

  /**
   * Prepares the search. The repository, given by its real path, may lie in the folder without
   * being a snapshot.
   */
  SnapshotFinder(InputOptions options, @Nullable Path repository, Inventory inventory) {
    this.options = options;
    this.repository = repository;
    this.inventory = inventory;
    this.changes = new ChangeFinder(options, this::examine);
  }

  /** Finds all snapshots. Among those that share a name, the one to prefer comes first. */
  List<Snapshot> find(Listener listener) throws IOException {
    if (options.copies() && options.matches().isEmpty()) {
      PileLayout pile = new PileLayout(options, candidatesAtTop());
      List<Path> versions = pile.versionsOfOneFile();
      if (!versions.isEmpty()) {
        return asVersions(versions);
      }
      addCopies(pile, candidatesAtTop());
    } else {
      walk(options.folder(), "");
    }
    if (options.copies()) {
      List<Snapshot> copies =
          CopyNames.toldApart(found, new PileLayout(options, candidatesAtTop()));
      found.clear();
      found.addAll(copies);
    }
    // A pattern takes plain files only if it matched nothing else. Beside archives, a plain file is
    // more likely a failed download.
    plainFiles.forEach(
        (pattern, files) -> {
          if (matched.add(pattern)) {
            found.addAll(FileVersions.underOneName(files));
            files.forEach(file -> explained.add(file.path()));
          }
        });
    matched.addAll(changes.matched);
    warnOfUnmatched("--match", options.matches(), listener);
    warnOfUnmatched("--patches", options.changes().patches(), listener);
    warnOfUnmatched("--partial", options.changes().partials(), listener);
    List<Snapshot> snapshots =
        changes.addedTo(
            options.matches().isEmpty() ? withObjections() : withComponents(toldApart()));
    Map<String, Long> counts =
        snapshots.stream().collect(Collectors.groupingBy(Snapshot::name, Collectors.counting()));
    Map<Snapshot, Integer> costs = new HashMap<>();
    for (Snapshot snapshot : snapshots) {
      boolean alone = snapshot.isFolder() || counts.getOrDefault(snapshot.name(), 1L) == 1;
      costs.put(snapshot, alone ? -1 : cost(snapshot));
    }
    return snapshots.stream()
        .sorted(
            Comparator.comparing(Snapshot::name)
                .thenComparing(snapshot -> snapshot.objection() != null)
                .thenComparing(snapshot -> costs.getOrDefault(snapshot, 0)))
        .toList();
  }

  private void warnOfUnmatched(String option, List<MatchPattern> patterns, Listener listener) {
    for (MatchPattern pattern : patterns) {
      if (!matched.contains(pattern)) {
        listener.warn(
            Topic.PATTERNS,
            option
                + " '"
                + pattern
                + "' matches nothing; it is tested on paths under INPUT, and * does not cross /");
      }
    }
  }

  private List<Path> candidatesAtTop() throws IOException {
    List<Path> entries = new ArrayList<>();
    for (Path path : PileLayout.entries(options.folder())) {
      if (DiskPaths.real(path).equals(repository)) {
        inventory.settle(path);
      } else if (!inventory.isSettled(path)) {
        entries.add(path);
      }
    }
    return entries;
  }

  private String sourceOf(Path path) {
    return Os.slashes(DiskPaths.text(options.folder().relativize(path)));
  }

  /** Adds the loose copies among these entries, and those in each folder that only holds copies. */
  private void addCopies(PileLayout pile, List<Path> entries) throws IOException {
    for (Path path : entries) {
      if (pile.holdsCopies(path)) {
        addCopies(pile, PileLayout.entries(path));
      } else {
        Optional.ofNullable(examine(sourceOf(path), path, Files.isDirectory(path)))
            .ifPresent(found::add);
      }
    }
  }

  private List<Snapshot> asVersions(List<Path> files) {
    explained.addAll(files);
    return FileVersions.underOneName(
        CopyNames.withFoldersWhereNeeded(
            files.stream()
                .map(
                    file ->
                        Snapshot.of(sourceOf(file), file, Artifact.Kind.FILE, options.archives()))
                .toList()));
  }

  /** Ranks the formats of one release: the lowest is taken. */
  private static int cost(Snapshot archive) {
    boolean isPlain = FileNames.isPlainArchive(archive.artifact().fileName());
    return Archives.cost(archive.path()) + (isPlain ? 0 : BUILT);
  }

  /** Returns whether a file is one of the snapshots, or has been given a reason why it is not. */
  boolean hasExplained(Path file) {
    return explained.contains(file);
  }

  private void walk(Path folder, String above) throws IOException {
    for (Path name : DiskPaths.names(folder)) {
      Path path = folder.resolve(name);
      String source = above + DiskPaths.text(name);
      boolean isFolder = Files.isDirectory(path);
      if (isFolder && path.toRealPath().equals(repository)) {
        inventory.settle(path);
      }
      if (DiskPaths.text(name).startsWith(".") || inventory.isSettled(path)) {
        continue;
      }
      if (changes.add(source, path, isFolder)) {
        explained.add(path);
      } else if (isFolder && changes.areIn(source, path)) {
        enter(path, source);
      } else if (options.matches().isEmpty()) {
        Snapshot snapshot = examine(source, path, isFolder);
        if (snapshot != null) {
          found.add(snapshot);
        }
      } else if (!addIfMatched(source, path, isFolder)
          && isFolder
          && options.matches().stream().anyMatch(pattern -> pattern.reachesInto(source))) {
        enter(path, source);
      }
    }
  }

  /**
   * Searches a subfolder, unless it is a link back into the input folder, through which snapshots
   * would be found twice or without end.
   */
  private void enter(Path folder, String source) throws IOException {
    if (Files.isSymbolicLink(folder)
        && folder.toRealPath().startsWith(options.folder().toRealPath())) {
      inventory.settle(folder);
    } else {
      walk(folder, source + "/");
    }
  }

  private boolean addIfMatched(String source, Path path, boolean isFolder) {
    for (MatchPattern pattern : options.matches()) {
      MatchPattern.Match match = pattern.match(source, isFolder);
      if (match == null) {
        continue;
      }
      boolean staysWhole = options.copies() && !isFolder && FileNames.isDocument(source);
      Snapshot snapshot = staysWhole ? null : examine(source, path, isFolder);
      if (snapshot != null) {
        matched.add(pattern);
        found.add(asMatched(snapshot, pattern, match));
        return true;
      } else if (staysWhole
          || ((pattern.mayNamePlainFiles() || (options.copies() && Field.ofFile(source) == null))
              && Os.isFile(path)
              && !explained.contains(path)
              && !options.foldersOnly())) {
        Snapshot file = Snapshot.of(source, path, Artifact.Kind.FILE, options.archives());
        plainFiles
            .computeIfAbsent(pattern, first -> new ArrayList<>())
            .add(asMatched(file, pattern, match));
        return true;
      }
    }
    return false;
  }

  static Snapshot asMatched(Snapshot snapshot, MatchPattern pattern, MatchPattern.Match match) {
    Snapshot taken = new Snapshot(snapshot.name(), snapshot.artifact(), match.version(), null);
    return pattern.variesByFolder() ? taken.withFolders() : taken;
  }

  /**
   * Makes a snapshot of a folder or an archive that can be taken, or returns null for anything
   * else.
   */
  private @Nullable Snapshot examine(String source, Path path, boolean isFolder) {
    String name = DiskPaths.name(path);
    if (isFolder) {
      explained.add(path);
      return Snapshot.of(source, path, Artifact.Kind.FOLDER, options.archives());
    } else if (!Files.exists(path)
        && (!Archives.withoutEnding(name).equals(name) || Field.ofFile(name) != null)) {
      throw new Failure(DiskPaths.text(path) + " is a dangling link", "mend or remove it");
    } else if (!Os.isFile(path) || Field.ofFile(name) != null) {
      return null;
    }
    FileKind kind = Archives.examine(path, options.archives());
    if (kind.use() == FileKind.Use.NEVER && kind.remark().isEmpty()) {
      return null;
    }
    explained.add(path);
    if (kind.use() == FileKind.Use.NEVER || options.foldersOnly()) {
      inventory.leaveOut(
          path,
          Topic.OTHER_FILES,
          options.foldersOnly()
              ? "mkrepo takes folders only; snaprepo import takes archives too"
              : kind.remark());
      return null;
    }
    Snapshot snapshot = Snapshot.of(source, path, Artifact.Kind.ARCHIVE, options.archives());
    return kind.use() == FileKind.Use.IF_NAMED ? snapshot.unlessNamed(kind.remark()) : snapshot;
  }

  /**
   * Marks links, documents and Debian's packaging, which are taken only if the user names them.
   * Under mkrepo links stay, since mkrepo.sh took every folder.
   */
  private List<Snapshot> withObjections() throws IOException {
    Set<Path> places = new HashSet<>();
    for (Snapshot snapshot : found) {
      places.add(place(snapshot.path()));
    }
    boolean onlyDocuments = found.stream().allMatch(SnapshotFinder::isDocument);
    List<Snapshot> marked = new ArrayList<>();
    for (Snapshot snapshot : found) {
      Path target = options.foldersOnly() ? null : linkedSnapshot(snapshot.path(), places);
      String why = null;
      if (target != null) {
        inventory.settle(snapshot.path());
        why = "it is a link to " + DiskPaths.name(target);
      } else if (isDocument(snapshot) && !onlyDocuments) {
        why = "it is a document";
      } else if (isDebianPackaging(snapshot)) {
        marked.add(snapshot.unlessNamed(ONLY_PACKAGING));
        continue;
      }
      marked.add(
          why == null
              ? snapshot
              : snapshot.unlessNamed(why + "; " + OrderFile.NAME + " or --match can take it"));
    }
    return marked;
  }

  /**
   * Follows a chain of links to the first other snapshot on it, or returns null if there is none.
   */
  private static @Nullable Path linkedSnapshot(Path path, Set<Path> places) throws IOException {
    // The chain of links ends, since the snapshot was found to exist.
    for (Path at = path; Files.isSymbolicLink(at); ) {
      // The target goes through its bytes to lose any slash at its end, which Java keeps in a link
      // as it is read.
      at = place(at.resolveSibling(DiskPaths.of(DiskPaths.bytes(Files.readSymbolicLink(at)))));
      if (places.contains(at)) {
        return at;
      }
    }
    return null;
  }

  /** Returns where a file or link itself is, however the way to it is spelt. */
  private static Path place(Path path) throws IOException {
    Path absolute = path.toAbsolutePath();
    Path folder = absolute.getParent();
    return folder == null
        ? absolute
        : folder.toRealPath().resolve(absolute.getFileName()).normalize();
  }

  private static boolean isDocument(Snapshot snapshot) {
    return !snapshot.isFolder() && FileNames.isDocument(snapshot.artifact().fileName());
  }

  private boolean isDebianPackaging(Snapshot snapshot) {
    Matcher name = DEBIAN_PACKAGING.matcher(snapshot.name());
    return !snapshot.isFolder()
        && name.matches()
        && found.stream()
            .anyMatch(
                other -> other.name().startsWith(name.group(1)) && other.name().endsWith(".orig"));
  }

  /**
   * Adds the Debian components of the matched snapshots, whether or not a pattern matches them too.
   */
  private List<Snapshot> withComponents(List<Snapshot> taken) throws IOException {
    List<Snapshot> all = new ArrayList<>(taken);
    for (Snapshot main :
        taken.stream().filter(snapshot -> snapshot.name().endsWith(".orig")).toList()) {
      String above = main.artifact().folders();
      for (Path name :
          DiskPaths.names(requireNonNullElse(main.path().getParent(), options.folder()))) {
        Path path = main.path().resolveSibling(name);
        if (DiskPaths.text(name).startsWith(main.name() + "-")
            && all.stream().noneMatch(known -> known.path().equals(path))) {
          Snapshot component = examine(above + DiskPaths.text(name), path, false);
          if (component != null) {
            all.add(component);
          }
        }
      }
    }
    return all;
  }

  /**
   * Drops 1.0-sources and its like where 1.0 matches too, and puts the folders into names that
   * occur in several.
   */
  private List<Snapshot> toldApart() {
    Set<String> versions = new HashSet<>();
    Map<String, Set<Path>> folders = new HashMap<>();
    for (Snapshot snapshot : found) {
      versions.add(requireNonNullElse(snapshot.version(), ""));
      folders
          .computeIfAbsent(snapshot.name(), name -> new HashSet<>())
          .add(snapshot.path().resolveSibling(""));
    }
    List<Snapshot> kept = new ArrayList<>();
    for (Snapshot snapshot : found) {
      String version = requireNonNullElse(snapshot.version(), "");
      String plain = VersionNames.withoutKind(version);
      if ((plain.equals(version) || !versions.contains(plain)) && !version.endsWith(".debian")) {
        kept.add(
            folders.getOrDefault(snapshot.name(), Set.of()).size() > 1
                ? snapshot.withFolders()
                : snapshot);
      }
    }
    return kept;
  }
}
