package snaprepo.changelog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CodingErrorAction;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import snaprepo.naming.WrittenDate;

/**
 * What a changelog says about one release.
 *
 * @param body the text without the heading and a common indent; it has no line end at its end, and
 *     may be empty
 * @param date the date in the heading, in a line of its own under it, or in Debian's trailer
 * @param isExact whether the heading has the release's whole version, and not 2.5 for 2.5.0-src
 */
public record Section(String body, Optional<WrittenDate> date, boolean isExact) implements Notes {
  private static final int MOST_BYTES = 64 * 1024;
  private static final String CUT = "\n\n[The section is cut here, as it is longer than 64 KiB.]";
  private static final Pattern RELEASED =
      Pattern.compile(
          "(?i)[\\s*_(:>-]{0,20}(?:released|release date|date:|release(?= \\w+ \\d)).{0,100}");

  /** A link target for the heading below it, in HTML or in reStructuredText. */
  private static final Pattern ANCHOR = Pattern.compile("<a [^>]*+>\\s*+</a>\\s*+|\\.\\. _[^:]*+:");

  /** The last line of an entry in Debian's format, which ends in its date. */
  private static final Pattern TRAILER = Pattern.compile(" -- .{0,200}> .{0,100}");

  /** Makes the section that starts at the outline's heading. */
  static Section of(Outline outline, Body text, boolean isExact) {
    List<String> lines = text.lines();
    int start = 0;
    int end = lines.size();
    while (start < end && lines.get(start).isBlank()) {
      start++;
    }
    boolean dropsLinks = text.endsFile() && !hasOnlyOwnLinks(lines);
    while (start < end && isFiller(lines.get(end - 1), dropsLinks)) {
      end--;
    }
    List<String> body = lines.subList(start, end);
    String date = outline.start.isDated() ? outline.start.date() : dateLine(body);
    String notes = withoutIndent(body);
    if (outline.start.markup().endsWith("{") && notes.endsWith("}")) {
      // R's format closes the section with a brace.
      notes =
          withoutIndent(notes.substring(0, notes.length() - 1).stripTrailing().lines().toList());
    }
    return new Section(cut(notes), HeadingDates.read(date, outline.releases()), isExact);
  }

  /** Returns whether all link definitions are in reStructuredText, and the notes use each. */
  private static boolean hasOnlyOwnLinks(List<String> lines) {
    String notes =
        lines.stream().filter(line -> !Heading.isReference(line)).collect(Collectors.joining(" "));
    return lines.stream()
        .filter(Heading::isReference)
        .allMatch(
            line ->
                line.startsWith(".. _")
                    && notes.contains(line.substring(4, line.indexOf(':')).replace("`", "")));
  }

  /** Returns the words of the line that dates a section whose heading does not, or nothing. */
  private static String dateLine(List<String> body) {
    return Stream.of(
            body.stream().limit(3).filter(RELEASED.asMatchPredicate()),
            body.stream().limit(1).filter(HeadingDates::standsAlone),
            body.stream().filter(TRAILER.asMatchPredicate()))
        .flatMap(lines -> lines)
        .findFirst()
        .map(Heading::words)
        .orElse("");
  }

  /**
   * Returns whether a line at a section's end belongs to the next heading, or to the file as a
   * whole.
   */
  private static boolean isFiller(String line, boolean dropsLinks) {
    return line.isBlank()
        || (Heading.RULE.matcher(line).matches() && !line.equals("~~~"))
        || ANCHOR.matcher(line).matches()
        || (dropsLinks && Heading.isReference(line));
  }

  private static String withoutIndent(List<String> lines) {
    String first = lines.isEmpty() ? "" : lines.get(0);
    int common = first.length() - first.stripLeading().length();
    for (String line : lines) {
      if (!line.isBlank()) {
        int same = 0;
        while (same < common && line.charAt(same) == first.charAt(same)) {
          same++;
        }
        common = same;
      }
    }
    int indent = common;
    return lines.stream()
        .map(line -> line.isBlank() ? "" : line.substring(indent))
        .collect(Collectors.joining("\n"));
  }

  /** Cuts a long body so that it fits the limit with the note, at a line's end if one is near. */
  private static String cut(String body) {
    if (body.getBytes(UTF_8).length <= MOST_BYTES) {
      return body;
    }
    CharBuffer read = CharBuffer.wrap(body);
    UTF_8
        .newEncoder()
        .onMalformedInput(CodingErrorAction.REPLACE)
        .encode(read, ByteBuffer.allocate(MOST_BYTES - CUT.length()), true);
    int fits = read.position();
    int lineEnd = body.lastIndexOf('\n', fits);
    return body.substring(0, lineEnd > fits / 2 ? lineEnd : fits).stripTrailing() + CUT;
  }
}
