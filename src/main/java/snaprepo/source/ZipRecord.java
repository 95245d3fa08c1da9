package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Text;
import snaprepo.core.TreePath;

/**
 * One entry of a zip's central directory.
 *
 * @param system the kind of system that made the entry, which gives meaning to its attributes
 * @param offset where the entry's local header is in the file
 * @param extras the extra fields, by id
 */
record ZipRecord(
    TreePath rawName,
    int system,
    int flags,
    int method,
    int dosTime,
    int crc,
    long packedSize,
    long size,
    int attributes,
    long offset,
    Map<Integer, ByteBuffer> extras) {
  private static final int UNICODE_PATH = 0x7075;
  private static final int UNIX_TIME = 0x5455;
  private static final int OLD_UNIX_TIME = 0x5855;
  private static final int WINDOWS_TIME = 0x000a;
  private static final long SECONDS_FROM_1601_TO_1970 = 11_644_473_600L;

  /** Our own mark on a name that is bytes in no encoding; {@code ZipSink} sets it. */
  private static final int RAW_NAME = 0x7273;

  boolean isEncrypted() {
    return (flags & 1) != 0;
  }

  /** The name as it goes into a tree; null if it is not valid in the given encoding. */
  byte @Nullable [] name(@Nullable Charset encoding) {
    byte[] name = rawName.bytes();
    if ((flags & 0x800) == 0 && !extras.containsKey(RAW_NAME)) {
      if (encoding != null) {
        String text = Text.decodeStrictly(name, encoding);
        if (text == null) {
          return null;
        }
        name = text.getBytes(UTF_8);
      } else if (!Text.isUtf8(name)) {
        name = legacyName();
      }
    }
    // On Unix a backslash is an ordinary part of a name.
    return madeOnUnix()
        ? name
        : new String(name, ISO_8859_1).replace('\\', '/').getBytes(ISO_8859_1);
  }

  /** Info-ZIP's Unicode copy of the name if there is one that belongs to it, else CP437. */
  private byte[] legacyName() {
    ByteBuffer unicode = extras.get(UNICODE_PATH);
    CRC32 sum = new CRC32();
    sum.update(rawName.bytes());
    if (unicode != null && unicode.limit() > 5 && unicode.getInt(1) == (int) sum.getValue()) {
      byte[] name = new byte[unicode.limit() - 5];
      unicode.get(5, name);
      if (Text.isUtf8(name)) {
        return name;
      }
    }
    return new String(rawName.bytes(), Charset.forName("IBM437")).getBytes(UTF_8);
  }

  Entry.Kind kind(byte[] name) {
    if ((name.length > 0 && name[name.length - 1] == '/')
        || (!madeOnUnix() && (attributes & 0x10) != 0)) {
      return Entry.Kind.FOLDER;
    }
    Entry.Kind kind = madeOnUnix() ? Entry.Kind.ofMode(attributes >>> 16) : Entry.Kind.FILE;
    // What zip read from a pipe has the pipe's mode, but it has content too.
    return kind == Entry.Kind.SPECIAL && size > 0 ? Entry.Kind.FILE : kind;
  }

  /** A DOS time has no zone. It is read as UTC, so that the result is the same everywhere. */
  long time() {
    ByteBuffer unix = extras.get(UNIX_TIME);
    ByteBuffer oldUnix = extras.get(OLD_UNIX_TIME);
    ByteBuffer windows = extras.get(WINDOWS_TIME);
    if (unix != null && unix.limit() >= 5 && (unix.get(0) & 1) != 0) {
      return unix.getInt(1);
    } else if (oldUnix != null && oldUnix.limit() >= 8) {
      return oldUnix.getInt(4);
    } else if (windows != null && windows.limit() >= 16 && windows.getShort(4) == 1) {
      return windows.getLong(8) / 10_000_000 - SECONDS_FROM_1601_TO_1970;
    }
    try {
      return LocalDateTime.of(
              1980 + (dosTime >>> 25),
              (dosTime >> 21) & 15,
              (dosTime >> 16) & 31,
              (dosTime >> 11) & 31,
              (dosTime >> 5) & 63,
              Math.min(59, (dosTime & 31) * 2))
          .toEpochSecond(ZoneOffset.UTC);
    } catch (DateTimeException unset) {
      return 0;
    }
  }

  private boolean madeOnUnix() {
    return system == 3 || system == 19;
  }
}
