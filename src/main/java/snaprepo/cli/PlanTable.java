package snaprepo.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.core.Text;
import snaprepo.history.SnapshotResult;
import snaprepo.job.ImportJob;

/** The plan of {@code import --dry-run}. */
final class PlanTable {
  private PlanTable() {}

  static List<String> lines(List<ImportJob.Row> rows) {
    // Most tags are the snapshot's name, and without that column the table fits 80 characters.
    boolean names = rows.stream().anyMatch(row -> !row.result().name().equals(row.result().tag()));
    Map<ObjectId, String> tags = new HashMap<>();
    List<List<String>> table = new ArrayList<>();
    table.add(
        List.of(
            "#", names ? "SNAPSHOT" : "", "TAG", "PARENT", "DATE", "FROM", "AUTHOR", "STRIPPED"));
    for (ImportJob.Row row : rows) {
      SnapshotResult result = row.result();
      String parents =
          result.parents().stream()
              .map(id -> tags.getOrDefault(id, id.name().substring(0, 7)))
              .collect(Collectors.joining(" + "));
      tags.putIfAbsent(result.commit(), result.tag());
      table.add(
          Stream.of(
                  Integer.toString(table.size()),
                  names ? result.name() : "",
                  result.tag(),
                  parents.isEmpty() ? "-" : parents,
                  row.date().toLocalDate().toString(),
                  row.dateOrigin(),
                  row.author(),
                  row.stripped() == null ? "-" : row.stripped() + "/")
              .map(Text::printable)
              .toList());
    }
    int[] widths =
        IntStream.range(0, table.get(0).size())
            .map(i -> table.stream().mapToInt(cells -> cells.get(i).length()).max().orElse(0))
            .toArray();
    return table.stream()
        .map(
            cells ->
                IntStream.range(0, widths.length)
                    .filter(i -> widths[i] > 0)
                    .mapToObj(i -> cells.get(i) + " ".repeat(widths[i] - cells.get(i).length()))
                    .collect(Collectors.joining("  "))
                    .stripTrailing())
        .toList();
  }
}
