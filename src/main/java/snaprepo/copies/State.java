package snaprepo.copies;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** One state of the project: a copy together with its duplicates, and what their times tell. */
final class State {
  static final long HOUR = 3600;

  /** The state's place among all states by the version in its first name, which breaks ties. */
  final int rank;

  /** The copies that have this state: first those that are imported, and then the earliest. */
  final List<Copy> copies;

  final Fingerprint files;
  final boolean isWritten;
  final boolean isFirm;

  /** The earliest time that each file has in any copy; 0 for a file without a real time. */
  final long[] firstSeen;

  /** The files' own times, the oldest first. */
  final long[] ownTimes;

  /** The time at which the state was reached, as far as is known; 0 if that is unknown. */
  long time;

  /** Whether its time rests on one file, which was written long after the rest. */
  boolean isTouched;

  private State(int rank, List<Copy> duplicates, LongUnaryOperator firstSeenOf) {
    this.rank = rank;
    this.copies =
        duplicates.stream()
            .sorted(
                Comparator.comparing((Copy copy) -> !copy.isImported())
                    .thenComparingLong(copy -> copy.claimed().orElse(Long.MAX_VALUE)))
            .toList();
    Copy first =
        Collections.min(
            copies, Comparator.comparingLong(copy -> copy.claimed().orElse(Long.MAX_VALUE)));
    this.isFirm = first.isFirm();
    this.files = first.files();
    this.isWritten = first.written().isPresent();
    this.firstSeen =
        IntStream.range(0, files.paths.length)
            .mapToLong(i -> firstSeenOf.applyAsLong(key(files, i)))
            .toArray();
    this.ownTimes = files.realTimes();
    // Each file counts with its earliest time in any copy, since touching or copying it gives it a
    // later one.
    this.time = first.written().orElse(LongStream.of(firstSeen).max().orElse(0));
  }

  /** Groups the copies into states, which are ranked in the order of the copies. */
  static List<State> of(List<Copy> copies) {
    Map<Long, Long> firstSeen = new HashMap<>();
    List<List<Copy>> groups = new ArrayList<>();
    for (Copy copy : copies) {
      Fingerprint files = copy.files();
      for (int i = 0; i < files.paths.length; i++) {
        if (files.times[i] > 0) {
          firstSeen.merge(key(files, i), files.times[i], Math::min);
        }
      }
      Optional<List<Copy>> same =
          groups.stream().filter(group -> areDuplicates(group.get(0), copy)).findFirst();
      if (same.isPresent()) {
        same.get().add(copy);
      } else {
        groups.add(new ArrayList<>(List.of(copy)));
      }
    }
    return IntStream.range(0, groups.size())
        .mapToObj(rank -> new State(rank, groups.get(rank), key -> firstSeen.getOrDefault(key, 0L)))
        .toList();
  }

  /**
   * Returns whether two copies have the same files and count as one state. Two that both have
   * written dates do not, since the project may have returned to an old state.
   */
  private static boolean areDuplicates(Copy a, Copy b) {
    return (a.written().isEmpty() || b.written().isEmpty()) && a.files().hasSameFiles(b.files());
  }

  Copy first() {
    return copies.get(0);
  }

  /** Returns whether the files seem to have kept the times at which each was written. */
  boolean hasOwnTimes() {
    return ownTimes.length > 0 && !isUniform() && !hasRestampedFiles();
  }

  /** Identifies one version of one file across all copies. */
  private static long key(Fingerprint files, int file) {
    return files.paths[file] * 31 + files.contents[file];
  }

  /** Returns whether all files have about the same time, as after copying without keeping times. */
  boolean isUniform() {
    return ownTimes.length > 0 && ownTimes[ownTimes.length - 1] - ownTimes[0] < HOUR;
  }

  /** Returns whether most files are known from other copies to be older than they are here. */
  private boolean hasRestampedFiles() {
    return restampedFiles() > 1 && 2 * restampedFiles() >= firstSeen.length;
  }

  /** Counts the files that are known from other copies to be older than they are here. */
  long restampedFiles() {
    return IntStream.range(0, firstSeen.length)
        .filter(i -> files.times[i] > firstSeen[i] + HOUR)
        .count();
  }

  /** Returns how many files came into being after that time. */
  long filesAfter(long moment) {
    return LongStream.of(firstSeen).filter(seen -> seen > moment).count();
  }

  /**
   * Returns the latest time at which the state can have been reached. That is a bound because times
   * are only ever reset forwards.
   */
  long latest() {
    return ownTimes.length == 0 ? Long.MAX_VALUE : ownTimes[ownTimes.length - 1] + HOUR;
  }

  /**
   * Returns whether this state's newest file must have been touched long after the rest. The sign
   * of that is an allegedly earlier state with work, in other files, that is newer than all the
   * rest of this state.
   */
  boolean isTouchedAfter(State earlier) {
    if (isWritten || ownTimes.length < 2 || ownTimes[ownTimes.length - 2] >= earlier.time) {
      return false;
    }
    long rest = ownTimes[ownTimes.length - 2];
    int evidence = 0;
    for (int i = 0; i < earlier.firstSeen.length; i++) {
      int own = Arrays.binarySearch(files.paths, earlier.files.paths[i]);
      if (earlier.firstSeen[i] > rest + HOUR && (own < 0 || files.times[own] <= rest)) {
        // A missing file may just have been deleted, so it counts for less than an outdated one.
        evidence += own < 0 ? 1 : 2;
      }
    }
    return evidence >= 2;
  }
}
