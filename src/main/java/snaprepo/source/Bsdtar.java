package snaprepo.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.output.ProxyOutputStream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.BlockStream;
import snaprepo.core.DiskPaths;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.Programs;
import snaprepo.core.Workers;

/**
 * Reads an archive through the user's bsdtar, which converts it to a stream that we can read. It
 * gets the archive on its standard input, so it never sees a path.
 */
final class Bsdtar {
  private static final int MOST_ERRORS = 2 << 10;

  private final Archive.Origin origin;
  private final Environment env;
  private final @Nullable ForeignFormat format;

  private Bsdtar(Archive.Origin origin, Environment env, @Nullable ForeignFormat format) {
    this.origin = origin;
    this.env = env;
    this.format = format;
  }

  /** For a zip or 7z with a method that we lack. */
  static Bsdtar of(Archive.Origin origin, Environment env) {
    return new Bsdtar(origin, env, null);
  }

  static Bsdtar of(Archive.Origin origin, ForeignFormat format) throws Unreadable {
    Environment env = origin.options().bsdtar();
    if (env == null || !format.bsdtarReads) {
      throw new Unreadable("is " + format.description, format.remedy());
    }
    return new Bsdtar(origin, env, format);
  }

  void read(Archive.Entries entries) throws IOException {
    read(null, entries);
  }

  /** A {@code packed} file is decompressed here, as bsdtar does not verify gzip's checksum. */
  void read(@Nullable FileChannel packed, Archive.Entries entries) throws IOException {
    // GNU's tar passes the bytes of names through. But cpio keeps a file's data with the last of
    // its hard links, and in a tar bsdtar would drop it. With -P, we get to judge the paths.
    String to = format == ForeignFormat.CPIO || format == ForeignFormat.RPM ? "newc" : "gnutar";
    try (Run converting = new Run(packed, entries, "bsdtar", "-cPf", "-", "--format", to, "@-");
        Layers output = new Layers(converting, Long.MAX_VALUE)) {
      byte[] head = output.content().peek(TarHeader.SIZE);
      if (!TarHeader.isHeader(head) && ForeignFormat.of(head) == ForeignFormat.CPIO) {
        CpioReader.read(output.content(), entries);
      } else {
        new TarReader(output, entries, false).run();
      }
    }
    if (format == ForeignFormat.CPIO) {
      try (FileChannel file = FileChannel.open(origin.file());
          Layers layers = new Layers(origin, file)) {
        new CpioCheck(layers.content(), entries).run();
      }
    } else if (format != ForeignFormat.RAR_5) {
      // Only extracting reports a wrong checksum. RAR 5 is the exception, and extracting it to a
      // stream fails at a folder and never ends at a link.
      try (Run checking = new Run(packed, entries, "bsdtar", "-xOPf", "-")) {
        // Inside a filter may be a cpio that we did not see.
        long most = format != null && format.isFilter() ? entries.bytes() : Limits.SOURCE_SIZE;
        if (IOUtils.skip(checking, most + 1) > most) {
          throw new Unreadable("holds data that bsdtar drops when it converts", Unreadable.UNPACK);
        }
      }
    }
  }

  /** The output of one run. At its end, a failure of the program is thrown. */
  private final class Run extends BlockStream {
    private final Archive.Entries entries;
    private final Process process;
    private final Future<String> errors;
    private final @Nullable Future<Layers> feeding;

    Run(@Nullable FileChannel packed, Archive.Entries entries, String... command)
        throws IOException {
      this.entries = entries;
      ProcessBuilder builder = Programs.prepare(env, env.folder(), List.of(command));
      // It spells Unicode names in the locale's encoding.
      boolean mac = System.getProperty("os.name", "").startsWith("Mac");
      builder.environment().put("LC_ALL", mac ? "en_US.UTF-8" : "C.UTF-8");
      // These variables could turn checksums off, or change names and formats.
      builder.environment().keySet().removeAll(List.of("TAR_READER_OPTIONS", "TAR_WRITER_OPTIONS"));
      if (packed == null) {
        builder.redirectInput(DiskPaths.file(origin.file()));
      }
      try {
        process = builder.start();
      } catch (IOException e) {
        throw new Failure(
            "cannot run bsdtar for "
                + origin.name()
                + "; install it (it comes with libarchive), or put it on the PATH",
            e);
      }
      errors = Workers.start(this::readErrors);
      feeding = packed == null ? null : Workers.start(() -> feed(packed));
    }

    private String readErrors() throws IOException {
      byte[] start = process.getErrorStream().readNBytes(MOST_ERRORS);
      process.getErrorStream().transferTo(OutputStream.nullOutputStream());
      return new String(start, UTF_8).strip();
    }

    private Layers feed(FileChannel packed) throws IOException {
      try (OutputStream in =
              new ProxyOutputStream(process.getOutputStream()) {
                // It may stop at the archive's end, but the checksum comes after that.
                @Override
                protected void handleIOException(IOException brokenPipe) {}
              };
          Layers layers = new Layers(origin, packed)) {
        layers.content().transferTo(in);
        return layers;
      }
    }

    @Override
    protected int readBlock(byte[] into, int offset, int length) throws IOException {
      int count = process.getInputStream().read(into, offset, length);
      if (count < 0) {
        finish();
      }
      return count;
    }

    private void finish() throws IOException {
      if (feeding != null) {
        Workers.await(feeding).checkEnd(entries);
      }
      String said = Workers.await(errors);
      try {
        if (process.waitFor() != 0) {
          throw new Failure(
                  "bsdtar cannot read "
                      + origin.name()
                      + ", which is damaged or beyond it; if another tool reads it, "
                      + Unreadable.UNPACK)
              .withDetails(said);
        }
      } catch (InterruptedException e) {
        throw new InterruptedIOException();
      }
      if (!said.isEmpty()) {
        entries.warnOnce("remarks of bsdtar", said);
      }
    }

    /** Stops the program, and waits until it is known whether it was fed the right bytes. */
    @Override
    public void close() throws IOException {
      process.destroy();
      if (feeding != null) {
        try {
          feeding.get();
        } catch (InterruptedException e) {
          throw new InterruptedIOException();
        } catch (ExecutionException e) {
          // Either finish() has thrown this already, or another failure is on its way to the user.
        }
      }
    }
  }
}
