package snaprepo.series.verify;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import snaprepo.core.Failure;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.text.Text;
import snaprepo.history.Contradictions;
import snaprepo.history.Header;
import snaprepo.history.Planner;
import snaprepo.history.Recognised;
import snaprepo.input.Artifact;
import snaprepo.input.ChecksumFile;
import snaprepo.input.Field;
import snaprepo.input.Listing;
import snaprepo.input.Messages;
import snaprepo.input.Metadata;
import snaprepo.input.Release;
import snaprepo.input.ReleaseKind;
import snaprepo.repo.GitDir;
import snaprepo.series.PatchFacts;
import snaprepo.series.Series;
import snaprepo.source.Archives;
import snaprepo.tree.FileNames;
import snaprepo.tree.Ledger;
import snaprepo.tree.Omission;
import snaprepo.tree.Strip;
import snaprepo.tree.TreeMaker;

/**
 * Works out what deleting the input folder would lose, even if every tag holds its snapshot.
 *
 * <p>Every file under the folder is a loss unless a step here has shown that the repository holds
 * it, or it is of a kind that the manual exempts. The {@link Ledger} does the same for the entries
 * of each snapshot.
 */
public final class Account {
  /**
   * One thing that would be lost.
   *
   * @param path the file or folder, the archive and its entry, or the table and its cell
   */
  public record Loss(String path, String reason) {}

  private static final String CONTRADICTED = "the repository says something else";

  private final Series series;

  /** What each release's tree lacks of its own snapshots. */
  private final Map<String, List<Omission>> omissions = new ConcurrentHashMap<>();

  private final Map<String, List<Loss>> ofEntries = new ConcurrentHashMap<>();

  /** The files and folders that need no further look: they are kept, or their losses are listed. */
  private final Set<Path> settled = ConcurrentHashMap.newKeySet();

  public Account(Series series) {
    this.series = series;
  }

  /**
   * Lists the entries of a release's snapshots that its tree lacks. Any thread may call this.
   *
   * @param taken the release's tree, from an audit
   */
  public void addSnapshots(Release release, TreeMaker.Draft taken) throws IOException {
    Path include = series.options().include();
    boolean countsInclude = include != null && isInInput(include);
    omissions.put(
        release.name(),
        taken.ledger().lostFrom(taken.root()).stream()
            .filter(
                omission ->
                    include == null
                        || countsInclude
                        || !omission.source().equals(DiskPaths.text(include)))
            .toList());
    release.artifacts().forEach(artifact -> settle(artifact.path()));
  }

  /** Lists the entries of a format that was passed over which the tree that was taken lacks. */
  public void addOtherFormat(
      Release release, Artifact other, TreeMaker.Draft audit, TreeMaker.Draft taken)
      throws IOException {
    if (release.kind() == ReleaseKind.PATCH
        && !Arrays.equals(unpacked(other), unpacked(release.first()))) {
      addUnread(release, other, "it differs from the patch that was taken");
      return;
    }
    for (Omission omission : audit.ledger().lostFrom(taken.root())) {
      // Zips are often made without modes, or with wrong ones, so the format that was taken decides
      // which files are executable.
      if (omission.source().equals(DiskPaths.text(other.path()))
          && !omission.isOnlyFor(Omission.Cause.NOT_EXECUTABLE)
          && !omission.isOnlyFor(Omission.Cause.GUESSED_MODE)) {
        add(release, loss(omission));
      }
    }
    settle(other.path());
  }

  private static byte[] unpacked(Artifact patch) {
    return Archives.unpack(patch.path(), Integer.MAX_VALUE);
  }

  /** Lists a whole archive as lost, because it was not read. */
  public void addUnread(Release release, Artifact other, String reason) {
    add(release, new Loss(DiskPaths.text(other.path()), reason));
    settle(other.path());
  }

  private void add(Release release, Loss loss) {
    ofEntries.computeIfAbsent(release.name(), name -> new ArrayList<>()).add(loss);
  }

  private static Loss loss(Omission omission) {
    return new Loss(
        omission.source() + (omission.path().isRoot() ? "" : ": " + omission.path()),
        omission.wording());
  }

