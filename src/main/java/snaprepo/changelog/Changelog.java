package snaprepo.changelog;

import static java.util.stream.Collectors.groupingBy;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import snaprepo.changelog.Lines.Line;

/**
 * Finds the sections of releases in one file. Only what lies near a release's heading is parsed, so
 * the size of the file matters little:
 *
 * <ol>
 *   <li>One pass over the bytes finds the lines that mention a version that is sought.
 *   <li>Each of those that reads as a {@link Heading} of that version is a candidate.
 *   <li>The {@link Outline} around a candidate tells whether it starts a release, and where that
 *       release's section ends.
 *   <li>The section's {@link Body} is checked, and cut if it has run on into another release.
 * </ol>
 */
public final class Changelog {
  /** The size of the largest file that is read. */
  public static final int MOST_BYTES = 32 << 20;

  /** The most lines that are looked at for one version. This and the next limits bound the work. */
  private static final int MOST_MENTIONS = 10_000;

  /** The most candidates that are kept for a version, and the most of one shape. */
  private static final int MOST_CANDIDATES = 20;

  private static final int MOST_ALIKE = 4;

  /** The most lines that {@link #parsed} remembers. */
  private static final int MOST_PARSED = 50_000;

  private static final Lines.Signs DIGITS = new Lines.Signs("0123456789");

  /**
   * A release whose section is sought.
   *
   * @param project what stands before the version in the release's name
   */
  public record Sought(String project, String version) {
    private String exact() {
      return Versions.comparable(version);
    }
  }

  private final Lines lines;
  private final Numbering numbering;

  /** The candidates by their versions, without zeros at the end. */
  private final Map<String, List<Heading>> candidates = new HashMap<>();

  /** The lines that outlines have read, by their positions, since neighbours share most of them. */
  private final Map<Integer, Optional<Heading>> parsed = new HashMap<>();

  private Changelog(Lines lines, Numbering numbering) {
    this.lines = lines;
    this.numbering = numbering;
  }

  /** Returns the section of each of these releases that has one in the file. */
  public static Map<Sought, Section> sections(
      byte[] file, Charset charset, Collection<Sought> releases) {
    Lines lines = new Lines(file, charset);
    Map<Sought, Section> sections = new HashMap<>();
    releases.stream()
        .collect(groupingBy(release -> Numbering.of(release.version())))
        .forEach(
            (numbering, sought) -> {
              Changelog changelog = new Changelog(lines, numbering);
              changelog.findCandidates(sought);
              for (Sought release : sought) {
                changelog.sectionOf(release).ifPresent(section -> sections.put(release, section));
              }
            });
    return sections;
  }

  private void findCandidates(List<Sought> releases) {
    for (Sought release : releases) {
      candidates.put(Versions.withoutZeros(release.exact()), new ArrayList<>());
      candidates.put(Versions.essential(release.version()), new ArrayList<>());
    }
    Map<String, Integer> mentionsLeft = new HashMap<>();
    candidates.keySet().forEach(key -> mentionsLeft.put(Versions.numbers(key), MOST_MENTIONS));
    boolean needsDot = mentionsLeft.keySet().stream().allMatch(numbers -> numbers.contains("."));
    int end;
    for (int at = lines.find(0, DIGITS); at < lines.length(); at = lines.find(end, DIGITS)) {
      int endOfFirst = endOfDigits(at);
      end = endOfFirst;
      while (isDigit(end + 1) && (lines.ascii(end) == '.' || lines.ascii(end) == '_')) {
        end = endOfDigits(end + 1);
      }
      if (needsDot && end == endOfFirst) {
        continue;
      }
      String numbers = lines.decode(at, Math.min(end, at + Heading.LONGEST)).replace('_', '.');
      Integer left =
          mentionsLeft.computeIfPresent(Versions.withoutZeros(numbers), (key, n) -> n - 1);
      if (left != null && left >= 0) {
        Line line = lines.around(at);
        Heading.at(line, numbering).ifPresent(this::offer);
        end = line.end;
      }
    }
  }

  private boolean isDigit(int at) {
    return at < lines.length() && lines.ascii(at) >= '0' && lines.ascii(at) <= '9';
  }

  private int endOfDigits(int start) {
    int end = start;
    while (isDigit(end)) {
      end++;
    }
    return end;
  }

  private void offer(Heading heading) {
    List<Heading> same = candidates.get(Versions.withoutZeros(heading.version()));
    if (same != null
        && same.size() < MOST_CANDIDATES
        && same.stream().filter(other -> other.shape().equals(heading.shape())).count()
            < MOST_ALIKE) {
      same.add(heading);
    }
  }

  private Optional<Section> sectionOf(Sought release) {
    String exact = release.exact();
    List<Heading> headings = new ArrayList<>();
    for (String version :
        List.of(Versions.withoutZeros(exact), Versions.essential(release.version()))) {
      headings.addAll(candidates.getOrDefault(version, List.of()));
    }
    List<Outline> outlines =
        headings.stream()
            .distinct()
            .map(heading -> new Outline(heading, release.project(), this::headingAt))
            .toList();
    return outlines.stream()
        .filter(Outline::startsRelease)
        .min(
            Comparator.<Outline, Boolean>comparing(
                    outline -> !outline.start.version().equals(exact))
                .thenComparing(Outline::isInList)
                .thenComparing(outline -> outline.start.opensEntry())
                .thenComparing(outline -> outline.start.style())
                .thenComparing(outline -> !outline.houseStyle.isOwn(outline.start)))
        .filter(best -> outlines.stream().noneMatch(other -> areRivals(best, other)))
        .flatMap(
            best ->
                Body.of(best, numbering)
                    .map(body -> Section.of(best, body, best.start.version().equals(exact))));
  }

  /**
   * Returns whether nothing tells which of two headings is the release's, as with "Client 1.1" and
   * "Server 1.1". No section is better than a guess.
   */
  private static boolean areRivals(Outline best, Outline other) {
    return !best.houseStyle.isOwn(best.start)
        && Collections.disjoint(best.start.nameWords(), other.start.nameWords())
        && best.start.style() == other.start.style()
        && best.start.version().equals(other.start.version())
        && (other.startsRelease()
            || other.houseStyle.count(other.start) >= best.houseStyle.count(best.start));
  }

  private Optional<Heading> headingAt(Line line) {
    if (parsed.size() > MOST_PARSED) {
      parsed.clear();
    }
    return parsed.computeIfAbsent(line.start, start -> Heading.at(line, numbering));
  }
}
