package snaprepo.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.git.Person;
import snaprepo.core.text.Text;
import snaprepo.naming.Dates;
import snaprepo.tree.Strip;

/**
 * One fact about a release, and how it is read and written. A sidecar file and a column of the
 * table are two spellings of it.
 */
public final class Field<T> {
  private static final List<Field<?>> ALL = new ArrayList<>();

  public static final Field<String> TAG = line("tag", "tag", text -> notEmpty(text, "tag"));

  /**
   * The first parent. Its sidecar ends in {@code .branch}, since it also keeps the release off the
   * main branch.
   */
  public static final Field<String> PARENT = line("parent", "branch", text -> text);

  /** The branch that the release is on, which only a table can say. */
  public static final Field<String> BRANCH = line("branch", "", text -> text);

  public static final Field<OffsetDateTime> DATE = date("date");
  public static final Field<Person> AUTHOR = line("author", "author", Person::parse);
  public static final Field<String> MESSAGE = message("message", "txt");
  public static final Field<Strip> STRIP = line("strip", "strip", Strip::parse);
  public static final Field<List<String>> MERGE =
      new Field<>(
          "merge", "merge", (file, all) -> file.lines(), lines -> String.join("\n", lines) + "\n");
  public static final Field<Person> COMMITTER = line("committer", "committer", Person::parse);
  public static final Field<OffsetDateTime> AUTHOR_DATE = date("author-date");
  public static final Field<OffsetDateTime> COMMITTER_DATE = date("committer-date");
  public static final Field<String> TAG_MESSAGE = message("tag-message", "tag-message");

  /**
   * Turns off placeholders in empty folders, the dropping of Apple files, and the clean-up of
   * messages.
   */
  public static final Field<Boolean> EXACT =
      new Field<>("exact", "exact", (file, all) -> true, present -> "");

  public static final Field<ReleaseKind> KIND = line("kind", "kind", ReleaseKind::parse);

  /** The release to which a patch or partial drop is applied, if that is not its parent. */
  public static final Field<String> BASE = line("base", "base", text -> notEmpty(text, "base"));

  /**
   * Marks a snapshot that was never released. Its name need not be fit for a tag, and if it repeats
   * its parent's files it gets a tag but no commit. No file has this field.
   */
  public static final Field<Boolean> INFORMAL =
      new Field<>("", "", (file, all) -> true, present -> "");

  /**
   * Marks a loose copy whose commit shows that private keys were told as in release 1.1.0. Only the
   * repository can say so, and no file has this field.
   */
  public static final Field<Boolean> OLD_KEY_TEST =
      new Field<>("", "", (file, all) -> true, present -> "");

  final String column;

  /** The ending of the field's sidecar; empty if only a table can hold the field. */
  final String extension;

  final BiFunction<SidecarText, Sidecars, T> reader;
  final Function<T, String> writer;

  private Field(
      String column,
      String extension,
      BiFunction<SidecarText, Sidecars, T> reader,
      Function<T, String> writer) {
    this.column = column;
    this.extension = extension;
    this.reader = reader;
    this.writer = writer;
    if (!column.isEmpty()) {
      ALL.add(this);
    }
  }

  /** Returns all fields, in the order of a table's columns. */
  static List<Field<?>> all() {
    return ALL;
  }

  /** Returns the field's heading in a table, which is also its name in messages. */
  @Override
  public String toString() {
    return column;
  }

  static List<Field<?>> files() {
    return ALL.stream().filter(kind -> !kind.extension.isEmpty()).toList();
  }

  /** Returns the field that a file of this name holds, or null if the name is no sidecar's. */
  static @Nullable Field<?> ofFile(String fileName) {
    String lower = fileName.toLowerCase(Locale.ROOT);
    return files().stream()
        .filter(kind -> lower.endsWith("." + kind.extension))
        .findFirst()
        .orElse(null);
  }

  private static <T> Field<T> line(String column, String extension, Function<String, T> parser) {
    return new Field<>(column, extension, (file, all) -> file.value(parser), value -> value + "\n");
  }

  private static Field<OffsetDateTime> date(String name) {
    return new Field<>(
        name,
        name,
        (file, all) -> file.value(text -> Dates.parse(text, all.zone())),
        date -> Dates.format(date) + "\n");
  }

  private static Field<String> message(String column, String extension) {
    return new Field<>(
        column,
        extension,
        (file, all) -> {
          String verbatim = all.isExact() ? Text.decodeStrictly(file.bytes(), UTF_8) : null;
          return verbatim != null && verbatim.indexOf(0) < 0
              ? verbatim
              : Messages.clean(file.text());
        },
        text -> text);
  }

  private static String notEmpty(String text, String what) {
    if (text.isEmpty()) {
      throw new Failure("the file is empty", "write the " + what + "'s name in it, or remove it");
    }
    return text;
  }
}
