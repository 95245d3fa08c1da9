package snaprepo.patch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.FileMode;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.text.Text;
import snaprepo.patch.FileChange.Action;

/**
 * Sorts the lines of a patch into changes, mentions of changes, and prose.
 *
 * <p>GNU patch passes over whatever it does not understand. Here, anything that looks like a part
 * of a diff must belong to one, so that damage cannot turn a change into prose.
 */
final class Parser {
  private static final String WORD = "(" + FileName.QUOTED + "|\\S+)";
  private static final Pattern TWO_NAMES = Pattern.compile("(?s).*? " + WORD + " " + WORD);
  private static final Pattern GIT_FIELD =
      Pattern.compile(
          "(?s)(old mode|new mode|new file mode|deleted file mode|(?:rename|copy) (?:from|to)"
              + "|(?:dis)?similarity index|index) (.*)");
  private static final Pattern MENTION =
      Pattern.compile(
          "(?s)(Binary files|Files|Symbolic links) .+ and .+ differ|Only in (\\S+|.*/.*): .+"
              + "|File .+ is an? .+ while file .+ is an? .+|Property changes on: .+"
              + "|Binary file .+ has changed|Cannot display: file marked as a binary type\\.");

  private static final Pattern NEXT_HUNK = Pattern.compile("@@|\\*{15}\\s|[\\d,]+[acd]\\d");
  private static final Pattern ENCODED =
      Pattern.compile("(?i)Content-Transfer-Encoding: *(quoted-printable|base64)");

  /** Matches what diff programs write between the files, and that says nothing of its own. */
  private static final Pattern FRAME =
      Pattern.compile("(?s)={60,}|RCS file: .*|retrieving revision [\\d.]+|Prereq: .*");

  /** Matches the start of a line with which a diff goes on. A patch that ends in it is cut. */
  private static final Pattern BEGUN =
      Pattern.compile(
          "(?s)@.*|[-*]{1,3}( .*)?|\\*+|d(i(ff? ?)?)?|diff -.*|I(nd?e?x?:?)?|\\d[\\d,acd]*");

  final List<FileChange> changes = new ArrayList<>();
  final List<String> mentions = new ArrayList<>();

  /** The prose, in the pieces that stand before, between and after the changes. */
  final List<String> prose = new ArrayList<>();

  private final Lines lines;
  private final StringBuilder piece = new StringBuilder();

  /** The name in the last line "Index:", until its change has come. */
  private @Nullable FileName index;

  /** The last line that shows the command {@code diff}, until its change has come. */
  private String command = "";

  Parser(String text) {
    this.lines = new Lines(text);
  }

  void parse() {
    while (!lines.atEnd()) {
      if (lines.peek().startsWith("diff --git ")) {
        readGitChange();
      } else if (startsHeaders(0)) {
        FileChange change = readHeaders();
        // Subversion writes headers without a hunk if only a file's properties change.
        if (!lines.peek().isBlank() || !lines.peek(1).startsWith("Property changes on: ")) {
          readHunks(change);
          add(change);
        }
      } else if (HunkReader.startsAt(lines, 0) || HunkReader.isInside(lines.peek())) {
        readChangeWithoutHeaders();
      } else {
        readOtherLine();
      }
    }
    if (index != null || !command.isEmpty()) {
      throw lines.fault("before hunk 1 of " + (index != null ? index : namesIn(command).newName));
    }
    prose.add(piece.toString());
    Strays.in(prose, changes).forEach(this::mention);
  }

  private boolean startsHeaders(int ahead) {
    String first = lines.peek(ahead);
    if (first.startsWith("--- ")) {
      return lines.peek(ahead + 1).startsWith("+")
          && lines.peek(ahead + 1).matches("(?s)\\+{3} .*|\\++");
    }
    // Prose may have stars and dashes too, so a hunk must follow, or else the patch's end.
    return first.stripLeading().startsWith("*** ")
        && lines.peek(ahead + 1).startsWith("--- ")
        && (HunkReader.startsAt(lines, ahead + 2) || !lines.peek(ahead + 3).endsWith("\n"));
  }

  private FileChange readHeaders() {
    FileName old = FileName.inHeader(afterMarks(lines.next()));
    FileName now = FileName.inHeader(afterMarks(lines.next()));
    FileChange change = new FileChange(old.isDevNull() ? now : old, now.isDevNull() ? old : now);
    if (now.isDevNull()) {
      change.action = Action.DELETE;
    } else if (old.isDevNull()) {
      change.action = Action.CREATE;
    }
    return change;
  }

  private static String afterMarks(String header) {
    return Lines.chomp(header).replaceFirst("^\\s*\\S* ?", "");
  }

