package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import snaprepo.core.DiskPaths;
import snaprepo.core.Failure;
import snaprepo.source.compression.Compression;
import snaprepo.source.compression.Lookahead;

/** Tells archives by their content, and opens them. */
public final class Archives {
  /** How far into a program the archive that it carries may start. */
  private static final int LONGEST_PROGRAM = 2 << 20;

  private static final int ZIP_COST = 100;

  private static final String IF_NAMED =
      "to unpack it, list or match it in an import, or write zip: before it in a commit";

  private Archives() {}

  /** The name without an archive's ending; unchanged if it has none. */
  public static String withoutEnding(String name) {
    return ArchiveNames.withoutEnding(name);
  }

  /** The same for a file, which loses all of {@code .tar.zip} if it really wraps a tar. */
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

  /** A file whose name promises an archive counts as one, so that its damage is reported. */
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
    if (SevenZipSource.find(start) >= 0) {
      return FileKind.ifNamed("a self-extracting 7z archive", IF_NAMED);
    } else if (ZipEnd.isPresent(file)) {
      return FileKind.ifNamed("a self-extracting zip", IF_NAMED);
    }
    ForeignFormat foreign = ForeignFormat.inProgram(start);
    if (foreign == null) {
      return FileKind.OTHER;
    }
    String what = "a self-extracting program with " + foreign.description;
    return foreign.bsdtarReads && bsdtar
        ? FileKind.ifNamed(what, IF_NAMED)
        : FileKind.passedOver(what, foreign.remedy());
  }

  /** A rank by content, lower for the format to prefer when one release comes in several. */
  public static int cost(Path file) {
    byte[] head = head(file, ForeignFormat.HEAD);
    Compression compression = Compression.of(head);
    if (TarHeader.isHeader(head)) {
      return 0;
    } else if (compression != null && inside(file, head).mayBeTar()) {
      return 1 + List.of(Compression.values()).indexOf(compression);
    }
    return ZIP_COST + (ZipSource.matches(head) ? 0 : SevenZipSource.matches(head) ? 1 : 2);
  }

  /**
   * The archive in a regular file.
   *
   * @param name what messages call it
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
      return new ForeignSource(origin, foreign);
    } else if (Compression.of(head) != null) {
      return new TarSource(origin);
    }
    byte[] program = isProgram(head) ? head(file, LONGEST_PROGRAM) : new byte[0];
    int sevenZip = SevenZipSource.find(program);
    if (sevenZip >= 0) {
      return new SevenZipSource(origin, sevenZip);
    } else if (ZipEnd.isPresent(file)) {
      return new ZipSource(origin);
    }
    foreign = ForeignFormat.inProgram(program);
    if (foreign != null) {
      return new ForeignSource(origin, foreign);
    }
    throw new Failure(name + " " + notAnArchive(head, name, false).getMessage());
  }

  /** Says what a file, or the content of a compressed one, is instead. */
  static Unreadable notAnArchive(byte[] head, String name, boolean verified) {
    String text = new String(head, ISO_8859_1).toLowerCase(Locale.ROOT);
    if (head.length == 0) {
      return new Unreadable("is empty, not an archive", Archive.FRESH_COPY);
    } else if (ZipSource.matches(head) || SevenZipSource.matches(head)) {
      return new Unreadable("is a zip or 7z that was compressed again", "decompress it first");
    } else if (ArchiveNames.isPart(name)) {
      return Unreadable.split();
    } else if (text.contains("<html") || text.contains("<!doctype")) {
      return new Unreadable("is a web page (HTML), not an archive", Archive.FRESH_COPY);
    } else if (text.startsWith("version https://git-lfs")) {
      return new Unreadable("is a Git LFS pointer, not an archive", "run git lfs pull");
    } else if (verified) {
      return new Unreadable(
          "is not a tar, but some other file that was compressed",
          "decompress it, and put the result in a folder");
    }
    return new Unreadable(
        "is not a tar, zip or 7z archive, or its start is damaged",
        "if another tool reads it, " + Unreadable.UNPACK);
  }

  /** Whether these bytes start an archive or a compression. Lzma has no sure signature. */
  static boolean startsArchive(byte[] head) {
    Compression compression = Compression.of(head);
    return TarHeader.isHeader(head)
        || ZipSource.matches(head)
        || SevenZipSource.matches(head)
        || ForeignFormat.of(head) == ForeignFormat.CPIO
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
        // Damage hides what it holds, so reading it should say so. Lzma has no sure signature.
        return new Inside(!layers.compressions().contains(Compression.LZMA), null);
      }
      return TarHeader.isHeader(content.peek(TarHeader.SIZE))
          ? new Inside(true, null)
          : new Inside(false, ForeignFormat.of(content.peek(ForeignFormat.HEAD)));
    } catch (IOException | RuntimeException damagedButNoTar) {
      return new Inside(false, null);
    }
  }

  /** For DOS or Windows, for Linux and other Unixes, for macOS, or a script. */
  static boolean isProgram(byte[] head) {
    return HexFormat.of()
        .formatHex(head, 0, Math.min(4, head.length))
        .matches("4d5a.*|7f454c46|c[ef]faedfe|feedfac[ef]|cafebabe|2321.*");
  }

  /** Zeros are also what a failed download leaves, so the name must not promise another format. */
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
