package snaprepo.changelog;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import snaprepo.changelog.Heading.Style;
import snaprepo.changelog.Lines.Line;

/** The headings around one heading, and which of them start and end the sections of releases. */
final class Outline {
  /** How many headings with a version are read above the start, and how many below it. */
  private static final int NEIGHBOURS = 15;

  /** How many characters are read in each direction at most. No message is nearly as long. */
  private static final int REACH = 256 * 1024;

  final Heading start;
  private final String project;
  private final boolean isDotted;
  private final Function<Line, Optional<Heading>> reader;
  private final List<Heading> headings;
  private final List<Heading> releases = new ArrayList<>();

  /** The markup of headings that divide a release's section, such as "### Bug fixes". */
  private final Set<String> innerMarkup = new HashSet<>();

  Outline(
      Heading start, String project, boolean isDotted, Function<Line, Optional<Heading>> reader) {
    this.start = start;
    this.project = Heading.nameOf(project.toLowerCase(Locale.ROOT)).replace(" ", "");
    this.isDotted = isDotted;
    this.reader = reader;
    headings = neighbours(Line::above);
    Collections.reverse(headings);
    headings.add(start);
    headings.addAll(neighbours(Line::below));
    findReleases();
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

  private boolean isInReach(Line line) {
    return line.exists() && Math.abs(line.start - start.line().start) < REACH;
  }

  /**
   * Keeps the headings that are of releases. These have the main shape, or are clear enough without
   * it, because files change their style over the years.
   */
  private void findReleases() {
    List<Heading> numbered = headings.stream().filter(h -> !h.version().isEmpty()).toList();
    Map<String, Long> counts = numbered.stream().collect(groupingBy(Heading::shape, counting()));
    ToLongFunction<Heading> count = heading -> counts.getOrDefault(heading.shape(), 0L);
    Heading main =
        Collections.max(
            numbered,
            Comparator.<Heading>comparingInt(h -> weight(h, count.applyAsLong(h) > 2))
                .thenComparing(Heading::style, Comparator.reverseOrder())
                .thenComparing(Outline::isClear)
                .thenComparingLong(count));
    Set<String> olderShapes = olderShapes(numbered, main);
    Heading before = headings.get(0);
    for (Heading heading : headings) {
      Heading current = releases.isEmpty() ? null : releases.get(releases.size() - 1);
      boolean opensSection = before.equals(current) && isFirstUnder(before, heading);
      boolean restates =
          heading.version().equals(Heading.UNNUMBERED)
              || heading.version().equals(before.version());
      boolean fits =
          heading.shape().equals(main.shape())
              || (heading.style() == Style.MARKED
                  && heading.name().equals(main.name())
                  && !restates)
              || olderShapes.contains(heading.shape())
              || isClear(heading)
              || (heading.isNumbered() && isOwn(heading) && isProminent(heading));
      boolean isSentence =
          isWordy(heading)
              && !isOwn(heading)
              && !(heading.shape().equals(main.shape()) && count.applyAsLong(heading) > 1);
      if (fits
          && !heading.version().isEmpty()
          && !(opensSection && restates)
          && !isSentence
          && !(current != null && isSubheading(heading, current, main))) {
        releases.add(heading);
      } else if (opensSection) {
        innerMarkup.add(heading.markup());
      }
      before = heading;
    }
  }

  /** Rates how well a heading would serve as the model for the releases' headings. */
  private static int weight(Heading heading, boolean recurs) {
    boolean isSeries = recurs && heading.isNumbered();
    if (isClear(heading) || (isSeries && heading.style() == Style.MARKED)) {
      return 3;
    }
    return isSeries ? 2 : isWordy(heading) ? 0 : 1;
  }

  private static boolean isFirstUnder(Heading above, Heading heading) {
    Line line = above.body();
    while (line.start < heading.line().start && line.isBlank()) {
      line = line.below();
    }
    return line.start >= heading.line().start;
  }

  /**
   * Returns whether a heading is a part of a release's section although it has a version, as are
   * "#### 2.5D rendering" and "### Upgraded to libfoo 3.2". The level alone does not tell, since
   * some files put "### 1.0.1" below "## 1.1.0".
   */
  private boolean isSubheading(Heading heading, Heading release, Heading main) {
    if (!heading.mayBeBelow(release)) {
      return false;
    }
    boolean isNamedAlike = isOwn(heading) || heading.name().equals(release.name());
    boolean isNear = Versions.areNear(heading.version(), release.version());
    return !(isNamedAlike && (heading.isTerse() || heading.isDated()))
        && !(isNear && heading.shape().equals(main.shape()));
  }

  /** Returns the shapes without markup that recur below the last heading of the main shape. */
  private static Set<String> olderShapes(List<Heading> numbered, Heading main) {
    Set<String> olderShapes = new HashSet<>();
    Set<String> seen = new HashSet<>();
    for (int i = numbered.size() - 1; !numbered.get(i).shape().equals(main.shape()); i--) {
      Heading heading = numbered.get(i);
      if (heading.markup().isEmpty() && !seen.add(heading.shape())) {
        olderShapes.add(heading.shape());
      }
    }
    return olderShapes;
  }

  /** Returns whether a heading is a release's whatever the rest of the file looks like. */
  private static boolean isClear(Heading heading) {
    boolean dated = heading.isDated();
    boolean unnamed = heading.name().isEmpty();
    return heading.isNumbered()
        && !isWordy(heading)
        && switch (heading.style()) {
          case MARKED -> dated || unnamed;
          case PLAIN -> (dated || unnamed) && heading.markup().isEmpty();
          case BULLET -> dated && unnamed;
        };
  }

  /** Returns whether a heading stands out enough to be a release's if it has the project's name. */
  private static boolean isProminent(Heading heading) {
    if (Heading.isIndented(heading.line())) {
      return heading.isDated() && standsAlone(heading.line());
    }
    return Heading.isSetOff(heading.line())
        && (heading.style() != Style.BULLET || !heading.name().isEmpty());
  }

  /** Returns whether the words before a version could be a sentence as well as a name. */
  private static boolean isWordy(Heading heading) {
    return heading.style() != Style.MARKED && heading.nameLength() > 2;
  }

  /** Returns whether a heading names no project, or the one in the release's name. */
  private boolean isOwn(Heading heading) {
    return heading.name().isEmpty() || heading.name().replace(" ", "").equals(project);
  }

  private boolean repeats(Heading heading) {
    return heading.version().equals(start.version());
  }

  List<Heading> releases() {
    return releases;
  }

  boolean startsRelease() {
    return releases.contains(start) && !(start.style() == Style.BULLET && isInList());
  }

  /** Returns whether the start touches another release's heading, as in a table of contents. */
  boolean isInList() {
    Set<Integer> touching = Set.of(start.line().above().start, start.line().below().start);
    return start.style() != Style.MARKED
        && releases.stream().anyMatch(other -> touching.contains(other.line().start));
  }

  /** The lines of a section, and whether nothing follows them. */
  record Text(List<String> lines, boolean endsFile) {}

  /** Returns the text from below the start to where another release, or another topic, begins. */
  Text text() {
    List<String> lines = new ArrayList<>();
    Line line = start.body();
    for (; isInReach(line) && !endsSection(line); line = line.below()) {
      if (Heading.anywhere(line, isDotted).filter(this::looksLikeAnotherRelease).isPresent()) {
        // In a GNU ChangeLog, the entry that names the release begins two lines higher.
        int entry = lines.size() - 2;
        boolean hasEntry = entry >= 0 && line.above().isBlank() && Heading.isIndented(line) && Heading.GNU_COMMIT.matcher(lines.get(entry)).matches();
        return new Text(hasEntry ? lines.subList(0, entry) : lines, false);
      }
      lines.add(line.text);
    }
    return new Text(lines, !line.exists());
  }

  private boolean endsSection(Line line) {
    Heading next = reader.apply(line).orElse(null);
    if (next == null) {
      return false;
    }
    boolean isAlike = next.shape().equals(start.shape());
    if (repeats(next)) {
      // With another date it is another release, whose number was not raised.
      return isAlike && next.isDated() && start.isDated() && !next.date().equals(start.date());
    } else if (isRelease(next)) {
      return isAlike || next.style() != Style.BULLET;
    }
    // A heading such as "License" ends the section if it is at the level of the release.
    return next.style() == Style.MARKED
        && start.markup().equals(next.markup())
        && !innerMarkup.contains(next.markup());
  }

  private boolean isRelease(Heading heading) {
    return releases.stream().anyMatch(other -> other.line().start == heading.line().start);
  }

  /**
   * Checks a line of the section for signs that the section has run on, whatever the style. The
   * line must have another version that is near the start's, and then either begin as the start
   * does, or stand out and name no other project.
   */
  private boolean looksLikeAnotherRelease(Heading other) {
    String version = Versions.withoutZeros(other.version());
    String own = Versions.withoutZeros(start.version());
    if (!Versions.areNear(version, own) || Versions.isPartOf(version, own)) {
      return false;
    }
    Line line = other.line();
    boolean isAlike = other.markup().equals(start.markup());
    if (isAlike && Heading.isSetOff(line) && beginsLikeStart(other)) {
      return true;
    } else if (!other.isTerse()) {
      return false;
    }
    boolean isNamedAlike = isOwn(other) || other.name().equals(start.name());
    if (Heading.isIndented(line) && !isAlike) {
      return isNamedAlike && standsAlone(line) && (other.style() == Style.PLAIN || other.isDated());
    } else if (isNamedAlike && other.isDated()) {
      return true;
    }
    return Heading.isSetOff(line)
        && (other.style() == Style.BULLET ? isAlike && other.nameLength() <= 2 : isNamedAlike);
  }

  /** Returns true for "Changes until 1.1:" after "Changes in 1.2:", and for "1.1 Faster." after "1.2". */
  private boolean beginsLikeStart(Heading other) {
    String word = other.firstWord();
    boolean hasSameName = other.name().equals(start.name());
    if (word.isEmpty()) {
      return hasSameName && start.firstWord().isEmpty();
    }
    boolean isSentence = other.line().text.stripTrailing().endsWith(".");
    return word.equals(start.firstWord()) && !isSentence && (hasSameName || start.name().isEmpty());
  }

  private static boolean standsAlone(Line line) {
    return line.above().isBlank() && line.below().isBlank();
  }
}
