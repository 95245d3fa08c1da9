package snaprepo.source.compression;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** A buffered stream that shows what comes next. */
public final class Lookahead extends InputStream {
  /** A read of this many bytes gains nothing from the buffer, so it bypasses an empty one. */
  private static final int LARGE = 8 << 10;

  private final InputStream in;
  private byte[] buffer;
  private int at;
  private int end;
  private long taken;

  public Lookahead(InputStream in) {
    this(in, 64 << 10);
  }

  Lookahead(InputStream in, int size) {
    this.in = in;
    this.buffer = new byte[size];
  }

  /** Returns the next bytes without consuming them. There are fewer only at the end. */
  public byte[] peek(int length) throws IOException {
    fill(length);
    return Arrays.copyOfRange(buffer, at, Math.min(end, at + length));
  }

  /** Returns how many bytes have been consumed. */
  public long position() {
    return taken - (end - at);
  }

  /**
   * Consumes and returns all buffered bytes, at least one, without a copy. They are valid until the
   * next read.
   */
  ByteBuffer lend() throws IOException {
    if (!fill(1)) {
      throw new EOFException();
    }
    ByteBuffer bytes = ByteBuffer.wrap(buffer, at, end - at);
    at = end;
    return bytes;
  }

  /** Takes back this many bytes from the end of what {@link #lend} last returned. */
  void unread(int count) {
    at -= count;
  }

  /** Passes over padding, and returns whether anything follows it. */
  public boolean skipPadding() throws IOException {
    while (fill(1) && EndPadding.includes(buffer[at])) {
      at++;
    }
    return at < end;
  }

  @Override
  public int read() throws IOException {
    return at < end || fill(1) ? buffer[at++] & 0xff : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    } else if (at == end && length >= LARGE) {
      return take(into, offset, length);
    } else if (!fill(1)) {
      return -1;
    }
    int count = Math.min(length, end - at);
    System.arraycopy(buffer, at, into, offset, count);
    at += count;
    return count;
  }

  @Override
  public long skip(long count) throws IOException {
    if (count <= 0) {
      return 0;
    }
    if (at < end) {
      int buffered = (int) Math.min(count, end - at);
      at += buffered;
      return buffered;
    }
    long skipped = in.skip(count);
    taken += skipped;
    return skipped;
  }

  /** Buffers at least this many bytes, and returns false if the input ends before that. */
  private boolean fill(int wanted) throws IOException {
    if (end - at >= wanted) {
      return true;
    }
    byte[] room = wanted > buffer.length ? new byte[wanted] : buffer;
    System.arraycopy(buffer, at, room, 0, end - at);
    buffer = room;
    end -= at;
    at = 0;
    while (end < wanted) {
      int count = take(buffer, end, buffer.length - end);
      if (count < 0) {
        return false;
      }
      end += count;
    }
    return true;
  }

  private int take(byte[] into, int offset, int length) throws IOException {
    int count = in.read(into, offset, length);
    taken += Math.max(0, count);
    return count;
  }

  /** Leaves the stream below open, so that a decoder can be closed and the next one can go on. */
  @Override
  public void close() {}
}
