package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.compress.archivers.cpio.CpioArchiveEntry;
import org.apache.commons.compress.archivers.cpio.CpioArchiveInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import snaprepo.core.git.TreePath;

/**
 * Reads the cpio stream that bsdtar makes. Only one of a file's hard links need have the data, so
 * the others are visited at the end.
 */
final class CpioReader {
  private record Inode(long major, long minor, long number) {}

  private CpioReader() {}

  static void read(InputStream in, Archive.Entries entries) throws IOException {
    CpioArchiveInputStream cpio = new CpioArchiveInputStream(in, ISO_8859_1.name());
    Map<Inode, TreePath> withData = new HashMap<>();
    Map<Inode, List<Entry>> withoutData = new LinkedHashMap<>();
    for (CpioArchiveEntry item; (item = cpio.getNextEntry()) != null; ) {
      long size = item.getSize();
      Entry entry =
          new Entry(
              entries.begin(item.getName().getBytes(ISO_8859_1)),
              Entry.Kind.ofMode((int) item.getMode()),
              size,
              item.getTime(),
              () -> entries.exact(CloseShieldInputStream.wrap(cpio), size, () -> {}),
              0);
      entries.checkMode(entry.path(), (int) item.getMode());
      Inode inode = new Inode(item.getDeviceMaj(), item.getDeviceMin(), item.getInode());
      boolean linked = entry.isFile() && item.getNumberOfLinks() > 1;
      if (linked && size == 0) {
        withoutData.computeIfAbsent(inode, first -> new ArrayList<>()).add(entry);
        continue;
      } else if (linked) {
        withData.put(inode, entry.path());
      }
      entries.visit(entry);
    }
    in.transferTo(OutputStream.nullOutputStream());
    for (Map.Entry<Inode, List<Entry>> links : withoutData.entrySet()) {
      TreePath target = withData.get(links.getKey());
      for (Entry link : links.getValue()) {
        entries.visit(
            target == null
                ? Entry.of(link.path(), link.kind(), new byte[0], link.time(), 1)
                : Entry.of(link.path(), Entry.Kind.HARD_LINK, target.bytes(), link.time(), 1));
      }
    }
  }
}
