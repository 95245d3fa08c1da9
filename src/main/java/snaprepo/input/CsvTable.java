package snaprepo.input;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.text.Text;

/**
 * The rows of a table, however a spreadsheet saved it.
 *
 * @param name the file's path, for messages
 * @param hasNotes whether it holds text that is in no row, such as a title
 */
record CsvTable(String name, List<CsvTable.Row> rows, boolean hasNotes) {
  private static final int LARGEST = 64 << 20;

  /** A table of one column has no separator, and a tab is the least likely to be in a name. */
  private static final List<Character> SEPARATORS = List.of('\t', ';', ',');

  /**
   * A row that is not empty.
   *
   * @param number as a spreadsheet shows it
   * @param cells by column; only those that are not empty
   */
  record Row(String table, int number, Map<String, Cells.Cell> cells) {
    String place() {
      return table + ", row " + number;
    }

    String place(String column) {
      return place() + ", " + column;
    }
  }

  /** The file under one separator, as far as it could be parsed. */
  private record Parsed(List<List<String>> records, boolean isWhole, int header, long known) {}

  /** The first of the columns is required. What stands above the header is a title. */
  static CsvTable read(Path file, List<String> columns, Listener listener) {
    String name = DiskPaths.text(file);
    String text = text(file, listener);
    Parsed best = null;
    for (char separator : SEPARATORS) {
      Parsed parsed = parse(text, separator, columns);
      best = best == null || isBetter(parsed, best) ? parsed : best;
    }
    if (!requireNonNull(best).isWhole()) {
      throw new Failure(
          name + ", row " + (best.records().size() + 1) + ": a quoted cell does not end properly",
          "write a \" inside one as \"\"");
    } else if (best.header() < 0) {
      throw new Failure(
          name + " has no column '" + columns.get(0) + "'",
          "snaprepo plan prints a table to start from");
    }
    List<String> header = best.records().get(best.header()).stream().map(CsvTable::column).toList();
    checkHeader(name + ", row " + (best.header() + 1), header, columns);
    List<Row> rows = new ArrayList<>();
    for (int i = best.header() + 1; i < best.records().size(); i++) {
      Row row = row(name, i + 1, header, best.records().get(i));
      rows.addAll(row.cells().isEmpty() ? List.of() : List.of(row));
    }
    boolean hasTitle =
        best.records().subList(0, best.header()).stream()
            .flatMap(List::stream)
            .anyMatch(cell -> !cell.isBlank());
    return new CsvTable(name, rows, hasTitle);
  }

  private static String text(Path file, Listener listener) {
    String name = DiskPaths.text(file);
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(LARGEST + 1);
      String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
      if (start.equals("504b0304") || start.equals("d0cf11e0")) {
        throw new Failure(name + " is a workbook, not CSV", "save it as CSV in UTF-8");
      } else if (bytes.length > LARGEST) {
        throw new Failure(
            name + " is over the limit of " + Text.size(LARGEST) + " for a table",
            "check the path");
      }
      return new SidecarText(name, bytes, listener::warn).text();
    } catch (IOException e) {
      throw Failure.reading(file, e);
    }
  }

  private static boolean isBetter(Parsed parsed, Parsed best) {
    return parsed.known() != best.known()
        ? parsed.known() > best.known()
        : parsed.records().size() > best.records().size();
  }

  private static Parsed parse(String text, char separator, List<String> columns) {
    CSVFormat format =
        CSVFormat.RFC4180.builder().setDelimiter(separator).setIgnoreSurroundingSpaces(true).get();
    List<List<String>> records = new ArrayList<>();
    boolean whole = true;
    try (CSVParser parser = CSVParser.parse(text, format)) {
      parser.forEach(row -> records.add(row.toList()));
    } catch (IOException | UncheckedIOException e) {
      whole = false;
    }
    int header = -1;
    long known = 0;
    for (int i = 0; i < records.size() && known < 2; i++) {
      List<String> names = records.get(i).stream().map(CsvTable::column).toList();
      long count =
          names.contains(columns.get(0)) ? names.stream().filter(columns::contains).count() : 0;
      if (count > known) {
        header = i;
        known = count;
      }
    }
    return new Parsed(records, whole, header, known);
  }

  private static String column(String heading) {
    return Text.trim(heading).toLowerCase(Locale.ROOT).replaceAll("[\\h\\v_]+", "-");
  }

  private static void checkHeader(String place, List<String> header, List<String> columns) {
    Set<String> seen = new HashSet<>();
    for (String column : header.stream().filter(name -> !name.isEmpty()).toList()) {
      if (!columns.contains(column)) {
        throw new Failure(
            place + ": there is no column '" + column + "'",
            "remove it, or use one of " + String.join(", ", columns));
      } else if (!seen.add(column)) {
        throw new Failure(place + ": the column '" + column + "' is there twice", "keep one");
      }
    }
  }

  private static Row row(String table, int number, List<String> header, List<String> values) {
    Row row = new Row(table, number, new LinkedHashMap<>());
    for (int i = 0; i < values.size(); i++) {
      Cells.Cell cell = Cells.read(values.get(i));
      if (cell.isEmpty()) {
        continue;
      } else if (i >= header.size() || header.get(i).isEmpty()) {
        throw new Failure(
            row.place() + ": '" + cell.text() + "' stands under no heading",
            "move it, or put a cell that holds the separator in quotes");
      }
      row.cells().put(header.get(i), cell);
    }
    return row;
  }
}
