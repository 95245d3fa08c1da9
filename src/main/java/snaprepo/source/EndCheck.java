package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import snaprepo.source.compression.Lookahead;

/**
 * Checks that an archive which bsdtar has read was not cut short. In these formats bsdtar reports a
 * clean end if the file stops between two entries, and often if it stops inside a header.
 *
 * <p>Each check walks from header to header, and throws {@link EOFException} at a cut.
 */
final class EndCheck {
  private static final int ISO_SECTOR = 2048;
  private static final int RPM_LEAD = 96;

  private final Lookahead in;
  private final Archive.Entries entries;

  private EndCheck(Lookahead in, Archive.Entries entries) {
    this.in = in;
    this.entries = entries;
  }

  /**
   * Checks the archive, if its format needs that and allows it.
   *
   * @param start the length of a program in front of the archive
   */
  static void run(Archive.Origin origin, ForeignFormat format, int start, Archive.Entries entries)
      throws IOException {
    try (FileChannel file = FileChannel.open(origin.file());
        Layers layers = new Layers(origin, file)) {
      Lookahead in = layers.content();
      in.skipNBytes(start);
      EndCheck check = new EndCheck(in, entries);
      switch (format) {
        case CPIO -> new CpioCheck(in, entries).run();
        case RAR -> new RarCheck(in, entries).version4();
        case RAR_5 -> new RarCheck(in, entries).version5();
        case LHA -> check.lha();
        case ISO -> check.iso();
        case RPM -> check.rpm();

        case UUENCODE -> check.uuencoded();
        default -> {
          return;
        }
      }
      in.transferTo(OutputStream.nullOutputStream());
    }
  }

  /** An lha archive ends with a zero byte in place of a header. */
  private void lha() throws IOException {
    final int packedSize = 7;
    final int level = 20;
    final int longHeaderSize = 24;
    for (byte[] next = in.peek(1); ; next = in.peek(1)) {
      if (next.length == 0) {
        throw Unreadable.noEndMarker();
      } else if (next[0] == 0 && ForeignFormat.of(in.peek(level + 1)) != ForeignFormat.LHA) {
        return;
      }
      // The level of a header says where its length is. Level 1 counts its extensions as data.
      ByteBuffer header = peek(level + 1);
      long length =
          switch (header.get(level)) {
            case 0, 1 -> Byte.toUnsignedInt(header.get(0)) + 2;
            case 2 -> header.getChar(0);
            default -> peek(longHeaderSize + 4).getInt(longHeaderSize);
          };
      in.skipNBytes(Math.max(level, length) + Integer.toUnsignedLong(header.getInt(packedSize)));
    }
  }

  private ByteBuffer peek(int length) throws IOException {
    return Fields.next(new ByteArrayInputStream(in.peek(length)), length);
  }

  /** An iso image states its length in its primary volume descriptor. */
  private void iso() throws IOException {
    final int primary = 1;
    final int blockCount = 80;
    final int blockSize = 128;
    in.skipNBytes(16 * ISO_SECTOR);
    ByteBuffer descriptor;
    do {
      descriptor = Fields.next(in, ISO_SECTOR);
    } while (descriptor.get(0) != primary);
    long length =
        Integer.toUnsignedLong(descriptor.getInt(blockCount)) * descriptor.getChar(blockSize);
    in.skipNBytes(length - in.position());
  }

  /** An rpm package has two headers, the first of them padded, and then a compressed cpio. */
  private void rpm() throws IOException {
    in.skipNBytes(RPM_LEAD);
    skipRpmHeader();
    in.skipNBytes(Math.floorMod(-in.position(), 8));
    skipRpmHeader();
    if (!in.skipPadding()) {
      throw new EOFException();
    }
    try (Layers payload = new Layers(in, Long.MAX_VALUE)) {
      new CpioCheck(payload.content(), entries).run();
      payload.checkEnd(entries);
    }
  }

  private void skipRpmHeader() throws IOException {
    ByteBuffer header = Fields.next(in, 16).order(ByteOrder.BIG_ENDIAN);
    long tags = Integer.toUnsignedLong(header.getInt(8));
    long dataSize = Integer.toUnsignedLong(header.getInt(12));
    in.skipNBytes(16 * tags + dataSize);
  }

  /** Uuencoded data ends with a line of its own, which is ==== for base64. */
  private void uuencoded() throws IOException {
    if (new BufferedReader(new InputStreamReader(in, ISO_8859_1))
        .lines()
        .noneMatch(line -> line.strip().matches("end|===="))) {
      throw new EOFException();
    }
  }
}
