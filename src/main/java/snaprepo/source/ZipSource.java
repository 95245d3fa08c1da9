package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.deflate64.Deflate64CompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.LZMAInputStream;
import org.tukaani.xz.MemoryLimitException;
import snaprepo.core.Content;
import snaprepo.core.Failure;
import snaprepo.core.FileRange;
import snaprepo.core.Limits;
import snaprepo.core.TreePath;

/** A zip or a jar. */
final class ZipSource extends Archive {
  private static final int LOCAL_HEADER = 0x04034b50;
  private static final int LOCAL_HEADER_SIZE = 30;

  private final @Nullable Charset encoding;

  ZipSource(Path file, String name, @Nullable Charset encoding) {
    super(file, name);
    this.encoding = encoding;
  }

  static boolean matches(byte[] head) {
    String start = new String(head, 0, Math.min(4, head.length), ISO_8859_1);
    return start.equals("PK\3\4") || start.equals("PK\5\6") || start.equals("PK\7\10");
  }

  @Override
  void read(FileChannel file, Entries entries) throws IOException {
    ZipDirectory directory = new ZipDirectory(file);
    Limits.checkSource(name(), directory.count(), 0);
    Inflater inflater = new Inflater(true);
    try {
      for (ZipRecord record; (record = directory.next()) != null; ) {
        entries.visit(entry(file, record, entries, inflater, directory.position()));
      }
    } finally {
      inflater.end();
    }
  }

  private Entry entry(
      FileChannel file, ZipRecord record, Entries entries, Inflater inflater, double position)
      throws IOException {
    byte[] name = record.name(encoding);
    if (name == null) {
      throw new Failure(
          name()
              + ": the name "
              + record.rawName()
              + " is not valid "
              + encoding
              + "; correct --zip-encoding");
    }
    TreePath path = entries.begin(name);
    if (record.isEncrypted()) {
      throw entries.refuse("is encrypted", "unpack the archive and use the folder");
    }
    long data = dataOffset(file, record);
    Entry.Kind kind = record.kind(name);
    if (kind == Entry.Kind.FOLDER && record.size() > 0) {
      throw new IOException("a folder has content");
    }
    Content.Opener content =
        () -> {
          try {
            CRC32 crc = new CRC32();
            InputStream in =
                new CheckedInputStream(unpack(file, record, data, inflater, entries), crc);
            return entries.exact(
                in,
                record.size(),
                () -> {
                  if ((int) crc.getValue() != record.crc()) {
                    throw new IOException("wrong CRC checksum");
                  }
                });
          } catch (IOException | RuntimeException e) {
            throw entries.damage(e);
          }
        };
    return new Entry(path, kind, record.size(), record.time(), content, position);
  }

  /** No checksum covers a name, but the zip holds each twice, and the two must agree. */
  private static long dataOffset(FileChannel file, ZipRecord record) throws IOException {
    String name = record.rawName().latin1();
    ByteBuffer local = ZipDirectory.read(file, record.offset(), LOCAL_HEADER_SIZE + name.length());
    String localName = ISO_8859_1.decode(local.slice(LOCAL_HEADER_SIZE, name.length())).toString();
    if (local.getInt(0) != LOCAL_HEADER
        || local.getChar(26) != name.length()
        || !localName.replace('\\', '/').equals(name.replace('\\', '/'))) {
      throw new IOException("its header and the zip directory disagree");
    }
    return record.offset() + local.limit() + local.getChar(28);
  }

  private static InputStream unpack(
      FileChannel file, ZipRecord record, long data, Inflater inflater, Entries entries)
      throws IOException {
    InputStream raw = new FileRange(file, data, record.packedSize());
    // Some writers store an empty file as no bytes at all, whatever method they state.
    return switch (record.packedSize() == 0 ? 0 : record.method()) {
      case 0 -> raw;
      case 8 -> {
        inflater.reset();
        yield new InflaterInputStream(raw, inflater, (int) Math.min(record.packedSize(), 1 << 16));
      }
      case 1, 6 -> ancient(new FileRange(file, record.offset(), file.size() - record.offset()));
      case 9 -> new Deflate64CompressorInputStream(new BufferedInputStream(raw));
      case 12 -> Compression.BZIP2.open(new BufferedInputStream(raw));
      case 14 -> lzma(new BufferedInputStream(raw), record);
      case 20, 93 -> Compression.ZSTD.open(raw);
      case 95 -> Compression.XZ.open(new BufferedInputStream(raw));
      default ->
          throw entries.refuse(
              "uses compression method " + record.method() + ", which snaprepo cannot read",
              "unpack the archive and use the folder");
    };
  }

  /** PKZIP 1's shrinking and imploding, whose decoders commons-compress only offers this way. */
  private static InputStream ancient(InputStream fromHeader) throws IOException {
    ZipArchiveInputStream zip = new ZipArchiveInputStream(new BufferedInputStream(fromHeader));
    zip.getNextEntry();
    return zip;
  }

  private static InputStream lzma(InputStream raw, ZipRecord record) throws IOException {
    ByteBuffer header =
        ByteBuffer.wrap(TarSource.readExactly(raw, 9)).order(ByteOrder.LITTLE_ENDIAN);
    // No dictionary is of use beyond the size of the file.
    int dictionary = (int) Math.min(Integer.toUnsignedLong(header.getInt(5)), record.size());
    int needed = LZMAInputStream.getMemoryUsage(dictionary, header.get(4));
    if (needed > MEMORY_LIMIT_KIB) {
      throw new MemoryLimitException(needed, MEMORY_LIMIT_KIB);
    }
    boolean hasEndMarker = (record.flags() & 2) != 0;
    return new LZMAInputStream(raw, hasEndMarker ? -1 : record.size(), header.get(4), dictionary);
  }
}
