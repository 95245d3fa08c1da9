package snaprepo.source.compression;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.util.Optional;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import snaprepo.core.io.BlockStream;
import snaprepo.core.io.FileRange;

/**
 * The content of all streams of one compression. Only reading to the end verifies the checksums.
 *
 * <p>This is the one place that decides whether the bytes of a {@link Shortcut} are accepted. It
 * keeps a digest of every byte that it hands on from one. When the shortcut ends or fails, or the
 * reader closes this stream early, that digest must equal the one in the shortcut's proof, or else
 * that of the same number of bytes from the plain decoder. If it does not, the read or the close
 * throws and {@link Shortcuts#areTrusted} turns false. The reader must then discard all that it got
 * and start again.
 */
public final class Unpacked extends BlockStream {
  private final Compression compression;
  private final PlainStreams plain;
  private final long packedSize;
  private final Shortcuts shortcuts;
  private final CRC32 shortcutCrc = new CRC32();
  private long shortcutBytes;

  /** The shortcut in use; null if the plain decoder is reading. */
  private @Nullable Shortcut shortcut;

  private Unpacked(Compression compression, Lookahead in, long packedSize, Shortcuts shortcuts) {
    this.compression = compression;
    this.plain = new PlainStreams(compression, in);
    this.packedSize = packedSize;
    this.shortcuts = shortcuts;
  }

  /**
   * Unpacks a stream with the plain decoder. A {@link Shortcut} is not used, because checking one
   * may need a second reading, which a stream does not allow.
   */
  public Unpacked(Compression compression, Lookahead in) {
    this(compression, in, Long.MAX_VALUE, Shortcuts.NONE);
  }

  /** Unpacks a stream that is likely to be short, such as an entry of a zip. */
  public static Unpacked of(Compression compression, InputStream in) {
    return new Unpacked(compression, new Lookahead(in, 8 << 10));
  }

  /** Unpacks a whole file, through a shortcut if there is one and a checksum can test it. */
  public static Unpacked of(Compression compression, FileChannel file, Shortcuts shortcuts)
      throws IOException {
    Lookahead in = new Lookahead(new FileRange(file, 0, file.size()));
    Unpacked unpacked = new Unpacked(compression, in, file.size(), shortcuts);
    if (compression.hasChecksum(in.peek(Compression.HEAD))) {
      unpacked.shortcut = shortcuts.open(compression, file).orElse(null);
    }
    return unpacked;
  }

  public Compression compression() {
    return compression;
  }

  /** Returns, after the end, whether checksums have covered all of the content. */
  public boolean hasChecksum() {
    return plain.hasChecksum();
  }

  /** Returns, after the end, the first bytes that are neither a stream nor padding, if any. */
  public byte[] strayBytes() {
    return plain.strayBytes();
  }

  /** Returns how much of a whole file has been read, from 0 to 1. */
  public double position() {
    return shortcut == null ? (double) plain.position() / packedSize : shortcut.position();
  }

  @Override
  protected int readBlock(byte[] into, int offset, int length) throws IOException {
    if (shortcut != null) {
      Optional<Shortcut.Proof> proof;
      try {
        int count = shortcut.read(into, offset, length);
        if (count > 0) {
          shortcutCrc.update(into, offset, count);
          shortcutBytes += count;
          return count;
        }
        proof = shortcut.proof();
      } catch (InterruptedIOException e) {
        throw e;
      } catch (IOException | RuntimeException leftToThePlainDecoder) {
        proof = Optional.empty();
      }
      leaveShortcut(shortcut, proof);
    }
    return plain.read(into, offset, length);
  }

  /** Confirms what the shortcut has delivered, and brings the plain decoder to the same place. */
  private void leaveShortcut(Shortcut used, Optional<Shortcut.Proof> proof) throws IOException {
    shortcut = null;
    used.close();
    Digest delivered = Digest.of(shortcutCrc, shortcutBytes);
    if (proof.isPresent() && proof.get().content().equals(delivered)) {
      plain.skipVerifiedStreams(proof.get().end());
      return;
    }
    try {
      if (!digestOfPlain(shortcutBytes).equals(delivered)) {
        throw new IOException("two decoders disagree about its content");
      }
    } catch (IOException | RuntimeException unconfirmed) {
      shortcuts.distrust();
      throw unconfirmed;
    }
  }

  /** Reads this many bytes from the plain decoder, and returns their digest. */
  private Digest digestOfPlain(long size) throws IOException {
    CRC32 crc = new CRC32();
    byte[] buffer = new byte[1 << 16];
    for (long left = size; left > 0; ) {
      int count = plain.read(buffer, 0, (int) Math.min(left, buffer.length));
      if (count < 0) {
        throw new EOFException();
      }
      crc.update(buffer, 0, count);
      left -= count;
    }
    return Digest.of(crc, size);
  }

  /**
   * Confirms what a shortcut has delivered so far, since wrong bytes may be the very reason why the
   * reader stops early. It then frees the decoder. The stream or file below stays open.
   */
  @Override
  public void close() throws IOException {
    try (plain) {
      if (shortcut != null) {
        leaveShortcut(shortcut, Optional.empty());
      }
    }
  }
}
