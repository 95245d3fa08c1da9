package snaprepo.input;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import snaprepo.core.Failure;
import snaprepo.core.git.RefNames;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.text.Text;
import snaprepo.source.Archives;
import snaprepo.source.FileKind;
import snaprepo.tree.Strip;
import snaprepo.tree.TreeFolders;

/** Reads the table of {@code --plan}: a row for each artifact, and a release for each name. */
final class PlanReader {
  static final String SOURCE = "source";
  static final String NAME = "name";
  static final String PREFIX = "prefix";
  static final String RENAME = "rename";

  private static final List<Field<String>> MAY_BE_NONE =
      List.of(Field.TAG, Field.PARENT, Field.BRANCH);

  private final InputOptions options;
  private final NameIndex<Snapshot> snapshots;

  /** A message for each cell that contradicts an earlier cell of its release, which names both. */
  private final Set<String> contradictions = new LinkedHashSet<>();

  private PlanReader(InputOptions options, List<Snapshot> snapshots) {
    this.options = options;
    this.snapshots =
        new NameIndex<>(
            snapshots, snapshot -> List.of(snapshot.artifact().source(), snapshot.name()));
  }

  static List<String> columns() {
    List<String> columns = new ArrayList<>(List.of(SOURCE, NAME));
    Field.all().forEach(field -> columns.add(field.column));
    columns.add(columns.indexOf(Field.STRIP.column) + 1, PREFIX);
    columns.add(RENAME);
    return columns;
  }

  /**
   * Makes the table's releases. A row without a name takes that of the snapshot which its source
   * would be without a table.
   */
  static List<Release> read(CsvTable table, InputOptions options, List<Snapshot> snapshots) {
    PlanReader reader = new PlanReader(options, snapshots);
    Map<String, Release> releases = new LinkedHashMap<>();
    for (CsvTable.Row row : table.rows()) {
      Snapshot snapshot = reader.source(row);
      Cells.Cell named = row.cells().get(NAME);
      String name = named == null || named.text().isEmpty() ? snapshot.name() : named.trimmed();
      Release earlier =
          releases.getOrDefault(name, Release.of(name, snapshot.version(), List.of()));
      List<Artifact> artifacts = new ArrayList<>(earlier.artifacts());
      artifacts.add(reader.artifact(row, renamed(row, snapshot.artifact())));
      releases.put(name, earlier.madeOf(artifacts).with(reader.metadata(row, earlier.metadata())));
    }
    reader.requireNoContradiction();
    if (releases.isEmpty()) {
      throw new Failure(table.name() + " lists no source", "add a row for each release");
    }
    return List.copyOf(releases.values());
  }

  private void requireNoContradiction() {
    if (contradictions.size() == 1) {
      throw new Failure(contradictions.iterator().next() + " for the same release", "keep one");
    } else if (!contradictions.isEmpty()) {
      throw new Failure(
              contradictions.size() + " cells contradict another of the same release",
              "keep one of each pair:")
          .withDetails(
              contradictions.stream()
                  .map(pair -> "  " + Text.printable(pair))
                  .collect(Collectors.joining("\n")));
    }
  }

  private Snapshot source(CsvTable.Row row) {
    Cells.Cell cell = row.cells().get(SOURCE);
    if (cell == null) {
      throw new Failure(
          row.place() + " has no source", "name a file or folder under INPUT, or empty the row");
    }
    String written = cell.trimmed();
    for (String spelling : List.of(written, written.replace('\\', '/'))) {
      TreePath source = TreePath.normalize(Text.encode(spelling));
      if (source == null || source.isRoot() || spelling.startsWith("/")) {
        throw new Failure(
            row.place() + ": the source '" + written + "' is not under INPUT",
            "write its path from there");
      }
      Path path = DiskPaths.resolve(options.folder(), source);
      Snapshot known = snapshots.exactly(source.toString());
      if (known != null && (known.path().equals(path) || !Files.exists(path))) {
        return known;
      } else if (Os.isFile(path) && isPatch(row)) {
        return ChangeFinder.patch(source.toString(), path, null);
      } else if (Files.isDirectory(path) || Os.isFile(path)) {
        return Snapshot.of(source.toString(), path, kind(path, row), options.archives());
      }
    }
    throw new Failure(
        row.place() + ": there is no '" + written + "' in " + DiskPaths.text(options.folder()),
        "correct the source");
  }

