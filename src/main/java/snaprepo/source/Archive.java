package snaprepo.source;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Set;
import org.apache.commons.compress.MemoryLimitException;
import org.apache.commons.compress.PasswordRequiredException;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.UnsupportedOptionsException;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.git.TreePath;
import snaprepo.core.os.Os;
import snaprepo.core.text.Text;
import snaprepo.source.compression.Shortcuts;

/** What the archive formats share: the file, the checks on names, and the wording of faults. */
abstract class Archive implements Source {
  /** The remedy for a damaged archive. It is not offered for one that may be intact. */
  static final String FRESH_COPY = "get a fresh copy of it";

  /**
   * Where an archive is, and how to read it.
   *
   * @param name the name of the archive in messages
   * @param shortcuts the fast decoders, which remember between readings whether they went wrong
   */
  record Origin(Path file, String name, ArchiveOptions options, Shortcuts shortcuts) {
    Origin(Path file, String name, ArchiveOptions options) {
      this(
          file,
          name,
          options,
          options.plainDecoders() ? Shortcuts.NONE : Shortcuts.of(file, options.threads()));
    }
  }

  final Origin origin;

  Archive(Origin origin) {
    this.origin = origin;
  }

  /** Reads the format. Any exception but {@link Unreadable} counts as damage to the archive. */
  abstract void read(FileChannel channel, Entries entries) throws IOException;

  @Override
  public final String name() {
    return origin.name();
  }

  @Override
  public boolean isSequential() {
    return true;
  }

  @Override
  public final void read(Visitor visitor) throws IOException {
    boolean trustedAtFirst = origin.shortcuts().areTrusted();
    try {
      readOnce(visitor);
    } catch (IOException | RuntimeException e) {
      // Wrong bytes can cause any kind of failure, in the visitor too, so that says nothing yet.
      if (origin.shortcuts().areTrusted() == trustedAtFirst) {
        throw e;
      }
    }
    if (origin.shortcuts().areTrusted() != trustedAtFirst) {
      throw new MisreadException(name());
    }
  }

  private void readOnce(Visitor visitor) throws IOException {
    Entries entries = new Entries(visitor);
    try (FileChannel channel = FileChannel.open(origin.file())) {
      read(channel, entries);
    } catch (IOException | RuntimeException e) {

      if (entries.inVisitor) {
        throw e;
      }
      if (e instanceof FileSystemException unreadable) {
        throw Failure.reading(origin.file(), unreadable);
      }
      throw entries.damage(e);
    }
  }

  /** Returns what an exception of a library means, or null if it means damage. */
  private @Nullable Unreadable explain(Exception problem) {
    String message = String.valueOf(problem.getMessage());
    if (problem instanceof Unreadable unreadable) {
      return unreadable;
    } else if (problem instanceof PasswordRequiredException) {
      return Unreadable.encrypted();
    } else if (problem instanceof MemoryLimitException
        || problem instanceof org.tukaani.xz.MemoryLimitException) {
      return Unreadable.needsMemory();
    } else if (problem instanceof UnsupportedOptionsException) {
      return Unreadable.feature("an unknown xz filter or option");
    } else if (message.matches("Dictionary mismatch|.*dictionary.* not supported.*")) {
      return Unreadable.feature("a separate dictionary");
    }
    return ArchiveNames.isPart(name()) ? Unreadable.split() : null;
  }

  /** Takes the entries of one reading, checks them, and passes them on to the visitor. */
  final class Entries {
    private final Visitor visitor;
    private final Set<Topic> warned = EnumSet.noneOf(Topic.class);
    private final Set<String> leftOut = new HashSet<>();
    private String currentName = "";
    private boolean inVisitor;
    private int nameless;
    private long bytes;

    /** Whether names have gone through a code page, so that only those in ASCII are sure. */
    boolean doubtsAccents;

    private Entries(Visitor visitor) {
      this.visitor = visitor;
    }

    /** Checks and normalises an entry's name; faults from here on are blamed on that entry. */
    TreePath begin(byte[] raw) {
      TreePath path = TreePath.normalize(raw);
      if (path == null) {
        Limits.checkPath(name(), new TreePath(raw));
      }
      currentName = Text.decode(raw);
      if (path == null) {
        throw refuse(
            currentName.indexOf(0) < 0 ? "would leave the tree" : "has a NUL in its name",
            "repack the archive without it");
      }
      if (doubtsAccents && !Text.isAscii(raw)) {
        warnOnce(
            Topic.ENCODINGS,
            "bsdtar on Windows may have misspelt "
                + currentName
                + " and other names with such letters; if so, unpack the archive with another"
                + " tool");
      }
      if (raw.length > 0 && raw[0] == '/') {
        warnOnce(
            Topic.ABSOLUTE_PATHS,
            "removed the leading / from " + currentName + " and any other such path");
      }
      return path;
    }

