package snaprepo.export.subst;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.charset.Charset;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.text.Text;

/** Expands the placeholders that stand for a part of the commit, such as its author or subject. */
final class CommitFields {
  private static final Pattern IDENT =
      Pattern.compile("(?s)([^<]*)<([^>]*)>(?:.*>)?(?:\\s*(\\d{1,15})\\s*([-+]\\d{1,6}))?.*");

  private final RevCommit commit;
  private final CommitContext context;
  private final @Nullable Charset encoding;
  private final List<String> headers;
  private final String message;

  /** The lines of the message, without any blank lines before the subject. */
  private final List<String> lines;

  /**
   * Parses the commit's raw bytes, because JGit would guess the encoding of those that are not
   * UTF-8.
   */
  CommitFields(RevCommit commit, CommitContext context) {
    this.commit = commit;
    this.context = context;
    this.encoding = charset(commit.getEncodingName());
    String decoded = encoding == null ? null : Text.decodeStrictly(commit.getRawBuffer(), encoding);
    String raw = decoded == null ? Bytes.of(commit.getRawBuffer()) : Bytes.of(decoded);
    int gap = raw.indexOf("\n\n");
    this.headers = Text.split(gap < 0 ? raw : raw.substring(0, gap), '\n');
    this.message = gap < 0 ? "" : raw.substring(gap + 2);
    this.lines = Bytes.lines(message).stream().dropWhile(Bytes::isBlank).toList();
  }

  private static @Nullable Charset charset(@Nullable String name) {
    try {
      return name == null ? null : Charset.forName(name);
    } catch (IllegalArgumentException unknown) {
      return null;
    }
  }

  /**
   * Converts expanded text from UTF-8 to the commit's own encoding if that can hold it, as git does
   * after it has laid the text out.
   */
  String inOwnEncoding(String expanded) {
    String text = Bytes.toText(expanded);
    return encoding != null && encoding.canEncode() && encoding.newEncoder().canEncode(text)
        ? Bytes.of(text.getBytes(encoding))
        : expanded;
  }

  /** Returns the value of a placeholder, or null if {@code git archive} has no such placeholder. */
  @Nullable String value(String key) throws IOException {
    if (key.matches("[ac].")) {
      return ofPerson(key);
    } else if (key.startsWith("G")) {
      return ofSignature(key);
    } else if (key.startsWith("(trailers")) {
      Options options = Options.of(key, "trailers", Trailers.OPTIONS);
      return options == null ? null : new Trailers(context.config()).format(lines, options);
    }
    List<String> subject = lines.stream().takeWhile(line -> !Bytes.isBlank(line)).toList();
    return switch (key) {
      case "H" -> commit.name();
      case "T" -> commit.getTree().name();
      case "m" -> ">";
      case "e" -> requireNonNullElse(header("encoding"), "");
      case "s" -> subject.stream().map(Bytes::trimEnd).collect(Collectors.joining(" "));
      case "f" ->
          (subject.isEmpty() ? "" : subject.get(0))
              .replaceAll("[^\\w.]+", "-")
              .replaceAll("\\.+", ".")
              .replaceAll("^-|[-.]+$", "");
      case "b" ->
          lines.stream()
              .skip(subject.size())
              .dropWhile(Bytes::isBlank)
              .collect(Collectors.joining());
      case "B" -> message;
      // The reflog placeholders are empty, because an archive reads no reflog.
      case "gd", "gD", "gs", "gn", "gN", "ge", "gE" -> "";
      default -> context.value(key);
    };
  }

  /** Returns the ids of the parents that the commit stores, which even a shallow clone knows. */
  List<String> storedParents() {
    return headers.stream()
        .filter(line -> line.startsWith("parent "))
        .map(line -> line.substring("parent ".length()))
        .toList();
  }

  private @Nullable String header(String name) {
    return headers.stream()
        .filter(line -> line.startsWith(name + " "))
        .map(line -> line.substring(name.length() + 1))
        .findFirst()
        .orElse(null);
  }

  /** Expands the {@code %G} placeholders, which have a fixed value only for an unsigned commit. */
  private @Nullable String ofSignature(String key) {
    if (!key.matches("G[G?SKFPT]")) {
      return null;
    } else if (header("gpgsig") != null) {
      throw notReproducible(key, "the keys that you trust");
    }
    return switch (key) {
      case "G?" -> "N";
      case "GT" -> "undefined";
      default -> "";
    };
  }

  /** Expands a placeholder for the author ({@code %a.}) or the committer ({@code %c.}). */
  private @Nullable String ofPerson(String key) throws IOException {
    char part = key.charAt(1);
    Matcher ident =
        IDENT.matcher(requireNonNullElse(header(key.startsWith("a") ? "author" : "committer"), ""));
    if (part == 'r' || part == 'h') {
      throw notReproducible(key, "the time of the run");
    } else if (ident.matches() && "nelNEL".indexOf(part) >= 0) {
      Mailmap.Who who = new Mailmap.Who(Bytes.trimEnd(ident.group(1)), ident.group(2));
      if (Character.isUpperCase(part)) {
        who = context.mailmap().map(who);
      }
      return switch (Character.toLowerCase(part)) {
        case 'n' -> who.name();
        case 'e' -> who.email();
        default -> Text.split(who.email(), '@').get(0);
      };
    } else if (ident.matches() && ident.group(3) != null) {
      return part == 't'
          ? ident.group(3)
          : date(part, Long.parseLong(ident.group(3)), Integer.parseInt(ident.group(4)));
    }
    // If a person or date is malformed, git expands these placeholders to nothing and leaves the
    // others as they are.
    return "netdDi".indexOf(part) >= 0 ? "" : null;
  }

  /**
   * Formats a date for a placeholder such as {@code %ad}, or returns null if the style is unknown.
   * The zone is git's decimal number HHMM. It is applied by hand, since it may exceed the 18 hours
   * that java.time allows.
   */
  private static @Nullable String date(char style, long seconds, int zone) {
    String offset = String.format(Locale.ROOT, "%+05d", zone);
    String pattern =
        switch (style) {
          case 'd' -> "EEE MMM d HH:mm:ss u '" + offset + "'";
          case 'D' -> "EEE, d MMM u HH:mm:ss '" + offset + "'";
          case 'i' -> "u-MM-dd HH:mm:ss '" + offset + "'";
          case 'I' -> "u-MM-dd'T'HH:mm:ss'" + offset.replaceFirst("..$", ":$0") + "'";
          case 's' -> "u-MM-dd";
          default -> null;
        };
    long local = seconds + 60L * (zone / 100 * 60 + zone % 100);
    return pattern == null
        ? null
        : DateTimeFormatter.ofPattern(pattern, Locale.US)
            .format(LocalDateTime.ofEpochSecond(local, 0, ZoneOffset.UTC));
  }

  /** Returns the error for a placeholder whose value could differ from one run to the next. */
  static Failure notReproducible(String key, String cause) {
    return new Failure(
        "the export-subst placeholder %"
            + Bytes.toText(key)
            + " depends on "
            + cause
            + ", so the archive would not be the same each time",
        "replace it, or use git archive");
  }
}
