package snaprepo.series;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import snaprepo.copies.Contents;
import snaprepo.copies.Copy;
import snaprepo.copies.SingleFiles;
import snaprepo.core.Failure;
import snaprepo.core.git.Glob;
import snaprepo.core.text.ShellWords;
import snaprepo.core.text.Text;
import snaprepo.input.Artifact;
import snaprepo.input.FileVersions;
import snaprepo.input.MatchPattern;
import snaprepo.input.Release;

/**
 * Refuses a pile of single files that are not all versions of one, and offers a pattern for each.
 */
final class DifferentFiles {
  private DifferentFiles() {}

  static void refuse(Map<Copy, Release> releases, Contents contents) {
    if (releases.values().stream()
        .anyMatch(release -> release.first().kind() != Artifact.Kind.FILE)) {
      return;
    }
    Function<Copy, Artifact> file = copy -> requireNonNull(releases.get(copy)).first();
    List<List<Copy>> groups =
        SingleFiles.group(
            List.copyOf(releases.keySet()),
            contents,
            copy -> FileVersions.words(file.apply(copy).fileName()));
    // Files that the repository has as one stay so.
    if (groups.size() < 2
        || groups.stream().allMatch(group -> group.stream().anyMatch(Copy::isImported))) {
      return;
    }
    List<List<Artifact>> files =
        groups.stream().map(group -> group.stream().map(file).toList()).toList();
    List<Artifact> all = files.stream().flatMap(List::stream).toList();
    throw new Failure(
        files.get(0).get(0).source()
            + " and "
            + files.get(1).get(0).source()
            + " look like different files, and not like versions of one",
        String.format(
            "import each by itself, with one of %s; if they are versions of one file, pass %s",
            Text.some(files.stream().map(own -> options(own, all)).toList(), 8),
            options(all, all)));
  }

  /**
   * Returns the options that take just these of all files: one pattern if there is such, or else
   * one for each.
   */
  private static String options(List<Artifact> own, List<Artifact> all) {
    String name = own.get(0).fileName();
    String ending = name.substring(name.length() - FileVersions.ending(name).length());
    String start = name.substring(0, name.length() - ending.length());
    for (Artifact other : own) {
      while (!other.fileName().startsWith(start)) {
        start = start.substring(0, start.offsetByCodePoints(start.length(), -1));
      }
    }
    String folders = own.stream().allMatch(one -> one.folders().isEmpty()) ? "" : "**/";
    // A number is left to the wildcard, so that later versions match too.
    return Stream.of(start.replaceFirst("[-_. (]*v?\\d.*|[-_. (]+$", ""), start)
        .map(text -> folders + Glob.literal(text) + "*" + Glob.literal(ending))
        .filter(
            pattern ->
                all.stream()
                    .allMatch(one -> new MatchPattern(pattern).takes(one) == own.contains(one)))
        .findFirst()
        .map(Stream::of)
        .orElseGet(() -> own.stream().map(one -> Glob.literal(one.source())))
        .map(pattern -> ShellWords.option("--match", pattern))
        .collect(Collectors.joining(" "));
  }
}
