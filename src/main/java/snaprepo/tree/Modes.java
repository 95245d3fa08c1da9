package snaprepo.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.Topic;
import snaprepo.core.git.TreePath;
import snaprepo.source.Source;

/** How the files of a snapshot get their executable bits. */
public enum Modes {
  /**
   * The files keep the bits that the source has, with a warning if those look wrong. This is the
   * default.
   */
  KEEP_UNASKED,
  KEEP,
  /** Scripts and native programs are executable, and nothing else is. */
  GUESS;

  private static final int SEVERAL = 2;

  private static final Pattern NO_PROGRAM =
      Pattern.compile(
          "(?i)(readme|licen[cs]e|copying|changelog|makefile)(\\.\\w+)?|.*\\.(txt|md|rst|tex|bib|csv|json|xml|ya?ml|html?|css|c|h|cc|cpp|hpp|java|cs|go|rs|png|jpe?g|gif|svg|ico|pdf|docx?|xlsx?)");

  /** Says, for a note, what {@link #guesses} does unasked. */
  public static final String GUESSED =
      "A folder on Windows has no executable bits, so new scripts and programs get one, as under"
          + " --modes guess";

  /** Returns whether a source is a folder on a system that has no executable bits. */
  public static boolean areUnknownIn(Source source) {
    return !source.isArchive() && !source.hasModes();
  }

  /** Returns whether the files of this source get their bits from their content. */
  public boolean guesses(Source source) {
    return this == GUESS || (this == KEEP_UNASKED && areUnknownIn(source));
  }

  /**
   * Gives the files whose bits are unknown those that they have in a commit. A file that holds just
   * the target of the commit's link is that link, since git checks links out so on Windows.
   */
  public static void adopt(Folder made, Folder commit) {
    made.forEachLeaf(
        (folder, name, leaf) -> {
          if (leaf.isFile()
              && leaf.scan != null
              && areUnknownIn(leaf.scan.placement.layer.source())
              && commit.find(folder.resolve(name)) instanceof Leaf known
              && (known.isFile()
                  || (known.mode.equals(FileMode.SYMLINK) && Objects.equals(known.id, leaf.id)))) {
            leaf.mode = known.mode;
          }
        });
  }

  /** Returns whether its name shows that a file is plainly no program. */
  static boolean isNoProgram(TreePath name) {
    return NO_PROGRAM.matcher(name.toString()).matches();
  }

  /** Warns if every file of a source is executable, though several are plainly no programs. */
  static void warnIfAllAreExecutable(String source, Folder files, TreeContext context) {
    if (files.count(leaf -> leaf.mode.equals(FileMode.REGULAR_FILE)) > 0) {
      return;
    }
    List<TreePath> plain = new ArrayList<>();
    files.forEachLeaf(
        (folder, name, leaf) -> {
          if (plain.size() < SEVERAL && leaf.isFile() && isNoProgram(name)) {
            plain.add(folder.resolve(name));
          }
        });
    if (plain.size() == SEVERAL) {
      context.warn(Topic.EXECUTABLE_BITS, source, allAreExecutable(plain.get(0), plain.get(1)));
    }
  }

  private static String allAreExecutable(TreePath one, TreePath other) {
    return String.format(
        "every file is executable, even %s and %s, as on an NTFS or exFAT drive; --modes guess"
            + " keeps that bit for scripts and programs only, and --modes keep confirms it",
        one, other);
  }
}