  /** Reads a normal diff, whose file is named only by the command or the line "Index:". */
  private void readChangeWithoutHeaders() {
    if (index == null && command.isEmpty()) {
      throw lines.fault("where a hunk names no file" + afterLastFile());
    }
    FileChange change =
        command.isEmpty() && index != null ? new FileChange(index, index) : namesIn(command);
    change.goesIfEmptied = command.matches("(?s).* (-[a-zA-Z]*N[a-zA-Z]*|--new-file) .*");
    readHunks(change);
    add(change);
  }

  private String afterLastFile() {
    return changes.isEmpty() ? "" : ", after " + changes.get(changes.size() - 1).newName;
  }

  /** Takes the last two words of a command, such as {@code diff -r old/a new/a}, for the names. */
  private static FileChange namesIn(String command) {
    Matcher names = TWO_NAMES.matcher(command);
    return names.matches()
        ? new FileChange(FileName.of(names.group(1)), FileName.of(names.group(2)))
        : new FileChange(FileName.of(command), FileName.of(command));
  }

  private void readHunks(FileChange change) {
    change.hasCrlfHeaders = lines.peek().endsWith("\r\n");
    do {
      String where = "in hunk " + (change.hunks.size() + 1) + " of " + change.newName;
      if (!HunkReader.startsAt(lines, 0)) {
        throw lines.fault(where);
      }
      change.hunks.add(HunkReader.read(lines, where));
    } while (HunkReader.startsAt(lines, 0) || NEXT_HUNK.matcher(lines.peek()).lookingAt());
    if (hasStrayChange()) {
      throw lines.fault("after hunk " + change.hunks.size() + " of " + change.newName);
    }
    // If both headers have the date of a missing file, it is just the files' date.
    boolean isOldAbsent = change.oldName.mayBeAbsent();
    if (isOldAbsent != change.newName.mayBeAbsent()) {
      Hunk first = change.hunks.get(0);
      if (first.start() == 0 && (isOldAbsent ? first.before() : first.after()).isEmpty()) {
        change.action = isOldAbsent ? Action.CREATE : Action.DELETE;
      }
    }
  }

  /**
   * Returns whether added or removed lines go on after a hunk, as they do if its count is too low
   * or the header of the next is damaged. A mail's signature starts with two dashes.
   */
  private boolean hasStrayChange() {
    String first = lines.peek();
    int ahead = first.isBlank() || "+-!<> ".indexOf(first.charAt(0)) >= 0 ? 0 : 1;
    while (ahead < 20 && lines.peek(ahead).startsWith(" ")) {
      ahead++;
    }
    return lines.peek(ahead).matches("(?s)([+!<>]|-[^-]).*");
  }

  /** Reads the lines in which git tells of modes and renames, and the hunks after them. */
  private void readGitChange() {
    String names = Lines.chomp(lines.next()).substring("diff --git ".length());
    Map<String, String> fields = new HashMap<>();
    Matcher field = GIT_FIELD.matcher("");
    while (field.reset(Lines.chomp(lines.peek())).matches()) {
      if (!lines.next().endsWith("\n")) {
        throw lines.fault("in the header of " + gitNames(names, fields).newName);
      }
      fields.put(field.group(1), field.group(2));
    }
    FileChange change = gitNames(names, fields);
    String where = "in the header of " + change.newName;
    String[] ids = (fields.getOrDefault("index", "") + "   ").split("\\.\\.| ", -1);
    String mode = fields.getOrDefault("new mode", fields.get("new file mode"));
    if (mode != null && !mode.matches("100[0-7]{3}|120000|160000")) {
      throw lines.fault(where);
    }
    change.mode = mode == null ? null : modeOf(Integer.parseInt(mode, 8));
    if (startsHeaders(0)) {
      readHeaders();
      readHunks(change);
    } else if (Lines.chomp(lines.peek()).equals("GIT binary patch")) {
      lines.next();
      change.binary = BinaryHunk.read(lines, ids[0], ids[1], "in the data of " + change.newName);
    } else if (MENTION.matcher(Lines.chomp(lines.peek())).matches()) {
      mention(Lines.chomp(lines.next()));
      if (change.action == Action.CREATE || (change.action == Action.CHANGE && mode == null)) {
        return;
      }
    } else if (!isWholeWithoutHunks(change, fields, ids)) {
      throw lines.fault(where);
    }
    if (List.of(ids[2], requireNonNullElse(mode, ""), fields.getOrDefault("deleted file mode", ""))
        .contains("160000")) {
      mention("Submodule " + change.newName.path());
    } else {
      add(change);
    }
  }

  private static FileMode modeOf(int bits) {
    if (FileMode.SYMLINK.equals(bits)) {
      return FileMode.SYMLINK;
    }
    return (bits & 0100) == 0 ? FileMode.REGULAR_FILE : FileMode.EXECUTABLE_FILE;
  }

