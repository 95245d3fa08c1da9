package snaprepo.source;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import org.apache.commons.compress.MemoryLimitException;
import org.apache.commons.compress.PasswordRequiredException;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.Text;
import snaprepo.core.TreePath;
import snaprepo.core.Warning;

/** What the archive formats share: the file, the checks on names, and the wording of faults. */
abstract class Archive implements Source {
  /** A dictionary that an archive asks for is refused above this, instead of filling the heap. */
  static final int MEMORY_LIMIT_KIB = (int) Math.min(Integer.MAX_VALUE, Limits.HEAP / 2 / 1024);

  private final Path file;
  private final String name;

  Archive(Path file, String name) {
    this.file = file;
    this.name = name;
  }

  /** Reads the format. Any exception counts as damage to the archive. */
  abstract void read(FileChannel channel, Entries entries) throws IOException;

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final void read(Visitor visitor) throws IOException {
    Entries entries = new Entries(visitor);
    try (FileChannel channel = FileChannel.open(file)) {
      read(channel, entries);
    } catch (IOException | RuntimeException e) {
      if (entries.inVisitor) {
        throw e;
      }
      throw e instanceof FileSystemException unreadable
          ? Failure.reading(file, unreadable)
          : entries.damage(e);
    }
  }

  /** One reading of the archive. */
  final class Entries {
    private final Visitor visitor;
    private String place = "";
    private boolean inVisitor;
    private boolean warnedOfSlash;

    private Entries(Visitor visitor) {
      this.visitor = visitor;
    }

    /** Checks and normalises an entry's name; faults from here on are blamed on that entry. */
    TreePath begin(byte[] raw) {
      TreePath path = TreePath.normalize(raw);
      if (path == null) {
        Limits.checkPath(name, new TreePath(raw));
      }
      place = Text.decode(raw);
      if (path == null) {
        throw refuse(
            place.indexOf(0) < 0 ? "would leave the tree" : "has a NUL in its name",
            "repack the archive without it");
      }
      if (raw.length > 0 && raw[0] == '/' && !warnedOfSlash) {
        warnedOfSlash = true;
        warn("absolute paths", "removed the leading / from " + place + " and any other such path");
      }
      return path;
    }

    void visit(Entry entry) throws IOException {
      if (entry.path().isRoot() && entry.kind() != Entry.Kind.FOLDER) {
        throw new IOException("an entry has no name");
      }
      inVisitor = true;
      visitor.visit(entry);
      inVisitor = false;
    }

    InputStream exact(InputStream in, long size, ExactStream.Check check) {
      return new ExactStream(in, size, check, this::damage);
    }

    void warn(String kind, String message) {
      visitor.warn(new Warning(kind, name + ": " + message));
    }

    /** An entry that is intact but cannot be taken. */
    Failure refuse(String why, String remedy) {
      return new Failure(name + ": the entry " + place + " " + why + "; " + remedy);
    }

    Failure damage(Exception problem) {
      if (problem instanceof Failure failure) {
        return failure;
      } else if (problem instanceof PasswordRequiredException) {
        return new Failure(name + " is encrypted; unpack it and use the folder", problem);
      } else if (problem instanceof MemoryLimitException
          || problem instanceof org.tukaani.xz.MemoryLimitException) {
        return new Failure(
            name
                + " needs more memory to unpack than Java may use; raise the limit, as in"
                + " SNAPREPO_OPTS=-Xmx4g",
            problem);
      }
      // The 7z reader has no exception of its own for a method that it lacks.
      if (String.valueOf(problem.getMessage())
          .matches("Unsupported compression method.*|.*not yet supported.*")) {
        return new Failure(
            name
                + " uses a compression method that snaprepo cannot read; unpack it and use the"
                + " folder",
            problem);
      }
      String where = place.isEmpty() ? "" : " in or after " + place;
      String state =
          problem instanceof EOFException
              ? " is truncated" + where
              : " is damaged" + where + ": " + Failure.reason(problem);
      return new Failure(name + state + "; get a fresh copy of it", problem);
    }
  }
}
