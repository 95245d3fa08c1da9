package snaprepo.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import snaprepo.core.DiskPaths;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Person;
import snaprepo.source.ArchiveOptions;
import snaprepo.source.Archives;
import snaprepo.source.FileKind;
import snaprepo.tree.FileNames;

/** What an input folder holds: snapshots, their sidecars, and the files that serve them all. */
public final class InputFolder {
  private static final List<String> SHARED = List.of("author", "committer", OrderFile.NAME);

  /** An ending that is no part of a version, on a file that turned out to be an archive. */
  private static final Pattern OTHER_ENDING =
      Pattern.compile("(?i)(?<=.)\\.(?!(alpha|beta|rc|pre|dev|final|x)$)(bz2|[a-z]+)$");

  private final Listener listener;
  private final Map<String, Snapshot> snapshots = new LinkedHashMap<>();
  private final Map<String, SidecarText> shared = new HashMap<>();

  /**
   * How to look at the folder.
   *
   * @param zone of dates that name none
   * @param repository its real path; it may lie in the folder without being a snapshot
   */
  public record View(boolean foldersOnly, ZoneId zone, Path repository, ArchiveOptions archives) {}

  /** Reads the folder and checks every sidecar. */
  public InputFolder(Path folder, View view, Listener listener) {
    this.listener = listener;
    List<Path> files = new ArrayList<>();
    try {
      for (Path name : DiskPaths.names(folder)) {
        Path path = folder.resolve(name);
        if (DiskPaths.text(name).startsWith(".")
            || (Files.isDirectory(path) && view.repository().equals(path.toRealPath()))) {
          continue;
        }
        if (Files.isDirectory(path)) {
          add(new Snapshot(DiskPaths.text(name), path, true, new Sidecars(view.zone())));
        } else if (!addIfArchive(path, view)) {
          files.add(path);
        }
      }
    } catch (IOException e) {
      throw Failure.reading(folder, e);
    }
    SnapshotNames names = new SnapshotNames(snapshots.values());
    files.forEach(file -> addSidecar(file, names));
    if (snapshots.isEmpty()) {
      throw new Failure(
          DiskPaths.text(folder)
              + " holds no snapshot; put one folder"
              + (view.foldersOnly() ? "" : " or archive")
              + " for each release in it");
    }
    snapshots.values().forEach(snapshot -> snapshot.sidecars().check());
  }

  private boolean addIfArchive(Path file, View view) throws IOException {
    String name = DiskPaths.name(file);
    String stem = Archives.withoutEnding(name);
    if (!Files.exists(file) && (!stem.equals(name) || kindOf(name) != null)) {
      throw new Failure(DiskPaths.text(file) + " is a dangling link; mend or remove it");
    } else if (!Files.isRegularFile(file) || kindOf(name) != null) {
      return false;
    }
    FileKind kind = Archives.examine(file, view.archives());
    if (!kind.remark().isEmpty()) {
      listener.warn("other files", "left out " + DiskPaths.text(file) + ": " + kind.remark());
    } else if (kind.use() != FileKind.Use.ALWAYS) {
      return false;
    } else if (view.foldersOnly()) {
      listener.warn(
          "other files",
          "left out the archive "
              + DiskPaths.text(file)
              + ": mkrepo takes folders only; snaprepo import takes archives too");
    } else {
      add(
          new Snapshot(
              stem.equals(name) ? OTHER_ENDING.matcher(name).replaceFirst("") : stem,
              file,
              false,
              new Sidecars(view.zone())));
    }
    return true;
  }

  private void add(Snapshot snapshot) {
    Snapshot other = snapshots.put(snapshot.name(), snapshot);
    if (other != null) {
      throw new Failure(
          DiskPaths.text(other.path())
              + " and "
              + DiskPaths.text(snapshot.path())
              + " are both the snapshot "
              + snapshot.name()
              + "; remove or rename one");
    }
  }

  private void addSidecar(Path file, SnapshotNames names) {
    String name = DiskPaths.name(file);
    String lower = name.toLowerCase(Locale.ROOT);
    Sidecar<?> kind = Files.isRegularFile(file) ? kindOf(name) : null;
    String stem = kind == null ? name : name.substring(0, name.lastIndexOf('.'));
    Snapshot owner = kind == null ? null : names.exactly(stem);
    if (kind != null && owner != null) {
      owner.sidecars().add(kind, SidecarText.read(file, listener));
    } else if (SHARED.contains(lower) && Files.isRegularFile(file)) {
      if (shared.put(lower, SidecarText.read(file, listener)) != null) {
        throw new Failure(DiskPaths.text(file) + " is there in two spellings; keep one");
      }
    } else if (!FileNames.isChecksumOrSignature(name)) {
      String why =
          kind == null
              ? "it is neither an archive nor a sidecar"
              : "there is no snapshot " + stem + " for this sidecar";
      // Notepad adds .txt to any name, and Windows then hides it.
      boolean doubled = kind == Sidecar.MESSAGE && (kindOf(stem) != null || SHARED.contains(stem));
      listener.warn(
          "other files",
          "left out "
              + DiskPaths.text(file)
              + ": "
              + (doubled ? "to use it, rename it to " + stem : why));
    }
  }

  private static @Nullable Sidecar<?> kindOf(String fileName) {
    String lower = fileName.toLowerCase(Locale.ROOT);
    return Sidecar.all().stream()
        .filter(kind -> lower.endsWith("." + kind.extension))
        .findFirst()
        .orElse(null);
  }

  /** Every name that a snapshot of this name could claim in an input folder, in lower case. */
  public static List<String> claims(String name) {
    List<String> claims = new ArrayList<>(List.of(name));
    Sidecar.all().forEach(kind -> claims.add(name + "." + kind.extension));
    return claims.stream().map(claim -> claim.toLowerCase(Locale.ROOT)).toList();
  }

  /** The names that no snapshot may have. */
  public static List<String> reserved() {
    return SHARED;
  }

  /** In no particular order. */
  public List<Snapshot> snapshots() {
    return new ArrayList<>(snapshots.values());
  }

  /** Those that {@code mkrepo.order} lists, in its order; null if there is no such file. */
  public @Nullable List<Snapshot> listed() {
    SidecarText file = shared.get(OrderFile.NAME);
    return file == null ? null : OrderFile.read(file, snapshots.values(), listener);
  }

  /** The {@code author} or {@code committer} that serves all snapshots, if there is one. */
  public @Nullable Person person(Sidecar<Person> role) {
    SidecarText file = shared.get(role.extension);
    return file == null ? null : file.value(Person::parse);
  }
}
