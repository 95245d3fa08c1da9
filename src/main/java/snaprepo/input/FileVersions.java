package snaprepo.input;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.source.Archives;
import snaprepo.tree.FileNames;

/**
 * Takes plain files as the versions of one file, each of which is a snapshot under one common name.
 */
public final class FileVersions {
  /** Matches the parts of a name that tell one version from another. */
  private static final Pattern MARK =
      Pattern.compile(
          "(?i)(?<!\\p{L})(?:(?:v|rev)?\\d[\\d.]*|(?:copy(?:"
              + " of)?|final|old|new|draft|backup|latest)(?!\\p{L}))|(?<=\\p{L})\\d+$");

  /** Matches the ending of a backup such as app.py.1 or app.py.bak, whose kind is still ".py". */
  private static final Pattern BACKUP =
      Pattern.compile("(?i)(\\.\\p{L}\\w*)(?:\\.(?:\\d+|bak|old|orig)|~)+$");

  private static final Pattern WORD = Pattern.compile("\\p{L}+");

  private FileVersions() {}

  /** Returns a file name's extension in lower case, such as ".docx"; empty if it has none. */
  public static String ending(String name) {
    int dot = name.lastIndexOf('.');
    return dot > 0 && name.substring(dot + 1).matches("\\d*\\p{L}\\w{0,9}")
        ? name.substring(dot).toLowerCase(Locale.ROOT)
        : "";
  }

  /**
   * Returns the versions among the entries of a folder. If these are all plain files, they are
   * those of the commonest kind, as long as that has several or is the only one. Otherwise the list
   * is empty.
   */
  static List<Path> in(List<Path> entries) {
    List<Path> files = withoutHelpers(entries);
    if (!files.stream().allMatch(file -> Os.isFile(file) && !hasArchiveEnding(file))) {
      return List.of();
    }
    Map<String, List<Path>> byKind =
        files.stream()
            .collect(
                Collectors.groupingBy(
                    file -> ending(BACKUP.matcher(DiskPaths.name(file)).replaceFirst("$1")),
                    TreeMap::new,
                    Collectors.toList()));
    // A PDF is mostly printed from the other kind, so it loses a tie.
    return byKind.entrySet().stream()
        .max(
            Comparator.comparingInt((Map.Entry<String, List<Path>> kind) -> kind.getValue().size())
                .thenComparing(kind -> !kind.getKey().equals(".pdf")))
        .map(Map.Entry::getValue)
        .filter(
            most ->
                most.size() > 1
                    || byKind.size() == 1
                    || (byKind.size() == 2 && byKind.containsKey(".pdf")))
        .orElse(List.of());
  }

  static boolean hasArchiveEnding(Path file) {
    return !Archives.withoutEnding(DiskPaths.name(file)).equals(DiskPaths.name(file));
  }

  /** Drops the files that only serve the other entries of their folder. */
  static List<Path> withoutHelpers(List<Path> entries) {
    return entries.stream().filter(entry -> !isBeside(DiskPaths.name(entry), entries)).toList();
  }

  /** Returns the words of a file's name in lower case, without its marks and its ending. */
  public static List<String> words(String fileName) {
    String stem = fileName.substring(0, fileName.length() - ending(fileName).length());
    return WORD.matcher(MARK.matcher(stem).replaceAll(" ").toLowerCase(Locale.ROOT))
        .results()
        .map(MatchResult::group)
        .toList();
  }

  /** Returns whether a file only serves the others: as a sidecar, a checksum or a shared file. */
  private static boolean isBeside(String name, List<Path> entries) {
    Field<?> field = Field.ofFile(name);
    if (field == null) {
      return FileNames.isLitter(name)
          || name.startsWith("~$")
          || FileNames.isChecksumOrSignature(name)
          || InputFolder.reserved().contains(name.toLowerCase(Locale.ROOT));
    }
    // A text file is a sidecar only if it is named after another file. Otherwise it is one of the
    // versions.
    String owner = name.substring(0, name.lastIndexOf('.'));
    return !field.equals(Field.MESSAGE)
        || entries.stream()
            .map(DiskPaths::name)
            .anyMatch(
                other ->
                    Field.ofFile(other) == null
                        && (other.equals(owner) || other.equals(owner + ending(other))));
  }

  /** Makes a snapshot of each file, under the name that most of them have without their marks. */
  static List<Snapshot> underOneName(List<Snapshot> files) {
    Map<String, Long> counts =
        files.stream()
            .collect(
                Collectors.groupingBy(
                    FileVersions::withoutMarks, TreeMap::new, Collectors.counting()));
    String name =
        counts.keySet().stream()
            .max(
                Comparator.<String>comparingLong(own -> counts.getOrDefault(own, 0L))
                    .thenComparing(String::length, Comparator.reverseOrder()))
            .orElse("");
    return files.stream()
        .map(file -> new Snapshot(file.name(), file.artifact().asFile(name), file.version(), null))
        .toList();
  }

  private static String withoutMarks(Snapshot snapshot) {
    String name = snapshot.artifact().fileName();
    String ending = name.substring(name.length() - ending(name).length());
    String stem = name.substring(0, name.length() - ending.length());
    // If a pattern has found the version, only that is cut from the name. Otherwise all marks are.
    stem =
        snapshot.version() != null
            ? stem.replaceFirst("(?i)((?<!\\p{L})v)?" + Pattern.quote(snapshot.version()), "")
            : MARK.matcher(stem).replaceAll("");
    stem =
        stem.replace("()", "")
            .replaceAll("^[-_. ]+|[-_. ]+$", "")
            .replaceAll("([-_. ])[-_. ]+", "$1");
    return (stem.isEmpty() ? "file" : stem) + ending;
  }
}
