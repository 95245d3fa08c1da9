package snaprepo.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import snaprepo.compare.Comparison;
import snaprepo.compare.Finding;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;
import snaprepo.input.Dates;

/** Prints a comparison for people. */
final class CompareReport {
  private static final int SHORT_ID = 12;

  private final Comparison result;
  private final boolean verbose;
  private final Console console;

  /** Counts the findings below each folder, in all and by what is said of them. */
  private final Map<TreePath, Integer> inFolder = new HashMap<>();

  private final Map<Line, Integer> alike = new HashMap<>();

  /** What is said of one file, or of all files in a folder. */
  private record Line(TreePath path, Finding.Kind kind, String reason) {}

  CompareReport(Comparison result, boolean verbose, Console console) {
    this.result = result;
    this.verbose = verbose;
    this.console = console;
    for (Finding finding : result.findings()) {
      for (TreePath at = finding.path().parent(); !at.isRoot(); at = at.parent()) {
        inFolder.merge(at, 1, Integer::sum);
        alike.merge(new Line(at, finding.kind(), finding.reason()), 1, Integer::sum);
      }
    }
  }

  static String word(Finding.Kind kind) {
    return kind.isExplained() ? "explained" : kind.name().toLowerCase(Locale.ROOT);
  }

  void print() {
    printHeading();
    Set<Line> lines = new LinkedHashSet<>();
    Stream.concat(result.differences().stream(), result.explained().stream())
        .map(this::lineOf)
        .forEach(lines::add);
    if (!lines.isEmpty()) {
      console.result("");
    }
    for (Line line : lines) {
      String text = line.path().toString();
      if (alike.containsKey(line)) {
        text += "/ (" + Text.count(alike.get(line), "file") + ")";
      }
      printRow(word(line.kind()), line.reason().isEmpty() ? text : text + ": " + line.reason());
    }
    console.summary("");
    console.summary(summary());
    String patches =
        result.differences().stream().map(Finding::patch).collect(Collectors.joining());
    if (!patches.isEmpty()) {
      // Tabs are not escaped: they do no harm on a terminal, and a diff is hard to read without
      // them.
      for (String line : Text.split("\n" + patches.substring(0, patches.length() - 1), '\n')) {
        console.print(
            Text.split(line, '\t').stream()
                .map(Text::printable)
                .collect(Collectors.joining("\t", "", "\n")));
      }
    }
  }

  private void printHeading() {
    String names =
        result.tags().isEmpty() ? result.description() : "tag " + String.join(", ", result.tags());
    printRow("commit", result.commit().name() + (names.isEmpty() ? "" : " (" + names + ")"));
    if (!result.folder().isRoot()) {
      printRow("folder", result.folder().toString());
    }
    printRow("date", Dates.format(result.date()));
    long matching = result.count(Finding.Kind.SAME) + result.count(Finding.Kind.CONVERTED);
    printRow(
        "matching",
        String.format(
            Locale.ROOT,
            "%,d of the source's %s (%d%%)",
            matching,
            Text.count(result.files(), "file"),
            100 * matching / result.files()));
    List<String> ties = result.ties().stream().map(id -> id.abbreviate(SHORT_ID).name()).toList();
    if (!ties.isEmpty()) {
      printRow(
          "equal",
          Text.count(ties.size(), "other commit")
              + " with as many: "
              + Text.some(ties, verbose ? ties.size() : 3));
    }
  }

  private void printRow(String label, String text) {
    console.result(String.format(Locale.ROOT, "%-10s%s", label, text));
  }

  /**
   * Returns the line for the highest folder in which several files all fare alike, or else for the
   * file. Each changed file has its own.
   */
  private Line lineOf(Finding finding) {
    Line line = new Line(finding.path(), finding.kind(), finding.reason());
    if (verbose || (finding.kind() == Finding.Kind.CHANGED && finding.reason().isEmpty())) {
      return line;
    }
    for (TreePath at = finding.path().parent(); !at.isRoot(); at = at.parent()) {
      Line folder = new Line(at, finding.kind(), finding.reason());
      int count = alike.getOrDefault(folder, 0);
      if (count > alike.getOrDefault(line, 1) && count == inFolder.getOrDefault(at, 0)) {
        line = folder;
      }
    }
    return line;
  }

  private String summary() {
    List<String> parts = new ArrayList<>();
    for (Finding.Kind kind : Finding.Kind.values()) {
      if (kind.isDifference() && result.count(kind) > 0) {
        parts.add(String.format(Locale.ROOT, "%,d %s", result.count(kind), word(kind)));
      }
    }
    String line = parts.isEmpty() ? "Nothing differs" : "Differences: " + String.join(", ", parts);
    if (result.count(Finding.Kind.NOT_IN_SUBSET) > 0) {
      line +=
          "; the source leaves out " + Text.count(result.count(Finding.Kind.NOT_IN_SUBSET), "file");
    }
    if (result.count(Finding.Kind.IGNORED) > 0) {
      line += "; " + Text.count(result.count(Finding.Kind.IGNORED), "file") + " ignored";
    }
    return line;
  }
}
