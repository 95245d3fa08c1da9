package snaprepo.sink;

import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import java.io.IOException;
import java.io.OutputStream;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorOutputStream;
import org.apache.commons.compress.compressors.gzip.GzipParameters;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;
import snaprepo.core.Limits;

/** The archive formats that can be written. The same entries give the same bytes on every run. */
public enum ArchiveFormat {
  TAR("tar"),
  TGZ("tgz"),
  TAR_GZ("tar.gz"),
  TAR_XZ("tar.xz"),
  TAR_ZST("tar.zst"),
  ZIP("zip");

  /** The compression level that stands for the format's own default. */
  public static final int DEFAULT_LEVEL = -1;

  private final String extension;

  ArchiveFormat(String extension) {
    this.extension = extension;
  }

  public String extension() {
    return extension;
  }

  public static @Nullable ArchiveFormat named(String name) {
    return Stream.of(values())
        .filter(format -> format.extension.equals(name))
        .findFirst()
        .orElse(null);
  }

  /**
   * Returns how many archives of this format can be written at once, up to the wanted number. Only
   * xz is limited, since its encoder takes about 100 MiB.
   */
  public int threadsWithinHeap(int wanted) {
    return this == TAR_XZ ? (int) Math.max(1, Math.min(wanted, Limits.HEAP / (200 << 20))) : wanted;
  }

  /** Starts an archive of this format on the stream. Closing the sink closes the stream. */
  public Sink open(OutputStream out, Stamp stamp, int level) throws IOException {
    return switch (this) {
      case TAR -> new TarSink(out, stamp);
      case TGZ, TAR_GZ -> {
        GzipParameters parameters = new GzipParameters();
        parameters.setCompressionLevel(level);
        parameters.setBufferSize(1 << 16);
        yield new TarSink(new GzipCompressorOutputStream(out, parameters), stamp);
      }
      case TAR_XZ ->
          new TarSink(new XZOutputStream(out, new LZMA2Options(level < 0 ? 6 : level)), stamp);
      case TAR_ZST ->
          new TarSink(
              new ZstdOutputStreamNoFinalizer(out, level < 0 ? 3 : Math.max(1, level))
                  .setChecksum(true),
              stamp);
      case ZIP -> new ZipSink(out, stamp, level);
    };
  }
}
