package snaprepo.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;

/** The sidecars of one snapshot. */
public final class Sidecars {
  private final Map<Sidecar<?>, SidecarText> files = new LinkedHashMap<>();
  private final ZoneId zone;

  /** The zone is that of dates that name none. */
  public Sidecars(ZoneId zone) {
    this.zone = zone;
  }

  ZoneId zone() {
    return zone;
  }

  void add(Sidecar<?> kind, SidecarText file) {
    SidecarText other = files.put(kind, file);
    if (other != null) {
      throw new Failure(
          other.name() + " and " + file.name() + " are the same sidecar of one snapshot; keep one");
    }
  }

  /** Reads every one, so that a mistake is found before any work is done. */
  void check() {
    files.keySet().forEach(this::get);
  }

  public <T> @Nullable T get(Sidecar<T> kind) {
    SidecarText file = files.get(kind);
    return file == null ? null : kind.reader.apply(file, this);
  }

  public boolean has(Sidecar<?> kind) {
    return files.containsKey(kind);
  }

  public boolean isExact() {
    return has(Sidecar.EXACT);
  }

  /** The path of a sidecar that is there, for messages. */
  public String nameOf(Sidecar<?> kind) {
    return requireNonNull(files.get(kind)).name();
  }

  public <T> void put(Sidecar<T> kind, T value) {
    files.put(
        kind,
        new SidecarText(kind.extension, kind.writer.apply(value).getBytes(UTF_8), warning -> {}));
  }

  /** Puts a message, and marks the snapshot as exact if reading would not give it back. */
  public void putMessage(Sidecar<String> kind, String message) {
    put(kind, message);
    if (message.isEmpty()
        || !message.equals(Messages.clean(message))
        || message.startsWith("\uFEFF")
        || message.startsWith("{\\rtf")) {
      put(Sidecar.EXACT, true);
    }
  }

  /** The files to write for a snapshot of that name. */
  public Map<String, byte[]> files(String name) {
    Map<String, byte[]> named = new LinkedHashMap<>();
    files.forEach((kind, file) -> named.put(name + "." + kind.extension, file.bytes()));
    return named;
  }
}
