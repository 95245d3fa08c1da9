package snaprepo.source.compression;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Opens the shortcuts for one file. Once a shortcut has delivered wrong bytes, it opens no more, so
 * that the next reading of the file uses the plain decoder.
 */
public final class Shortcuts {
  /** Opens the shortcut that suits a file, if one does. */
  @FunctionalInterface
  interface Opener {
    Optional<Shortcut> open(Compression compression, FileChannel file) throws IOException;
  }

  /** Allows no shortcut. */
  public static final Shortcuts NONE = new Shortcuts((compression, file) -> Optional.empty());

  private final Opener opener;
  private volatile boolean trusted = true;

  Shortcuts(Opener opener) {
    this.opener = opener;
  }

  /** Allows every shortcut for this file. All files share the given number of threads. */
  public static Shortcuts of(Path path, int threads) {
    return new Shortcuts(
        (compression, file) ->
            switch (compression) {
              case GZIP -> GzipSegments.open(file);
              case BZIP2 -> Optional.of(new ParallelBzip2(file, file.size(), threads));
              case XZ -> XzProgram.start(path, file, threads);
              default -> Optional.empty();
            });
  }

  /** Returns false once a shortcut has delivered bytes that could not be confirmed. */
  public boolean areTrusted() {
    return trusted;
  }

  void distrust() {
    trusted = false;
  }

  Optional<Shortcut> open(Compression compression, FileChannel file) {
    try {
      return trusted ? opener.open(compression, file) : Optional.empty();
    } catch (IOException | RuntimeException leftToThePlainDecoder) {
      return Optional.empty();
    }
  }
}
