package snaprepo.changelog;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import snaprepo.changelog.Lines.Line;
import snaprepo.naming.VersionOrder;

/**
 * Checks a section that starts at a dated entry, as in a GNU ChangeLog. The release's notes are
 * that entry and the older ones down to the release before it. Such logs often mark only some of
 * their releases, or are made from git's commits, so a section must show that it is neither.
 */
final class Entries {
  private static final Pattern FROM_GIT =
      Pattern.compile(
          "(?i)\\s(?:(?:signed-off|reviewed|co-authored)-by:|git-svn-id:|commit \\p{XDigit}{40}"
              + "|merge (?:branch|pull|remote))");
  private static final Pattern SUBJECT = Pattern.compile("\\t[^-*+\\s].*");
  private static final Pattern VERSION = Pattern.compile("(?<![\\d.])\\d++(?:\\.\\d++)++");

  private Entries() {}

  /** Returns whether an entry's first words are written as tools write the subject of a commit. */
  static boolean mayBeSubject(Line line) {
    return SUBJECT.matcher(line.text).matches();
  }

  /**
   * Returns whether a paragraph is no part of the indented entries, as a copyright notice is not.
   */
  static boolean areLeftAt(Line line, Heading start) {
    return Heading.isIndented(start.line())
        && !line.isBlank()
        && !Heading.isIndented(line)
        && Heading.isSetOff(line)
        && !Captions.startsEntry(line);
  }

  /**
   * Returns whether the lines are all the notes of the start's release, and no others.
   *
   * @param next the heading at which the lines end, if there is one
   */
  static boolean areNotesOf(Heading start, List<Line> lines, Optional<Heading> next) {
    List<Line> entries = lines.stream().filter(Captions::startsEntry).toList();
    long subjects =
        entries.stream()
            .map(entry -> entry.below().isBlank() ? entry.below().below() : entry.below())
            .filter(Entries::mayBeSubject)
            .count();
    if (4 * subjects > entries.size()
        || lines.stream().anyMatch(line -> FROM_GIT.matcher(line.text).find())) {
      return false;
    } else if (entries.isEmpty()) {
      return true;
    }
    String older = next.map(Heading::version).orElse("");
    return Versions.follows(start.version(), older)
        && lines.stream()
            .flatMap(line -> VERSION.matcher(line.text).results())
            .map(found -> Versions.withoutZeros(found.group()))
            .noneMatch(
                version ->
                    VersionOrder.compare(Versions.numbers(older), version) < 0
                        && VersionOrder.compare(version, Versions.numbers(start.version())) < 0);
  }
}
