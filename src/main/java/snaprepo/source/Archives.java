package snaprepo.source;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.z.ZCompressorInputStream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.io.DiskPaths;
import snaprepo.source.compression.Compression;
import snaprepo.source.compression.Lookahead;

/** Tells archives by their content, and opens them. */
public final class Archives {
  /** A self-extracting archive starts within this many bytes of the start of its program. */
  private static final int LONGEST_PROGRAM = 2 << 20;

  /** The rank of a zip, which is above that of every tar. */
  private static final int ZIP_COST = 100;

  private static final String HOW_TO_NAME_IT =
      "to unpack it, list or match it in an import, or write zip: before it in a commit";

  private Archives() {}

  /** Returns the name without the ending of an archive, or unchanged if it has none. */
  public static String withoutEnding(String name) {
    return ArchiveNames.withoutEnding(name);
  }

  /**
   * Returns a file's name without the ending of an archive. It loses all of {@code .tar.zip} only
   * if the zip really wraps a tar.
   */
  public static String withoutEnding(Path file, ArchiveOptions options) {
    String name = DiskPaths.name(file);
    boolean wraps;
    try {
      wraps =
          ArchiveNames.promisesTarInside(name)
              && open(file, name, options) instanceof WrappedTar archive
              && archive.holdsTar();
    } catch (Failure reportedIfItIsRead) {
      wraps = false;
    }
    return withoutEnding(wraps ? name.substring(0, name.lastIndexOf('.')) : name);
  }

  /** Returns the name without endings such as {@code .gz}. */
  public static String withoutCompression(String name) {
    return ArchiveNames.withoutCompression(name);
  }

  /**
   * Returns the content of a single file without any compression, but no more than that many bytes.
   */
  public static byte[] unpack(Path file, int most) {
    // Our reader of .Z takes zeros at the end for padding, which is right only for a tar.
    boolean isZ = Compression.of(head(file, ForeignFormat.HEAD)) == Compression.COMPRESS;
    try (InputStream raw = new BufferedInputStream(Files.newInputStream(file));
        InputStream in = isZ ? new ZCompressorInputStream(raw, Compression.MEMORY_LIMIT_KIB) : raw;
        Layers layers = new Layers(in, Files.size(file))) {
      byte[] content = layers.content().readNBytes(most);
      if (content.length < most && layers.hasStrayBytes()) {
        throw new IOException("stray bytes follow its compressed data");
      }
      return content;
    } catch (FileSystemException e) {
      throw Failure.reading(file, e);
    } catch (IOException | RuntimeException e) {
      String state =
          e instanceof EOFException ? " is truncated" : " is damaged: " + Failure.reason(e);
      throw new Failure(DiskPaths.text(file) + state, Archive.FRESH_COPY, e);
    }
  }

  /**
   * Tells whether a file is an archive. A file whose name promises an archive counts as one, so
   * that its damage is reported.
   */
  public static FileKind examine(Path file, ArchiveOptions options) {
    String name = DiskPaths.name(file);
    boolean bsdtar = options.bsdtar() != null;
    if (ArchiveNames.promisesArchive(name, bsdtar)) {
      return FileKind.ARCHIVE;
    }
    byte[] head = head(file, ForeignFormat.HEAD);
    if (TarHeader.isHeader(head) || ZipSource.matches(head) || SevenZipSource.matches(head)) {
      return FileKind.ARCHIVE;
    }
    Inside inside = inside(file, head);
    ForeignFormat foreign = inside.foreign();
    if (inside.mayBeTar() || (foreign != null && foreign.bsdtarReads && bsdtar)) {
      return FileKind.ARCHIVE;
    } else if (foreign != null) {
      return FileKind.passedOver(foreign.description, foreign.remedy());
    } else if (ArchiveNames.isPart(name)) {
      return new FileKind(FileKind.Use.NEVER, "it " + Unreadable.split().getMessage());
    }
    return isProgram(head) ? examineProgram(file, bsdtar) : FileKind.OTHER;
  }

  private static FileKind examineProgram(Path file, boolean bsdtar) {
    byte[] start = head(file, LONGEST_PROGRAM);
    if (SevenZipSource.find(start).isPresent()) {
      return FileKind.ifNamed("a self-extracting 7z archive", HOW_TO_NAME_IT);
    } else if (ZipEnd.isPresent(file)) {
      return FileKind.ifNamed("a self-extracting zip", HOW_TO_NAME_IT);
    }
    ForeignFormat.InProgram found = ForeignFormat.inProgram(start);
    if (found == null) {
      return FileKind.OTHER;
    }
    ForeignFormat foreign = found.format();
    String what = "a self-extracting program with " + foreign.description;
    return foreign.bsdtarReads && bsdtar
        ? FileKind.ifNamed(what, HOW_TO_NAME_IT)
        : FileKind.passedOver(what, foreign.remedy());
  }

