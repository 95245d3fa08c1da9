package snaprepo.patch;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.FileMode;
import org.jspecify.annotations.Nullable;

/** What a patch does to one file. The parser fills it in as the lines come. */
final class FileChange {
  /** What becomes of the file, besides its content. */
  enum Action {
    CHANGE,
    CREATE,
    DELETE,
    RENAME,
    COPY
  }

  Action action = Action.CHANGE;
  FileName oldName;
  FileName newName;

  /** The name in a line "Index:", if one came before the headers. */
  @Nullable FileName index;

  /**
   * Whether the file goes if nothing is left in it, which is how a normal diff with {@code -N}
   * deletes.
   */
  boolean goesIfEmptied;

  /** The new mode; null if it stays. */
  @Nullable FileMode mode;

  final List<Hunk> hunks = new ArrayList<>();
  @Nullable BinaryHunk binary;

  /** Whether the hunks' own headers end in CRLF, as when the whole patch has been converted. */
  boolean hasCrlfHeaders;

  /** Whether this is the first change of a mail. Several may follow each other in one patch. */
  boolean followsProse;

  FileChange(FileName oldName, FileName newName) {
    this.oldName = oldName;
    this.newName = newName;
  }

  /** Returns whether the change needs no old content, so that it may make a new file. */
  boolean mayCreate() {
    return action == Action.CREATE
        || (action == Action.CHANGE
            && hunks.size() == 1
            && hunks.get(0).start() == 0
            && hunks.get(0).before().isEmpty());
  }

  /**
   * Lists the names under which the file may exist, the likeliest first. As in GNU patch that is
   * the shortest, so main.c comes before main.c.orig. But CVS writes the folders only into the line
   * "Index:".
   */
  List<FileName> sources() {
    if (action == Action.RENAME || action == Action.COPY) {
      return List.of(oldName);
    }
    Stream<FileName> inHeaders =
        Stream.of(oldName, newName)
            .sorted(
                Comparator.comparingInt(FileName::folders)
                    .thenComparingInt(name -> name.path().length()));
    Stream<FileName> indexed = Stream.ofNullable(index);
    return (newName.folders() == 0
            ? Stream.concat(indexed, inHeaders)
            : Stream.concat(inHeaders, indexed))
        .toList();
  }
}
