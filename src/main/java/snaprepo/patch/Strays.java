package snaprepo.patch;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the lines of a patch's prose that look like a part of a diff. */
final class Strays {
  /** Matches the first line of a hunk that is indented or quoted. */
  private static final Pattern HUNK =
      Pattern.compile(
          "(?md)^[ \t>|#X]++(@@ -[\\d,]+ \\+[\\d,]+ @@|\\*{3} [\\d,]+ \\*{4}"
              + "|\\d[\\d,]*[acd]\\d[\\d,]*(?=\n[ \t>|#X]*[<>]))");

  private Strays() {}

  /** Lists such lines. A mail's message may well quote a diff, so it is not searched. */
  static List<String> in(List<String> prose, List<FileChange> changes) {
    // "diff -r old new" names its two folders in what it only mentions, in any language, as in
    // "Nur in new: a.c" and "Dateien old/a.png und new/a.png sind verschieden".
    String folders =
        changes.stream()
            .filter(change -> change.oldName.folders() > 0)
            .filter(change -> change.oldName.folders() == change.newName.folders())
            .map(
                change ->
                    Stream.of(change.oldName, change.newName).map(Strays::top).distinct().toList())
            .filter(both -> both.size() == 2)
            .limit(1)
            .flatMap(List::stream)
            .map(Pattern::quote)
            .collect(Collectors.joining("|"));
    String folder = "(?<![\\w/.-])(?:" + folders + ")";
    Pattern mention =
        Pattern.compile(
            "(?md)^[^\\s:][^:\n]{0,40}?"
                + folder
                + "(?:(?:/[^:\n]*)?[ \\x80-\\xff]*(?::|\u00ef\u00bc\u009a) ?\\S+$|(/\\S+) .{1,20}"
                + folder
                + "\\1.*)");
    List<String> found = new ArrayList<>();
    for (String piece : prose) {
      if (!piece.isEmpty() && !Cover.hasMail(piece)) {
        HUNK.matcher(piece)
            .results()
            .limit(1)
            .forEach(hunk -> found.add("an indented or quoted diff, from " + hunk.group(1)));
        if (!folders.isEmpty()) {
          mention.matcher(piece).results().forEach(line -> found.add(line.group()));
        }
      }
    }
    return found;
  }

  /** Returns a name's first folder, with any ../ before it. */
  private static String top(FileName name) {
    return name.path().replaceFirst("(?s)^([./]*[^/]+).*", "$1");
  }
}
