package snaprepo.core.io;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eclipse.jgit.lib.ObjectLoader;

/** Bytes of a known size that can be read any number of times until closed. */
public interface Content extends Closeable {
  Content EMPTY = of(new byte[0]);

  long size();

  InputStream open() throws IOException;

  @Override
  default void close() throws IOException {}

  default byte[] bytes() throws IOException {
    try (InputStream in = open()) {
      return in.readAllBytes();
    }
  }

  default void writeTo(OutputStream out) throws IOException {
    try (InputStream in = open()) {
      in.transferTo(out);
    }
  }

  /** Produces bytes. */
  @FunctionalInterface
  interface Writer {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Opens a stream. */
  @FunctionalInterface
  interface Opener {
    InputStream open() throws IOException;
  }

  /** Keeps what the writer produces: in memory if it is small, else in a temporary file. */
  static Content spool(Writer writer) throws IOException {
    Spool spool = new Spool();
    try {
      writer.writeTo(spool);
      return spool.finish();
    } catch (IOException | RuntimeException e) {
      spool.discard();
      throw e;
    }
  }

  static Content of(byte[] bytes) {
    return of(bytes.length, () -> new ByteArrayInputStream(bytes));
  }

  static Content of(Path file) throws IOException {
    return of(Files.size(file), () -> Files.newInputStream(file));
  }

  /** Returns the content of a git object, which is streamed if it is large. */
  static Content of(ObjectLoader object) {
    return object.isLarge()
        ? of(object.getSize(), object::openStream)
        : of(object.getCachedBytes());
  }

  static Content of(long size, Opener opener) {
    return new Content() {
      @Override
      public long size() {
        return size;
      }

      @Override
      public InputStream open() throws IOException {
        return opener.open();
      }
    };
  }
}
