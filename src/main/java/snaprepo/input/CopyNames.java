package snaprepo.input;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gives loose copies names of their own, where their files would give two the same. */
final class CopyNames {
  private CopyNames() {}

  /**
   * Names an archive by its whole file if a folder has its name, as with {@code thesis.zip} beside
   * {@code thesis}. The folder may have been worked in since, so they are two copies.
   */
  static List<Snapshot> toldApart(List<Snapshot> copies, PileLayout pile) {
    List<Snapshot> named = withFoldersWhereNeeded(copies);
    Map<String, Snapshot> folders = new HashMap<>();
    named.stream().filter(Snapshot::isFolder).forEach(folder -> folders.put(folder.name(), folder));
    return named.stream()
        .map(
            copy -> {
              Snapshot folder = folders.get(copy.name());
              return folder == null || copy.isFolder() || !pile.takesBoth(folder, copy)
                  ? copy
                  : new Snapshot(
                      copy.artifact().source().replace('/', '-'),
                      copy.artifact(),
                      null,
                      copy.objection());
            })
        .toList();
  }

  /** Puts the folders into each name that occurs in several of them. */
  static List<Snapshot> withFoldersWhereNeeded(List<Snapshot> snapshots) {
    Map<String, Set<String>> folders = new HashMap<>();
    snapshots.forEach(
        one ->
            folders
                .computeIfAbsent(one.name(), name -> new HashSet<>())
                .add(one.artifact().folders()));
    return snapshots.stream()
        .map(one -> requireNonNull(folders.get(one.name())).size() > 1 ? one.withFolders() : one)
        .toList();
  }
}
