package snaprepo.patch;

import java.util.Arrays;
import java.util.List;

/**
 * Some lines of a file, and what replaces them.
 *
 * @param start how many lines of the old file come before the hunk
 * @param before the old lines with their context, each with its line end
 * @param after the new lines with the same context
 * @param lead how many lines of context come before the first change
 * @param trail how many come after the last
 */
record Hunk(int start, List<String> before, List<String> after, int lead, int trail) {
  /** Says that a hunk, counted from 0, fits nowhere. */
  static final class Misfit extends Exception {
    private static final long serialVersionUID = 1L;

    final int index;

    Misfit(int index) {
      super(null, null, false, false);
      this.index = index;
    }
  }

  Hunk reversed() {
    return new Hunk(start, after, before, lead, trail);
  }

  /** Returns the hunk with LF in place of each CRLF. */
  Hunk withoutCr() {
    return new Hunk(start, withoutCr(before), withoutCr(after), lead, trail);
  }

  private static List<String> withoutCr(List<String> lines) {
    return lines.stream()
        .map(line -> line.endsWith("\r\n") ? Lines.chomp(line) + "\n" : line)
        .toList();
  }

  /**
   * Applies the hunks of one file, in their order. As with {@code patch --fuzz 0}, each is looked
   * for where it says, shifted as far as the one before it was, and then ever further from there.
   */
  static String applyAll(List<Hunk> hunks, String text) throws Misfit {
    int[] starts = lineStarts(text);
    StringBuilder out = new StringBuilder(text.length() + 256);
    int done = 0;
    int shift = 0;
    for (int i = 0; i < hunks.size(); i++) {
      Hunk hunk = hunks.get(i);
      int line = hunk.find(text, starts, hunk.start + shift, Math.max(0, done - hunk.lead));
      if (line < 0) {
        throw new Misfit(i);
      }
      shift = line - hunk.start;
      // The context is left to be copied from the file, since the next hunk may share it.
      out.append(text, starts[done], starts[line + hunk.lead]);
      hunk.after.subList(hunk.lead, hunk.after.size() - hunk.trail).forEach(out::append);
      done = line + hunk.before.size() - hunk.trail;
    }
    return out.append(text, starts[done], text.length()).toString();
  }

  /** Returns where each line starts, and as the last number where the text ends. */
  private static int[] lineStarts(String text) {
    int[] starts = new int[text.length() / 16 + 2];
    int count = 1;
    for (int at = 0; at < text.length(); ) {
      int end = text.indexOf('\n', at);
      at = end < 0 ? text.length() : end + 1;
      starts = count == starts.length ? Arrays.copyOf(starts, 2 * count) : starts;
      starts[count++] = at;
    }
    return Arrays.copyOf(starts, count);
  }

  /** Returns the line nearest to the guess at which the hunk fits, or -1 if there is none. */
  private int find(String text, int[] starts, int guess, int first) {
    int last = starts.length - 1 - before.size();
    boolean endsFile =
        trail < lead || (!after.isEmpty() && !after.get(after.size() - 1).endsWith("\n"));
    // Less context on one side means that the file ends there. So a hunk that adds lines at the
    // end does not fit a second time.
    int lowest = endsFile ? Math.max(first, last) : first;
    int highest = lead < trail && start == 0 ? Math.min(0, last) : last;
    if (before.isEmpty()) {
      boolean startsLine =
          guess >= lowest
              && guess <= highest
              && (guess == 0 || text.charAt(starts[guess] - 1) == '\n');
      return startsLine ? guess : -1;
    }
    int middle = Math.max(lowest, Math.min(highest, guess));
    for (int far = 0; far <= highest - lowest; far++) {
      if (middle + far <= highest && fits(text, starts, middle + far)) {
        return middle + far;
      } else if (middle - far >= lowest && fits(text, starts, middle - far)) {
        return middle - far;
      }
    }
    return -1;
  }

  private boolean fits(String text, int[] starts, int line) {
    int at = line;
    for (String wanted : before) {
      if (starts[at + 1] - starts[at] != wanted.length() || !text.startsWith(wanted, starts[at])) {
        return false;
      }
      at++;
    }
    return true;
  }
}
