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
import snaprepo.core.Person;
import snaprepo.core.Text;
import snaprepo.tree.Strip;

/**
 * One fact about a release, and how it is read and written. A file beside the snapshot and a column
 * of the table are two spellings of it.
 */
public final class Sidecar<T> {
  private static final List<Sidecar<?>> ALL = new ArrayList<>();

  public static final Sidecar<String> TAG = line("tag", "tag", Sidecar::notEmpty);

  /** The first parent. As a file it also keeps the release off the branch, hence its ending. */
  public static final Sidecar<String> BRANCH = line("parent", "branch", text -> text);

  /** The branch that the release is on, which only a table can say. */
  public static final Sidecar<String> LINE = line("branch", "", text -> text);

  public static final Sidecar<OffsetDateTime> DATE = date("date");
  public static final Sidecar<Person> AUTHOR = line("author", "author", Person::parse);
  public static final Sidecar<String> MESSAGE = message("message", "txt");
  public static final Sidecar<Strip> STRIP = line("strip", "strip", Strip::parse);
  public static final Sidecar<List<String>> MERGE =
      new Sidecar<>(
          "merge", "merge", (file, all) -> file.lines(), lines -> String.join("\n", lines) + "\n");
  public static final Sidecar<Person> COMMITTER = line("committer", "committer", Person::parse);
  public static final Sidecar<OffsetDateTime> AUTHOR_DATE = date("author-date");
  public static final Sidecar<OffsetDateTime> COMMITTER_DATE = date("committer-date");
  public static final Sidecar<String> TAG_MESSAGE = message("tag-message", "tag-message");

  /** Its presence turns off placeholders, the dropping of Apple files, and message clean-up. */
  public static final Sidecar<Boolean> EXACT =
      new Sidecar<>("exact", "exact", (file, all) -> true, present -> "");

  final String column;

  /** Empty if no file can hold it. */
  final String extension;

  final BiFunction<SidecarText, Sidecars, T> reader;
  final Function<T, String> writer;

  private Sidecar(
      String column,
      String extension,
      BiFunction<SidecarText, Sidecars, T> reader,
      Function<T, String> writer) {
    this.column = column;
    this.extension = extension;
    this.reader = reader;
    this.writer = writer;
    ALL.add(this);
  }

  /** In the order of a table's columns. */
  static List<Sidecar<?>> all() {
    return ALL;
  }

  static List<Sidecar<?>> files() {
    return ALL.stream().filter(kind -> !kind.extension.isEmpty()).toList();
  }

  /** The kind that a file of this name is; null if it is no sidecar. */
  static @Nullable Sidecar<?> of(String fileName) {
    String lower = fileName.toLowerCase(Locale.ROOT);
    return files().stream()
        .filter(kind -> lower.endsWith("." + kind.extension))
        .findFirst()
        .orElse(null);
  }

  private static <T> Sidecar<T> line(String column, String extension, Function<String, T> parser) {
    return new Sidecar<>(
        column, extension, (file, all) -> file.value(parser), value -> value + "\n");
  }

  private static Sidecar<OffsetDateTime> date(String name) {
    return new Sidecar<>(
        name,
        name,
        (file, all) -> file.value(text -> Dates.parse(text, all.zone())),
        date -> Dates.format(date) + "\n");
  }

  private static Sidecar<String> message(String column, String extension) {
    return new Sidecar<>(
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

  private static String notEmpty(String text) {
    if (text.isEmpty()) {
      throw new Failure("the file is empty; write the tag's name in it, or remove it");
    }
    return text;
  }
}
