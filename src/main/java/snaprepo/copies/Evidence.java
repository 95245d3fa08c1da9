package snaprepo.copies;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the content of the states says about which of them descends from which. */
final class Evidence {
  /** Fewer lines than this come and go by chance. */
  static final int FEW_LINES = 10;

  /** How many lines a file that differs counts for, beyond its own that differ. */
  private static final int FILE_WEIGHT = 10;

  /**
   * What a state has made of the files that one step changed.
   *
   * @param kept how many it has as the step left them
   * @param stale how many it has as they were before the step
   * @param outdated how many of the stale ones are older than the step, so it never reached them
   */
  private record Files(int kept, int stale, int outdated) {}

  final Lines lines;
  private final Contents contents;
  private final Lines wholeFiles;
  private final int[][] files;

  Evidence(List<State> states, Contents contents) {
    this.contents = contents;
    this.lines = Lines.of(states, contents);
    this.wholeFiles = Lines.ofWholeFiles(states);
    this.files = new int[states.size()][states.size()];
    for (State a : states) {
      for (State b : states.subList(0, a.rank)) {
        files[a.rank][b.rank] = a.files.distance(b.files);
        files[b.rank][a.rank] = files[a.rank][b.rank];
      }
    }
  }

  int differingLines(State a, State b) {
    return lines.beyond(a, b) + lines.beyond(b, a);
  }

  int distance(State a, State b) {
    return FILE_WEIGHT * files[a.rank][b.rank] + differingLines(a, b);
  }

  /** Weighs the lines and files that would go and come back if a state stood between two. */
  int comebacks(@Nullable State before, State state, @Nullable State after) {
    return lines.comebacks(before, state, after)
        + FEW_LINES / 2 * wholeFiles.comebacks(before, state, after);
  }

  /** Returns how much longer a path gets if a state goes between two. Null stands for an end. */
  int detour(@Nullable State before, State state, @Nullable State after) {
    return (before == null ? 0 : distance(before, state))
        + (after == null ? 0 : distance(state, after))
        - (before == null || after == null ? 0 : distance(before, after));
  }

  /**
   * Returns whether a state clearly does not build on the step from {@code before} to {@code
   * after}. That is so if it lacks the step's work, and still has what the step replaced. Lacking
   * alone proves nothing, since the state may have rewritten that work.
   */
  boolean skips(State state, State before, State after) {
    int added = lines.beyond(after, before);
    int dropped = lines.beyond(before, after);
    int lost = added - lines.sharedBeyond(after, state, before);
    int stale = lines.shared(before, state) - lines.shared(after, state) + added - lost;
    Files whole = files(state, before, after);
    boolean keepsNothing = whole.kept() == 0 && 20 * (added - lost) <= added;
    boolean wasCopiedBack = state.isUniform() && state.restampedFiles() > 1 && after.hasOwnTimes();
    if (whole.outdated() > 0 || (whole.stale() > 0 && wasCopiedBack)) {
      return keepsNothing ? lost + stale > 0 : lost + stale >= FEW_LINES && 4 * lost >= added;
    } else if (whole.stale() > 0 && state.hasOwnTimes()) {
      // The old content was written anew, so someone has undone the step on purpose.
      return false;
    } else if (keepsNothing) {
      return (whole.stale() > 0 || 2 * stale >= dropped) && lost + stale >= FEW_LINES / 2;
    }
    return whole.stale() > 1 && stale >= 2 * FEW_LINES && 3 * stale >= dropped && 3 * lost >= added;
  }

  private static Files files(State state, State before, State after) {
    int kept = 0;
    int stale = 0;
    int outdated = 0;
    for (int i = 0; i < after.files.size(); i++) {
      int old = Arrays.binarySearch(before.files.paths, after.files.paths[i]);
      if (old >= 0 && before.files.contents[old] == after.files.contents[i]) {
        continue;
      }
      int own = Arrays.binarySearch(state.files.paths, after.files.paths[i]);
      if (own >= 0 && state.files.contents[own] == after.files.contents[i]) {
        kept++;
      } else if (own >= 0 && old >= 0 && state.files.contents[own] == before.files.contents[old]) {
        stale++;
        long time = state.files.times[own];
        outdated +=
            time > 0 && time + State.HOUR < after.firstSeen[i] && !state.isUniform() ? 1 : 0;
      }
    }
    return new Files(kept, stale, outdated);
  }

  /** Returns whether the file times show that someone wrote a text of the state after that time. */
  boolean hasWorkAfter(State state, long time) {
    return state.hasOwnTimes()
        && IntStream.range(0, state.files.size())
            .anyMatch(
                i ->
                    state.firstSeen[i] > time + State.HOUR
                        && lines.counts(state.files.contents[i]));
  }

  /** Returns whether a path holds a long text in one state, and an edit of it in the other. */
  boolean sharesEditedText(State a, State b) {
    return IntStream.range(0, a.files.size())
        .anyMatch(
            i -> {
              int other = Arrays.binarySearch(b.files.paths, a.files.paths[i]);
              return other >= 0
                  && lines.counts(a.files.contents[i])
                  && contents.isEditOf(a.files.contents[i], b.files.contents[other]);
            });
  }

  /** Returns the newest time of a file whose lines count, or 0 if there is none. */
  long workTime(State state) {
    return IntStream.range(0, state.files.size())
        .filter(i -> lines.counts(state.files.contents[i]))
        .mapToLong(i -> state.files.times[i])
        .max()
        .orElse(0);
  }

  /** Returns whether a state is little more than a small part of another. */
  boolean hasShrunk(State before, State after) {
    int dropped = lines.beyond(before, after);
    return dropped >= 2 * FEW_LINES
        && 3 * dropped >= lines.of(before)
        && 20 * lines.beyond(after, before) <= dropped;
  }

  /** Returns whether a third of the files that differ were written earlier in the later state. */
  boolean hasOlderFiles(State before, State after) {
    int older = 0;
    for (int i = 0; i < after.files.size(); i++) {
      int old = Arrays.binarySearch(before.files.paths, after.files.paths[i]);
      boolean isOlder =
          old >= 0
              && before.files.contents[old] != after.files.contents[i]
              && after.firstSeen[i] > 0
              && after.firstSeen[i] + State.HOUR < before.firstSeen[old];
      older += isOlder ? 1 : 0;
    }
    Fingerprint.Overlap both = before.files.overlap(after.files);
    return older > 0
        && 3 * older >= both.paths() - both.equal()
        && before.hasOwnTimes()
        && after.hasOwnTimes();
  }
}
