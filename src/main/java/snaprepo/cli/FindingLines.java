package snaprepo.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import snaprepo.compare.Differences;
import snaprepo.compare.Finding;
import snaprepo.compare.Moves;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;

/** Turns the findings of a comparison into lines, in which one line may stand for many files. */
final class FindingLines {
  /** On a terminal, more lines than this of added, or of removed, files are summed up. */
  private static final int LONG_RUN = 10;

  /** The fewest files that are worth a line of their own in such a sum. */
  private static final int SEVERAL = 3;

  /** One line of the report. */
  record Row(String label, String text) {}

  /** What is said of one file, or of all files in a folder. */
  private record Line(TreePath path, Finding.Kind kind, String reason) {}

  private final Differences.Result found;
  private final boolean verbose;

  /** Counts the findings below each folder, in all and by what is said of them. */
  private final Map<TreePath, Integer> inFolder = new HashMap<>();

  private final Map<Line, Integer> alike = new HashMap<>();

  FindingLines(Differences.Result found, boolean verbose) {
    this.found = found;
    this.verbose = verbose;
    for (Finding finding : found.findings()) {
      for (TreePath at = finding.path().parent(); !at.isRoot(); at = at.parent()) {
        inFolder.merge(at, 1, Integer::sum);
      }
    }
  }

  /** Returns the lines that scripts may read, which name each file or its whole folder. */
  List<Row> forPipe() {
    return lines(Stream.concat(found.differences().stream(), found.explained().stream()).toList())
        .stream()
        .map(this::row)
        .toList();
  }

  /** Returns the lines for a reader, who wants to see the changed files, and the rest in brief. */
  List<Row> forTerminal() {
    Set<TreePath> moved = new HashSet<>();
    found.moves().forEach(move -> moved.addAll(List.of(move.from(), move.to())));
    List<Row> rows = new ArrayList<>();
    of(Finding.Kind.CHANGED).stream()
        .filter(FindingLines::hasOwnLine)
        .map(FindingLines::withCounts)
        .forEach(rows::add);
    lines(of(Finding.Kind.CHANGED).stream().filter(finding -> !hasOwnLine(finding)).toList())
        .forEach(line -> rows.add(row(line)));
    rows.addAll(moves());
    for (Finding.Kind kind : List.of(Finding.Kind.ADDED, Finding.Kind.REMOVED)) {
      List<Line> lines =
          lines(of(kind).stream().filter(finding -> !moved.contains(finding.path())).toList());
      rows.addAll(
          verbose || lines.size() <= LONG_RUN
              ? lines.stream().map(this::row).toList()
              : summed(lines));
    }
    lines(Stream.concat(of(Finding.Kind.UNCHECKED).stream(), found.explained().stream()).toList())
        .forEach(line -> rows.add(row(line)));
    return rows;
  }

  private List<Finding> of(Finding.Kind kind) {
    return found.findings().stream().filter(finding -> finding.kind() == kind).toList();
  }

  private static boolean hasOwnLine(Finding finding) {
    return finding.kind() == Finding.Kind.CHANGED && finding.reason().isEmpty();
  }

  private static Row withCounts(Finding changed) {
    Finding.Edit edit = changed.edit();
    String counts =
        edit.added() + edit.removed() == 0 ? "binary" : "+" + edit.added() + " -" + edit.removed();
    return new Row(changed.kind().word(), changed.path() + " (" + counts + ")");
  }

  private List<Line> lines(List<Finding> findings) {
    for (Finding finding : findings) {
      for (TreePath at = finding.path().parent(); !at.isRoot(); at = at.parent()) {
        alike.merge(new Line(at, finding.kind(), finding.reason()), 1, Integer::sum);
      }
    }
    return findings.stream().map(this::lineOf).distinct().toList();
  }

  /**
   * Returns the line for the highest folder in which several files all fare alike, or else for the
   * file. Each changed file has its own.
   */
  private Line lineOf(Finding finding) {
    Line line = new Line(finding.path(), finding.kind(), finding.reason());
    if (verbose || hasOwnLine(finding)) {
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

  private Row row(Line line) {
    String text = line.path().toString();
    if (alike.containsKey(line)) {
      text += "/ (" + Text.count(alike.get(line), "file") + ")";
    }
    return new Row(
        line.kind().word(), line.reason().isEmpty() ? text : text + ": " + line.reason());
  }

  /**
   * Sums up files by their kind, as in {@code *.3 in docs/ (412 files)}. A kind has a line for each
   * top folder with several of it, and one for the rest.
   */
  private List<Row> summed(List<Line> lines) {
    Map<List<String>, Long> inTop =
        lines.stream()
            .collect(Collectors.groupingBy(FindingLines::kindAndTop, Collectors.counting()));
    Map<List<String>, List<Line>> groups = new LinkedHashMap<>();
    for (Line line : lines) {
      List<String> key = kindAndTop(line);
      if (alike.containsKey(line)) {
        key = List.of("/", line.path().toString());
      } else if (inTop.getOrDefault(key, 0L) < SEVERAL) {
        key = key.subList(0, 1);
      }
      groups.computeIfAbsent(key, first -> new ArrayList<>()).add(line);
    }
    List<Row> rows = new ArrayList<>();
    groups.forEach(
        (key, group) ->
            rows.addAll(
                group.size() < SEVERAL
                    ? group.stream().map(this::row).toList()
                    : List.of(sum(key.get(0), group))));
    return rows;
  }

  private static List<String> kindAndTop(Line line) {
    String kind = line.path().name().toString().replaceFirst("(?s)^.+(?=\\.)", "*");
    return List.of(kind, line.path().depth() > 1 ? line.path().names().get(0).toString() : "");
  }

  private static Row sum(String kind, List<Line> group) {
    TreePath folder = TreePath.folderOfAll(group.stream().map(Line::path).toList());
    boolean isOneName = group.stream().map(line -> line.path().name()).distinct().count() == 1;
    return new Row(
        group.get(0).kind().word(),
        (isOneName ? group.get(0).path().name() : kind)
            + (folder.isRoot() ? "" : " in " + folder + "/")
            + " ("
            + Text.count(group.size(), "file")
            + ")");
  }

  /**
   * Lists the moves. Unedited files that have gone from one folder to another together are one
   * line.
   */
  private List<Row> moves() {
    Map<List<TreePath>, List<Moves.Move>> byFolders = new LinkedHashMap<>();
    for (Moves.Move move : found.moves()) {
      TreePath from = move.from();
      TreePath to = move.to();
      while (!verbose && !move.isEdited() && !from.isRoot() && from.name().equals(to.name())) {
        from = from.parent();
        to = to.parent();
      }
      byFolders.computeIfAbsent(List.of(from, to), first -> new ArrayList<>()).add(move);
    }
    List<Row> rows = new ArrayList<>();
    byFolders.forEach(
        (folders, moves) -> {
          Moves.Move move = moves.get(0);
          String text =
              move.from() + " -> " + move.to() + (move.isEdited() ? " (and changed)" : "");
          if (moves.size() > 1) {
            text =
                shown(folders.get(0))
                    + " -> "
                    + shown(folders.get(1))
                    + " ("
                    + Text.count(moves.size(), "file")
                    + ")";
          }
          rows.add(new Row("moved", text));
        });
    return rows;
  }

  private static String shown(TreePath folder) {
    return (folder.isRoot() ? "." : folder) + "/";
  }
}
