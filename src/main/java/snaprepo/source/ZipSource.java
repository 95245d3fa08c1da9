package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.deflate64.Deflate64CompressorInputStream;
import org.tukaani.xz.LZMAInputStream;
import org.tukaani.xz.MemoryLimitException;
import snaprepo.core.Environment;
import snaprepo.core.Limits;
import snaprepo.core.Topic;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.io.FileRange;
import snaprepo.core.text.Text;
import snaprepo.source.compression.Compression;
import snaprepo.source.compression.Unpacked;

/** A zip or a jar. */
final class ZipSource extends Archive {
  // These are the numbers by which a zip entry names its compression method.
  static final int LZMA = 14;
  private static final int STORED = 0;
  private static final int SHRUNK = 1;
  private static final int IMPLODED = 6;
  private static final int DEFLATE = 8;
  private static final int DEFLATE64 = 9;
  private static final int BZIP2 = 12;
  private static final int OLD_ZSTD = 20;
  private static final int ZSTD = 93;
  private static final int XZ = 95;

  /** PPMd is the one method that bsdtar has and snaprepo lacks. */
  private static final int PPMD = 98;

  /** Some writers leave zlib's checksum, which is this long, after the deflated data. */
  private static final int SLACK = 4;

  private volatile boolean hasModes;

  ZipSource(Origin origin) {
    super(origin);
  }

  @Override
  public boolean hasModes() {
    return hasModes;
  }

  static boolean matches(byte[] head) {
    String start = new String(head, 0, Math.min(8, head.length), ISO_8859_1);
    return Stream.of("PK\3\4", "PK\5\6", "PK\7\10", "PK00PK\3\4").anyMatch(start::startsWith);
  }

  @Override
  public boolean isSequential() {
    return false;
  }

  @Override
  void read(FileChannel file, Entries entries) throws IOException {
    if (ZipHeader.hidesDirectory(file)) {
      throw Unreadable.encrypted();
    }
    ZipEnd end = ZipEnd.of(file);
    Limits.checkSource(name(), end.count(), 0);
    entries.checkStrayBytes(end.stray().array());
    Environment bsdtar = origin.options().bsdtar();
    boolean isForeign = bsdtar != null && needsBsdtar(new ZipDirectory(file, end));
    ZipDirectory directory = new ZipDirectory(file, end);
    ZipCoverage coverage = new ZipCoverage(file, end, entries);
    ZipNames names = new ZipNames(origin.options().zipEncoding(), entries);
    Inflater inflater = new Inflater(true);
    try {
      for (ZipRecord record; (record = directory.next()) != null; ) {
        ZipHeader header = ZipHeader.of(file, record, end);
        coverage.add(record, header);
        if (record.hasMode()) {
          hasModes = true;
        }
        if (isForeign) {
          continue;
        }
        byte[] name = names.of(record, header);
        if (record.isVolumeLabel()) {
          entries.leaveOut(Topic.VOLUME_LABELS, "the volume label " + Text.decode(name));
        } else {
          entries.visit(entry(file, record, header, name, entries, inflater, directory.position()));
        }
      }
    } finally {
      inflater.end();
    }
    coverage.report(directory);
    if (isForeign) {
      Bsdtar.of(origin, requireNonNull(bsdtar)).read(entries);
    }
  }

  /**
   * Returns whether an entry uses PPMd. An encrypted zip never goes to bsdtar, which would ask for
   * a password.
   */
  private static boolean needsBsdtar(ZipDirectory directory) throws IOException {
    boolean needs = false;
    for (ZipRecord record; (record = directory.next()) != null; ) {
      if (record.isEncrypted()) {
        return false;
      }
      needs |= record.method() == PPMD;
    }
    return needs;
  }

  private static Entry entry(
      FileChannel file,
      ZipRecord record,
      ZipHeader header,
      byte[] name,
      Entries entries,
      Inflater inflater,
      double position)
      throws IOException {
    TreePath path = entries.begin(name);
    if (record.isEncrypted()) {
      throw entries.refuse("is encrypted", "unpack the archive and use the folder");
    }
    ZipNames.check(record, header);
    Entry.Kind kind = record.kind(name);
    if (kind == Entry.Kind.FOLDER) {
      if (record.size() > 0) {
        entries.leaveOutFolderData(name);
      }
      return Entry.of(path, kind, new byte[0], record.time(), position);
    } else if (kind == Entry.Kind.LINK && record.size() == 0 && record.crc() == 0) {
      return Entry.of(path, kind, record.linkTarget(), record.time(), position);
    }
    entries.checkMode(path, record.mode());
    long data = header.data();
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
                  if (record.method() == DEFLATE
                      && !record.isEmpty()
                      && inflater.getBytesRead() + SLACK < record.packedSize()) {
                    entries.leaveOut(Topic.STRAY_BYTES, "stray bytes after the data of " + path);
                  }
                });
          } catch (IOException | RuntimeException e) {
            throw entries.damage(e);
          }
        };
    return new Entry(path, kind, record.size(), record.time(), content, position);
  }

  private static InputStream unpack(
      FileChannel file, ZipRecord record, long data, Inflater inflater, Entries entries)
      throws IOException {
    InputStream raw = new FileRange(file, data, record.packedSize());
    if (record.isEmpty()) {
      return InputStream.nullInputStream();
    }
    return switch (record.method()) {
      case STORED -> raw;
      case DEFLATE -> {
        inflater.reset();
        yield new InflaterInputStream(raw, inflater, (int) Math.min(record.packedSize(), 1 << 16));
      }
      case SHRUNK, IMPLODED ->
          shrunkOrImploded(new FileRange(file, record.offset(), file.size() - record.offset()));
      case DEFLATE64 -> new Deflate64CompressorInputStream(new BufferedInputStream(raw));
      case BZIP2 -> Unpacked.of(Compression.BZIP2, raw);
      case LZMA -> lzma(new BufferedInputStream(raw), record);
      case OLD_ZSTD, ZSTD -> Unpacked.of(Compression.ZSTD, raw);
      case XZ -> Unpacked.of(Compression.XZ, raw);
      case PPMD ->
          throw entries.refuse(
              "uses the zip method PPMd, which snaprepo cannot read",
              "try --bsdtar, or unpack the archive and use the folder");
      default ->
          throw entries.refuse(
              "uses compression method " + record.method() + ", which snaprepo cannot read",
              "unpack the archive and use the folder");
    };
  }

  /**
   * Decodes the shrinking and imploding of PKZIP 1. Commons-compress offers those decoders only
   * through its zip reader.
   */
  private static InputStream shrunkOrImploded(InputStream fromHeader) throws IOException {
    ZipArchiveInputStream zip = new ZipArchiveInputStream(new BufferedInputStream(fromHeader));
    zip.getNextEntry();
    return zip;
  }

  private static InputStream lzma(InputStream raw, ZipRecord record) throws IOException {
    ByteBuffer header = Fields.next(raw, 9);
    // A dictionary that is larger than the file would be of no use, so its size is capped.
    int dictionary = (int) Math.min(Integer.toUnsignedLong(header.getInt(5)), record.size());
    int needed = LZMAInputStream.getMemoryUsage(dictionary, header.get(4));
    if (needed > Compression.MEMORY_LIMIT_KIB) {
      throw new MemoryLimitException(needed, Compression.MEMORY_LIMIT_KIB);
    }
    boolean hasEndMarker = (record.flags() & 2) != 0;
    return new LZMAInputStream(raw, hasEndMarker ? -1 : record.size(), header.get(4), dictionary);
  }
}
