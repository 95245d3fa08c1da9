package snaprepo.compare;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.likeness.Sketch;
import snaprepo.repo.Repo;

/**
 * Ranks the commits by how near they are to a source, under one alignment.
 *
 * <p>Each file of the source gives a commit up to one point for its likeness, and another if it is
 * identical there. So every file has the same say, and a long generated one cannot outvote the
 * rest. Reading every version of every file would take minutes, so the field of commits is
 * narrowed:
 *
 * <ol>
 *   <li>Identical files are counted, which needs only ids. Each that a commit has fewer than the
 *       best is a vote against it.
 *   <li>The files that differ within the field are scored, the cheapest first. Each votes against
 *       the commits that lack its best version.
 *   <li>After each few files, a commit leaves the field if it is clearly behind in votes. The
 *       costly files then have few versions left to be read.
 * </ol>
 */
final class Ranking {
  /** One point. An identical file earns one unit more if its line ends are the same too. */
  static final long POINT = 1L << 32;

  /** Files that are less alike than this share only what any two do, such as empty lines. */
  private static final double CHANCE = 0.25;

  /** The votes by which the true commit may trail, through backports and through chance. */
  private static final int MARGIN = 4;

  private static final int FILES_AT_ONCE = 16;

  /** The bytes of versions after which the field is narrowed again, and that any file may cost. */
  private static final long BYTES_AT_ONCE = 32 << 20;

  /** The bytes that a source of few files may cost, since no other file makes up for a miss. */
  private static final long BYTES_OF_FEW = 512 << 20;

  /** How many versions of a file are read at a time, if it has too many to read them all. */
  private static final int SAMPLES = 12;

  final Alignment alignment;

  /** The commits that are still in the running. */
  final BitSet field = new BitSet();

  private final History history;
  private final SourceFiles source;
  private final Map<TreePath, ObjectId> unconverted;
  private final Sums points;
  private final Sums votesFor;
  private final int unmatched;
  private int scored;

  /**
   * Counts the identical files.
   *
   * @param unconverted for files that git archive has converted, the ids that they had in git
   */
  Ranking(
      History history,
      SourceFiles source,
      Alignment alignment,
      Map<TreePath, ObjectId> unconverted) {
    this.history = history;
    this.source = source;
    this.alignment = alignment;
    this.unconverted = unconverted;
    this.points = new Sums(history.size());
    this.votesFor = new Sums(history.size());
    for (Alignment.Pair pair : alignment.pairs()) {
      pair.versions()
          .forEachRun(
              history.size(),
              (start, end, blob) -> {
                if (isIdentical(pair, blob)) {
                  points.add(start, end, 2 * POINT + (blob.equals(pair.file().id()) ? 1 : 0));
                  votesFor.add(start, end, 1);
                }
              });
    }
    this.unmatched =
        alignment.pairs().size() - (int) LongStream.of(votesFor.totals()).max().orElse(0);
    field.set(0, history.size());
    narrow();
  }

  boolean isIdentical(Alignment.Pair pair, @Nullable ObjectId blob) {
    return blob != null
        && (pair.file().isSpelledBy(blob) || blob.equals(unconverted.get(pair.file().path())));
  }

  /** Returns the most identical files that any commit has. */
  int identical() {
    return alignment.pairs().size() - unmatched;
  }

  private void narrow() {
    long[] votes = votesFor.totals();
    long most = field.stream().mapToLong(commit -> votes[commit]).max().orElse(0);
    // Only a file that is not identical can make up for one that is.
    long least = most - Math.min(unmatched, MARGIN + scored / FILES_AT_ONCE);
    for (int commit = field.nextSetBit(0); commit >= 0; commit = field.nextSetBit(commit + 1)) {
      field.set(commit, votes[commit] >= least);
    }
  }