  private static boolean isPatch(CsvTable.Row row) {
    Cells.Cell kind = row.cells().get(Field.KIND.column);
    return kind != null && kind.trimmed().equalsIgnoreCase(ReleaseKind.PATCH.toString());
  }

  private Artifact.Kind kind(Path path, CsvTable.Row row) {
    if (Files.isDirectory(path)) {
      return Artifact.Kind.FOLDER;
    }
    FileKind kind = Archives.examine(path, options.archives());
    if (kind.use() == FileKind.Use.NEVER && !kind.remark().isEmpty()) {
      throw new Failure(
          row.place() + ": cannot take " + DiskPaths.text(path) + ": " + kind.remark());
    }
    return kind.use() == FileKind.Use.NEVER ? Artifact.Kind.FILE : Artifact.Kind.ARCHIVE;
  }

  private static Artifact renamed(CsvTable.Row row, Artifact found) {
    Cells.Cell cell = row.cells().get(RENAME);
    if (cell == null) {
      return found;
    }
    try {
      if (found.kind() == Artifact.Kind.FOLDER || TreeFolders.parse(cell.trimmed()).depth() != 1) {
        throw new Failure(
            "only a single file can be renamed, and only to a plain name",
            "use the column prefix for a folder");
      }
    } catch (Failure e) {
      throw e.at(row.place(RENAME));
    }
    return found.asFile(TreeFolders.parse(cell.trimmed()).toString());
  }

  private Artifact artifact(CsvTable.Row row, Artifact found) {
    Cells.Cell strip = row.cells().get(Field.STRIP.column);
    Cells.Cell prefix = row.cells().get(PREFIX);
    try {
      Strip levels = strip == null ? null : Strip.parse(strip.trimmed());
      if (prefix == null) {
        return found.placed(levels, TreePath.ROOT);
      }
      return found.placed(
          levels,
          TreeFolders.parse(
              prefix.isLiteral() ? prefix.text() : prefix.trimmed().replace('\\', '/')));
    } catch (Failure e) {
      throw e.at(row.place());
    }
  }

  private Metadata metadata(CsvTable.Row row, Metadata earlier) {
    Metadata metadata = earlier;
    for (Field<?> field : Field.all()) {
      Cells.Cell cell = row.cells().get(field.column);
      if (cell != null && !field.equals(Field.STRIP)) {
        metadata = add(field, cell, row.place(field.column), metadata);
      }
    }
    return metadata;
  }

  private <T> Metadata add(Field<T> field, Cells.Cell cell, String place, Metadata metadata) {
    Metadata added =
        value(field, cell, new Metadata.Origin(place, requireNonNull(options.table()), true));
    for (Field<?> set : Field.all()) {
      if (added.has(set)
          && metadata.has(set)
          && !Objects.equals(added.get(set), metadata.get(set))) {
        contradictions.add(place + " contradicts " + metadata.origin(set).place());
      }
    }
    return metadata.over(added);
  }

  private <T> Metadata value(Field<T> field, Cells.Cell cell, Metadata.Origin origin) {
    if (field.equals(Field.BRANCH) && !cell.saysNone()) {
      try {
        RefNames.require(cell.trimmed());
      } catch (Failure e) {
        throw e.at(origin.place());
      }
    }
    int optional = MAY_BE_NONE.indexOf(field);
    if (optional >= 0 && (cell.saysNone() || cell.isLiteral())) {
      return Metadata.EMPTY.withOptional(
          MAY_BE_NONE.get(optional),
          cell.saysNone() ? Optional.empty() : Optional.of(cell.text()),
          origin);
    } else if (field.equals(Field.EXACT)) {
      return Metadata.EMPTY.with(Field.EXACT, isYes(cell.trimmed(), origin), origin);
    }
    Sidecars how = new Sidecars(options.zone());
    if (cell.isLiteral()) {
      how.put(Field.EXACT, true);
    }
    return Metadata.EMPTY.with(
        field, field.reader.apply(SidecarText.ofCell(origin.place(), cell.trimmed()), how), origin);
  }

  private static boolean isYes(String text, Metadata.Origin origin) {
    String word = text.toLowerCase(Locale.ROOT);
    if (!word.matches("yes|true|x|1|no|false|0")) {
      throw new Failure(
          origin.place() + ": '" + text + "' is neither yes nor no", "write one of them");
    }
    return word.matches("yes|true|x|1");
  }
}
