package snaprepo.changelog;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import snaprepo.changelog.Heading.Style;

/** The headings of a changelog, and which of them start and end the sections of releases. */
final class Outline {
  private static final Pattern FENCE = Pattern.compile("\\s*+(?:```++[^`]*+|~~~[a-z]*+)");

  private final List<Heading> headings = new ArrayList<>();
  private final Set<Heading> releases = new LinkedHashSet<>();
  private final List<String> lines;

  /** The markup of headings that divide a release's section, such as "### Bug fixes". */
  private final Set<String> innerMarkup = new HashSet<>();

  Outline(List<String> lines, String sought) {
    this.lines = lines;
    for (int i = 0; i < lines.size(); i++) {
      if (FENCE.matcher(lines.get(i)).matches()) {
        i = endOfFence(lines, i);
        continue;
      }
      Optional<Heading> heading = Heading.at(lines, i, sought);
      if (heading.isPresent()) {
        headings.add(heading.get());
        i = heading.get().bodyLine() - 1;
      }
    }
    findReleases();
  }

  /** Returns the line that closes a code fence, or the opening line if nothing closes it. */
  private static int endOfFence(List<String> lines, int start) {
    String sign = lines.get(start).strip().substring(0, 3);
    for (int i = start + 1; i < lines.size(); i++) {
      String line = lines.get(i).strip();
      if (line.startsWith(sign)) {
        return line.endsWith(sign) ? i : start;
      }
    }
    return start;
  }

  /**
   * Keeps the headings that are of releases. These have the file's main shape, or are clear enough
   * without it, because files change their style over the years.
   */
  private void findReleases() {
    List<Heading> numbered = headings.stream().filter(h -> !h.version().isEmpty()).toList();
    if (numbered.isEmpty()) {
      return;
    }
    Map<String, Long> counts = numbered.stream().collect(groupingBy(Heading::shape, counting()));
    Heading main =
        Collections.max(
            numbered,
            Comparator.comparing(Outline::isClear)
                .thenComparing(Heading::style, Comparator.reverseOrder())
                .thenComparing(heading -> counts.getOrDefault(heading.shape(), 0L)));
    Set<String> olderShapes = olderShapes(numbered, main);
    Heading before = headings.get(0);
    for (Heading heading : headings) {
      boolean opensSection =
          releases.contains(before)
              && lines.subList(before.bodyLine(), heading.line()).stream()
                  .allMatch(String::isBlank);
      boolean restates =
          heading.version().equals(Heading.UNNUMBERED)
              || heading.version().equals(before.version());
      boolean fits =
          heading.shape().equals(main.shape())
              || (heading.style() == Style.MARKED
                  && heading.name().equals(main.name())
                  && !restates)
              || olderShapes.contains(heading.shape())
              || isClear(heading);
      if (fits && !heading.version().isEmpty() && !(opensSection && restates)) {
        releases.add(heading);
      } else if (opensSection) {
        innerMarkup.add(heading.markup());
      }
      before = heading;
    }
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
    boolean dated = !heading.date().isEmpty();
    boolean unnamed = heading.name().isEmpty();
    return !heading.version().equals(Heading.UNNUMBERED)
        && switch (heading.style()) {
          case MARKED -> dated || unnamed;
          case PLAIN -> (dated || unnamed) && heading.markup().isEmpty();
          case BULLET -> dated && unnamed;
        };
  }

  Set<Heading> releases() {
    return releases;
  }

  /** Returns the clearest heading of a version, passing over a table of contents. */
  Optional<Heading> headingOf(String version) {
    Set<Integer> starts = releases.stream().map(Heading::line).collect(toSet());
    Predicate<Heading> isInList =
        heading ->
            heading.style() != Style.MARKED
                && (starts.contains(heading.line() - 1) || starts.contains(heading.line() + 1));
    return releases.stream()
        .filter(heading -> heading.version().equals(version))
        .filter(heading -> heading.style() != Style.BULLET || !isInList.test(heading))
        .min(Comparator.comparing(isInList::test).thenComparing(Heading::style));
  }

  /** Returns the index of the first line after a release's section. */
  int endOf(Heading start) {
    for (Heading next : headings) {
      if (next.line() > start.line() && ends(start, next)) {
        return next.line();
      }
    }
    return lines.size();
  }

  private boolean ends(Heading start, Heading next) {
    if (releases.contains(next)) {
      boolean isAnother = !next.version().equals(start.version()) && next.style() != Style.BULLET;
      return isAnother || next.shape().equals(start.shape());
    }
    // A heading such as "License" ends the section if it is at the level of the release.
    return next.style() == Style.MARKED
        && start.markup().equals(next.markup())
        && !innerMarkup.contains(next.markup());
  }
}
