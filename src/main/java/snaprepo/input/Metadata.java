package snaprepo.input;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What sidecars and a table say about one release. Immutable. */
public final class Metadata {
  public static final Metadata EMPTY = new Metadata(Map.of());

  /** The parent, branch or tag of a release that has none. Only a table can say so. */
  public static final String NONE = "\0";

  /**
   * Where a value was written.
   *
   * @param place for messages: a file's path, or a table's cell
   */
  public record Origin(String place, boolean isCell) {}

  private record Value(Object value, Origin origin) {}

  private final Map<Sidecar<?>, Value> values;

  private Metadata(Map<Sidecar<?>, Value> values) {
    this.values = values;
  }

  /** The date for both roles is kept as the two dates that it stands for. */
  public <T> Metadata with(Sidecar<T> field, T value, Origin origin) {
    Map<Sidecar<?>, Value> changed = new HashMap<>(values);
    for (Sidecar<?> set :
        field.equals(Sidecar.DATE)
            ? List.<Sidecar<?>>of(Sidecar.AUTHOR_DATE, Sidecar.COMMITTER_DATE)
            : List.<Sidecar<?>>of(field)) {
      changed.put(set, new Value(requireNonNull(value), origin));
    }
    return new Metadata(changed);
  }

  /** These values, and the other's where there are none. */
  Metadata over(Metadata lower) {
    Map<Sidecar<?>, Value> merged = new HashMap<>(lower.values);
    merged.putAll(values);
    return new Metadata(merged);
  }

  // Only with() adds values, and it checks their type.
  @SuppressWarnings("unchecked")
  public <T> @Nullable T get(Sidecar<T> field) {
    Value found = values.get(field);
    return found == null ? null : (T) found.value();
  }

  public boolean has(Sidecar<?> field) {
    return values.containsKey(field);
  }

  public boolean isExact() {
    return Boolean.TRUE.equals(get(Sidecar.EXACT));
  }

  /** Of a field that it has. */
  public Origin origin(Sidecar<?> field) {
    return requireNonNull(values.get(field)).origin();
  }
}
