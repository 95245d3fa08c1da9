package snaprepo.source;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;

/**
 * How archives are read.
 *
 * @param zipEncoding the encoding of zip names that are not flagged as UTF-8; null to tell it from
 *     each name
 * @param bsdtar the environment in which to run bsdtar; null if bsdtar may not run
 * @param threads how many threads may unpack at once, for all archives together
 * @param plainDecoders whether to do without libdeflate, the xz program and our own bzip2 decoder
 */
public record ArchiveOptions(
    @Nullable Charset zipEncoding,
    @Nullable Environment bsdtar,
    int threads,
    boolean plainDecoders) {
  /** Makes options that allow the fast decoders. */
  public ArchiveOptions(@Nullable Charset zipEncoding, @Nullable Environment bsdtar, int threads) {
    this(zipEncoding, bsdtar, threads, false);
  }

  /** Returns a copy that uses only the plain decoders, for a second opinion on the fast ones. */
  public ArchiveOptions withPlainDecoders() {
    return new ArchiveOptions(zipEncoding, bsdtar, threads, true);
  }
}
