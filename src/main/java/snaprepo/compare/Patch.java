package snaprepo.compare;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.jgit.diff.DiffEntry;
import org.eclipse.jgit.diff.DiffFormatter;
import org.eclipse.jgit.diff.HistogramDiff;
import org.eclipse.jgit.diff.RawText;
import org.eclipse.jgit.diff.RawTextComparator;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.util.QuotedString;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.text.Text;

/** Writes the unified diff from a file of the commit to the same file of the source. */
final class Patch {

  private Patch() {}

  /**
   * Returns the diff. A side that lacks the file has the mode {@code MISSING}.
   *
   * @param forms the forms that the commit's file may have; the diff starts from the nearest, so
   *     that it shows no conversion
   */
  static String of(
      TreePath path, FileMode oldMode, List<Content> forms, FileMode newMode, Content content)
      throws IOException {
    String from = QuotedString.GIT_PATH_MINIMAL.quote("a/" + path);
    String to = QuotedString.GIT_PATH_MINIMAL.quote("b/" + path);
    String header = "diff --git " + from + " " + to + "\n";
    if (oldMode.equals(FileMode.MISSING)) {
      header += "new file mode " + newMode + "\n";
      from = DiffEntry.DEV_NULL;
    } else if (newMode.equals(FileMode.MISSING)) {
      header += "deleted file mode " + oldMode + "\n";
      to = DiffEntry.DEV_NULL;
    } else if (!oldMode.equals(newMode)) {
      header += "old mode " + oldMode + "\nnew mode " + newMode + "\n";
    }
    List<String> diffs = new ArrayList<>();
    for (Content form : forms) {
      diffs.add(diff(from, form, to, content));
    }
    return header + Collections.min(diffs, Comparator.comparingInt(String::length));
  }

  private static String diff(String from, Content before, String to, Content after)
      throws IOException {
    if (Math.max(before.size(), after.size()) > SourceFiles.LARGEST_TEXT) {
      return "Files " + from + " and " + to + " are too large to show\n";
    }
    RawText old = new RawText(before.bytes());
    RawText now = new RawText(after.bytes());
    if (Arrays.equals(old.getRawContent(), now.getRawContent())) {
      return "";
    } else if (isBinary(old) || isBinary(now)) {
      return "Binary files " + from + " and " + to + " differ\n";
    }
    ByteArrayOutputStream hunks = new ByteArrayOutputStream();
    try (DiffFormatter formatter = new DiffFormatter(hunks)) {
      formatter.format(new HistogramDiff().diff(RawTextComparator.DEFAULT, old, now), old, now);
    }
    return "--- " + from + "\n+++ " + to + "\n" + Text.decode(hunks.toByteArray());
  }

  /**
   * Returns whether a text is binary by git's test, a NUL in its first 8,000 bytes. JGit's test
   * would also take a lone CR for a sign of binary data, and so hide the change.
   */
  private static boolean isBinary(RawText text) {
    byte[] bytes = text.getRawContent();
    return IntStream.range(0, Math.min(bytes.length, 8000)).anyMatch(at -> bytes[at] == 0);
  }
}
