package snaprepo.input;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What sidecars and a table say about one release. It is immutable. */
public final class Metadata {
  public static final Metadata EMPTY = new Metadata(Map.of(), List.of());

  /**
   * Where a value was written.
   *
   * @param place for messages: a file's path, or a table's cell
   * @param file the sidecar or the table, or the snapshot from which the value was inferred
   * @param isInferred whether snaprepo has filled the cell in, and not the user
   */
  public record Origin(String place, Path file, boolean isCell, boolean isInferred) {
    public Origin(String place, Path file, boolean isCell) {
      this(place, file, isCell, false);
    }
  }

  /**
   * What one sidecar or cell says.
   *
   * @param value empty if a table says that the release has no tag, parent or branch
   */
  public record Statement(Field<?> field, Optional<?> value, Origin origin) {}

  private final Map<Field<?>, Statement> values;

  /**
   * The statements that another statement has overridden. They shape no commit, but may be lost
   * with the input folder.
   */
  private final List<Statement> overridden;

  private Metadata(Map<Field<?>, Statement> values, List<Statement> overridden) {
    this.values = values;
    this.overridden = overridden;
  }

  /**
   * Sets a field. {@link Field#DATE} is kept as the author's and the committer's date, which it
   * stands for.
   */
  public <T> Metadata with(Field<T> field, T value, Origin origin) {
    if (field.equals(Field.DATE)) {
      return set(Field.AUTHOR_DATE, Optional.of(value), origin)
          .set(Field.COMMITTER_DATE, Optional.of(value), origin);
    }
    return set(field, Optional.of(value), origin);
  }

  /** Sets the tag, parent or branch, or says with an empty value that the release has none. */
  public Metadata withOptional(Field<String> field, Optional<String> value, Origin origin) {
    return set(field, value, origin);
  }

  private Metadata set(Field<?> field, Optional<?> value, Origin origin) {
    Map<Field<?>, Statement> changed = new HashMap<>(values);
    changed.put(field, new Statement(field, value, origin));
    return new Metadata(changed, overridden);
  }

  /** Returns only what the user has written. */
  public Metadata withoutInferred() {
    Map<Field<?>, Statement> changed = new HashMap<>(values);
    changed.values().removeIf(statement -> statement.origin().isInferred());
    return new Metadata(changed, overridden);
  }

  /** Lays these values over others, which count only for the fields that are not set here. */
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

  /** Returns all statements, also the overridden ones, in the order of a table's columns. */
  public List<Statement> statements() {
    return Stream.concat(values.values().stream(), overridden.stream())
        .sorted(Comparator.comparing(statement -> Field.all().indexOf(statement.field())))
        .toList();
  }

  /** Returns the field's value, or null if it is not set or is set to none. */
  @SuppressWarnings("unchecked") // The methods that set a value check its type.
  public <T> @Nullable T get(Field<T> field) {
    Statement found = values.get(field);
    return found == null ? null : (T) found.value().orElse(null);
  }

  /** Returns whether a table says that the release has no tag, parent or branch. */
  public boolean isNone(Field<?> field) {
    return has(field) && get(field) == null;
  }

  public boolean has(Field<?> field) {
    return values.containsKey(field);
  }

  /** Returns whether the release's place in the order alone gives it its parent and branch. */
  public boolean followsByDefault() {
    return !has(Field.PARENT) && !has(Field.BRANCH);
  }

  public boolean isExact() {
    return Boolean.TRUE.equals(get(Field.EXACT));
  }

  /** Returns where a field was written. The field must be set. */
  public Origin origin(Field<?> field) {
    return requireNonNull(values.get(field)).origin();
  }
}