  /** Returns whether git's header says all: an empty file comes or goes, or no content changes. */
  private static boolean isWholeWithoutHunks(
      FileChange change, Map<String, String> fields, String[] ids) {
    String emptyFile = "e69de29";
    return switch (change.action) {
      case CREATE -> ids[1].startsWith(emptyFile);
      case DELETE -> ids[0].startsWith(emptyFile);
      case CHANGE -> change.mode != null && ids[0].isEmpty();
      case RENAME, COPY ->
          ids[0].isEmpty() && fields.getOrDefault("similarity index", "100%").equals("100%");
    };
  }

  /** Begins a change from the two names after {@code diff --git}, which may hold spaces. */
  private static FileChange gitNames(String names, Map<String, String> fields) {
    for (String verb : List.of("rename", "copy")) {
      String from = fields.get(verb + " from");
      String to = fields.get(verb + " to");
      if (from != null && to != null) {
        // These fields lack the a/ and b/ that all other names have.
        boolean isBare = names.equals(from + " " + to);
        FileChange change =
            new FileChange(
                new FileName((isBare ? "" : "a/") + FileName.of(from).path(), ""),
                new FileName((isBare ? "" : "b/") + FileName.of(to).path(), ""));
        change.action = verb.equals("copy") ? Action.COPY : Action.RENAME;
        return change;
      }
    }
    // Both are one name after different folders, so the space between them is mostly the middle.
    int space =
        names.startsWith(" ", names.length() / 2) ? names.length() / 2 : names.indexOf(" b/");
    FileChange change =
        space < 0
            ? namesIn(" " + names)
            : new FileChange(
                FileName.of(names.substring(0, space)), FileName.of(names.substring(space + 1)));
    if (fields.containsKey("new file mode")) {
      change.action = Action.CREATE;
    } else if (fields.containsKey("deleted file mode")) {
      change.action = Action.DELETE;
    }
    return change;
  }

  private void readOtherLine() {
    String line = Lines.chomp(lines.peek());
    if (!lines.peek().endsWith("\n") && !changes.isEmpty() && BEGUN.matcher(line).matches()) {
      throw lines.fault("in a header" + afterLastFile());
    } else if (ENCODED.matcher(line).matches()) {
      throw new Failure(
          "it is a mail with '" + line + "', which changes the bytes of the patch",
          "save it decoded, without that header");
    } else if (line.startsWith("Index: ")) {
      mentionUnused(index == null ? command : "Index: " + index.path());
      index = FileName.inHeader(line.substring("Index: ".length()) + "\t");
    } else if (line.startsWith("diff ") && announcesChange(line)) {
      mentionUnused(command);
      command = line;
    } else if (MENTION.matcher(line).matches()) {
      mention(index != null && line.startsWith("Cannot") ? index.path() + ": " + line : line);
      index = null;
      command = "";
    } else if (!command.isEmpty()) {
      throw lines.fault("before hunk 1 of " + namesIn(command).newName);
    } else if (!line.startsWith("Common subdirectories: ")
        && (index == null || !FRAME.matcher(line).matches())) {
      piece.append(line).append('\n');
    }
    lines.next();
  }

  /** Returns whether a line that starts with "diff" is a command, and no sentence. */
  private boolean announcesChange(String line) {
    return startsHeaders(1)
        || HunkReader.startsAt(lines, 1)
        || MENTION.matcher(Lines.chomp(lines.peek(1))).matches()
        || (line.startsWith("diff -") && piece.isEmpty());
  }

  /**
   * Notes a line that has announced a change in vain, as CVS and Subversion do for an empty file.
   */
  private void mentionUnused(String line) {
    if (!line.isEmpty()) {
      mention(line);
    }
    command = "";
  }

  private void mention(String line) {
    mentions.add(Text.decode(line.getBytes(ISO_8859_1)));
  }

  private void add(FileChange change) {
    change.index = index;
    // CVS writes a file's folders only into the line "Index:".
    if (index != null && index.path().endsWith("/" + change.newName.path())) {
      if (change.oldName.path().equals(change.newName.path())) {
        change.oldName = new FileName(index.path(), change.oldName.stamp());
      }
      change.newName = new FileName(index.path(), change.newName.stamp());
    }
    change.followsProse = !piece.toString().isBlank();
    changes.add(change);
    prose.add(piece.toString());
    piece.setLength(0);
    index = null;
    command = "";
  }

  /** Makes the failure for a text without any change. */
  Failure noHunk() {
    return new Failure(
        "it holds no hunk of a unified, context or normal diff"
            + (mentions.isEmpty() ? "" : ", and only says '" + mentions.get(0) + "'"),
        "if it is no patch, narrow the pattern of --patches");
  }
}