  /** Scores the files that tell the commits of the field apart. */
  void addLikeness() throws IOException {
    IdentityHashMap<Alignment.Pair, Long> costs = new IdentityHashMap<>();
    List<Alignment.Pair> waiting = new ArrayList<>();
    for (Alignment.Pair pair : unmatched == 0 ? List.<Alignment.Pair>of() : alignment.pairs()) {
      int versions = versionsInField(pair).size();
      if (versions > 0) {
        costs.put(pair, versions * pair.file().size());
        waiting.add(pair);
      }
    }
    waiting.sort(
        Comparator.comparing((Alignment.Pair pair) -> requireNonNull(costs.get(pair)))
            .thenComparing(pair -> pair.file().path()));
    for (int next = 0; next < waiting.size(); ) {
      List<Versions> batch = new ArrayList<>();
      long bytes = 0;
      // A partial clone fetches each batch in one request, so the batches grow.
      while (next < waiting.size()
          && batch.size() < FILES_AT_ONCE + scored / 2
          && bytes < BYTES_AT_ONCE) {
        Alignment.Pair pair = waiting.get(next++);
        List<ObjectId> blobs = versionsInField(pair);
        if (!blobs.isEmpty()) {
          batch.add(new Versions(pair, blobs));
          bytes += blobs.size() * pair.file().size();
        }
      }
      fetch(batch.stream().filter(versions -> !areTooMany(versions)).toList());
      for (Versions versions : batch) {
        score(versions);
      }
      narrow();
    }
  }

  /** Some versions of a file, in the order of the commits. */
  private record Versions(Alignment.Pair pair, List<ObjectId> blobs) {}

  private boolean areTooMany(Versions versions) {
    int count = versions.blobs().size();
    long allowed = Math.max(BYTES_AT_ONCE, BYTES_OF_FEW / alignment.pairs().size());
    return count > 2 * SAMPLES && count * versions.pair().file().size() > allowed;
  }

  /**
   * Lists the versions in the field that are not identical to the file. The list is empty if the
   * file is the same all through the field, and so has nothing to tell.
   */
  private List<ObjectId> versionsInField(Alignment.Pair pair) {
    Set<ObjectId> blobs = new LinkedHashSet<>();
    int first = field.nextSetBit(0);
    int last = field.length() - 1;
    pair.versions()
        .forEachRun(
            history.size(),
            (start, end, blob) -> {
              boolean isInField = start <= last && field.nextSetBit(start) < end;
              if (isInField && !(start <= first && end > last) && !isIdentical(pair, blob)) {
                blobs.add(blob);
              }
            });
    return List.copyOf(blobs);
  }

  private static void fetch(List<Versions> batch) throws IOException {
    Map<Repo, List<ObjectId>> byRepo = new HashMap<>();
    batch.forEach(
        versions ->
            byRepo
                .computeIfAbsent(
                    versions.pair().versions().store.repo(), first -> new ArrayList<>())
                .addAll(versions.blobs()));
    for (Map.Entry<Repo, List<ObjectId>> blobs : byRepo.entrySet()) {
      blobs.getKey().completeBlobs(blobs.getValue());
    }
  }

  private void score(Versions versions) throws IOException {
    Map<ObjectId, Long> earned = new HashMap<>();
    earn(versions, earned);
    long best = Collections.max(earned.values());
    Alignment.Pair pair = versions.pair();
    pair.versions()
        .forEachRun(
            history.size(),
            (start, end, blob) -> {
              long own = earned.getOrDefault(blob, 0L);
              points.add(start, end, own);
              // An identical version has its vote already, and stays one ahead of the best other.
              votesFor.add(
                  start, end, best > 0 && (own == best || isIdentical(pair, blob)) ? 1 : 0);
            });
    scored++;
  }

