package snaprepo.patch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.eclipse.jgit.lib.FileMode;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.patch.FileChange.Action;
import snaprepo.patch.Patch.File;

/** Applies the changes of one patch, one after the other, with their paths stripped alike. */
final class Applier {
  private static final String WRONG_BASE =
      "check that no release before it is missing and that the order is right";
  private static final String REPEATED =
      "if an earlier release has its changes, leave the patch out; if it leads from the new files"
          + " to the old, make it again the other way round";

  /** The files that have changed so far. One that is gone is empty. */
  final SortedMap<TreePath, Optional<File>> files = new TreeMap<>();

  final SortedSet<TreePath> leftOut = new TreeSet<>();

  /** Whether the failure that was thrown says that the base has the change already. */
  boolean isAppliedAlready;

  private final Base base;
  private final int levels;
  private final long maxFileSize;

  /**
   * What the current mail has found at the paths that it has changed. Git's renames and copies all
   * start from that state, so that two files can swap their names.
   */
  private final Map<TreePath, Optional<File>> beforeMail = new HashMap<>();

  private final Set<TreePath> renamedAway = new HashSet<>();

  /** How many more bytes of results may stay in memory. The rest is made again when it is read. */
  private long room = Limits.HEAP / 16;

  Applier(Base base, int levels, long maxFileSize) {
    this.base = base;
    this.levels = levels;
    this.maxFileSize = maxFileSize;
  }

  void applyAll(List<FileChange> changes) throws IOException {
    // All names start with ../ after "diff ../old ../new". A new file alone must not.
    boolean areAllOutside = changes.stream().allMatch(change -> change.newName.pointsOutside());
    for (FileChange change : changes) {
      if (change.action == Action.RENAME) {
        renamedAway.add(inTree(change.oldName));
      }
      if (change.mayCreate() && change.newName.pointsOutside() && !areAllOutside) {
        throw outside(change.newName);
      }
    }
    for (FileChange change : changes) {
      if (change.followsProse) {
        beforeMail.clear();
      }
      if (change.action == Action.RENAME || change.action == Action.COPY) {
        move(change);
      } else {
        changeInPlace(change);
      }
    }
  }

  private void changeInPlace(FileChange change) throws IOException {
    TreePath path = pathOf(change);
    File old = current(path).orElse(null);
    boolean isNew = old == null && change.mayCreate();
    if (!isNew && !files.containsKey(path) && base.leavesOut(path)) {
      leftOut.add(path);
      return;
    } else if (old == null && !isNew) {
      throw lacking(change, path);
    }
    File made =
        edit(change, path, old == null ? new File(FileMode.REGULAR_FILE, Content.EMPTY) : old);
    boolean isEmpty = made.content().size() == 0;
    if (change.action == Action.DELETE && !isEmpty && !change.hunks.isEmpty()) {
      throw new Failure(
          "hunk 1 deletes " + path + ", but that file holds more than the hunk", WRONG_BASE);
    }
    put(path, change.action == Action.DELETE || (change.goesIfEmptied && isEmpty) ? null : made);
  }

  private void move(FileChange change) throws IOException {
    TreePath from = inTree(change.oldName);
    TreePath to = inTree(change.newName);
    File old = (beforeMail.containsKey(from) ? beforeMail.get(from) : current(from)).orElse(null);
    if (old == null && base.leavesOut(to)) {
      leftOut.add(to);
      return;
    } else if (current(to).isPresent() && !renamedAway.contains(to) && !base.leavesOut(to)) {
      isAppliedAlready = old == null;
      throw new Failure(
          "it moves or copies "
              + from
              + " to "
              + to
              + ", which exists"
              + (old == null ? ", as if it were applied already" : ""),
          remedy());
    } else if (old == null) {
      throw lacking(change, from);
    }
    if (change.action == Action.RENAME && !beforeMail.containsKey(from)) {
      put(from, null);
    }
    put(to, edit(change, to, old));
  }

  /** Returns the first of a change's names that is a file, or else the new name. */
  private TreePath pathOf(FileChange change) throws IOException {
    for (FileName name : change.action == Action.CREATE ? List.<FileName>of() : change.sources()) {
      TreePath path = name.strip(levels);
      if (path != null && current(path).isPresent()) {
        return path;
      }
    }
    return inTree(change.newName);
  }

  private TreePath inTree(FileName name) {
    TreePath path = name.strip(levels);
    if (path == null) {
      throw outside(name);
    }
    return path;
  }

  private static Failure outside(FileName name) {
    return new Failure(
        "hunk 1 of " + name + " would leave the tree", "correct that path in the patch");
  }

