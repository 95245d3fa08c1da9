package snaprepo.source.compression;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import snaprepo.core.BlockStream;
import snaprepo.core.FileRange;

/** The content of all streams of one compression. Only reading to the end verifies it. */
public final class Unpacked extends BlockStream {
  /** Enough of what follows the last stream to tell what it is. */
  private static final int SAMPLE = 512;

  private final Compression compression;
  private @Nullable FileChannel file;
  private Lookahead in;
  private @Nullable InputStream current;
  private boolean started;
  private boolean ended;
  private boolean hasChecksum = true;
  private byte[] stray = {};
  private long start;
  private long size = 1;

  /** What the plain decoder will repeat of a shortcut's bytes. */
  private long surplus;

  public Unpacked(Compression compression, Lookahead in) {
    this.compression = compression;
    this.in = in;
  }

  /** For a whole file, which allows a shortcut on that many threads. */
  public static Unpacked of(Compression compression, Path path, FileChannel file, int threads)
      throws IOException {
    Unpacked unpacked = new Unpacked(compression, from(file, 0));
    unpacked.file = file;
    unpacked.size = file.size();
    unpacked.current = compression.shortcut(path, file, threads);
    if (unpacked.current != null) {
      unpacked.hasChecksum = compression.hasChecksum(unpacked.in.peek(Compression.HEAD));
    }
    return unpacked;
  }

  /** For a short piece of an archive, whose size and checksum the caller knows. */
  public static Unpacked of(Compression compression, InputStream in) {
    return new Unpacked(compression, new Lookahead(in, 8 << 10));
  }

  private static Lookahead from(FileChannel file, long start) throws IOException {
    return new Lookahead(new FileRange(file, start, file.size() - start));
  }

  public Compression compression() {
    return compression;
  }

  /** After the end: whether checksums vouch for the content. */
  public boolean hasChecksum() {
    return hasChecksum;
  }

  /** After the end: the first bytes that are neither a stream nor padding. Mostly none. */
  public byte[] stray() {
    return stray;
  }

  /** How much of a whole file has been read, from 0 to 1. */
  public double position() {
    return current instanceof Shortcut shortcut
        ? shortcut.position()
        : (double) (start + in.position()) / size;
  }

  @Override
  protected int readBlock(byte[] into, int offset, int length) throws IOException {
    while (!ended) {
      int wanted = surplus > 0 ? (int) Math.min(length, surplus) : length;
      int count = current == null ? -1 : current.read(into, offset, wanted);
      if (count < 0) {
        advance();
      } else if (surplus > 0) {
        surplus -= count;
      } else if (count > 0) {
        return count;
      }
    }
    if (surplus > 0) {
      throw new EOFException();
    }
    return -1;
  }

  private void advance() throws IOException {
    if (current instanceof Shortcut shortcut && file != null) {
      start = shortcut.resumeAt();
      surplus = shortcut.surplus();
      in = from(file, start);
      started = start > 0;
    }
    close();
    if (started && !in.skipPadding()) {
      ended = true;
      return;
    }
    byte[] head = in.peek(SAMPLE);
    long note = Compression.noteLength(head);
    if (note > 0) {
      in.skipNBytes(note);
    } else if (started && Compression.of(head) != compression) {
      stray = head;
      // That verifies any compression around this one.
      in.transferTo(OutputStream.nullOutputStream());
      ended = true;
    } else {
      hasChecksum &= compression.hasChecksum(head);
      current = compression.decoder(in);
    }
    started = true;
  }

  /** Frees the decoder. The stream or file below stays open. */
  @Override
  public void close() throws IOException {
    InputStream open = current;
    current = null;
    if (open != null) {
      open.close();
    }
  }
}
