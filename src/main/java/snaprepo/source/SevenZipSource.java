package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.apache.commons.compress.archivers.sevenz.SevenZArchiveEntry;
import org.apache.commons.compress.archivers.sevenz.SevenZFile;
import snaprepo.core.BlockStream;
import snaprepo.core.Text;
import snaprepo.core.TreePath;

/** A 7z archive. The library verifies its checksums. */
final class SevenZipSource extends Archive {
  private static final int HAS_UNIX_MODE = 0x8000;

  SevenZipSource(Path file, String name) {
    super(file, name);
  }

  static boolean matches(byte[] head) {
    return new String(head, 0, Math.min(6, head.length), ISO_8859_1)
        .equals("7z\u00bc\u00af'\u001c");
  }

  @Override
  public boolean isSequential() {
    return true;
  }

  @Override
  void read(FileChannel channel, Entries entries) throws IOException {
    try (SevenZFile archive =
        SevenZFile.builder()
            .setSeekableByteChannel(channel)
            .setMaxMemoryLimitKiB(MEMORY_LIMIT_KIB)
            .get()) {
      InputStream current =
          new BlockStream() {
            @Override
            protected int readBlock(byte[] into, int offset, int length) throws IOException {
              return archive.read(into, offset, length);
            }
          };
      for (SevenZArchiveEntry item; (item = archive.getNextEntry()) != null; ) {
        int attributes = item.getHasWindowsAttributes() ? item.getWindowsAttributes() : 0;
        boolean unix = (attributes & HAS_UNIX_MODE) != 0;
        String name = requireNonNullElse(item.getName(), "");
        TreePath path = entries.begin(Text.encode(unix ? name : name.replace('\\', '/')));
        if (item.isAntiItem()) {
          throw entries.refuse(
              "deletes a file of another archive", "unpack both and use the folder");
        }
        Entry.Kind kind =
            item.isDirectory()
                ? Entry.Kind.FOLDER
                : Entry.Kind.ofMode(unix ? attributes >>> 16 : 0);
        long time =
            item.getHasLastModifiedDate() ? item.getLastModifiedTime().to(TimeUnit.SECONDS) : 0;
        long size = item.getSize();
        double position = (double) channel.position() / channel.size();
        entries.visit(
            new Entry(
                path, kind, size, time, () -> entries.exact(current, size, () -> {}), position));
      }
    }
  }
}
