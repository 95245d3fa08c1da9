package snaprepo.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.Topic;
import snaprepo.core.io.BlockStream;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.process.Programs;
import snaprepo.core.process.Workers;

/**
 * Reads an archive through the user's bsdtar, which converts it to a stream that we can read. It
 * gets the archive on its standard input, so it never sees a path.
 */
final class Bsdtar {
  /** This many bytes of bsdtar's messages are shown. */
  private static final int MOST_MESSAGE_BYTES = 2 << 10;

  private final Archive.Origin origin;
  private final Environment env;

  /** The archive's format; null for a zip or 7z. */
  private final @Nullable ForeignFormat format;

  private boolean hasRemarked;

  private Bsdtar(Archive.Origin origin, Environment env, @Nullable ForeignFormat format) {
    this.origin = origin;
    this.env = env;
    this.format = format;
  }

  /** Makes a reader for a zip or 7z that uses a method that snaprepo lacks. */
  static Bsdtar of(Archive.Origin origin, Environment env) {
    return new Bsdtar(origin, env, null);
  }

  static Bsdtar of(Archive.Origin origin, ForeignFormat format) throws Unreadable {
    Environment env = origin.options().bsdtar();
    if (env == null || !format.bsdtarReads) {
      throw Unreadable.foreign(format);
    }
    return new Bsdtar(origin, env, format);
  }

  /** Reads an archive that is not compressed. */
  void read(Archive.Entries entries) throws IOException {
    read(null, entries);
  }

  /**
   * Reads the archive. If it is compressed, {@code packed} is the open file, which is decompressed
   * here because bsdtar does not verify the checksum of gzip.
   */
  void read(@Nullable FileChannel packed, Archive.Entries entries) throws IOException {
    // The output is GNU's tar format, which passes the bytes of names through. But cpio keeps
    // a file's data with the last of its hard links, which bsdtar would drop in a tar, so cpio
    // stays cpio. With -P, bsdtar leaves the paths for snaprepo to judge.
    String to = format == ForeignFormat.CPIO || format == ForeignFormat.RPM ? "newc" : "gnutar";
    List<String> command = new ArrayList<>(List.of("bsdtar", "-cPf", "-", "--format", to, "@-"));
    if (Os.WINDOWS && to.equals("gnutar")) {
      // Otherwise it writes each name in a code page, with look-alikes for the letters that lacks.
      command.add(1, "--options=hdrcharset=UTF-8");
      entries.doubtsAccents = true;
    }
    try (Run converting = new Run(packed, entries, command.toArray(String[]::new));
        Layers output = new Layers(converting, Long.MAX_VALUE)) {
      byte[] head = output.content().peek(TarHeader.SIZE);
      if (!TarHeader.isHeader(head) && ForeignFormat.of(head) == ForeignFormat.CPIO) {
        CpioReader.read(output.content(), entries);
      } else {
        new TarReader(output, entries, false).run();
      }
    }
    if (format != ForeignFormat.CPIO && format != ForeignFormat.RAR_5) {
      // Only extracting reports a wrong checksum. EndCheck covers cpio instead, and RAR 5, where
      // extracting to a stream fails at a folder and never ends at a link.
      try (Run checking = new Run(packed, entries, "bsdtar", "-xOPf", "-")) {
        // The conversion to tar may have dropped data: without a word if a filter hides a cpio
        // archive, and with only a remark if tar cannot hold an entry.
        boolean mayHaveDropped = hasRemarked || (format != null && format.isFilter());
        long most = mayHaveDropped ? entries.bytes() : Limits.SOURCE_SIZE;
        if (IOUtils.skip(checking, most + 1) > most) {
          throw Unreadable.droppedByBsdtar();
        }
      }
    }
  }

  private Failure cannotRun(IOException cause) {
    return new Failure(
        "cannot run bsdtar for " + origin.name(),
        "install it (it comes with libarchive), or put it on the PATH",
        cause);
  }

  private Failure cannotRead(String messages) {
    return new Failure(
            "bsdtar cannot read " + origin.name() + ", which is damaged or beyond it",
            "if another tool reads it, " + Unreadable.UNPACK)
        .withDetails(messages);
  }

  /** The output of one run of bsdtar. If the program has failed, reading its end throws. */
  private final class Run extends BlockStream {
    private final Archive.Entries entries;
    private final Process process;
    private final Future<String> errors;
    private final @Nullable Future<Layers> feeding;

    Run(@Nullable FileChannel packed, Archive.Entries entries, String... command)
        throws IOException {
      this.entries = entries;
      ProcessBuilder builder = Programs.prepare(env, env.folder(), List.of(command));
      // Bsdtar spells Unicode names in the locale's encoding.
      builder.environment().put("LC_ALL", Os.MAC ? "en_US.UTF-8" : "C.UTF-8");
      // These variables could turn checksums off, or change names and formats.
      builder.environment().keySet().removeAll(List.of("TAR_READER_OPTIONS", "TAR_WRITER_OPTIONS"));
      if (packed == null) {
        builder.redirectInput(DiskPaths.file(origin.file()));
      }
      try {
        process = builder.start();
      } catch (IOException e) {
        throw cannotRun(e);
      }
      errors = Workers.start(this::readErrors);
      feeding = packed == null ? null : Workers.start(() -> feed(packed));
    }

    private String readErrors() throws IOException {
      byte[] start =
          IOUtils.toByteArray(
              BoundedInputStream.builder()
                  .setInputStream(process.getErrorStream())
                  .setMaxCount(MOST_MESSAGE_BYTES)
                  .get());
      process.getErrorStream().transferTo(OutputStream.nullOutputStream());
      return new String(start, UTF_8).strip();
    }

    private Layers feed(FileChannel packed) throws IOException {
      // Bsdtar may stop reading at the archive's end, but the compression's checksum comes after
      // that, so a broken pipe must not end the feeding.
      try (OutputStream in = Programs.inputOf(process);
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
          throw cannotRead(said);
        }
      } catch (InterruptedException e) {
        throw new InterruptedIOException();
      }
      if (!said.isEmpty()) {
        hasRemarked = true;
        entries.warnOnce(Topic.REMARKS_OF_BSDTAR, said);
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
