package snaprepo.source.compression;

import java.io.IOException;
import java.util.Optional;
import snaprepo.core.io.BlockStream;

/**
 * A fast decoder that reads a compressed file from its start.
 *
 * <p>A shortcut may end early, throw, or even deliver wrong bytes. That costs only time, because
 * {@link Unpacked} does not accept its bytes unless they match its {@link Proof} or the output of
 * the plain decoder.
 */
abstract class Shortcut extends BlockStream {
  /**
   * What the checksums stored in a file say about its first streams.
   *
   * @param end the offset in the file at which the last of those streams ends
   * @param content the digest of their content. It is either read from the file, or taken from the
   *     same bytes that were compared with the file's checksums.
   */
  record Proof(long end, Digest content) {}

  /** Returns the proof, once the shortcut has ended. There is none if no stream was finished. */
  abstract Optional<Proof> proof() throws IOException;

  /** Returns how much of the file has been read, from 0 to 1. */
  abstract double position();

  /** Frees the shortcut's memory, threads or process. It must be called exactly once. */
  @Override
  public abstract void close();
}