    void visit(Entry entry) throws IOException {
      Entry named = entry;
      if (entry.path().isRoot() && entry.kind() != Entry.Kind.FOLDER) {
        if (entry.size() == 0) {
          leaveOut(Topic.ENTRIES_WITHOUT_A_NAME, "an empty entry that has no name");
          return;
        }
        named = entry.at(madeUpName());
        warn(Topic.ENTRIES_WITHOUT_A_NAME, "an entry has no name, so it is called " + named.path());
      }
      if (entry.kind() != Entry.Kind.HARD_LINK) {
        bytes += entry.size();
      }
      inVisitor = true;
      visitor.visit(named);
      inVisitor = false;
    }

    /** Returns a visitor for the archive around this one, which passes on what that leaves out. */
    Visitor ofWrapper(Visitor taker) {
      return new Visitor() {
        @Override
        public void visit(Entry entry) throws IOException {
          taker.visit(entry);
        }

        @Override
        public void warn(Warning warning) {
          if (warning.topic() == Topic.STRAY_BYTES) {
            visitor.warn(warning);
          }
        }

        @Override
        public void leftOut(String what) {
          skip(what);
        }
      };
    }

    /** Returns the size of all content so far. */
    long bytes() {
      return bytes;
    }

    /**
     * Names an entry that has no name because it was packed from a pipe. As under 7-Zip, it takes
     * the archive's name without the ending.
     */
    private TreePath madeUpName() {
      String stem =
          name().substring(Os.slashes(name()).lastIndexOf('/') + 1).replaceFirst("\\.[^.]*$", "");
      nameless++;
      return TreePath.of(
          (stem.matches("\\.*") ? "content" : stem) + (nameless > 1 ? "~" + nameless : ""));
    }

    /** Returns an entry's content, which must have exactly this size and then pass the check. */
    InputStream exact(InputStream in, long size, ExactStream.Check check) {
      ExactStream.Check whole =
          () -> {
            ExactStream.requireEnd(in);
            check.run();
          };
      return new ExactStream(in, size, whole, this::damage);
    }

    void warn(Topic topic, String message) {
      visitor.warn(new Warning(topic, name() + ": " + message));
    }

    /**
     * Warns of a part of the archive that no entry holds, and lets {@code verify} count it as lost.
     */
    void leaveOut(Topic topic, String what) {
      if (!leftOut.contains(what)) {
        warn(topic, "left out " + what);
      }
      skip(what);
    }

    /**
     * Lets {@code verify} count a part of the archive as lost that nobody expects in a commit, and
     * that therefore gets no warning.
     */
    void skip(String what) {
      if (leftOut.add(what)) {
        visitor.leftOut(what);
      }
    }

    /**
     * Takes a comment on the whole archive, and returns whether it is the id of a commit, as git
     * archive writes it.
     */
    boolean takeComment(String comment) {
      if (ObjectId.isId(comment)) {
        visitor.states(ObjectId.fromString(comment));
      }
      return comment.matches("\\p{XDigit}{40}|\\p{XDigit}{64}");
    }

    /** Takes the Unix mode of an entry. */
    void checkMode(TreePath path, int mode) {
      if (Entry.isPrivileged(mode)) {
        visitor.privileged(path);
      }
    }

    void skipProgram() {
      skip("the script or program in front of the archive");
    }

    void leaveOutFolderData(byte[] name) {
      leaveOut(Topic.DATA_OF_FOLDERS, "the data of the folder " + Text.decode(name));
    }

    /** Warns only of the first case on a topic, for what is likely to hold for many entries. */
    void warnOnce(Topic topic, String message) {
      if (warned.add(topic)) {
        warn(topic, message);
      }
    }

    /**
     * Judges what follows the archive's end and is not padding, given its first bytes. Another
     * archive is an error, and anything else gets a warning.
     */
    void checkStrayBytes(byte[] start) throws Unreadable {
      if (Archives.startsArchive(start)) {
        throw Unreadable.joined();
      } else if (start.length > 0) {
        leaveOut(Topic.STRAY_BYTES, "stray bytes after the archive's end");
      }
    }

    /** Returns the failure for the current entry, which is intact but cannot be taken. */
    Failure refuse(String why, String remedy) {
      return new Failure(name() + ": the entry " + currentName + " " + why, remedy);
    }

    /** Returns the failure that tells the user what this problem means and where it arose. */
    Failure damage(Exception problem) {
      if (problem instanceof Failure failure) {
        return failure;
      }
      Unreadable intact = explain(problem);
      if (intact != null) {
        return intact.of(name(), problem);
      }
      String where = currentName.isEmpty() ? "" : " in or after " + currentName;
      String state = " is damaged" + where + ": " + Failure.reason(problem);
      if (problem instanceof EOFException) {
        state = " is truncated" + where;
      }
      return new Failure(name() + state, FRESH_COPY, problem);
    }
  }
}
