package snaprepo.input;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What sidecars and a table say about one release. Immutable. */
public final class Metadata {
  public static final Metadata EMPTY = new Metadata(Map.of(), List.of());

  /** The parent, branch or tag of a release that has none. Only a table can say so. */
  public static final String NONE = "\0";

  /**
   * Where a value was written.
   *
   * @param place for messages: a file's path, or a table's cell
   * @param file the sidecar or the table
   */
  public record Origin(String place, Path file, boolean isCell) {}

  /** One value that a sidecar or a cell gives. */
  public record Statement(Field<?> field, Object value, Origin origin) {}

  private final Map<Field<?>, Statement> values;

  /** The statements that another has won over. They shape no commit, but may be lost with INPUT. */
  private final List<Statement> overridden;

  private Metadata(Map<Field<?>, Statement> values, List<Statement> overridden) {
    this.values = values;
    this.overridden = overridden;
  }

  /** The date for both roles is kept as the two dates that it stands for. */
  public <T> Metadata with(Field<T> field, T value, Origin origin) {
    Map<Field<?>, Statement> changed = new HashMap<>(values);
    for (Field<?> set :
        field.equals(Field.DATE)
            ? List.<Field<?>>of(Field.AUTHOR_DATE, Field.COMMITTER_DATE)
            : List.<Field<?>>of(field)) {
      changed.put(set, new Statement(set, requireNonNull(value), origin));
    }
    return new Metadata(changed, overridden);
  }

  /** These values, and the other's where there are none. */
  Metadata over(Metadata lower) {
    Map<Field<?>, Statement> merged = new HashMap<>(values);
    List<Statement> beaten = new ArrayList<>(overridden);
    beaten.addAll(lower.overridden);
    for (Statement statement : lower.values.values()) {
      if (merged.putIfAbsent(statement.field(), statement) != null) {
        beaten.add(statement);
      }
    }
    return new Metadata(merged, beaten);
  }

  /** All that was written, also what has been overridden, in the order of a table's columns. */
  public List<Statement> statements() {
    return Stream.concat(values.values().stream(), overridden.stream())
        .sorted(Comparator.comparing(statement -> Field.all().indexOf(statement.field())))
        .toList();
  }

  // Only with() adds values, and it checks their type.
  @SuppressWarnings("unchecked")
  public <T> @Nullable T get(Field<T> field) {
    Statement found = values.get(field);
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
