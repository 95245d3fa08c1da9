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

  private final Map<Field<?>, Value> values;

  private Metadata(Map<Field<?>, Value> values) {
    this.values = values;
  }

  /** The date for both roles is kept as the two dates that it stands for. */
  public <T> Metadata with(Field<T> field, T value, Origin origin) {
    Map<Field<?>, Value> changed = new HashMap<>(values);
    for (Field<?> set :
        field.equals(Field.DATE)
            ? List.<Field<?>>of(Field.AUTHOR_DATE, Field.COMMITTER_DATE)
            : List.<Field<?>>of(field)) {
      changed.put(set, new Value(requireNonNull(value), origin));
    }
    return new Metadata(changed);
  }

  /** These values, and the other's where there are none. */
  Metadata over(Metadata lower) {
    Map<Field<?>, Value> merged = new HashMap<>(lower.values);
    merged.putAll(values);
    return new Metadata(merged);
  }

  // Only with() adds values, and it checks their type.
  @SuppressWarnings("unchecked")
  public <T> @Nullable T get(Field<T> field) {
    Value found = values.get(field);
    return found == null ? null : (T) found.value();
  }

  public boolean has(Field<?> field) {
    return values.containsKey(field);
  }

  public boolean isExact() {
    return Boolean.TRUE.equals(get(Field.EXACT));
  }

  /** Of a field that it has. */
  public Origin origin(Field<?> field) {
    return requireNonNull(values.get(field)).origin();
  }
}
