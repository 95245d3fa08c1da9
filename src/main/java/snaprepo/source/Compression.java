package snaprepo.source;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdIOException;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.z.ZCompressorInputStream;
import org.apache.commons.io.input.ProxyInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.LZMAInputStream;
import org.tukaani.xz.SingleXZInputStream;
import snaprepo.core.BlockStream;
import snaprepo.core.Content;

/** The compressions around a tar. Each reads all streams of a file, and allows zeros after them. */
enum Compression {
  GZIP("1f8b"),
  BZIP2("425a683.(314159|177245)"),
  XZ("fd377a585a00"),
  ZSTD("28b52ffd|5.2a4d18"),
  LZIP("4c5a495001"),
  COMPRESS("1f9d"),
  LZMA("5d00");

  /** Over the first bytes in hexadecimal. */
  private final Pattern signature;

  Compression(String signature) {
    this.signature = Pattern.compile(signature);
  }

  /** The compression that a file with this start is in, if any. */
  static @Nullable Compression of(byte[] head) {
    String start = HexFormat.of().formatHex(head, 0, Math.min(head.length, 8));
    return Stream.of(values())
        .filter(kind -> kind.signature.matcher(start).lookingAt())
        .findFirst()
        .orElse(null);
  }

  /** Decompresses a buffered stream. Checksums are only verified if it is read to its end. */
  InputStream open(InputStream in) throws IOException {
    return switch (this) {
      case GZIP -> new GZIPInputStream(in, 1 << 16);
      case BZIP2 -> new Members(in, () -> new BZip2CompressorInputStream(in));
      case XZ -> new Members(in, () -> new SingleXZInputStream(in, Archive.MEMORY_LIMIT_KIB));
      case ZSTD -> zstd(in);
      case LZIP -> new Members(in, () -> new LzipStream(in));
      case COMPRESS -> new ZCompressorInputStream(in, Archive.MEMORY_LIMIT_KIB);
      case LZMA -> new Members(in, () -> new LZMAInputStream(in, Archive.MEMORY_LIMIT_KIB));
    };
  }

  private static InputStream zstd(InputStream in) throws IOException {
    return new ProxyInputStream(new ZstdInputStreamNoFinalizer(in).setLongMax(31)) {
      @Override
      protected void handleIOException(IOException e) throws IOException {
        // Padding looks like a frame of an unknown kind. Had it been data, the tar lacks its end.
        if (!(e instanceof ZstdIOException zstd
            && zstd.getErrorCode() == Zstd.errPrefixUnknown())) {
          throw e;
        }
      }
    };
  }

  /** Streams one after another, for decoders that stop exactly at the end of theirs. */
  private static final class Members extends BlockStream {
    private final InputStream in;
    private final Content.Opener decoder;
    private @Nullable InputStream member;

    Members(InputStream in, Content.Opener decoder) throws IOException {
      this.in = in;
      this.decoder = decoder;
      this.member = decoder.open();
    }

    @Override
    protected int readBlock(byte[] into, int offset, int length) throws IOException {
      while (member != null) {
        int count = member.read(into, offset, length);
        if (count > 0) {
          return count;
        }
        member = skipZeros() ? decoder.open() : null;
      }
      return -1;
    }

    /** Whether anything follows. */
    private boolean skipZeros() throws IOException {
      int next;
      do {
        in.mark(1);
        next = in.read();
      } while (next == 0);
      if (next > 0) {
        in.reset();
      }
      return next > 0;
    }
  }
}
