package snaprepo.input;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;

/** Chooses among the snapshots: one format for each release, with its Debian components. */
final class Selection {
  private static final Pattern COMPONENT = Pattern.compile("(.+\\.orig)-([A-Za-z0-9-]+)");

  private final Map<String, List<Snapshot>> byName = new LinkedHashMap<>();
  private final Inventory inventory;

  /** Prepares the choice. Among snapshots that share a name, the one to prefer must come first. */
  Selection(List<Snapshot> snapshots, Inventory inventory) {
    snapshots.forEach(
        snapshot ->
            byName.computeIfAbsent(snapshot.name(), name -> new ArrayList<>()).add(snapshot));
    this.inventory = inventory;
  }

  /** Makes a release of every snapshot that may be taken unasked, for when no file lists them. */
  List<Release> ofAll() {
    List<Snapshot> chosen = new ArrayList<>();
    for (List<Snapshot> same : byName.values()) {
      Snapshot best = same.get(0);
      // A folder beside its archive is refused. It may have been worked in, so neither stands for
      // the other.
      if (best.isFolder() && same.size() > 1 && same.get(1).objection() == null) {
        throw sameSnapshot(best, same.get(1));
      } else if (best.objection() == null && mainOf(best) == null) {
        chosen.add(best);
      }
    }
    return of(chosen);
  }

  private static Failure sameSnapshot(Snapshot folder, Snapshot archive) {
    return new Failure(
        String.format(
            "%s and %s are both the snapshot %s",
            DiskPaths.text(folder.path()), DiskPaths.text(archive.path()), folder.name()),
        "remove or rename one, or choose with --match");
  }

  /**
   * Makes a release of each chosen snapshot, with its Debian components. A component that is itself
   * among the chosen stays a release of its own.
   */
  List<Release> of(List<Snapshot> chosen) {
    Set<String> names = chosen.stream().map(Snapshot::name).collect(Collectors.toSet());
    Map<String, List<Artifact>> components = new HashMap<>();
    for (List<Snapshot> same : byName.values()) {
      Artifact part = same.get(0).artifact();
      String main = names.contains(same.get(0).name()) ? null : mainOf(same.get(0));
      if (main != null) {
        TreePath folder = TreePath.of(same.get(0).name().substring(main.length() + 1));
        components
            .computeIfAbsent(main, name -> new ArrayList<>())
            .add(
                Artifact.of(part.source(), part.path(), Artifact.Kind.COMPONENT)
                    .placed(null, folder));
      }
    }
    List<Release> releases = new ArrayList<>();
    for (Snapshot snapshot : chosen) {
      List<Artifact> artifacts = new ArrayList<>(List.of(snapshot.artifact()));
      artifacts.addAll(components.getOrDefault(snapshot.name(), List.of()));
      releases.add(Release.of(snapshot.name(), snapshot.version(), artifacts));
    }
    return releases;
  }

  /**
   * Returns the name of the release of which the snapshot is a Debian component, or null if it is
   * none.
   */
  private @Nullable String mainOf(Snapshot snapshot) {
    Matcher name = COMPONENT.matcher(snapshot.name());
    if (snapshot.isFolder() || snapshot.objection() != null || !name.matches()) {
      return null;
    }
    return byName.containsKey(name.group(1)) ? name.group(1) : null;
  }

  /**
   * Gives the releases their other formats, and warns of every snapshot that they do not use.
   *
   * @param unlisted the reason to give for a snapshot that is left out for no other
   */
  List<Release> complete(List<Release> releases, String unlisted, Listener listener) {
    Map<Path, Release> users = new HashMap<>();
    for (Release release : releases) {
      release.artifacts().forEach(artifact -> inventory.settle(artifact.path()));
      release.artifacts().forEach(artifact -> users.put(artifact.path(), release));
    }
    Map<String, List<Artifact>> others = new HashMap<>();
    for (List<Snapshot> same : byName.values()) {
      Snapshot taken =
          same.stream()
              .filter(snapshot -> users.containsKey(snapshot.path()))
              .findFirst()
              .orElse(null);
      for (Snapshot snapshot :
          same.stream().filter(unused -> !users.containsKey(unused.path())).toList()) {
        if (snapshot.objection() != null) {
          inventory.leaveOut(snapshot.path(), Topic.OTHER_FILES, snapshot.objection());
        } else if (taken != null) {
          Release release = requireNonNull(users.get(taken.path()));
          others
              .computeIfAbsent(release.name(), name -> new ArrayList<>())
              .add(inPlaceOf(taken, snapshot, release));
          inventory.settle(snapshot.path());
          listener.warn(Topic.OTHER_FORMATS, passedOver(snapshot, taken));
        } else if (!inventory.isUsed(snapshot.path())) {
          inventory.leaveOut(snapshot.path(), Topic.UNLISTED_SNAPSHOTS, unlisted);
        }
      }
    }
    return releases.stream()
        .map(release -> release.withOtherFormats(others.getOrDefault(release.name(), List.of())))
        .toList();
  }

  private static String passedOver(Snapshot other, Snapshot taken) {
    return String.format(
        "left out %s: %s is taken for that release; verify --strict compares them",
        DiskPaths.text(other.path()), taken.artifact().fileName());
  }

  /**
   * Returns the artifact of another format, placed in the release as the format that was taken is.
   */
  private static Artifact inPlaceOf(Snapshot taken, Snapshot other, Release release) {
    Artifact used =
        release.artifacts().stream()
            .filter(artifact -> artifact.path().equals(taken.path()))
            .findFirst()
            .orElseThrow();
    return other
        .artifact()
        .placed(other.isFolder() == taken.isFolder() ? used.strip() : null, used.prefix());
  }
}
