package snaprepo.input;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.text.Spelling;
import snaprepo.core.text.Text;

/**
 * The rows of a table, however a spreadsheet saved it.
 *
 * @param name the file's path, for messages
 * @param hasNotes whether it holds text that no release takes: a title, or columns of the user's
 *     own
 */
record CsvTable(String name, List<CsvTable.Row> rows, boolean hasNotes) {
  private static final int LARGEST = 64 << 20;

  /**
   * The separators, in the order in which they are preferred. A table of one column shows none, and
   * a tab is the least likely to be part of a name.
   */
  private static final List<Character> SEPARATORS = List.of('\t', ';', ',');

  /**
   * A row that is not empty.
   *
   * @param number the row's number as a spreadsheet shows it
   * @param cells the cells that are not empty, by their columns
   */
  record Row(String table, int number, Map<String, Cells.Cell> cells) {
    String place() {
      return table + ", row " + number;
    }

    String place(String column) {
      return place() + ", " + column;
    }
  }

  /** The file as it reads with one of the separators, as far as it could be parsed. */
  private record Parsed(List<List<String>> records, boolean isWhole, int header, long known) {}

  /**
   * Reads a table with these columns, of which the first is required. What stands above the header
   * is a title.
   */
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
    Set<String> own = ownColumns(name + ", row " + (best.header() + 1), header, columns);
    if (!own.isEmpty()) {
      listener.note(
          name
              + ": passed over your own "
              + (own.size() == 1 ? "column " : "columns ")
              + String.join(", ", own));
    }
    boolean hasNotes =
        best.records().subList(0, best.header()).stream()
            .flatMap(List::stream)
            .anyMatch(cell -> !cell.isBlank());
    List<Row> rows = new ArrayList<>();
    for (int i = best.header() + 1; i < best.records().size(); i++) {
      Row row = row(name, i + 1, header, best.records().get(i));
      hasNotes |= row.cells().keySet().removeAll(own);
      if (!row.cells().isEmpty()) {
        rows.add(row);
      }
    }
    return new CsvTable(name, rows, hasNotes);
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

  /**
   * Finds the headings of the user's own columns, and refuses one that is probably a misspelling of
   * a known column.
   */
  private static Set<String> ownColumns(String place, List<String> header, List<String> columns) {
    Set<String> seen = new HashSet<>();
    Set<String> own = new LinkedHashSet<>();
    for (String heading : header) {
      if (columns.contains(heading) && !seen.add(heading)) {
        throw new Failure(place + ": the column '" + heading + "' is there twice", "keep one");
      } else if (!heading.isEmpty() && !columns.contains(heading)) {
        Optional<String> meant =
            columns.stream()
                .filter(column -> isNearMiss(heading, column))
                .min(Comparator.comparing(column -> Spelling.distance(heading, column)));
        if (meant.isPresent()) {
          throw new Failure(
              place + ": there is no column '" + heading + "'",
              "write '"
                  + meant.get()
                  + "', or give a column of your own a name that is less like it");
        }
        own.add(heading);
      }
    }
    return own;
  }

  private static boolean isNearMiss(String heading, String column) {
    return Spelling.distance(heading, column) <= (column.length() > 5 ? 2 : 1)
        || heading.equals("commit-" + column);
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
