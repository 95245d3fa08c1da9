package snaprepo.input;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;

/** Writes releases as the table that {@link PlanReader} reads. */
public final class PlanWriter {
  private PlanWriter() {}

  /**
   * Returns the table as CSV. It starts with a byte-order mark, without which Excel garbles
   * accents.
   */
  public static String format(List<Release> releases) {
    List<String> columns = PlanReader.columns();
    if (releases.stream()
        .flatMap(release -> release.artifacts().stream())
        .allMatch(artifact -> artifact.rename() == null)) {
      columns.remove(PlanReader.RENAME);
    }
    for (Field<?> rare : List.of(Field.KIND, Field.BASE)) {
      if (releases.stream().noneMatch(release -> release.metadata().has(rare))) {
        columns.remove(rare.column);
      }
    }
    StringBuilder out = new StringBuilder("\uFEFF" + String.join(",", columns) + "\r\n");
    for (Release release : releases) {
      for (int i = 0; i < release.artifacts().size(); i++) {
        Map<String, String> cells =
            cells(
                release, release.artifacts().get(i), i == 0 ? release.metadata() : Metadata.EMPTY);
        out.append(
            columns.stream()
                .map(column -> field(cells.getOrDefault(column, "")))
                .collect(Collectors.joining(",", "", "\r\n")));
      }
    }
    return out.toString();
  }

  /**
   * Quotes a cell for CSV, also if it holds a semicolon or a tab, at which spreadsheets split too.
   */
  private static String field(String cell) {
    QuoteMode mode = cell.contains(";") || cell.contains("\t") ? QuoteMode.ALL : QuoteMode.MINIMAL;
    return cell.isEmpty() ? "" : CSVFormat.RFC4180.builder().setQuoteMode(mode).get().format(cell);
  }

  private static Map<String, String> cells(Release release, Artifact artifact, Metadata metadata) {
    Map<String, String> cells = new HashMap<>();
    Field.all().forEach(field -> cells.put(field.column, cell(field, metadata)));
    if (Objects.equals(metadata.get(Field.AUTHOR_DATE), metadata.get(Field.COMMITTER_DATE))) {
      cells.put(Field.DATE.column, requireNonNull(cells.remove(Field.AUTHOR_DATE.column)));
      cells.remove(Field.COMMITTER_DATE.column);
    }
    cells.put(PlanReader.SOURCE, Cells.write(artifact.source()));
    cells.put(PlanReader.NAME, Cells.write(release.name()));
    cells.put(PlanReader.RENAME, Cells.write(requireNonNullElse(artifact.rename(), "")));
    cells.put(PlanReader.PREFIX, Cells.write(artifact.prefix().toString()));
    cells.put(
        Field.STRIP.column,
        artifact.strip() == null ? "" : Cells.write(artifact.strip().toString()));
    return cells;
  }

  private static <T> String cell(Field<T> field, Metadata metadata) {
    T value = metadata.get(field);
    if (value == null) {
      return metadata.isNone(field) ? Cells.NONE : "";
    } else if (field.equals(Field.EXACT)) {
      return metadata.isExact() ? "yes" : "no";
    }
    String text = field.writer.apply(value);
    boolean isMessage = field.equals(Field.MESSAGE) || field.equals(Field.TAG_MESSAGE);
    String plain = Cells.write(text.substring(0, text.length() - (text.endsWith("\n") ? 1 : 0)));
    // A message that reading would change is quoted. It is then taken verbatim, so it keeps its
    // last line end.
    boolean wouldChange =
        Cells.read(plain).isLiteral() || text.isEmpty() || !text.equals(Messages.clean(text));
    return isMessage && wouldChange ? Cells.quote(text) : plain;
  }
}
