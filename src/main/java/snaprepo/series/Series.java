package snaprepo.series;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.changelog.Notes;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Progress;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.process.Workers;
import snaprepo.history.ContentFacts;
import snaprepo.history.Dating;
import snaprepo.history.ExistingHistory;
import snaprepo.history.HistoryPlan;
import snaprepo.history.Planner;
import snaprepo.input.Artifact;
import snaprepo.input.Checksums;
import snaprepo.input.Input;
import snaprepo.input.InputFolder;
import snaprepo.input.Release;
import snaprepo.input.ReleaseKind;
import snaprepo.patch.Cover;
import snaprepo.repo.Identity;
import snaprepo.tree.FileTimes;
import snaprepo.tree.TreeMaker;

/**
 * An input folder that has been read, with the planner for its history.
 *
 * @param checksums the SHA-256 of each release's first archive, if a template asks for it
 * @param sharedNotes what the changelogs outside the snapshots say of each release
 * @param patches what each patch says besides its changes, by its release's name
 */
public record Series(
    SeriesOptions options,
    Input input,
    Planner planner,
    Map<String, String> checksums,
    Map<String, Notes> sharedNotes,
    Map<String, PatchFacts> patches) {
  /**
   * The most snapshots that are read at once. Readers overtake each other, so with more of them a
   * delta's base lies further from it.
   */
  private static final int MOST_READERS = 6;

  /**
   * Reads the input folder and its patches, but none of its snapshots.
   *
   * @param repository where the history is or will be. It may lie in the input folder, but in no
   *     snapshot.
   */
  public static Series read(
      SeriesOptions options, Optional<Path> repository, Environment env, Listener listener)
      throws IOException {
    Path include = options.include();
    if (include != null && !Files.isDirectory(include)) {
      throw new Failure(
          DiskPaths.text(include) + " is not a folder",
          "INCLUDE is a folder of files to add to every snapshot");
    }
    Input input =
        InputFolder.read(
            options.input(),
            repository.isPresent() ? DiskPaths.real(repository.get()) : null,
            listener);
    if (repository.isPresent()) {
      requireOutsideSources(repository.get(), input, include);
    }
    Planner planner = new Planner(input, options.history(), env);
    Map<String, String> checksums = new HashMap<>();
    Workers.forEach(
        input.releases().stream()
            .filter(
                release ->
                    options.history().needsChecksums() && isDownload(release, release.first()))
            .toList(),
        options.read().readers(),
        release -> Checksums.digest(release.first().path(), "SHA-256"),
        (release, sum) -> checksums.put(release.name(), sum));
    Map<String, Notes> shared =
        options
            .changelog()
            .map(choice -> choice.sharedNotes(options, input.releases()))
            .orElse(Map.of());
    return new Series(options, input, planner, checksums, shared, readPatches(input, options));
  }

  private static Map<String, PatchFacts> readPatches(Input input, SeriesOptions options)
      throws IOException {
    if (input.hasChanges() && options.input().copies()) {
      throw new Failure(
          "--copies compares whole copies, so no release can have the kind patch or partial",
          "drop one of them");
    }
    return new FailureCollector(true)
        .readAll(
            input.releases().stream()
                .filter(release -> release.kind() == ReleaseKind.PATCH)
                .toList(),
            1,
            release -> PatchFile.of(release, options.read().tree().maxFileSize()).facts());
  }

  /** Returns whether an artifact is a file of which a checksum may have been published. */
  private static boolean isDownload(Release release, Artifact artifact) {
    return artifact.isArchive() || release.kind() == ReleaseKind.PATCH;
  }

  /** Returns the same series with its releases in this order. */
  Series linedUp(List<Release> releases) {
    return on(input.listing(releases, "--copies"));
  }

  /** Returns the same series as under {@code --cumulative}. */
  Series cumulative() {
    return on(input.cumulative());
  }

  private Series on(Input changed) {
    return new Series(options, changed, planner.on(changed), checksums, sharedNotes, patches);
  }

  private static void requireOutsideSources(Path repository, Input input, @Nullable Path include)
      throws IOException {
    Stream<Path> artifacts =
        input.releases().stream()
            .flatMap(release -> release.artifacts().stream())
            .map(Artifact::path);
    Path real = DiskPaths.real(repository);
    for (Path source : Stream.concat(Stream.ofNullable(include), artifacts).toList()) {
      if (real.startsWith(DiskPaths.real(source))) {
        throw new Failure(
            String.format(
                "%s lies inside %s, which is being read",
                DiskPaths.text(repository), DiskPaths.text(source)),
            "put the repository elsewhere");
      }
    }
  }

  /** Returns how many snapshots are read at once. The other threads help the inserter. */
  public int readers() {
    if (input.hasChanges()) {
      // A change reads its base back from the inserter, into which nothing else may go meanwhile.
      return 1;
    }
    return Math.min(Math.min(input.releases().size(), MOST_READERS), options.read().readers());
  }

  /** Returns the facts that are known before any snapshot has been read. */
  ContentFacts unread() {
    return facts(Map.of(), Map.of());
  }

  /**
   * Returns the facts that are known once releases have been read, for their file times and maybe
   * for their trees.
   */
  ContentFacts facts(Map<String, ReleaseFacts> readings, Map<String, ObjectId> trees) {
    Map<String, FileTimes> times = new HashMap<>();
    Map<String, Notes> notes = new HashMap<>();
    readings.forEach(
        (name, reading) -> {
          times.put(name, reading.times());
          Notes shared = sharedNotes.getOrDefault(name, Notes.Missing.NO_FILE);
          reading.notes().ifPresent(own -> notes.put(name, own.orElse(shared)));
        });

    Map<String, Cover> covers = new HashMap<>();
    patches.forEach(
        (name, patch) -> {
          times.put(name, patch.times());
          covers.put(name, patch.cover());
        });
    return new ContentFacts(times, trees, notes, covers, checksums);
  }

  /**
   * Reads the releases that pass the test for their file times and changelogs alone. This is the
   * slow path, since a tarball is unpacked for that as it is for its tree.
   *
   * @param namesAllDamage whether to go on after a damaged snapshot, so that the error can name
   *     them all
   */
  public ContentFacts scan(Predicate<Release> test, boolean namesAllDamage, Listener listener)
      throws IOException {
    List<Release> wanted =
        input.releases().stream()
            .filter(release -> !patches.containsKey(release.name()))
            .filter(test)
            .toList();
    if (wanted.isEmpty()) {
      return unread();
    }
    Progress progress = listener.begin("Finding dates", wanted.size());
    Map<String, ReleaseFacts> readings =
        new FailureCollector(namesAllDamage)
            .readAll(
                wanted,
                options.read().readers(),
                release ->
                    ReleaseFacts.of(
                        release, TreeMaker.findings(options.recipe(release), progress)));
    return facts(readings, Map.of());
  }

  /**
   * Returns the releases in the order that they will probably have. Reading them in it keeps the
   * deltas small, and a wrong guess costs nothing else.
   */
  List<Release> likelyOrder() throws IOException {
    Map<String, ReleaseFacts> glimpsed = new HashMap<>();
    SeriesOptions plain = options.withPlainDecoders();
    Workers.forEach(
        input.releases().stream().filter(planner::isSortedByFileTimes).toList(),
        options.read().readers(),
        release -> FileTimes.glimpse(plain.recipe(release).layers().get(0).source()),
        (release, times) ->
            glimpsed.put(release.name(), new ReleaseFacts(times, Optional.empty())));
    return planner.ordered(facts(glimpsed, Map.of()));
  }

  /** Plans the history, and gives the plan's warnings. */
  public HistoryPlan plan(
      ContentFacts facts, ExistingHistory history, Identity identity, Listener listener) {
    HistoryPlan plan =
        planner.plan(
            facts,
            history,
            role -> role == Dating.Role.AUTHOR ? identity.author() : identity.committer());
    plan.warnings().forEach(listener::warn);
    return plan;
  }

  /** Compares the archives with the checksum files beside them, and warns of each mismatch. */
  public List<Checksums.Mismatch> checkSums(boolean otherFormatsToo, Listener listener)
      throws IOException {
    if (input.checksumFiles().isEmpty()) {
      return List.of();
    }
    List<Path> archives = new ArrayList<>();
    for (Release release : input.releases()) {
      Stream.concat(
              release.artifacts().stream(),
              otherFormatsToo ? release.otherFormats().stream() : Stream.empty())
          .filter(artifact -> isDownload(release, artifact))
          .forEach(artifact -> archives.add(artifact.path()));
    }
    return Checksums.check(input.checksumFiles(), archives, options.read().threads(), listener);
  }
}
