package snaprepo.changelog;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import snaprepo.changelog.Heading.Style;
import snaprepo.changelog.Lines.Line;

/**
 * The lines under a release's heading, checked for signs that they have run on into another
 * release. The {@link Outline} knows only the styles of heading that are clear or recur, so this
 * check goes by what any heading of the same project is like.
 *
 * @param endsFile whether no heading follows the lines
 */
record Body(List<String> lines, boolean endsFile) {
  /** A line that ends like a sentence, or starts like "1.5 times as fast" or "2. Item". */
  private static final Pattern PROSE =
      Pattern.compile("\\W*+(?:\\p{L}.*\\.\\s*|[\\d.]++ \\p{Ll}.*|\\d++\\. .*)");

  private static final Pattern RELEASE = Pattern.compile("(?i)\\b(?:released?|version)\\b");

  /** Reads any number as a version, for projects that once numbered their releases otherwise. */
  private static final Numbering ANY_NUMBER = new Numbering(false, false);

  /** A line with one word and a whole number, such as "r131" or "Revision 12:". */
  private static final Pattern WHOLE_NUMBER =
      Pattern.compile("\\W*+\\p{L}++ ?\\d++(?:\\W*+|\\W++\\d[\\d\\W]*+)");

  /**
   * Takes the lines from below the outline's start to where another release or topic begins.
   *
   * @return nothing if the lines cannot be trusted to be the release's
   */
  static Optional<Body> of(Outline outline, Numbering numbering) {
    boolean isInLog = outline.start.opensEntry();
    List<Line> lines = new ArrayList<>();
    Line entry = null;
    Line line = outline.start.body();
    for (; outline.isInReach(line); line = line.below()) {
      if (outline.endsSection(line)
          || Heading.anywhere(line, numbering).filter(h -> isAnotherRelease(h, outline)).isPresent()
          || isNumberedOtherwise(line, outline)
          || (isInLog && Entries.areLeftAt(line, outline.start))) {
        break;
      }
      entry = isInLog && Captions.startsEntry(line) ? line : entry;
      lines.add(line);
    }
    boolean endsFile = !outline.isInReach(line);
    // An entry that names a release belongs to that release as a whole.
    int end = entry != null && Heading.isIndented(line) ? entry.start : Captions.top(line).start;
    List<Line> own = lines.stream().filter(each -> endsFile || each.start < end).toList();
    Optional<Heading> next = endsFile ? Optional.empty() : Heading.anywhere(line, numbering);
    if (isInLog && !Entries.areNotesOf(outline.start, own, next)) {
      return Optional.empty();
    }
    return Optional.of(new Body(own.stream().map(each -> each.text).toList(), endsFile));
  }

  /** Returns true for "r131" after "v1.7.3": it stands like the start, and is a mere number. */
  private static boolean isNumberedOtherwise(Line line, Outline outline) {
    return WHOLE_NUMBER.matcher(line.text).matches()
        && Heading.isSetOff(line)
        && Heading.at(line, ANY_NUMBER)
            .filter(other -> other.isNumbered() && !other.version().contains("."))
            .filter(other -> !other.version().equals(outline.start.version()))
            .filter(other -> other.markup().equals(outline.start.markup()))
            .filter(outline.houseStyle::isOwn)
            .isPresent();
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
    } else if (start.opensEntry() && other.isTerse() && RELEASE.matcher(other.line().text).find()) {
      // People mark the releases in a ChangeLog in ever other words.
      return outline.houseStyle.isOwn(other)
          || (other.nameLength() <= 3 && Captions.entryOf(other.line()).isPresent());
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
