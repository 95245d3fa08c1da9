package snaprepo.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import snaprepo.compare.Comparison;
import snaprepo.compare.EachJob;
import snaprepo.core.text.Text;

/** Prints the result of {@code compare --each}, a row for each release. */
final class EachReport {
  private EachReport() {}

  static void print(List<EachJob.Row> rows, Console console) {
    List<List<String>> table = new ArrayList<>();
    table.add(List.of("RELEASE", "COMMIT", "TAGS", "DIFFERENCES"));
    rows.forEach(row -> table.add(cells(row)));
    int[] widths = new int[3];
    for (List<String> cells : table) {
      Arrays.setAll(widths, i -> Math.max(widths[i], cells.get(i).length()));
    }
    for (List<String> cells : table) {
      console.result(
          IntStream.range(0, widths.length)
                  .mapToObj(i -> cells.get(i) + " ".repeat(widths[i] + 2 - cells.get(i).length()))
                  .collect(Collectors.joining())
              + cells.get(widths.length));
    }
    long created = rows.stream().filter(row -> has(row, EachJob.Tagging.CREATED)).count();
    long refused = rows.stream().filter(row -> has(row, EachJob.Tagging.REFUSED)).count();
    String summary =
        rows.stream().filter(EachJob.Row::isExact).count()
            + " of "
            + Text.count(rows.size(), "release")
            + " without a difference";
    if (rows.stream().anyMatch(row -> row.tag().isPresent())) {
      summary +=
          "; created "
              + Text.count(created, "tag")
              + (refused == 0 ? "" : ", and refused " + refused);
    }
    console.summary("");
    console.summary(summary);
  }

  private static boolean has(EachJob.Row row, EachJob.Tagging status) {
    return row.tag().filter(tag -> tag.status() == status).isPresent();
  }

  private static List<String> cells(EachJob.Row row) {
    String refusal =
        row.tag()
            .filter(tag -> tag.status() == EachJob.Tagging.REFUSED)
            .map(tag -> "; not tagged: " + tag.reason())
            .orElse("");
    Comparison result = row.comparison().orElse(null);
    if (result == null) {
      return List.of(row.name(), "-", "-", "nothing in common" + refusal);
    }
    List<String> tags = new ArrayList<>(result.tags());
    if (has(row, EachJob.Tagging.CREATED)) {
      tags.add(row.tag().orElseThrow().name() + " (new)");
    }
    String differences = result.isExact() ? "none" : result.found().counts();
    if (!result.place().folder().isRoot()) {
      differences += "; against " + result.place().folder() + "/";
    }
    if (!result.place().inside().isRoot()) {
      differences += "; found in " + result.place().inside() + "/";
    }
    if (!result.ties().isEmpty() && refusal.isEmpty()) {
      differences += "; as near: " + Text.count(result.ties().size(), "other commit");
    }
    return List.of(
        row.name(),
        result.place().commit().abbreviate(CompareReport.SHORT_ID).name(),
        tags.isEmpty() ? "-" : String.join(", ", tags),
        differences + refusal);
  }
}
