package snaprepo.input;

import java.util.Locale;
import snaprepo.core.Failure;

/** How much of its tree a release holds itself. The names are the values of the field "kind". */
public enum ReleaseKind {
  FULL,
  /** A diff, which is applied to the release's base. */
  PATCH,
  /** Only the files that have changed, which are laid over the base. */
  PARTIAL;

  static ReleaseKind parse(String text) {
    for (ReleaseKind kind : values()) {
      if (kind.name().equalsIgnoreCase(text)) {
        return kind;
      }
    }
    throw new Failure("'" + text + "' is no kind of release", "write full, patch or partial");
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
