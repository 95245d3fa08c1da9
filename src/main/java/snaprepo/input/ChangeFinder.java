package snaprepo.input;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.git.Glob;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.text.ShellWords;
import snaprepo.naming.VersionNames;
import snaprepo.naming.VersionOrder;
import snaprepo.patch.Patch;
import snaprepo.source.Archives;
import snaprepo.source.FileKind;
import snaprepo.tree.FileNames;

/** Finds and names the patches and partial drops in an input folder. */
final class ChangeFinder {
  private static final Pattern DIFF_ENDING = Pattern.compile("(?i)\\.(diffs?|patch)(\\.\\w+)?$");

  /**
   * Matches tool-1.0-1.1 and tool-1.0-to-1.1, but not Debian's tool_1.0-1.1, which is one version.
   */
  private static final Pattern FROM_TO =
      Pattern.compile("(|.*?-v?)(\\d+\\.\\d[\\w.]*?)[-_](?:to[-_])?(?:\\1|v)?(\\d+\\.\\d.*)");

  /** How much of a file is searched for a hunk, to tell whether it is a patch. */
  private static final int HEAD = 64 << 10;

  /** Makes a snapshot of a folder or an archive, or returns null for anything else. */
  @FunctionalInterface
  interface Examiner {
    @Nullable Snapshot examine(String source, Path path, boolean isFolder);
  }

  /** The patterns that have taken something, those of {@code --match} included. */
  final Set<MatchPattern> matched = new HashSet<>();

  private final InputOptions options;
  private final Examiner examiner;
  private final List<Snapshot> found = new ArrayList<>();

  ChangeFinder(InputOptions options, Examiner examiner) {
    this.options = options;
    this.examiner = examiner;
  }

  /** Takes a file or folder if it is a patch or a partial drop, and returns whether it is. */
  boolean add(String source, Path path, boolean isFolder) {
    Snapshot change = null;
    for (MatchPattern pattern : options.changes().patches()) {
      MatchPattern.Match match = pattern.matchPatch(source);
      if (match != null && mayBePatch(path, pattern)) {
        matched.add(pattern);
        Snapshot patch = patch(source, path, match.version());
        change = requireNonNullElse(change, pattern.variesByFolder() ? patch.withFolders() : patch);
      }
    }
    for (MatchPattern pattern : options.changes().partials()) {
      MatchPattern.Match match = pattern.match(source, isFolder);
      Snapshot drop = match == null ? null : examiner.examine(source, path, isFolder);
      if (match != null && drop != null) {
        matched.add(pattern);
        String version =
            requireNonNullElse(match.version(), VersionNames.version(drop.name()))
                .replaceFirst("\\.debian$", "");
        change =
            requireNonNullElse(
                change,
                SnapshotFinder.asMatched(
                    drop,
                    pattern,
                    pattern.variesByFolder() ? match : new MatchPattern.Match(version)));
      }
    }
    boolean isChosen =
        options.matches().isEmpty()
            || options.matches().stream().anyMatch(pattern -> pattern.matchPatch(source) != null);
    if (change == null
        && isChosen
        && !isFolder
        && hasKind(source, path)
        && mayBePatch(path, null)) {
      change = patch(source, path, null);
    }
    if (change != null) {
      found.add(change);
      options.matches().stream()
          .filter(
              pattern ->
                  pattern.match(source, isFolder) != null || pattern.matchPatch(source) != null)
          .forEach(matched::add);
    }
    return change != null;
  }

  /**
   * Returns whether a sidecar gives the file a kind, which makes it a release without a pattern.
   */
  private static boolean hasKind(String source, Path path) {
    String file = DiskPaths.name(path);
    return Field.ofFile(file) == null
        && Archives.withoutEnding(file).equals(file)
        && Stream.of(file, withoutEnding(file), patch(source, path, null).name())
            .anyMatch(
                name ->
                    Files.exists(
                        path.resolveSibling(DiskPaths.of(name + "." + Field.KIND.extension))));
  }

  /**
   * Returns whether a file is not plainly something else. A pattern such as bash44-* also matches
   * signatures, sidecars and maybe the tarball.
   */
  private boolean mayBePatch(Path file, @Nullable MatchPattern pattern) {
    String name = DiskPaths.name(file);
    boolean isSidecar =
        Field.ofFile(name) != null && (pattern == null || Field.ofFile(pattern.toString()) == null);
    boolean isSum =
        FileNames.isChecksumOrSignature(name)
            && !Archives.withoutCompression(name).matches("(?i).*\\.(diff|patch)");
    if (isSidecar
        || isSum
        || Files.isDirectory(file)
        || FileNames.isLitter(name)
        || InputFolder.reserved().contains(name)) {
      return false;
    }
    // A damaged start makes any compressed file count as an archive.
    return (DIFF_ENDING.matcher(name).find() && Archives.withoutEnding(name).equals(name))
        || Archives.examine(file, options.archives()).use() != FileKind.Use.ALWAYS;
  }

