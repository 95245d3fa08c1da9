package snaprepo.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Content;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Text;
import snaprepo.core.TreePath;
import snaprepo.repo.Repo;

/**
 * Expands {@code $Format:...$} for {@code export-subst}.
 *
 * <p>What git would expand and this class cannot is an error. What git would leave as it is stays,
 * with a warning.
 */
final class ExportSubst {
  private static final Pattern FORMAT = Pattern.compile("\\$Format:([^$]*+)\\$");
  private static final Pattern PLACEHOLDER =
      Pattern.compile(
          "%%|%([-+"
              + " ]?)(\\([^)]*+\\)|[Cw<>|]++\\([^)]*+\\)|C(?:red|green|blue|reset)|x\\p{XDigit}{2}|[acgG][a-zA-Z?]|[^%]?)");
  private static final Pattern ONLY_IN_GIT =
      Pattern.compile(
          "[ac][rh]|[NS]|[gG].|[w<>|]+\\(.*|C\\(always.*|\\((trailers|decorate|describe).*");

  private static final String BLANK_LINES = "(?:[ \\t\\r]*+\\n)*+";
  private static final String FILLED_LINES = "(?:[ \\t\\r]*+[^ \\t\\r\\n][^\\n]*+\\n?)*+";
  private static final Pattern SUBJECT_AND_BODY =
      Pattern.compile(
          BLANK_LINES + "(" + FILLED_LINES + ")" + BLANK_LINES + "(.*)", Pattern.DOTALL);

  private final Repo repo;
  private final RevCommit commit;
  private final CommitNames names;
  private final Listener listener;
  private boolean described;

  ExportSubst(Repo repo, RevCommit commit, Listener listener) {
    this.repo = repo;
    this.commit = commit;
    this.names = new CommitNames(repo);
    this.listener = listener;
  }

  Content expand(TreePath path, Content content) throws IOException {
    // One character for each byte, so that the rest of the file stays as it is.
    Matcher format = FORMAT.matcher(new String(content.bytes(), ISO_8859_1));
    StringBuilder out = new StringBuilder();
    while (format.find()) {
      format.appendReplacement(out, "");
      expandFormat(path, format.group(1), out);
    }
    return Content.of(format.appendTail(out).toString().getBytes(ISO_8859_1));
  }

  private void expandFormat(TreePath path, String format, StringBuilder out) throws IOException {
    Matcher found = PLACEHOLDER.matcher(format);
    while (found.find()) {
      found.appendReplacement(out, "");
      String magic = requireNonNullElse(found.group(1), "");
      String key = requireNonNullElse(found.group(2), "%");
      String value =
          key.startsWith("x") && key.length() == 3
              ? Character.toString(Integer.parseInt(key.substring(1), 16))
              : value(path, key);
      if (value == null) {
        listener.warn(
            "placeholders",
            path
                + ": left "
                + found.group()
                + " as it is, as git does: "
                + (key.startsWith("(describe")
                    ? "an archive gets one %(describe)"
                    : "it is no known placeholder"));
        out.append(found.group());
        continue;
      }
      while (value.isEmpty()
          && magic.equals("-")
          && !out.isEmpty()
          && out.charAt(out.length() - 1) == '\n') {
        out.setLength(out.length() - 1);
      }
      out.append(value.isEmpty() || magic.equals("-") ? "" : magic.replace('+', '\n'))
          .append(value);
    }
    found.appendTail(out);
  }

  private @Nullable String value(TreePath path, String key) throws IOException {
    boolean describe = key.matches("\\(describe(:.*)?\\)");
    if (describe && described) {
      return null;
    }
    described |= describe;
    String value = describe ? describe(key) : key.matches("[ac].") ? ofPerson(key) : ofCommit(key);
    if (value == null && (ONLY_IN_GIT.matcher(key).matches() || key.matches("[ac][NEL]"))) {
      throw new Failure(
          path
              + ": snaprepo cannot expand the export-subst placeholder %"
              + key
              + (key.matches("[ac][NEL]") ? " with a .mailmap" : "")
              + "; replace it, or use git archive");
    }
    return value == null ? null : TreePath.of(value).latin1();
  }

  private @Nullable String describe(String key) throws IOException {
    String options = Text.decode(key.replaceAll("^\\(describe:?|\\)$", "").getBytes(ISO_8859_1));
    return names.describe(commit, options.isEmpty() ? List.of() : Text.split(options, ','));
  }

  private @Nullable String ofCommit(String key) throws IOException {
    List<String> parents = new ArrayList<>();
    for (RevCommit parent : commit.getParents()) {
      parents.add(key.equals("p") ? names.abbreviate(parent) : parent.name());
    }
    Matcher message = SUBJECT_AND_BODY.matcher(commit.getFullMessage());
    String subject = message.matches() ? message.group(1) : "";
    return switch (key) {
      case "%" -> "%";
      case "n" -> "\n";
      case "m" -> ">";
      case "H" -> commit.name();
      case "h" -> names.abbreviate(commit);
      case "T" -> commit.getTree().name();
      case "t" -> names.abbreviate(commit.getTree());
      case "P", "p" -> String.join(" ", parents);
      case "D" -> names.decorations(commit);
      case "d" -> names.decorations(commit).replaceFirst(".+", " ($0)");
      case "e" -> requireNonNullElse(commit.getEncodingName(), "");
      case "s" -> subject.lines().map(String::stripTrailing).collect(Collectors.joining(" "));
      case "f" ->
          Text.split(subject, '\n')
              .get(0)
              .replaceAll("[^\\w.]+", "-")
              .replaceAll("\\.+", ".")
              .replaceAll("^-|[-.]+$", "");
      case "b" -> message.group(2);
      case "B" -> commit.getFullMessage();
      // An archive has no colours.
      default -> key.matches("C(red|green|blue|reset|\\((?!always).*)") ? "" : null;
    };
  }

  private @Nullable String ofPerson(String key) throws IOException {
    PersonIdent who = key.charAt(0) == 'a' ? commit.getAuthorIdent() : commit.getCommitterIdent();
    if (key.matches(".[NEL]") && hasMailmap()) {
      return null;
    }
    Function<String, String> date =
        pattern ->
            DateTimeFormatter.ofPattern(pattern, Locale.US)
                .format(who.getWhenAsInstant().atZone(who.getZoneId()));
    return switch (key.charAt(1)) {
      case 'n', 'N' -> who.getName();
      case 'e', 'E' -> who.getEmailAddress();
      case 'l', 'L' -> Text.split(who.getEmailAddress(), '@').get(0);
      case 't' -> Long.toString(who.getWhenAsInstant().getEpochSecond());
      case 'd' -> date.apply("EEE MMM d HH:mm:ss uuuu xx");
      case 'D' -> date.apply("EEE, d MMM uuuu HH:mm:ss xx");
      case 'i' -> date.apply("uuuu-MM-dd HH:mm:ss xx");
      case 'I' -> date.apply("uuuu-MM-dd'T'HH:mm:ssxxx");
      case 's' -> date.apply("uuuu-MM-dd");
      default -> null;
    };
  }

  private boolean hasMailmap() throws IOException {
    Path top = repo.dir().workTree();
    return repo.config().get("mailmap.file") != null
        || repo.config().get("mailmap.blob") != null
        || (top == null
            ? repo.resolve("HEAD:.mailmap") != null
            : Files.exists(top.resolve(".mailmap")));
  }
}