  /**
   * Finds the points of each version. Of too many, only samples are read. Each stands in for its
   * neighbours, and those around the best are looked at more closely.
   */
  private void earn(Versions versions, Map<ObjectId, Long> earned) throws IOException {
    List<ObjectId> blobs = versions.blobs();
    int step = areTooMany(versions) ? blobs.size() / SAMPLES : 1;
    if (step > 1) {
      List<ObjectId> samples =
          IntStream.iterate(0, at -> at < blobs.size(), at -> at + step)
              .mapToObj(blobs::get)
              .toList();
      fetch(List.of(new Versions(versions.pair(), samples)));
    }
    int best = 0;
    for (int at = 0; at < blobs.size(); at += step) {
      long own = pointsFor(versions.pair(), blobs.get(at));
      blobs.subList(at, Math.min(blobs.size(), at + step)).forEach(blob -> earned.put(blob, own));
      best = own > requireNonNull(earned.get(blobs.get(best))) ? at : best;
    }
    if (step > 1) {
      Versions near =
          new Versions(
              versions.pair(),
              blobs.subList(Math.max(0, best - 2 * step), Math.min(blobs.size(), best + 2 * step)));
      fetch(areTooMany(near) ? List.of() : List.of(near));
      earn(near, earned);
    }
  }

  private long pointsFor(Alignment.Pair pair, ObjectId blob) throws IOException {
    double likeness = overlap(pair, blob).likeness();
    return likeness < CHANCE ? 0 : (long) (likeness * POINT);
  }

  private Sketch.Overlap overlap(Alignment.Pair pair, ObjectId blob) throws IOException {
    try {
      return source.overlap(pair.file(), blob, pair.versions().store.reader());
    } catch (MissingObjectException e) {
      // The path has been both a submodule's and the repository's own, and the other has the blob.
      return Sketch.Overlap.NONE;
    }
  }

  /** Counts a file as identical in one commit, whose placeholders expand to just that file. */
  void addExpanded(int commit) {
    points.add(commit, commit + 1, 2 * POINT);
  }

  /** Lists the commits of the field, the nearest first. */
  List<Integer> ranked() {
    long[] totals = points.totals();
    return field.stream()
        .boxed()
        .sorted(Comparator.comparingLong(commit -> -totals[commit]))
        .toList();
  }

  /** Lists the commits that have the most points. */
  List<Integer> best() {
    long[] totals = points.totals();
    long most = field.stream().mapToLong(commit -> totals[commit]).max().orElseThrow();
    return field.stream().filter(commit -> totals[commit] == most).boxed().toList();
  }

  /**
   * How much of a source one commit has.
   *
   * @param points a point for each identical file, and the likeness of each other one that is alike
   * @param alike how many files are identical, or share at least half of their lines
   * @param lines how many lines the files that are alike share, apart from licences
   * @param present how many lines the files have that the commit has at all, however unlike
   */
  record Fit(long points, int identical, int alike, long lines, long present) {}

  /** Measures a commit by all files, also those that tell nothing within the field. */
  Fit fit(int commit) throws IOException {
    List<Versions> present = new ArrayList<>();
    for (Alignment.Pair pair : alignment.pairs()) {
      ObjectId blob = pair.versions().at(commit);
      if (blob != null) {
        present.add(new Versions(pair, isIdentical(pair, blob) ? List.of() : List.of(blob)));
      }
    }
    fetch(present);
    long sum = 0;
    long lines = 0;
    int identical = 0;
    int alike = 0;
    for (Versions version : present) {
      SourceFiles.File file = version.pair().file();
      if (version.blobs().isEmpty()) {
        sum += POINT + (file.id().equals(version.pair().versions().at(commit)) ? 1 : 0);
        lines += file.isLicence() ? 0 : file.content().lines();
        identical++;
        alike++;
        continue;
      }
      Sketch.Overlap overlap = overlap(version.pair(), version.blobs().get(0));
      if (overlap.likeness() >= 0.5) {
        sum += (long) (overlap.likeness() * (POINT - 1));
        lines += file.isLicence() ? 0 : overlap.shared();
        alike++;
      }
    }
    return new Fit(
        sum,
        identical,
        alike,
        lines,
        present.stream()
            .map(one -> one.pair().file())
            .filter(file -> !file.isLicence())
            .mapToLong(file -> file.content().lines())
            .sum());
  }
}