  /** Returns whether a folder holds changes, and so is no snapshot itself. */
  boolean areIn(String source, Path folder) throws IOException {
    if (options.changes().patterns().stream().noneMatch(pattern -> pattern.reachesInto(source))) {
      return false;
    }
    for (Path name : DiskPaths.names(folder)) {
      String below = source + "/" + DiskPaths.text(name);
      Path path = folder.resolve(name);
      boolean isFolder = Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS);
      if (options.changes().patches().stream()
              .anyMatch(pattern -> !isFolder && pattern.matchPatch(below) != null)
          || options.changes().partials().stream()
              .anyMatch(pattern -> pattern.match(below, isFolder) != null)
          || (isFolder && areIn(below, path))) {
        return true;
      }
    }
    return false;
  }

  /** Returns a patch's name or path without endings such as .diff.gz. */
  static String withoutEnding(String name) {
    String plain = Archives.withoutCompression(name);
    return (DIFF_ENDING.matcher(plain).find() ? DIFF_ENDING : Snapshot.OTHER_ENDING)
        .matcher(plain)
        .replaceFirst("");
  }

  /** Reads a name with two versions: its start, the older and the newer are the groups. */
  static Optional<Matcher> fromTo(String name) {
    return Optional.of(FROM_TO.matcher(name))
        .filter(both -> both.matches() && VersionOrder.compare(both.group(2), both.group(3)) < 0);
  }

  /** Makes the snapshot of a patch. One that is named for two versions is the second release. */
  static Snapshot patch(String source, Path path, @Nullable String matchedVersion) {
    String name = withoutEnding(DiskPaths.name(path));
    Artifact file = Artifact.of(source, path, Artifact.Kind.FILE);
    Matcher both = fromTo(name).orElse(null);
    if (both != null) {
      return new Snapshot(both.group(1) + both.group(3), file, both.group(3), null);
    }
    return new Snapshot(
        name,
        file,
        matchedVersion != null ? matchedVersion : VersionNames.ofPatchLevel(name).orElse(null),
        null);
  }

  /**
   * Returns the full snapshots together with the changes. A patch for a version that is there in
   * full is not needed, and changes of one name in several folders get those into their names.
   */
  List<Snapshot> addedTo(List<Snapshot> whole) {
    if (found.isEmpty()) {
      return whole;
    }
    Map<String, Snapshot> byVersion = new HashMap<>();
    whole.stream()
        .filter(full -> full.objection() == null)
        .forEach(full -> byVersion.put(key(full), full));
    Map<String, Set<String>> folders = new HashMap<>();
    found.forEach(
        change ->
            folders
                .computeIfAbsent(change.name(), name -> new HashSet<>())
                .add(change.artifact().folders()));
    List<Snapshot> all = new ArrayList<>(whole);
    for (Snapshot change : found) {
      Snapshot full =
          change.artifact().kind() == Artifact.Kind.FILE ? byVersion.get(key(change)) : null;
      if (full != null) {
        all.add(
            change.unlessNamed(
                full.artifact().fileName()
                    + " has the same version in full; to apply it all the same, give it a version"
                    + " of its own in its name"));
      } else {
        all.add(
            folders.getOrDefault(change.name(), Set.of()).size() > 1
                ? change.withFolders()
                : change);
      }
    }
    return all;
  }

  private static String key(Snapshot snapshot) {
    String version = requireNonNullElse(snapshot.version(), VersionNames.version(snapshot.name()));
    return VersionNames.isDotted(version) ? version : snapshot.name();
  }

  /** Returns the option that would take a file which is left out, if that reads as a patch. */
  static Optional<String> optionFor(Path file) {
    try {
      if (!Os.isFile(file) || !Patch.startsIn(Archives.unpack(file, HEAD))) {
        return Optional.empty();
      }
    } catch (Failure isUnreadable) {
      return Optional.empty();
    }
    String name = DiskPaths.name(file);
    Matcher ending = DIFF_ENDING.matcher(name);
    // The numbers at the end of a name are those that differ within a series.
    String start = Archives.withoutCompression(name).replaceFirst("(?<=\\D)[\\d.]+$|\\d+$", "");
    String pattern = ending.find() ? "*" + Glob.literal(ending.group()) : Glob.literal(start) + "*";
    return Optional.of(ShellWords.option("--patches", pattern));
  }
}
