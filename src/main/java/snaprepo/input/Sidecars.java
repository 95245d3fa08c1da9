package snaprepo.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.ZoneId;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;

/** The sidecar files of one snapshot, on their way from or to the disk. */
public final class Sidecars {
  /**
   * The spelling of a tag that is really called "(none)". It is unambiguous, since no tag's name
   * can hold a backslash.
   */
  private static final String TAG_NAMED_NONE = "\\" + Cells.NONE;

  private final Map<Field<?>, SidecarText> files = new LinkedHashMap<>();
  private final ZoneId zone;

  /** Starts without files. The zone is used for dates that name none. */
  public Sidecars(ZoneId zone) {
    this.zone = zone;
  }

  ZoneId zone() {
    return zone;
  }

  void add(Field<?> kind, SidecarText file) {
    SidecarText other = files.put(kind, file);
    if (other != null) {
      throw new Failure(
          other.name() + " and " + file.name() + " are the same sidecar of one snapshot",
          "keep one");
    }
  }

  Metadata read() {
    Metadata metadata = Metadata.EMPTY;
    // The file NAME.date is read last, since it wins over the dates for the author or the committer
    // alone.
    for (Field<?> kind :
        files.keySet().stream().sorted(Comparator.comparing(Field.DATE::equals)).toList()) {
      metadata = read(kind).over(metadata);
    }
    return metadata;
  }

  private <T> Metadata read(Field<T> kind) {
    SidecarText file = requireNonNull(files.get(kind));
    T value = kind.reader.apply(file, this);
    if (kind.equals(Field.TAG) && (value.equals(Cells.NONE) || value.equals(TAG_NAMED_NONE))) {
      Optional<String> tag = value.equals(Cells.NONE) ? Optional.empty() : Optional.of(Cells.NONE);
      return Metadata.EMPTY.withOptional(Field.TAG, tag, file.origin());
    }
    return Metadata.EMPTY.with(kind, value, file.origin());
  }

  /** Sets the tag's sidecar. With null, it says that the snapshot gets no tag. */
  public void putTag(@Nullable String tag) {
    put(Field.TAG, Cells.NONE.equals(tag) ? TAG_NAMED_NONE : requireNonNullElse(tag, Cells.NONE));
  }

  boolean isExact() {
    return files.containsKey(Field.EXACT);
  }

  public <T> void put(Field<T> kind, T value) {
    files.put(
        kind,
        new SidecarText(kind.extension, kind.writer.apply(value).getBytes(UTF_8), warning -> {}));
  }

  /**
   * Sets a message's sidecar, and marks the snapshot as exact if reading would not give the message
   * back.
   */
  public void putMessage(Field<String> kind, String message) {
    put(kind, message);
    if (message.isEmpty()
        || !message.equals(Messages.clean(message))
        || message.startsWith("\uFEFF")
        || message.startsWith("{\\rtf")) {
      put(Field.EXACT, true);
    }
  }

  /** Returns the files to write for a snapshot of that name. */
  public Map<String, byte[]> files(String name) {
    Map<String, byte[]> named = new LinkedHashMap<>();
    files.forEach((kind, file) -> named.put(name + "." + kind.extension, file.bytes()));
    return named;
  }
}
