package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import snaprepo.core.DiskPaths;
import snaprepo.core.Failure;

/** Tells archives by their content, and knows the endings of their names. */
public final class Archives {
  private static final Pattern ENDING =
      Pattern.compile(
          "(?i)\\.(tar(\\.(gz|bz2?|xz|lzma|zstd?|lz|z))?|t[agx]z|tbz2?|tb2|tlz|tzst|zip|jar|war|ear|whl|7z)$");

  private static final int HEAD = 10240;

  private Archives() {}

  /** The name without an archive's ending; unchanged if it has none. */
  public static String withoutEnding(String name) {
    return ENDING.matcher(name).replaceFirst("");
  }

  /** A file whose name promises an archive counts as one, so that its damage is reported. */
  public static FileKind examine(Path file, ArchiveOptions options) {
    return isArchive(file) ? FileKind.ARCHIVE : FileKind.OTHER;
  }

  /** A rank by content, lower for the format to prefer when one release comes in several. */
  public static int cost(Path file) {
    byte[] head = head(file);
    Compression compression = Compression.of(head);
    if (TarHeader.isHeader(head)) {
      return 0;
    } else if (compression != null) {
      return 1 + compression.ordinal();
    }
    return ZipSource.matches(head) ? 20 : SevenZipSource.matches(head) ? 21 : 22;
  }

  private static boolean isArchive(Path file) {
    if (ENDING.matcher(DiskPaths.name(file)).find()) {
      return true;
    }
    byte[] head = head(file);
    if (TarHeader.isHeader(head) || ZipSource.matches(head) || SevenZipSource.matches(head)) {
      return true;
    }
    Compression compression = Compression.of(head);
    if (compression == null) {
      return false;
    }
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file));
        InputStream content = compression.open(in)) {
      return TarHeader.isHeader(content.readNBytes(TarHeader.SIZE));
    } catch (IOException | RuntimeException e) {
      // Damage hides what it holds, so reading it should say so. Lzma has no sure signature.
      return compression != Compression.LZMA;
    }
  }

  /**
   * The archive in a regular file.
   *
   * @param name what messages call it
   */
  public static Source open(Path file, String name, ArchiveOptions options) {
    byte[] head = head(file);
    // Tar comes first: its first name may begin like any other format's signature.
    if (TarHeader.isHeader(head) || isEmptyTar(head, name)) {
      return new TarSource(file, name, null);
    } else if (SevenZipSource.matches(head)) {
      return new SevenZipSource(file, name);
    } else if (Compression.of(head) != null) {
      return new TarSource(file, name, Compression.of(head));
    } else if (ZipSource.matches(head) || ZipDirectory.isPresent(file)) {
      return new ZipSource(file, name, options.zipEncoding());
    }
    throw notAnArchive(name, head);
  }

  static Failure notAnArchive(String name, byte[] head) {
    String text = new String(head, ISO_8859_1).toLowerCase(Locale.ROOT);
    String what = "is not a tar, zip or 7z archive, or its start is damaged";
    if (head.length == 0) {
      what = "is empty, not an archive";
    } else if (text.contains("<html") || text.contains("<!doctype")) {
      what = "is a web page (HTML), not an archive";
    } else if (text.startsWith("version https://git-lfs")) {
      what = "is a Git LFS pointer, not an archive";
    }
    return new Failure(name + " " + what + "; get a fresh copy of it");
  }

  /** Zeros are also what a failed download leaves, so the name must not promise another format. */
  private static boolean isEmptyTar(byte[] head, String name) {
    Matcher ending = ENDING.matcher(name);
    return head.length >= 2 * TarHeader.SIZE
        && TarHeader.isZero(head)
        && (!ending.find() || ending.group().equalsIgnoreCase(".tar"));
  }

  private static byte[] head(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(HEAD);
    } catch (IOException e) {
      throw Failure.reading(file, e);
    }
  }
}
