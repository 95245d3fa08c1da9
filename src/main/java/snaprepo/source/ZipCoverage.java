package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import snaprepo.core.Topic;
import snaprepo.core.io.FileRange;
import snaprepo.core.text.Text;
import snaprepo.source.compression.Lookahead;

/**
 * Finds the bytes of a zip that belong to none of the entries in its directory.
 *
 * <p>The directory points at each entry, so anything may lie before or between them: a script, or
 * an entry that a program has dropped from the directory. Other readers pass over those bytes, or
 * take them for files.
 */
final class ZipCoverage {
  private static final int HAS_DESCRIPTOR = 8;
  private static final int DESCRIPTOR = 0x08074b50;
  private static final int LONGEST_DESCRIPTOR = 24;

  /** What a writer that was ready to split the zip puts in front of it. */
  private static final Set<String> SPLIT_MARKS = Set.of("PK\7\10", "PK00");

  private final FileChannel file;
  private final ZipEnd end;
  private final Archive.Entries entries;

  /** Maps the start of each run of entries to its end. A sound zip is one run. */
  private final TreeMap<Long, Long> runs = new TreeMap<>();

  ZipCoverage(FileChannel file, ZipEnd end, Archive.Entries entries) {
    this.file = file;
    this.end = end;
    this.entries = entries;
  }

  /** Counts the header, the data and the data descriptor of an entry as covered. */
  void add(ZipRecord record, ZipHeader header) throws IOException {
    long last = header.data() + record.packedSize();
    if (((record.flags() | header.flags()) & HAS_DESCRIPTOR) != 0) {
      last += descriptorLength(record, last);
    }
    Map.Entry<Long, Long> before = runs.floorEntry(record.offset());
    boolean continues = before != null && before.getValue() >= record.offset();
    runs.merge(continues ? requireNonNull(before).getKey() : record.offset(), last, Math::max);
    if (record.hasComment()) {
      entries.skip("the comments on its entries");
    }
  }

  /**
   * Returns the length of the descriptor that follows an entry's data, or 0 if none does. It has an
   * optional signature, the checksum, and two sizes of 4 or 8 bytes each. No flag tells reliably
   * which form it has, so the one that repeats the directory's values is taken.
   */
  private int descriptorLength(ZipRecord record, long at) throws IOException {
    int room = (int) Math.min(LONGEST_DESCRIPTOR, end.start() - at);
    if (room < 12) {
      return 0;
    }
    ByteBuffer fields = Fields.at(file, at, room);
    int crc = fields.getInt(0) == DESCRIPTOR && fields.getInt(4) == record.crc() ? 4 : 0;
    if (fields.getInt(crc) != record.crc()) {
      return 0;
    } else if (crc + 20 <= room
        && fields.getLong(crc + 4) == record.packedSize()
        && fields.getLong(crc + 12) == record.size()) {
      return crc + 20;
    }
    return crc + 12;
  }

  /** Reports what no entry has covered, once the directory has been read to its end. */
  void report(ZipDirectory directory) throws IOException {
    long covered = 0;
    runs.put(end.start(), end.start());
    for (Map.Entry<Long, Long> run : runs.headMap(end.start(), true).entrySet()) {
      if (run.getKey() > covered) {
        reportGap(covered, run.getKey() - covered);
      }
      covered = Math.max(covered, run.getValue());
    }
    if (directory.position() < 1) {
      entries.skip("the signature in its directory");
    }
    String comment = Text.decode(end.comment().array());
    if (!entries.takeComment(comment) && !comment.trim().isEmpty()) {
      entries.skip("its comment");
    }
  }

  private void reportGap(long start, long length) throws IOException {
    Lookahead gap = new Lookahead(new FileRange(file, start, length));
    if (start == 0 && SPLIT_MARKS.contains(new String(gap.peek(4), ISO_8859_1))) {
      gap.skipNBytes(4);
    }
    byte[] head = gap.peek(ZipHeader.SIZE);
    if (!gap.skipPadding()) {
      return;
    }
    ByteBuffer fields = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
    String size = Text.count(length, "byte");
    if (head.length == ZipHeader.SIZE && fields.getInt(0) == ZipHeader.SIGNATURE) {
      gap.skipNBytes(ZipHeader.SIZE);
      String name = Text.decode(gap.readNBytes(fields.getChar(26)));
      entries.leaveOut(
          Topic.STRAY_BYTES,
          size + " that the zip's directory does not list, starting with the entry " + name);
    } else if (start == 0 && Archives.isProgram(head)) {
      entries.skipProgram();
    } else {
      entries.leaveOut(Topic.STRAY_BYTES, size + " at offset " + start + ", outside of any entry");
    }
  }
}
