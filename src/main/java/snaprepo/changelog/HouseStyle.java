package snaprepo.changelog;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import snaprepo.changelog.Heading.Style;

/**
 * How a stretch of a changelog writes the headings of releases. These have the main shape, or are
 * clear enough without it, because files change their style over the years.
 */
final class HouseStyle {
  /** The project's name from the release's, without what stands between its words. */
  private final String project;

  /** What the file's titles call the project, which the release's name may shorten. */
  private final List<String> titles;

  private final Map<String, Long> counts;
  private final Heading main;
  private final Set<String> olderShapes;

  /** Learns the style from headings, of which at least one has a version. */
  HouseStyle(List<Heading> headings, String project) {
    this.project = Heading.nameOf(project.toLowerCase(Locale.ROOT)).replace(" ", "");
    List<Heading> numbered = headings.stream().filter(h -> !h.version().isEmpty()).toList();
    counts = numbered.stream().collect(groupingBy(Heading::shape, counting()));
    titles =
        numbered.stream()
            .filter(h -> h.isTitle() && !h.name().isEmpty() && namesProject(h))
            .map(Heading::name)
            .distinct()
            .toList();
    main =
        Collections.max(
            numbered,
            Comparator.comparingInt(this::weight)
                .thenComparing(Heading::style, Comparator.reverseOrder())
                .thenComparing(HouseStyle::isClear)
                .thenComparingLong(this::count));
    olderShapes = olderShapes(numbered, main);
  }

  /**
   * Returns true for "Big Kit 1.1 Release Notes", for "Big Kit Version 1.1" if it recurs, and for
   * "Big Kit 1.1" if the release is kit-1.1.
   */
  private boolean namesProject(Heading title) {
    List<String> words = title.nameWords();
    return title.saysReleaseNotes()
        || (title.standsAlone() && count(title) > 2 && title.line().text.contains(" Version "))
        || (title.standsAlone()
            && IntStream.range(1, words.size())
                .anyMatch(i -> String.join("", words.subList(i, words.size())).equals(project)));
  }

  /** Rates how well a heading would serve as the model for the others. */
  private int weight(Heading heading) {
    boolean recurs = heading.isNumbered() && count(heading) > 2;
    if (isClear(heading) || (recurs && heading.style() == Style.MARKED)) {
      return 3;
    } else if (recurs) {
      return 2;
    }
    return isWordy(heading) ? 0 : 1;
  }

  /** Returns how many headings have the shape of this one. */
  long count(Heading heading) {
    return counts.getOrDefault(heading.shape(), 0L);
  }

  /**
   * Returns whether a heading is written like a release's.
   *
   * @param restates whether it has no version of its own, or that of the heading before it
   */
  boolean fits(Heading heading, boolean restates) {
    boolean hasMainShape = heading.shape().equals(main.shape());
    if (heading.version().isEmpty()) {
      return false;
    } else if (heading.opensEntry()) {
      // Any other words, as in "Prepare release 1.1", tell of a commit.
      return isOwn(heading);
    } else if (isWordy(heading) && !isOwn(heading)) {
      // So many words are a sentence, unless all the releases have them.
      return hasMainShape && count(heading) > 1 && !Heading.isIndented(heading.line());
    }
    return hasMainShape
        || (heading.style() == Style.MARKED && heading.name().equals(main.name()) && !restates)
        || olderShapes.contains(heading.shape())
        || isClear(heading)
        || (heading.isNumbered() && isOwn(heading) && isProminent(heading));
  }

  /**
   * Returns whether a heading is a part of a release's section although it has a version, as are
   * "#### 2.5D rendering" and "### Upgraded to libfoo 3.2". The level alone does not tell, since
   * some files put "### 1.0.1" below "## 1.1.0".
   */
  boolean isSubheading(Heading heading, Heading release) {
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
  private boolean isProminent(Heading heading) {
    if (Heading.isIndented(heading.line())) {
      return (heading.isDated() || heading.saysReleaseNotes() || titles.contains(heading.name()))
          && heading.standsAlone();
    }
    return Heading.isSetOff(heading.line()) && !heading.mayBeItem();
  }

  /** Returns whether the words before a version could be a sentence as well as a name. */
  private static boolean isWordy(Heading heading) {
    return heading.style() != Style.MARKED && heading.nameLength() > 2;
  }

  /** Returns whether a heading names no project, or the one in the release's name or the titles. */
  boolean isOwn(Heading heading) {
    String name = heading.name();
    return name.isEmpty()
        || name.replace(" ", "").equals(project)
        || (heading.isTitle() && titles.stream().anyMatch(name::startsWith));
  }
}