  /**
   * Ranks a file by its format. When a release comes in several formats, the lowest rank is the one
   * to prefer.
   */
  public static int cost(Path file) {
    byte[] head = head(file, ForeignFormat.HEAD);
    Compression compression = Compression.of(head);
    if (TarHeader.isHeader(head)) {
      return 0;
    } else if (compression != null && inside(file, head).mayBeTar()) {
      return 1 + List.of(Compression.values()).indexOf(compression);
    }
    if (ZipSource.matches(head)) {
      return ZIP_COST;
    }
    return SevenZipSource.matches(head) ? ZIP_COST + 1 : ZIP_COST + 2;
  }

  /**
   * Opens the archive in a regular file.
   *
   * @param name the name of the archive in messages
   */
  public static Source open(Path file, String name, ArchiveOptions options) {
    Archive.Origin origin = new Archive.Origin(file, name, options);
    byte[] head = head(file, ForeignFormat.HEAD);
    // Tar comes first: its first name may begin like any other format's signature.
    if (TarHeader.isHeader(head) || isEmptyTar(head, name)) {
      return new TarSource(origin);
    } else if (SevenZipSource.matches(head)) {
      return WrappedTar.ifPromised(new SevenZipSource(origin, 0));
    } else if (ZipSource.matches(head)) {
      return WrappedTar.ifPromised(new ZipSource(origin));
    }
    ForeignFormat foreign = ForeignFormat.of(head);
    if (foreign != null) {
      return new ForeignSource(origin, foreign, 0);
    } else if (Compression.of(head) != null) {
      return new TarSource(origin);
    }
    byte[] program = isProgram(head) ? head(file, LONGEST_PROGRAM) : new byte[0];
    OptionalInt sevenZip = SevenZipSource.find(program);
    if (sevenZip.isPresent()) {
      return new SevenZipSource(origin, sevenZip.getAsInt());
    } else if (ZipEnd.isPresent(file)) {
      return new ZipSource(origin);
    }
    ForeignFormat.InProgram found = ForeignFormat.inProgram(program);
    if (found != null) {
      return new ForeignSource(origin, found.format(), found.start());
    }
    Unreadable other = Unreadable.notAnArchive(head, name, false);
    throw other.of(name, other);
  }

  /**
   * Returns whether these bytes start an archive or a compression. Lzma does not count, because it
   * has no sure signature.
   */
  static boolean startsArchive(byte[] head) {
    Compression compression = Compression.of(head);
    return TarHeader.isHeader(head)
        || ZipSource.matches(head)
        || SevenZipSource.matches(head)
        || Stream.of(ForeignFormat.CPIO, ForeignFormat.RAR, ForeignFormat.RAR_5)
            .anyMatch(format -> format == ForeignFormat.of(head))
        || (compression != null && compression != Compression.LZMA);
  }

  /** What a file that is not a plain tar holds, inside any compressions. */
  private record Inside(boolean mayBeTar, @Nullable ForeignFormat foreign) {}

  private static Inside inside(Path file, byte[] head) {
    ForeignFormat foreign = ForeignFormat.of(head);
    if (foreign != null || Compression.of(head) == null) {
      return new Inside(false, foreign);
    }
    try (InputStream in = Files.newInputStream(file);
        Layers layers = new Layers(in, head.length)) {
      Lookahead content;
      try {
        content = layers.content();
      } catch (IOException | RuntimeException e) {
        // Damage hides what the file holds, so it counts as a tar, whose reading will report the
        // damage. That does not hold for lzma, whose signature any file may match by chance.
        return new Inside(!layers.compressions().contains(Compression.LZMA), null);
      }
      return TarHeader.isHeader(content.peek(TarHeader.SIZE))
          ? new Inside(true, null)
          : new Inside(false, ForeignFormat.of(content.peek(ForeignFormat.HEAD)));
    } catch (IOException | RuntimeException damagedButNoTar) {
      return new Inside(false, null);
    }
  }

  /** Returns whether these bytes start a script or a program for DOS, Windows, Unix or macOS. */
  static boolean isProgram(byte[] head) {
    return HexFormat.of()
        .formatHex(head, 0, Math.min(4, head.length))
        .matches("4d5a.*|7f454c46|c[ef]faedfe|feedfac[ef]|cafebabe|2321.*");
  }

  /**
   * Returns whether the file is a tar without entries, which is all zeros. A failed download leaves
   * zeros too, so the name must not promise another format.
   */
  private static boolean isEmptyTar(byte[] head, String name) {
    return head.length >= 2 * TarHeader.SIZE
        && TarHeader.isZero(head)
        && ArchiveNames.allowsPlainTar(name);
  }

  private static byte[] head(Path file, int length) {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(length);
    } catch (IOException e) {
      throw Failure.reading(file, e);
    }
  }
}
