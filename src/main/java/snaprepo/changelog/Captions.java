package snaprepo.changelog;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import snaprepo.changelog.Lines.Line;

/**
 * Finds the line above a heading that is a part of it: the date line of an entry, as in a GNU
 * ChangeLog, or the project's name in a title of three lines.
 *
 * <pre>
 * 2010-03-04  Author              Big Widget
 *                                 Version 1.1
 *     * Version 1.1 released.    Release Notes
 * </pre>
 */
final class Captions {
  private static final Pattern LOWER_CASE_WORD = Pattern.compile("(?:^|\\s)(?!v\\d)\\p{Ll}");
  private static final Pattern WORDS = Pattern.compile("[\\p{L}\\s]{1,80}");
  private static final Pattern DOTTED_NUMBER = Pattern.compile("\\d\\.\\d");

  private Captions() {}

  /** Returns the first line of a heading, which is its own line unless it has a caption. */
  static Line top(Line heading) {
    return isInTitle(heading) ? heading.above() : entryOf(heading).orElse(heading);
  }

  /** Returns the date line of the entry whose first words are in this line. */
  static Optional<Line> entryOf(Line line) {
    Line above = line.above();
    Line top = above.isBlank() ? above.above() : above;
    // Without an indent, a line belongs to the entry only if it follows at once and has no date.
    return startsEntry(top)
            && (Heading.isIndented(line)
                || (!above.isBlank() && HeadingDates.first(line.text).isEmpty()))
        ? Optional.of(top)
        : Optional.empty();
  }

  /** Returns whether a line begins a paragraph with a date, and has no version. */
  static boolean startsEntry(Line line) {
    if (line.isBlank()
        || !Character.isLetterOrDigit(line.text.charAt(0))
        || line.text.length() > Heading.LONGEST
        || !Heading.isSetOff(line)) {
      return false;
    }
    Matcher date = HeadingDates.DATE.matcher(Heading.words(line.text));
    return date.lookingAt() && !DOTTED_NUMBER.matcher(date.replaceFirst("")).find();
  }

  /** Returns whether a line stands between a name and words such as "Release Notes". */
  static boolean isInTitle(Line line) {
    Line name = line.above();
    Line last = line.below();
    return isName(name)
        && isName(last)
        && Heading.nameOf(Heading.words(last.text)).isEmpty()
        && Heading.isSetOff(name);
  }

  private static boolean isName(Line line) {
    return !line.isBlank() && WORDS.matcher(line.text).matches() && isCapitalised(line);
  }

  /** Returns whether no word of a line starts in lower case, so that it is no sentence. */
  static boolean isCapitalised(Line line) {
    return !LOWER_CASE_WORD.matcher(line.text).find();
  }
}
