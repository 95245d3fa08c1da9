package snaprepo.source.compression;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.LZMAInputStream;
import org.tukaani.xz.SingleXZInputStream;
import snaprepo.core.Limits;

/** The compressions, in order from the fastest to unpack to the slowest. */
public enum Compression {
  ZSTD("28b52ffd"),
  GZIP("1f8b"),
  LZ4("04224d18|" + OldLz4Stream.SIGNATURE),
  COMPRESS("1f9d"),
  XZ("fd377a585a00"),
  LZIP("4c5a49500[01]"),
  BZIP2("425a683.(314159|177245)"),
  /**
   * Lzma has no signature, so this matches what writers put in its header: the usual properties, or
   * others with a round dictionary size; then a content size that is unknown or credible; then a
   * zero.
   */
  LZMA("(5d00.{6}|([^ef].|e0)00(?!0{6})([0-468c]{2}){3})(f{16}|(?!0{16}).{10}0{6})00");

  /** An archive that asks for a larger dictionary is refused, so that it cannot fill the heap. */
  public static final int MEMORY_LIMIT_KIB =
      (int) Math.min(Integer.MAX_VALUE, Limits.HEAP / 2 / 1024);

  /** How many bytes {@link #of} looks at. */
  static final int HEAD = 14;

  /** Matches the first bytes of a stream, written in hexadecimal. */
  private final Pattern signature;

  Compression(String signature) {
    this.signature = Pattern.compile(signature);
  }

  /** Returns the compression of a file with this start, or null if it has none. */
  public static @Nullable Compression of(byte[] head) {
    long skippable = skippableFrameLength(head);
    int start = skippable <= head.length - 4 ? (int) skippable : 0;
    String hex = HexFormat.of().formatHex(head, start, Math.min(head.length, start + HEAD));
    for (Compression kind : values()) {
      if (kind.signature.matcher(hex).lookingAt()) {
        return kind;
      }
    }
    return skippable > 0 ? ZSTD : null;
  }

  /**
   * Returns the length of the skippable frame at the start, or 0 if there is none. Zstd and lz4
   * keep metadata in such frames.
   */
  static long skippableFrameLength(byte[] head) {
    ByteBuffer fields = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
    return head.length >= 8 && fields.getInt(0) >>> 4 == 0x184d2a5
        ? 8 + Integer.toUnsignedLong(fields.getInt(4))
        : 0;
  }

  /** Returns whether the stream with this start has a checksum of its content. */
  boolean hasChecksum(byte[] head) {
    return head.length >= 8
        && switch (this) {
          case GZIP, BZIP2, LZIP -> true;
          case XZ -> head[7] != 0;
          case ZSTD -> (head[4] & 4) != 0;
          case LZ4 -> !OldLz4Stream.matches(head) && (head[4] & 4) != 0;
          case COMPRESS, LZMA -> false;
        };
  }

  /**
   * Returns the plain decoder for one stream. It reads nothing beyond that stream, and verifies the
   * checksum at its end.
   */
  InputStream decoder(Lookahead in) throws IOException {
    return switch (this) {
      case GZIP -> new GzipStream(in);
      case BZIP2 -> new BZip2CompressorInputStream(in);
      case XZ -> new SingleXZInputStream(in, MEMORY_LIMIT_KIB);
      case ZSTD -> new ZstdInputStreamNoFinalizer(new ZstdFrame(in)).setLongMax(31);
      case LZ4 ->
          OldLz4Stream.matches(in.peek(4))
              ? new OldLz4Stream(in)
              : new FramedLZ4CompressorInputStream(in);
      case LZIP -> new LzipStream(in);
      case COMPRESS -> new CompressStream(in);
      case LZMA -> {
        LZMAInputStream lzma = new LZMAInputStream(in, MEMORY_LIMIT_KIB);
        // Some writers state the size, and mark the end too.
        lzma.enableRelaxedEndCondition();
        yield lzma;
      }
    };
  }
}