  /** Lists all losses, once every release has been added. */
  public List<Loss> losses(Planner.Comparison found, GitDir repository) throws IOException {
    Contradictions contradictions = found.contradictions();
    Set<Loss> known = new LinkedHashSet<>();
    Map<Use, List<Release>> users = new HashMap<>();
    for (Recognised commit : found.releases()) {
      usesOf(commit.release())
          .forEach(
              use -> users.computeIfAbsent(use, first -> new ArrayList<>()).add(commit.release()));
    }
    for (Recognised commit : found.releases()) {
      omissionsOf(commit.release())
          .filter(omission -> !isKeptByAnother(omission, commit.release(), users))
          .forEach(omission -> known.add(loss(omission)));
      checkProse(commit, known);
      known.addAll(ofEntries.getOrDefault(commit.name(), List.of()));
      checkSidecars(commit.release(), contradictions, known);
    }
    checkSharedPeople(found.releases(), known);
    checkListings(contradictions, known);
    checkChecksumFiles(known);
    if (series.options().include() != null) {
      settle(series.options().include());
    }
    List<Loss> losses = new ArrayList<>();
    addRest(series.options().input().folder(), repository, losses);
    losses.addAll(known);
    return losses;
  }

  /** A snapshot as a release reads it. Its paths are the same wherever the stripping is. */
  private record Use(String source, Strip strip) {}

  private Stream<Use> usesOf(Release release) {
    return release.isChange()
        ? Stream.empty()
        : release.artifacts().stream()
            .map(
                artifact ->
                    new Use(
                        DiskPaths.text(artifact.path()),
                        series.options().stripOf(release, artifact)));
  }

  private Stream<Omission> omissionsOf(Release release) {
    return omissions.getOrDefault(release.name(), List.of()).stream();
  }

  /**
   * Returns whether another release has what this one lacks of a snapshot. A table may use one
   * snapshot for a release of its own, and for others in which later rows replace some of its
   * files.
   */
  private boolean isKeptByAnother(Omission lost, Release release, Map<Use, List<Release>> users) {
    Predicate<Omission> overlaps =
        other ->
            other.source().equals(lost.source())
                && (other.path().startsWith(lost.path()) || lost.path().startsWith(other.path()));
    return usesOf(release)
        .filter(use -> use.source().equals(lost.source()))
        .flatMap(use -> users.getOrDefault(use, List.of()).stream())
        .anyMatch(user -> omissionsOf(user).noneMatch(overlaps));
  }

  private void checkProse(Recognised commit, Set<Loss> losses) {
    PatchFacts patch = series.patches().get(commit.name());
    if (patch != null && commit.existing() != null) {
      String message = commit.existing().header().message();
      if (!Stream.of(patch.cover().subject(), patch.cover().body())
          .map(Messages::clean)
          .allMatch(message::contains)) {
        losses.add(
            new Loss(
                DiskPaths.text(commit.release().first().path()),
                "the commit's message lacks its prose"));
      }
    }
  }

  private void checkSidecars(Release release, Contradictions contradictions, Set<Loss> losses) {
    for (Metadata.Statement statement : release.metadata().statements()) {
      Metadata.Origin origin = statement.origin();
      Field<?> field = statement.field();
      settle(origin.file());
      if (contradictions.includes(statement)
          || (field.equals(Field.STRIP)
              && !statement
                  .value()
                  .orElseThrow()
                  .equals(series.options().stripOf(release, release.first())))) {
        losses.add(new Loss(origin.place(), CONTRADICTED));
      } else if (hasUnreadText(statement)) {
        losses.add(new Loss(origin.place(), "no commit holds its text"));
      }
    }
  }

  /**
   * Returns whether a sidecar holds text that is not read: any in NAME.exact, and comments in
   * NAME.merge.
   */
  private static boolean hasUnreadText(Metadata.Statement statement) {
    if (statement.value().orElse(null) instanceof List<?> lines) {
      return lines.stream().anyMatch(line -> line.toString().startsWith("#"));
    }
    Metadata.Origin origin = statement.origin();
    return statement.field().equals(Field.EXACT)
        && !origin.isCell()
        && !Text.decode(DiskPaths.readIfExists(origin.file())).isBlank();
  }

