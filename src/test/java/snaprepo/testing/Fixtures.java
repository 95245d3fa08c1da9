package snaprepo.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;

/**
 * Trees as maps from path to content, and real archives of them. A path ending in / is a folder.
 */
public final class Fixtures {
  public static final long TIME = 1_000_000_000;

  private static final List<String> NAMES =
      List.of(
          "a",
          "a.b",
          "a-b",
          "a0",
          "b",
          "B",
          "src",
          "é",
          "日本",
          "with space",
          "x=y",
          "-dash",
          "q\"uote",
          "back\\slash",
          "new\nline",
          ".hidden",
          "n".repeat(120));

  private Fixtures() {}

  /**
   * Starts a tree from paths and contents in turn, for what fits on a line. Its methods add more.
   */
  public static FileSet files(Object... pairs) {
    FileSet files = new FileSet();
    for (int i = 0; i < pairs.length; i += 2) {
      files.put((String) pairs[i], pairs[i + 1]);
    }
    return files;
  }

  public static Map<String, Object> under(String folder, Map<String, Object> files) {
    Map<String, Object> moved = new LinkedHashMap<>();
    files.forEach((path, content) -> moved.put(folder + "/" + path, content));
    return moved;
  }

  public static byte[] noise(Random random, int size) {
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    return bytes;
  }

  public static String randomPath(Random random, List<String> names) {
    return random
        .ints(1 + random.nextInt(3), 0, names.size())
        .mapToObj(names::get)
        .collect(Collectors.joining("/"));
  }

  /** Returns whether the path is neither a folder of the tree nor below one of its files. */
  public static boolean hasRoomFor(Map<String, Object> tree, String path) {
    return tree.keySet().stream()
        .noneMatch(other -> other.startsWith(path + "/") || path.startsWith(other + "/"));
  }

  /** Returns random files, executables and links under awkward names that are valid UTF-8. */
  public static Map<String, Object> randomTree(Random random) {
    Map<String, Object> tree = new LinkedHashMap<>();
    for (int i = random.nextInt(25); i >= 0; i--) {
      String path = randomPath(random, NAMES);
      if (hasRoomFor(tree, path)) {
        String content =
            Text.decode(noise(random, List.of(0, 1, 511, 512, 513, 9000).get(random.nextInt(6))));
        tree.put(
            path,
            List.of(
                    Blob.of(content),
                    Blob.of(content),
                    Blob.exe(content),
                    Blob.link("../" + NAMES.get(random.nextInt(NAMES.size()))))
                .get(random.nextInt(4)));
      }
    }
    return tree;
  }

  public static byte[] tar(Map<String, Object> files) throws IOException {
    return tar(List.copyOf(files.entrySet()), TIME);
  }

  public static byte[] tar(List<Map.Entry<String, Object>> files, long time) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes, ISO_8859_1.name())) {
      tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_GNU);
      for (Map.Entry<String, Object> file : files) {
        Blob blob = Blob.of(file.getValue());
        byte type = blob.isLink() ? TarConstants.LF_SYMLINK : TarConstants.LF_NORMAL;
        if (file.getKey().endsWith("/")) {
          type = TarConstants.LF_DIR;
        }
        TarArchiveEntry entry =
            new TarArchiveEntry(TreePath.of(file.getKey()).latin1(), type, true);
        entry.setMode(Integer.parseInt(blob.mode(), 8) & 0777);
        entry.setModTime(time * 1000);
        entry.setLinkName(blob.isLink() ? new String(blob.bytes(), ISO_8859_1) : "");
        entry.setSize(blob.isLink() ? 0 : blob.bytes().length);
        tar.putArchiveEntry(entry);
        tar.write(blob.bytes(), 0, (int) entry.getSize());
        tar.closeArchiveEntry();
      }
    }
    return bytes.toByteArray();
  }

  /** Returns a tar header alone, which may state any size. */
  public static byte[] tarHeader(String name, char type, long size) {
    TarArchiveEntry entry = new TarArchiveEntry(name, (byte) type);
    entry.setSize(size);
    byte[] header = new byte[512];
    try {
      entry.writeEntryHeader(
          header,
          org.apache.commons.compress.archivers.zip.ZipEncodingHelper.getZipEncoding(UTF_8),
          true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return header;
  }

  /** Returns a zip as made on Unix. */
  public static byte[] zip(Map<String, Object> files) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(bytes)) {
      for (Map.Entry<String, Object> file : files.entrySet()) {
        Blob blob = Blob.of(file.getValue());
        ZipArchiveEntry entry =
            new ZipArchiveEntry("placeholder") {
              @Override
              public String getName() {
                return file.getKey();
              }
            };
        entry.setUnixMode(file.getKey().endsWith("/") ? 040755 : Integer.parseInt(blob.mode(), 8));
        entry.setTime(TIME * 1000);
        zip.putArchiveEntry(entry);
        zip.write(blob.bytes());
        zip.closeArchiveEntry();
      }
    }
    return bytes.toByteArray();
  }

  /** Returns a zip as made on Windows, with no modes, and with names in that encoding. */
  public static byte[] dosZip(Charset names, String... paths) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (java.util.zip.ZipOutputStream zip = new java.util.zip.ZipOutputStream(bytes, names)) {
      for (String path : paths) {
        java.util.zip.ZipEntry entry = new java.util.zip.ZipEntry(path);
        entry.setTimeLocal(LocalDateTime.ofEpochSecond(TIME, 0, ZoneOffset.UTC));
        zip.putNextEntry(entry);
        zip.write('x');
      }
    }
    return bytes.toByteArray();
  }

  public static byte[] gzip(byte[] plain) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(plain);
    }
    return bytes.toByteArray();
  }

  public static byte[] join(byte[]... parts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Stream.of(parts).forEach(bytes::writeBytes);
    return bytes.toByteArray();
  }
}
