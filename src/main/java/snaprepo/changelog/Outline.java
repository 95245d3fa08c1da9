package snaprepo.changelog;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import snaprepo.changelog.Heading.Style;
import snaprepo.changelog.Lines.Line;

/** The headings around one heading, and which of them start and end the sections of releases. */
final class Outline {
  /** How many headings with a version are read above the start, and how many below it. */
  private static final int NEIGHBOURS = 15;

  /** How many characters are read in each direction at most. No message is nearly as long. */
  private static final int REACH = 256 * 1024;

  private static final Pattern COLUMNS = Pattern.compile("\\S(?: {3,}+|\\t++| ++\\| ++)\\S");

  final Heading start;
  final HouseStyle houseStyle;
  private final Function<Line, Optional<Heading>> reader;

  /** The headings of releases, by the positions of their lines. */
  private final Map<Integer, Heading> releases = new HashMap<>();

  /** The markup of headings that divide a release's section, such as "### Bug fixes". */
  private final Set<String> innerMarkup = new HashSet<>();

  Outline(Heading start, String project, Function<Line, Optional<Heading>> reader) {
    this.start = start;
    this.reader = reader;
    List<Heading> headings = neighbours(Line::above);
    Collections.reverse(headings);
    headings.add(start);
    headings.addAll(neighbours(Line::below));
    houseStyle = new HouseStyle(headings, project);
    findReleases(headings);
  }

  /** Reads the headings in one direction, up to a few releases beyond one like the start. */
  private List<Heading> neighbours(UnaryOperator<Line> step) {
    List<Heading> found = new ArrayList<>();
    int numbered = 0;
    boolean hasPeer = false;
    Line line = step.apply(start.line());
    for (; isInReach(line) && !(hasPeer && numbered >= NEIGHBOURS); line = step.apply(line)) {
      Heading heading = reader.apply(line).orElse(null);
      if (heading != null) {
        found.add(heading);
        numbered += heading.version().isEmpty() ? 0 : 1;
        hasPeer |=
            heading.isNumbered() && heading.markup().equals(start.markup()) && !repeats(heading);
      }
    }
    return found;
  }

  boolean isInReach(Line line) {
    return line.exists() && Math.abs(line.start - start.line().start) < REACH;
  }

  /** Sorts the headings into those of releases and those within a release's section. */
  private void findReleases(List<Heading> headings) {
    Heading before = headings.get(0);
    Heading current = null;
    for (Heading heading : headings) {
      boolean opensSection = before.equals(current) && isFirstUnder(before, heading);
      boolean restates =
          heading.version().equals(Heading.UNNUMBERED)
              || heading.version().equals(before.version());
      if (houseStyle.fits(heading, restates)
          && !(opensSection && restates)
          && !(current != null && houseStyle.isSubheading(heading, current))) {
        releases.put(heading.line().start, heading);
        current = heading;
      } else if (opensSection || (heading.isCategory() && start.equals(current))) {
        innerMarkup.add(heading.markup());
      }
      before = heading;
    }
  }

  private static boolean isFirstUnder(Heading above, Heading heading) {
    Line line = above.body();
    while (line.start < heading.line().start && line.isBlank()) {
      line = line.below();
    }
    return line.start >= heading.line().start;
  }

  /** Returns whether a heading has the start's version, which a subheading may shorten. */
  private boolean repeats(Heading heading) {
    return heading.version().equals(start.version())
        || (heading.mayBeBelow(start)
            && heading.version().equals(Versions.withoutZeros(start.version())));
  }

  Collection<Heading> releases() {
    return releases.values();
  }

  boolean startsRelease() {
    return releases.containsKey(start.line().start)
        && !(start.style() == Style.BULLET && isInList());
  }

  /** Returns whether the start touches another release's heading, as in a table of contents. */
  boolean isInList() {
    return start.style() != Style.MARKED
        && (releases.containsKey(start.line().above().start)
            || releases.containsKey(start.line().below().start));
  }

  /** Returns whether a line below the start is a heading that ends its section. */
  boolean endsSection(Line line) {
    Heading next = reader.apply(line).orElse(null);
    if (next == null) {
      return false;
    }
    boolean isAlike = next.shape().equals(start.shape());
    if (repeats(next)) {
      // With another date it is another release, whose number was not raised.
      return isAlike
          && next.isDated()
          && start.isDated()
          && !next.date().equals(start.date())
          && !isFirstUnder(start, next);
    } else if (releases.containsKey(line.start)) {
      return isAlike || !next.mayBeItem();
    }
    // A heading such as "License" ends the section if it is at the level of the release.
    return next.style() == Style.MARKED
        && start.markup().equals(next.markup())
        && !innerMarkup.contains(next.markup())
        && !isInTable(line);
  }

  /** Returns whether a line above a rule is indented, or has gaps between columns. */
  private boolean isInTable(Line line) {
    return Heading.isRule(line.below())
        && !Heading.isIndented(start.line())
        && (Heading.isIndented(line) || COLUMNS.matcher(line.text).find());
  }
}
