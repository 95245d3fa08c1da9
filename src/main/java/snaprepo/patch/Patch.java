package snaprepo.patch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.text.Text;

/**
 * A patch that has been read: unified, context and normal diffs in any mix, with prose around them.
 *
 * <p>The failures thrown here name the file and the hunk, and the caller adds the patch.
 */
public final class Patch {
  /** The size up to which a patch, or a file that it changes, can be worked on in memory. */
  private static final int IN_MEMORY = (int) Math.min(1 << 30, Limits.HEAP / 12);

  /** A file or link of a tree. */
  public record File(FileMode mode, Content content) {}

  /**
   * What a patch makes of its base.
   *
   * @param files the paths that it changes, each with its new file, or empty if that is deleted
   * @param leftOut the paths whose changes were passed over, since the base leaves them out
   */
  public record Result(SortedMap<TreePath, Optional<File>> files, SortedSet<TreePath> leftOut) {}

  private final List<FileChange> changes;
  private final List<String> mentions;
  private final List<String> prose;

  private Patch(Parser parser) {
    this.changes = parser.changes;
    this.mentions = parser.mentions;
    this.prose = parser.prose;
  }

  /** Reads a patch, and refuses one that is cut, is damaged or changes nothing. */
  public static Patch parse(byte[] bytes) {
    String text = new String(bytes, ISO_8859_1);
    Parser parser = new Parser(text.startsWith("\u00ef\u00bb\u00bf") ? text.substring(3) : text);
    parser.parse();
    if (parser.changes.isEmpty()) {
      throw parser.noHunk();
    }
    return new Patch(parser);
  }

  /** Returns whether the start of a file holds the start of a hunk. */
  public static boolean startsIn(byte[] head) {
    for (Lines lines = new Lines(new String(head, ISO_8859_1)); !lines.atEnd(); lines.next()) {
      if (HunkReader.startsAt(lines, 0)) {
        return true;
      }
    }
    return false;
  }

  /** Returns how many bytes to read of something to see whether it passes {@link #checkSize}. */
  public static int readLimit(long maxFileSize) {
    return (int) Math.min(maxFileSize, IN_MEMORY) + 1;
  }

  /**
   * Refuses a patch, or a file that one changes, which is over the user's limit or that of memory.
   */
  public static void checkSize(String what, long size, long maxFileSize) {
    if (size > maxFileSize) {
      throw new Failure(
          what + " is over the limit of " + Text.size(maxFileSize),
          "raise it with --max-file-size");
    } else if (size > IN_MEMORY) {
      throw new Failure(
          what + " is over the " + Text.size(IN_MEMORY) + " that can be patched in memory",
          "raise that limit, which is a twelfth of the heap, as in SNAPREPO_OPTS=-Xmx8g");
    }
  }

  public Cover cover() {
    return Cover.of(prose);
  }

  /** Returns the dates in the headers of the files, in seconds since 1970. */
  public long[] times() {
    return changes.stream()
        .flatMap(change -> Stream.of(change.oldName, change.newName))
        .flatMapToLong(name -> name.time().stream())
        .toArray();
  }

  /** Lists the lines that tell of a change without holding it, such as "Only in old: a.c". */
  public List<String> mentions() {
    return mentions;
  }

  /** Counts the mails that hold changes. */
  public long mails() {
    return prose.stream().limit(changes.size()).filter(Cover::hasMail).count();
  }

  /** Finds how many leading folders the patch's paths must lose. */
  public Levels levels(Base base) throws IOException {
    return Levels.ofPatch(changes, base);
  }

  /**
   * Applies the patch under the first of the levels with which all of it fits. If there is none,
   * the failure is that of the likeliest.
   */
  public Result apply(Base base, Levels levels, long maxFileSize) throws IOException {
    List<Failure> failures = new ArrayList<>();
    for (int level : levels.best()) {
      Applier applier = new Applier(base, level, maxFileSize);
      try {
        applier.applyAll(changes);
        return new Result(applier.files, applier.leftOut);
      } catch (Failure e) {
        failures.add(e);
        if (applier.isAppliedAlready) {
          break;
        }
      }
    }
    throw failures.get(0);
  }
}
