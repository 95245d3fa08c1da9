package snaprepo.compare;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.jgit.diff.DiffEntry;
import org.eclipse.jgit.diff.DiffFormatter;
import org.eclipse.jgit.diff.Edit;
import org.eclipse.jgit.diff.EditList;
import org.eclipse.jgit.diff.RawText;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.util.QuotedString;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.text.Text;

/** Writes the unified diffs from files of the commit to the source's, one after the other. */
final class Patch {
  /** The text of a diff, and the lines that it adds and removes. */
  private record Diff(String text, int added, int removed) {}

  private final CompareJob.Detail detail;
  private final OutputStream out;
  private long written;

  Patch(CompareJob.Detail detail, OutputStream out) {
    this.detail = detail;
    this.out = out;
  }

  /**
   * Compares two files, and writes their diff if patches are wanted. A side that lacks the file has
   * the mode {@code MISSING}.
   *
   * @param forms the forms that the commit's file may have; the diff starts from the nearest, so
   *     that it shows no conversion
   */
  Finding.Edit add(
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
    List<Diff> diffs = new ArrayList<>();
    for (Content form : forms.stream().distinct().toList()) {
      diffs.add(diff(from, form, to, content));
    }
    Diff nearest = Collections.min(diffs, Comparator.comparingInt(diff -> diff.text().length()));
    byte[] bytes = Text.encode(detail == CompareJob.Detail.PATCHES ? header + nearest.text() : "");
    out.write(bytes);
    written += bytes.length;
    return new Finding.Edit(
        nearest.added(), nearest.removed(), written - bytes.length, bytes.length);
  }

  private static Diff diff(String from, Content before, String to, Content after)
      throws IOException {
    if (Math.max(before.size(), after.size()) > Measurer.LARGEST_TEXT) {
      return new Diff("Files " + from + " and " + to + " are too large to show\n", 0, 0);
    }
    RawText old = new RawText(before.bytes());
    RawText now = new RawText(after.bytes());
    if (Arrays.equals(old.getRawContent(), now.getRawContent())) {
      return new Diff("", 0, 0);
    } else if (isBinary(old) || isBinary(now)) {
      return new Diff("Binary files " + from + " and " + to + " differ\n", 0, 0);
    }
    EditList edits = LineDiff.between(old, now);
    ByteArrayOutputStream hunks = new ByteArrayOutputStream();
    try (DiffFormatter formatter = new DiffFormatter(hunks)) {
      formatter.format(edits, old, now);
    }
    return new Diff(
        "--- " + from + "\n+++ " + to + "\n" + Text.decode(hunks.toByteArray()),
        edits.stream().mapToInt(Edit::getLengthB).sum(),
        edits.stream().mapToInt(Edit::getLengthA).sum());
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