  private Optional<File> current(TreePath path) throws IOException {
    Optional<File> changed = files.get(path);
    if (changed != null) {
      return changed;
    }
    return base.hasFile(path)
        ? Optional.of(new File(base.mode(path), base.content(path)))
        : Optional.empty();
  }

  private void put(TreePath path, @Nullable File file) throws IOException {
    beforeMail.putIfAbsent(path, current(path));
    files.put(path, Optional.ofNullable(file));
  }

  private Failure lacking(FileChange change, TreePath path) {
    boolean deletes = change.action == Action.DELETE || change.goesIfEmptied;
    return new Failure(
        "hunk 1 "
            + (deletes ? "deletes " : "changes ")
            + path
            + ", which the base lacks"
            + (deletes ? ", as if the patch were applied already" : ""),
        WRONG_BASE
            + "; if the path has too many folders, write how many to drop in the patch's sidecar"
            + " NAME.strip");
  }

  private String remedy() {
    return isAppliedAlready ? REPEATED : WRONG_BASE;
  }

  private File edit(FileChange change, TreePath path, File old) throws IOException {
    FileMode mode = requireNonNullElse(change.mode, old.mode());
    if (change.action == Action.CREATE && old.content().size() > 0) {
      isAppliedAlready = true;
      throw new Failure(
          "hunk 1 creates " + path + ", which exists, as if the patch were applied already",
          remedy());
    } else if (change.hunks.isEmpty() && change.binary == null) {
      return new File(mode, old.content());
    }
    byte[] made = edit(change, path, old.content());
    room -= made.length;
    return new File(
        mode,
        room >= 0
            ? Content.of(made)
            : Content.of(
                made.length, () -> new ByteArrayInputStream(edit(change, path, old.content()))));
  }

  private byte[] edit(FileChange change, TreePath path, Content old) throws IOException {
    Patch.checkSize(path.toString(), old.size(), Long.MAX_VALUE);
    byte[] made =
        change.binary == null
            ? editText(change, path, new String(old.bytes(), ISO_8859_1)).getBytes(ISO_8859_1)
            : editBinary(change.binary, path, old.bytes());
    Patch.checkSize(path.toString(), made.length, maxFileSize);
    return made;
  }

  /**
   * Applies the hunks of a file. A patch that was converted to CRLF as a whole is converted back,
   * as GNU patch does it, unless it only fits as it is.
   */
  private String editText(FileChange change, TreePath path, String text) {
    List<List<Hunk>> readings = List.of(change.hunks);
    if (change.hasCrlfHeaders || base.convertsLineEnds()) {
      List<Hunk> plain = change.hunks.stream().map(Hunk::withoutCr).toList();
      readings =
          change.hasCrlfHeaders ? List.of(plain, change.hunks) : List.of(change.hunks, plain);
    }
    int misfit = 0;
    for (List<Hunk> hunks : readings) {
      // A hunk that makes a whole file fits anywhere, so it must be told from its result.
      if (!change.mayCreate()
          || text.isEmpty()
          || !text.startsWith(String.join("", hunks.get(0).after()))) {
        try {
          return Hunk.applyAll(hunks, text);
        } catch (Hunk.Misfit e) {
          misfit = Math.max(misfit, e.index);
        }
      }
    }
    Hunk hunk = readings.get(0).get(misfit);
    isAppliedAlready = !hunk.after().isEmpty() && fits(hunk.reversed(), text);
    throw new Failure(
        String.format(
            "hunk %d of %s, for line %d, %s",
            misfit + 1,
            path,
            hunk.start() + 1,
            isAppliedAlready ? "is applied already" : "does not fit"),
        remedy());
  }

  private static boolean fits(Hunk hunk, String text) {
    try {
      Hunk.applyAll(List.of(hunk), text);
      return true;
    } catch (Hunk.Misfit e) {
      return false;
    }
  }

  private byte[] editBinary(BinaryHunk hunk, TreePath path, byte[] old) {
    String what = "the binary hunk of " + path;
    if (!BinaryHunk.hasId(old, hunk.oldId())) {
      isAppliedAlready = BinaryHunk.hasId(old, hunk.newId());
      throw new Failure(
          what + (isAppliedAlready ? " is applied already" : " does not fit"), remedy());
    }
    byte[] made;
    try {
      made = hunk.apply(old, Patch.readLimit(maxFileSize));
    } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new Failure(what + " is damaged", Lines.FRESH_COPY, e);
    }
    Patch.checkSize(path.toString(), made.length, maxFileSize);
    if (!BinaryHunk.hasId(made, hunk.newId())) {
      throw new Failure(what + " is damaged", Lines.FRESH_COPY);
    }
    return made;
  }
}
