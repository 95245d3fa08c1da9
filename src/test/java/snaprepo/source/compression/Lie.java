package snaprepo.source.compression;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** The ways in which a test makes a real shortcut misbehave. */
public enum Lie {
  /** The reader meets a tar header with a wrong checksum, and stops early. */
  FLIPS_A_HEADER,
  FLIPS_CONTENT_AND_CLAIMS_SUCCESS,
  FLIPS_CONTENT_AND_GIVES_UP,
  FLIPS_CONTENT_AND_THROWS,
  ADDS_BYTES_AND_CLAIMS_SUCCESS,
  STOPS_AND_CLAIMS_SUCCESS,
  STOPS_AND_THROWS;

  public boolean deliversWrongBytes() {
    return this != STOPS_AND_CLAIMS_SUCCESS && this != STOPS_AND_THROWS;
  }

  /** Returns the real shortcuts for a file, which tell this lie. */
  public Shortcuts about(Path path) {
    return new Shortcuts(
        (compression, file) -> {
          try (Shortcut honest = Shortcuts.of(path, 2).open(compression, file).orElseThrow()) {
            byte[] content = honest.readAllBytes();
            return Optional.of(new Liar(distort(content), honest.proof()));
          }
        });
  }

  private byte[] distort(byte[] content) {
    switch (this) {
      case FLIPS_A_HEADER -> content[512 + 1] ^= 1;
      case ADDS_BYTES_AND_CLAIMS_SUCCESS -> {
        return Arrays.copyOf(content, content.length + 512);
      }
      case STOPS_AND_CLAIMS_SUCCESS, STOPS_AND_THROWS -> {
        return Arrays.copyOf(content, content.length / 2);
      }
      default -> content[content.length / 2] ^= 1;
    }
    return content;
  }

  private final class Liar extends Shortcut {
    private final InputStream content;
    private final Optional<Proof> proof;

    Liar(byte[] content, Optional<Proof> proof) {
      this.content = new ByteArrayInputStream(content);
      this.proof = proof;
    }

    @Override
    protected int readBlock(byte[] into, int offset, int length) throws IOException {
      int count = content.read(into, offset, length);
      if (count < 0 && (Lie.this == FLIPS_CONTENT_AND_THROWS || Lie.this == STOPS_AND_THROWS)) {
        throw new IllegalStateException("a fault in a shortcut");
      }
      return count;
    }

    @Override
    Optional<Proof> proof() {
      return Lie.this == FLIPS_CONTENT_AND_GIVES_UP ? Optional.empty() : proof;
    }

    @Override
    double position() {
      return 0;
    }

    @Override
    public void close() {}
  }
}
