package snaprepo.cli;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import snaprepo.compare.Comparison;
import snaprepo.compare.Differences;
import snaprepo.compare.Finding;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;
import snaprepo.naming.Dates;

/** Prints a comparison for people. */
final class CompareReport {
  static final int SHORT_ID = 12;

  private final Comparison result;
  private final Differences.Result found;
  private final boolean verbose;
  private final boolean isTerminal;
  private final Console console;

  CompareReport(Comparison result, boolean verbose, boolean isTerminal, Console console) {
    this.result = result;
    this.found = result.found();
    this.verbose = verbose;
    this.isTerminal = isTerminal;
    this.console = console;
  }

  void print() {
    printHeading();
    FindingLines lines = new FindingLines(found, verbose);
    List<FindingLines.Row> rows = isTerminal ? lines.forTerminal() : lines.forPipe();
    if (!rows.isEmpty()) {
      console.result("");
    }
    rows.forEach(row -> printRow(row.label(), row.text()));
    console.summary("");
    console.summary(summary());
    String gap = "\n";
    for (Finding finding : found.differences()) {
      String patch = found.patch(finding);
      if (!patch.isEmpty()) {
        printPatch(gap + patch);
        gap = "";
      }
    }
  }

  /**
   * Tabs are not escaped: they do no harm on a terminal, and a diff is hard to read without them.
   */
  private void printPatch(String patch) {
    for (String line : Text.split(patch.substring(0, patch.length() - 1), '\n')) {
      console.print(
          Text.split(line, '\t').stream()
              .map(Text::printable)
              .collect(Collectors.joining("\t", "", "\n")));
    }
  }

  private void printHeading() {
    Comparison.Place place = result.place();
    String names = names(result);
    printRow("commit", place.commit().name() + (names.isEmpty() ? "" : " (" + names + ")"));
    if (!place.folder().isRoot()) {
      printRow("folder", place.folder().toString());
    }
    if (!place.inside().isRoot()) {
      printRow("inside", place.inside() + "/ of the source");
    }
    printRow("date", Dates.format(result.date()));
    printRow(
        "matching",
        String.format(
            Locale.ROOT,
            "%,d of the source's %s (%d%%)",
            found.matching(),
            Text.count(result.files(), "file"),
            100 * found.matching() / result.files()));
    printRow("match", result.isExact() ? "exact" : nearness());
    List<String> ties = result.ties().stream().map(id -> id.abbreviate(SHORT_ID).name()).toList();
    if (!ties.isEmpty()) {
      printRow(
          "equal",
          Text.count(ties.size(), "other commit")
              + " with as many: "
              + Text.some(ties, verbose ? ties.size() : 3));
      printRow("span", span(result.span()));
    }
  }

  /**
   * Returns the commit's tags, or else its name by {@code git describe}; empty if it has neither.
   */
  private static String names(Comparison result) {
    return result.tags().isEmpty()
        ? result.description()
        : "tag " + String.join(", ", result.tags());
  }

  private String nearness() {
    TreePath inside = result.place().inside();
    return String.format(
        "%s: it has %d%% of the lines in %s",
        result.certainty() == Comparison.Certainty.NAMED ? "not exact" : "nearest",
        found.percent(),
        inside.isRoot() ? "the source" : inside + "/");
  }

  private static String span(Comparison.Span span) {
    String dates =
        range(
            Stream.of(span.first(), span.last())
                .map(time -> LocalDate.ofInstant(time, ZoneOffset.UTC).toString())
                .distinct()
                .toList());
    return (span.tags().isEmpty() ? "no tag" : range(span.tags())) + ", " + dates;
  }

  private static String range(List<String> sorted) {
    return sorted.get(0) + (sorted.size() == 1 ? "" : " to " + sorted.get(sorted.size() - 1));
  }

  private void printRow(String label, String text) {
    console.result(String.format(Locale.ROOT, "%-10s%s", label, text));
  }

  private String summary() {
    String line = result.isExact() ? "Nothing differs" : "Differences: " + found.counts();
    if (isTerminal && !found.moves().isEmpty()) {
      line += "; of those, " + Text.count(found.moves().size(), "file") + " moved";
    }
    if (found.count(Finding.Kind.NOT_IN_SUBSET) > 0) {
      line +=
          "; the source leaves out " + Text.count(found.count(Finding.Kind.NOT_IN_SUBSET), "file");
    }
    if (found.count(Finding.Kind.IGNORED) > 0) {
      line += "; " + Text.count(found.count(Finding.Kind.IGNORED), "file") + " ignored";
    }
    return line;
  }
}
