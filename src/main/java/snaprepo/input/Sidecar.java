package snaprepo.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import snaprepo.core.Failure;
import snaprepo.core.Person;
import snaprepo.core.Text;
import snaprepo.tree.Strip;

/** One kind of file beside a snapshot: its extension, and how it is read and written. */
public final class Sidecar<T> {
  private static final List<Sidecar<?>> ALL = new ArrayList<>();

  public static final Sidecar<String> MESSAGE = message("txt");
  public static final Sidecar<String> BRANCH = line("branch", text -> text);
  public static final Sidecar<List<String>> MERGE =
      new Sidecar<>("merge", (file, all) -> file.lines(), lines -> String.join("\n", lines) + "\n");
  public static final Sidecar<Person> AUTHOR = line("author", Person::parse);
  public static final Sidecar<Person> COMMITTER = line("committer", Person::parse);
  public static final Sidecar<OffsetDateTime> DATE = date("date");
  public static final Sidecar<OffsetDateTime> AUTHOR_DATE = date("author-date");
  public static final Sidecar<OffsetDateTime> COMMITTER_DATE = date("committer-date");
  public static final Sidecar<String> TAG = line("tag", Sidecar::notEmpty);
  public static final Sidecar<String> TAG_MESSAGE = message("tag-message");
  public static final Sidecar<Strip> STRIP =
      new Sidecar<>(
          "strip",
          (file, all) -> file.value(Strip::parse),
          strip -> (strip.isAuto() ? "auto" : strip.levels()) + "\n");

  /** Its presence turns off placeholders, the dropping of Apple files, and message clean-up. */
  public static final Sidecar<Boolean> EXACT =
      new Sidecar<>("exact", (file, all) -> true, present -> "");

  final String extension;
  final BiFunction<SidecarText, Sidecars, T> reader;
  final Function<T, String> writer;

  private Sidecar(
      String extension, BiFunction<SidecarText, Sidecars, T> reader, Function<T, String> writer) {
    this.extension = extension;
    this.reader = reader;
    this.writer = writer;
    ALL.add(this);
  }

  static List<Sidecar<?>> all() {
    return ALL;
  }

  private static <T> Sidecar<T> line(String extension, Function<String, T> parser) {
    return new Sidecar<>(extension, (file, all) -> file.value(parser), value -> value + "\n");
  }

  private static Sidecar<OffsetDateTime> date(String extension) {
    return new Sidecar<>(
        extension,
        (file, all) -> file.value(text -> Dates.parse(text, all.zone())),
        date -> Dates.format(date) + "\n");
  }

  private static Sidecar<String> message(String extension) {
    return new Sidecar<>(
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