  /**
   * Lists each shared author or committer file as a loss, unless some commit names that person, and
   * so does every commit without a person of its own.
   */
  private void checkSharedPeople(List<Recognised> releases, Set<Loss> losses) {
    for (Metadata.Statement shared : series.input().shared().statements()) {
      boolean isNamed = false;
      boolean isContradicted = false;
      for (Recognised commit : releases) {
        if (commit.existing() != null) {
          Header header = commit.existing().header();
          boolean agrees =
              shared
                  .value()
                  .orElseThrow()
                  .equals(
                      shared.field().equals(Field.AUTHOR) ? header.author() : header.committer());
          isNamed |= agrees;
          isContradicted |= !agrees && !commit.release().metadata().has(shared.field());
        }
      }
      settle(shared.origin().file());
      if (isContradicted || !isNamed) {
        losses.add(
            new Loss(
                shared.origin().place(),
                isContradicted ? CONTRADICTED : "no commit names that person"));
      }
    }
  }

  private void checkListings(Contradictions contradictions, Set<Loss> losses) throws IOException {
    for (Listing listing : series.input().listings()) {
      String name = DiskPaths.text(listing.file());
      settle(listing.file());
      contradictions
          .reversalIn(listing.releases())
          .ifPresent(
              pair ->
                  losses.add(
                      new Loss(
                          name,
                          String.format(
                              "it lists %s before %s, but the repository has them the other way"
                                  + " round",
                              pair.listedFirst(), pair.listedSecond()))));
      if (listing.hasNotes() && isInInput(listing.file())) {
        losses.add(new Loss(name, "no commit holds its comments or notes"));
      }
    }
  }

  private void checkChecksumFiles(Set<Loss> losses) {
    for (Path file : series.input().checksumFiles()) {
      settle(file);
      if (!ChecksumFile.read(file).holdsNothingElse()) {
        losses.add(new Loss(DiskPaths.text(file), "it holds more than checksums and signatures"));
      }
    }
  }

  /**
   * Marks a path as needing no further look. Its real path is recorded, so that a link to it needs
   * no look either.
   */
  private void settle(Path path) {
    try {
      settled.add(DiskPaths.real(path));
    } catch (IOException e) {
      throw Failure.reading(path, e);
    }
  }

  private boolean isInInput(Path path) throws IOException {
    return DiskPaths.real(path).startsWith(DiskPaths.real(series.options().input().folder()));
  }

  /**
   * Lists what in a folder is neither settled nor exempt. A folder with nothing settled in it
   * counts as one loss.
   */
  private void addRest(Path folder, GitDir repository, List<Loss> losses) throws IOException {
    for (Path name : DiskPaths.names(folder)) {
      Path path = folder.resolve(name);
      Path real = DiskPaths.real(path);
      boolean isLink = Files.isSymbolicLink(path);
      boolean holdsSettled =
          !settled.contains(real)
              && Files.isDirectory(path)
              && settled.stream().anyMatch(below -> below.startsWith(real));
      if (settled.contains(real) || isExempt(path) || (isLink && holdsSettled)) {
        continue;
      }
      if (holdsSettled) {
        addRest(path, repository, losses);
      } else if (!isLink && repository.common().startsWith(real)) {
        losses.add(
            new Loss(
                DiskPaths.text(path), "the repository itself is there, so move that out first"));
      } else {
        losses.add(new Loss(DiskPaths.text(path), whyUnused(path, real)));
      }
    }
  }

  private String whyUnused(Path path, Path real) throws IOException {
    Path changelog = series.options().input().changelog();
    return changelog != null && DiskPaths.real(changelog).equals(real)
        ? "the messages hold only sections of this changelog, so move it out first; update will"
            + " ask for its new path"
        : series.input().whyUnused().apply(path);
  }

  /** Returns whether a path is a file manager's file, or a folder that holds nothing else. */
  private static boolean isExempt(Path path) throws IOException {
    if (!Files.isDirectory(path, NOFOLLOW_LINKS)) {
      return Os.isFile(path) && FileNames.isLitter(DiskPaths.name(path));
    } else if (!Files.isReadable(path)) {
      return false;
    }
    for (Path name : DiskPaths.names(path)) {
      if (!isExempt(path.resolve(name))) {
        return false;
      }
    }
    return true;
  }
}
