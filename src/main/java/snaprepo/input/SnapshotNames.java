package snaprepo.input;

import java.text.Normalizer;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.DiskPaths;
import snaprepo.core.Text;
import snaprepo.source.Archives;

/** Finds a snapshot by a name as people write it: {@code a}, {@code ./a/} or {@code a.tar.gz}. */
public final class SnapshotNames {
  private final Map<String, Snapshot> byName = new HashMap<>();

  public SnapshotNames(Collection<Snapshot> snapshots) {
    snapshots.forEach(snapshot -> byName.put(snapshot.name(), snapshot));
    for (Snapshot snapshot : snapshots) {
      for (String alias : List.of(snapshot.name(), DiskPaths.name(snapshot.path()))) {
        byName.putIfAbsent(alias, snapshot);
        byName.putIfAbsent(composed(alias), snapshot);
      }
    }
  }

  /** By its name or its file's name. */
  @Nullable Snapshot exactly(String name) {
    return byName.getOrDefault(name, byName.get(composed(name)));
  }

  public @Nullable Snapshot find(String written) {
    int start = written.startsWith("./") || written.startsWith(".\\") ? 2 : 0;
    int end = written.length() > start && (written.endsWith("/") || written.endsWith("\\")) ? 1 : 0;
    String name = written.substring(start, written.length() - end);
    return Stream.of(written, name, Archives.withoutEnding(name))
        .map(this::exactly)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** On macOS a file's name may spell an accent apart from its letter, and an editor will not. */
  private static String composed(String name) {
    return Normalizer.normalize(Text.unicode(name), Normalizer.Form.NFC);
  }
}
