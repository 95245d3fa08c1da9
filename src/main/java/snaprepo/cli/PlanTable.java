package snaprepo.cli;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.core.text.Glyphs;
import snaprepo.core.text.Text;
import snaprepo.history.SnapshotResult;
import snaprepo.series.ImportResult;

/** Lays out the table that {@code import --dry-run} prints. */
final class PlanTable {
  private static final String GAP = "  ";
  private static final int NARROWEST = 10;

  /** A column's heading, followed by its cell in each row. */
  private record Column(List<String> cells) {
    static Column of(String heading, List<String> cells) {
      return new Column(
          Stream.concat(Stream.of(heading), cells.stream().map(Text::printable)).toList());
    }

    int width() {
      return cells.stream().mapToInt(Glyphs::width).max().orElse(0);
    }

    /**
     * Returns the column's weight when the table must be narrowed. The graph, which has no heading,
     * is never narrowed, and tags and branches are narrowed last.
     */
    int readinessToShrink() {
      return switch (cells.get(0)) {
        case "" -> 0;
        case "TAG", "BRANCH" -> 1;
        default -> 2;
      };
    }

    boolean isConstant() {
      return cells.size() > 2 && cells.stream().skip(1).distinct().count() == 1;
    }
  }

  private PlanTable() {}

  /**
   * Returns the table's lines for a terminal of that width. With the width 0, for a pipe or file,
   * every cell is there in full.
   */
  static List<String> lines(List<ImportResult.Row> rows, int terminal) {
    Function<Function<ImportResult.Row, String>, List<String>> each =
        cell -> rows.stream().map(cell).toList();
    Map<ObjectId, Integer> numbers = new HashMap<>();
    IntStream.range(0, rows.size())
        .forEach(i -> numbers.putIfAbsent(rows.get(i).result().commit(), i));
    List<Column> columns = new ArrayList<>();
    columns.add(
        Column.of("#", IntStream.rangeClosed(1, rows.size()).mapToObj(Integer::toString).toList()));
    if (terminal > 0) {
      List<Integer> firstParents =
          rows.stream()
              .map(row -> row.result().parents().stream().findFirst().map(numbers::get).orElse(-1))
              .toList();
      columns.add(Column.of("", HistoryGraph.draw(firstParents)));
    }
    if (rows.stream().anyMatch(row -> !row.result().name().equals(row.result().tag()))) {
      columns.add(Column.of("SNAPSHOT", each.apply(row -> row.result().name())));
    }
    columns.add(Column.of("TAG", each.apply(row -> requireNonNullElse(row.result().tag(), "-"))));
    // On a terminal, a column of parents is needed only for what the graph cannot show.
    if (terminal == 0
        || rows.stream()
            .anyMatch(
                row ->
                    row.result().parents().size() > 1
                        || !numbers.keySet().containsAll(row.result().parents()))) {
      columns.add(Column.of("PARENT", each.apply(row -> parents(row, rows, numbers))));
    }
    columns.add(
        Column.of(
            "DATE", each.apply(row -> row.header().authored().time().toLocalDate().toString())));
    List<Column> details =
        new ArrayList<>(
            List.of(
                Column.of("FROM", each.apply(row -> row.header().authored().source().label)),
                Column.of("AUTHOR", each.apply(row -> row.header().author().name())),
                Column.of("STRIPPED", each.apply(row -> stripped(row, terminal > 0)))));
    List<String> once =
        details.stream()
            .filter(column -> terminal > 0 && column.isConstant())
            .map(PlanTable::sayOnce)
            .toList();
    details.removeIf(column -> terminal > 0 && column.isConstant());
    columns.addAll(details);
    if (rows.stream().mapToInt(row -> row.branches().size()).sum() > (terminal > 0 ? 0 : 1)) {
      columns.add(Column.of("BRANCH", each.apply(row -> String.join(", ", row.branches()))));
    }
    List<String> lines = new ArrayList<>(format(columns, terminal));
    if (!once.isEmpty()) {
      lines.addAll(
          Text.wrap("In every row: " + String.join("; ", once), terminal - 3, GAP)
              .lines()
              .toList());
    }
    return lines;
  }

  private static String parents(
      ImportResult.Row row, List<ImportResult.Row> rows, Map<ObjectId, Integer> numbers) {
    List<String> names = new ArrayList<>();
    for (ObjectId id : row.result().parents()) {
      SnapshotResult parent = numbers.containsKey(id) ? rows.get(numbers.get(id)).result() : null;
      names.add(
          parent == null
              ? id.name().substring(0, 7)
              : requireNonNullElse(parent.tag(), parent.name()));
    }
    return names.isEmpty() ? "-" : String.join(" + ", names);
  }

  /**
   * Returns the cell for a row's wrapper folder. Abridged, a wrapper that is named after its
   * snapshot reads NAME/, so that the whole column can be said once.
   */
  private static String stripped(ImportResult.Row row, boolean abridges) {
    String folder = row.stripped() == null ? null : row.stripped().toString();
    if (folder == null) {
      return "-";
    }
    return abridges && folder.equals(row.result().name()) ? "NAME/" : folder + "/";
  }

  private static String sayOnce(Column column) {
    String value = column.cells().get(1);
    return switch (column.cells().get(0)) {
      case "FROM" -> "date from " + value;
      case "AUTHOR" -> "author " + value;
      default -> value.equals("-") ? "nothing stripped" : value + " stripped";
    };
  }

  private static List<String> format(List<Column> columns, int terminal) {
    int[] widths = columns.stream().mapToInt(Column::width).toArray();
    // To fit the terminal, the column with the greatest weighted width is narrowed, again and
    // again.
    int[] weights = columns.stream().mapToInt(Column::readinessToShrink).toArray();
    while (terminal > 0
        && IntStream.of(widths).sum() + GAP.length() * (widths.length - 1) >= terminal) {
      Integer widest =
          IntStream.range(0, widths.length)
              .filter(i -> weights[i] > 0 && widths[i] > NARROWEST)
              .boxed()
              .max(Comparator.comparing(i -> widths[i] * weights[i]))
              .orElse(null);
      if (widest == null) {
        break;
      }
      widths[widest]--;
    }
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < columns.get(0).cells().size(); row++) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        String cell = shorten(columns.get(i).cells().get(row), widths[i]);
        line.append(cell).append(" ".repeat(widths[i] - Glyphs.width(cell))).append(GAP);
      }
      String whole = line.toString().stripTrailing();
      lines.add(
          terminal == 0 || Glyphs.width(whole) < terminal
              ? whole
              : start(whole, terminal - 3) + "..");
    }
    return lines;
  }

  /** Shortens a cell by cutting from its middle, since a version stands at the end. */
  private static String shorten(String text, int width) {
    if (Glyphs.width(text) <= width) {
      return text;
    }
    String head = start(text, (width - 2) / 4);
    String tail =
        start(new StringBuilder(text).reverse().toString(), width - 2 - Glyphs.width(head));
    return head + ".." + new StringBuilder(tail).reverse();
  }

  private static String start(String text, int width) {
    int end = text.length();
    while (end > 0 && Glyphs.width(text.substring(0, end)) > width) {
      end = text.offsetByCodePoints(end, -1);
    }
    return text.substring(0, end);
  }
}
