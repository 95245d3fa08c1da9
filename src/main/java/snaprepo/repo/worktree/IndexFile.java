package snaprepo.repo.worktree;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.git.TreePath;
import snaprepo.core.os.Os;
import snaprepo.sink.Item;

/**
 * Writes git's index.
 *
 * <p>JGit's writer leaves out the inode and owner, so git would read every file again, and call
 * those changed whose exact bytes do not follow their attributes.
 */
final class IndexFile {
  private static final int ASSUME_UNCHANGED = 0x8000;
  private static final int EXTENDED = 0x4000;
  private static final int SKIP_WORKTREE = 0x4000;

  private IndexFile() {}

  /** The ways in which the user has told git not to look at a file. */
  record Flags(boolean skipWorktree, boolean assumeUnchanged) {
    static final Flags NONE = new Flags(false, false);
  }

  /** What git compares to tell that a file has not changed. */
  record Stat(
      Instant changed, Instant modified, int device, int inode, int user, int group, long size) {
    /** Matches no file, so git has to read the content. */
    static final Stat UNKNOWN = new Stat(Instant.EPOCH, Instant.EPOCH, 0, 0, 0, 0, 0);

    /**
     * Returns whether a file seems unchanged between two looks. The ctime is not compared, because
     * it also changes when another hard link to the file is deleted.
     */
    boolean hasSameContentAs(Stat other) {
      return modified.equals(other.modified) && inode == other.inode && size == other.size;
    }

    static Stat of(Path file) throws IOException {
      Map<String, Object> stat =
          Files.readAttributes(
              file,
              Os.WINDOWS
                  ? "creationTime,lastModifiedTime,size"
                  : "unix:ctime,lastModifiedTime,dev,ino,uid,gid,size",
              NOFOLLOW_LINKS);
      Function<String, Instant> time =
          key -> stat.get(key) instanceof FileTime value ? value.toInstant() : Instant.EPOCH;
      Function<String, Number> number = key -> stat.get(key) instanceof Number value ? value : 0;
      return new Stat(
          // Git for Windows takes the time of creation for the ctime.
          time.apply(Os.WINDOWS ? "creationTime" : "ctime"),
          time.apply("lastModifiedTime"),
          number.apply("dev").intValue(),
          number.apply("ino").intValue(),
          number.apply("uid").intValue(),
          number.apply("gid").intValue(),
          number.apply("size").longValue());
    }
  }

  /** Writes an index of the items, which are all those of one tree, in the tree's order. */
  static void write(
      Path file, List<Item> items, Map<TreePath, Stat> stats, Map<TreePath, Flags> flags)
      throws IOException {
    List<Item> entries = items.stream().filter(item -> !item.mode().equals(FileMode.TREE)).toList();
    MessageDigest digest = Constants.newMessageDigest();
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(
                new DigestOutputStream(Files.newOutputStream(file), digest), 1 << 16))) {
      out.writeBytes("DIRC");
      out.writeInt(flags.values().stream().anyMatch(Flags::skipWorktree) ? 3 : 2);
      out.writeInt(entries.size());
      for (Item item : entries) {
        out.write(
            entry(
                item,
                stats.getOrDefault(item.path(), Stat.UNKNOWN),
                flags.getOrDefault(item.path(), Flags.NONE)));
      }
      out.flush();
      out.write(digest.digest());
    }
  }

  private static byte[] entry(Item item, Stat stat, Flags flags) {
    boolean sparse = flags.skipWorktree();
    byte[] path = item.path().bytes();
    // An entry is padded with one to eight NULs to a multiple of eight bytes.
    ByteBuffer entry = ByteBuffer.allocate(((sparse ? 64 : 62) + path.length + 8) & ~7);
    for (Instant time : List.of(stat.changed(), stat.modified())) {
      entry.putInt((int) time.getEpochSecond()).putInt(time.getNano());
    }
    entry.putInt(stat.device()).putInt(stat.inode()).putInt(item.mode().getBits());
    entry.putInt(stat.user()).putInt(stat.group()).putInt((int) stat.size());
    item.id().copyRawTo(entry);
    entry.putShort(
        (short)
            (Math.min(path.length, 0xfff)
                | (sparse ? EXTENDED : 0)
                | (flags.assumeUnchanged() ? ASSUME_UNCHANGED : 0)));
    if (sparse) {
      entry.putShort((short) SKIP_WORKTREE);
    }
    return entry.put(path).array();
  }
}
