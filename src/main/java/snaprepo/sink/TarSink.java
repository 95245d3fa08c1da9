package snaprepo.sink;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.attribute.FileTime;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;

/** Writes a tar with the entries, modes and owners that {@code git archive} gives. */
public final class TarSink implements Sink {
  private static final int RECORD = 10240;

  private final TarArchiveOutputStream tar;
  private final Stamp stamp;

  public TarSink(OutputStream out, Stamp stamp) throws IOException {
    // Names are written as Latin-1, and long ones in GNU's way, because that passes any bytes
    // through. The library would encode pax names twice.
    this.tar =
        new TarArchiveOutputStream(
            new BufferedOutputStream(out, 1 << 16), RECORD, ISO_8859_1.name());
    this.stamp = stamp;
    tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_GNU);
    tar.setBigNumberMode(TarArchiveOutputStream.BIGNUMBER_STAR);
    if (stamp.commit() != null) {
      TarArchiveEntry global =
          entry("pax_global_header", TarConstants.LF_PAX_GLOBAL_EXTENDED_HEADER, 0666);
      global.addPaxHeader("comment", stamp.commit().name());
      tar.putArchiveEntry(global);
    }
  }

  @Override
  public void add(TreePath path, FileMode mode, Content content) throws IOException {
    TarArchiveEntry entry;
    if (Sink.isFolder(mode)) {
      entry = entry(path.latin1() + "/", TarConstants.LF_DIR, 0777 & ~stamp.umask());
    } else if (mode.equals(FileMode.SYMLINK)) {
      entry = entry(path.latin1(), TarConstants.LF_SYMLINK, 0777);
      entry.setLinkName(new String(content.bytes(), ISO_8859_1));
    } else {
      entry =
          entry(
              path.latin1(),
              TarConstants.LF_NORMAL,
              (mode.equals(FileMode.EXECUTABLE_FILE) ? 0777 : 0666) & ~stamp.umask());
      entry.setSize(content.size());
    }
    tar.putArchiveEntry(entry);
    if (entry.getSize() > 0) {
      content.writeTo(tar);
    }
    tar.closeArchiveEntry();
  }

  private TarArchiveEntry entry(String name, byte type, int permissions) {
    TarArchiveEntry entry = new TarArchiveEntry(name, type, true);
    entry.setMode(permissions);
    entry.setLastModifiedTime(FileTime.from(stamp.time()));
    entry.setUserName("root");
    entry.setGroupName("root");
    return entry;
  }

  @Override
  public void close() throws IOException {
    tar.close();
  }
}
