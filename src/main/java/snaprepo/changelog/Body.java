package snaprepo.changelog;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import snaprepo.changelog.Heading.Style;
import snaprepo.changelog.Lines.Line;

/**
 * The lines under a release's heading, checked for signs that they have run on into another
 * release. The {@link Outline} knows only the styles of heading that are clear or recur, so this
 * check goes by what any heading of the same project is like.
 *
 * @param endsFile whether nothing follows the lines
 */
record Body(List<String> lines, boolean endsFile) {
  /** A line that ends like a sentence, or starts like "1.5 times as fast" or "2. Item". */
  private static final Pattern PROSE =
      Pattern.compile("\\W*+(?:\\p{L}.*\\.\\s*|[\\d.]++ \\p{Ll}.*|\\d++\\. .*)");

  /** Takes the lines from below the outline's start to where another release or topic begins. */
  static Body of(Outline outline, Numbering numbering) {
    List<String> lines = new ArrayList<>();
    Line line = outline.start.body();
    for (; outline.isInReach(line) && !outline.endsSection(line); line = line.below()) {
      Heading other = Heading.anywhere(line, numbering).orElse(null);
      if (other != null && isAnotherRelease(other, outline)) {
        return new Body(lines.subList(0, lines.size() - linesOfEntryAbove(line, lines)), false);
      }
      lines.add(line.text);
    }
    return new Body(lines, !line.exists());
  }

  /** In a GNU ChangeLog, the entry whose first words name a release begins two lines higher. */
  private static int linesOfEntryAbove(Line line, List<String> above) {
    boolean opensEntry =
        above.size() > 1
            && Heading.isIndented(line)
            && line.above().isBlank()
            && Heading.GNU_COMMIT.matcher(above.get(above.size() - 2)).matches();
    return opensEntry ? 2 : 0;
  }

  /**
   * Returns whether a line looks like another release's heading. It must have another version that
   * is near the start's, and then either begin as the start does, or stand out and name no other
   * project.
   */
  private static boolean isAnotherRelease(Heading other, Outline outline) {
    Heading start = outline.start;
    String version = Versions.withoutZeros(other.version());
    String own = Versions.withoutZeros(start.version());
    if (!Versions.areNear(version, own) || Versions.isPartOf(version, own)) {
      return false;
    }
    boolean isNamedAlike = outline.houseStyle.isOwn(other) || other.name().equals(start.name());
    return beginsAlike(other, start) || (other.isTerse() && standsOut(other, start, isNamedAlike));
  }

  private static boolean standsOut(Heading other, Heading start, boolean isNamedAlike) {
    boolean isSetOff = Heading.isSetOff(other.line());
    boolean isMarkedAlike = other.markup().equals(start.markup());
    if (Heading.isIndented(other.line()) && !isMarkedAlike) {
      return isNamedAlike
          && other.standsAlone()
          && (other.style() == Style.PLAIN || other.isDated());
    } else if (isNamedAlike && other.isDated()) {
      return true;
    } else if (other.style() == Style.BULLET && isMarkedAlike) {
      // Where releases are the items of a list, as in a GNU NEWS file, the notes are not.
      return isSetOff && other.nameLength() <= 2;
    }
    return isSetOff && isNamedAlike && !other.mayBeItem();
  }

  /** Returns true for "Changes until 1.1" after "Changes in 1.2", or "1.1 Faster" after "1.2". */
  private static boolean beginsAlike(Heading other, Heading start) {
    // A line that starts with a date has any word for a name, so there the names must be equal.
    boolean mayDiffer = start.name().isEmpty() && !start.firstWord().isEmpty();
    return other.markup().equals(start.markup())
        && Heading.isSetOff(other.line())
        && other.firstWord().equals(start.firstWord())
        && (mayDiffer || other.name().equals(start.name()))
        && !PROSE.matcher(other.line().text).matches();
  }
}
