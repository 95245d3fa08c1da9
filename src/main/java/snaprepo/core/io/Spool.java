package snaprepo.core.io;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;

/**
 * Collects bytes for {@link Content#spool}. Closing the stream does nothing.
 *
 * <p>JGit's {@code TemporaryBuffer} spills to a named file, which {@code kill -9} leaves behind
 * with the user's content in it.
 */
final class Spool extends OutputStream {
  private static final int IN_MEMORY = 4 << 20;

  private final ByteArrayOutputStream buffer = new ByteArrayOutputStream();
  private @Nullable FileChannel file;

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    buffer.write(bytes, offset, length);
    if (buffer.size() > IN_MEMORY) {
      spill();
    }
  }

  private void spill() throws IOException {
    try {
      if (file == null) {
        // On Unix the name goes at once, so not even kill -9 leaves the file behind.
        Path path = Files.createTempFile(Scratch.temporaryFolder(), "snaprepo", null);
        file = FileChannel.open(path, READ, WRITE, DELETE_ON_CLOSE);
      }
      buffer.writeTo(Channels.newOutputStream(file));
      buffer.reset();
    } catch (IOException e) {
      throw Failure.writing(Scratch.temporaryFolder(), e);
    }
  }

  Content finish() throws IOException {
    FileChannel channel = file;
    if (channel == null) {
      return Content.of(buffer.toByteArray());
    }
    spill();
    long size = channel.size();
    return new Content() {
      @Override
      public long size() {
        return size;
      }

      @Override
      public InputStream open() {
        return new FileRange(channel, 0, size);
      }

      @Override
      public void close() throws IOException {
        channel.close();
      }
    };
  }

  void discard() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
