package snaprepo.series;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.Listener;
import snaprepo.core.Progress;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.process.Workers;
import snaprepo.history.Dating;
import snaprepo.history.Header;
import snaprepo.history.HistoryPlan;
import snaprepo.history.Planner;
import snaprepo.history.Survey;
import snaprepo.input.Artifact;
import snaprepo.input.Checksums;
import snaprepo.input.Input;
import snaprepo.input.InputFolder;
import snaprepo.input.Release;
import snaprepo.repo.Identity;
import snaprepo.tree.FileTimes;
import snaprepo.tree.TreeMaker;

/** An input folder that has been read, and surveyed as far as planning needs. */
public record Series(SeriesOptions options, Input input, Planner planner, Survey survey) {
  /** Why the folder is read. */
  public enum Purpose {
    IMPORT,
    /** Nothing is written, so every damaged snapshot is named, and not only the first. */
    CHECK,
    /** Likewise; and as no trees will be made, the survey has to find all dates. */
    TABLE
  }

  /** The repository is named because it may lie in the input folder, but in no snapshot. */
  public static Series read(
      SeriesOptions options,
      @Nullable Path repository,
      Purpose purpose,
      Environment env,
      Listener listener)
      throws IOException {
    Path include = options.include();
    if (include != null && !Files.isDirectory(include)) {
      throw new Failure(
          DiskPaths.text(include) + " is not a folder",
          "INCLUDE is a folder of files to add to every snapshot");
    }
    Input input =
        InputFolder.read(
            options.input(), repository == null ? null : DiskPaths.real(repository), listener);
    List<Path> sources = new ArrayList<>(include == null ? List.of() : List.of(include));
    input
        .releases()
        .forEach(release -> release.artifacts().forEach(artifact -> sources.add(artifact.path())));
    for (Path source : sources) {
      if (repository != null && DiskPaths.real(repository).startsWith(DiskPaths.real(source))) {
        throw new Failure(
            DiskPaths.text(repository)
                + " lies inside "
                + DiskPaths.text(source)
                + ", which is being read",
            "put the repository elsewhere");
      }
    }
    Planner planner = new Planner(input, options.history(), env, listener);
    return new Series(options, input, planner, survey(options, input, planner, purpose, listener));
  }

  private static Survey survey(
      SeriesOptions options, Input input, Planner planner, Purpose purpose, Listener listener)
      throws IOException {
    List<Release> undated =
        input.releases().stream()
            .filter(
                release ->
                    planner.needsTimes(release)
                        || (purpose == Purpose.TABLE && planner.isDatedByFiles(release)))
            .toList();
    int threads = Limits.threadsWithinHeap(options.read().threads());
    Map<String, FileTimes> times = new HashMap<>();
    if (!undated.isEmpty()) {
      Progress progress = listener.begin("Finding dates", undated.size());
      Faults faults = new Faults(purpose != Purpose.IMPORT);
      Workers.forEach(
          undated,
          threads,
          each ->
              faults.attempt(each, release -> TreeMaker.times(options.recipe(release), progress)),
          (release, found) -> found.ifPresent(own -> times.put(release.name(), own)));
      faults.throwIfAny();
    }
    Map<String, String> checksums = new HashMap<>();
    Workers.forEach(
        input.releases().stream()
            .filter(release -> planner.needsChecksums() && release.first().isArchive())
            .toList(),
        threads,
        release -> Checksums.digest(release.first().path(), "SHA-256"),
        (release, sum) -> checksums.put(release.name(), sum));
    return new Survey(Map.copyOf(times), Map.copyOf(checksums));
  }

  /** The people, dates and messages of the plan's commits, given the file times of its releases. */
  public Map<String, Header> headers(
      HistoryPlan plan, Map<String, FileTimes> times, Identity identity) {
    return planner.headers(
        plan,
        new Survey(times, survey.checksums()),
        role -> role == Dating.Role.AUTHOR ? identity.author() : identity.committer());
  }

  /** Compares the archives with the checksum files beside them, and warns of each mismatch. */
  public List<Checksums.Mismatch> checkSums(boolean otherFormatsToo, Listener listener)
      throws IOException {
    List<Path> archives = new ArrayList<>();
    for (Release release :
        input.checksumFiles().isEmpty() ? List.<Release>of() : input.releases()) {
      Stream.concat(
              release.artifacts().stream(),
              release.otherFormats().stream().filter(other -> otherFormatsToo))
          .filter(Artifact::isArchive)
          .forEach(artifact -> archives.add(artifact.path()));
    }
    return archives.isEmpty()
        ? List.of()
        : Checksums.check(input.checksumFiles(), archives, options.read().threads(), listener);
  }
}
