package snaprepo.source;

import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Set;
import snaprepo.core.git.TreePath;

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
    Map<Integer, ByteBuffer> extras,
    boolean hasComment) {
  private static final int DOS = 0;
  private static final int AMIGA = 1;
  private static final int VMS = 2;
  private static final int UNIX = 3;
  private static final int ATARI = 5;
  private static final int OS2 = 6;
  private static final int NTFS = 11;
  private static final int QDOS = 12;
  private static final int ACORN = 13;
  private static final int BEOS = 16;
  private static final int TANDEM = 17;
  private static final int THEOS = 18;
  private static final int MACOS = 19;
  private static final int ATHEOS = 30;
  private static final Set<Integer> WITH_LABELS = Set.of(DOS, ATARI, OS2, NTFS);

  /** An empty LZMA entry has at most a header of 9 bytes and an end marker of 10. */
  private static final int LONGEST_EMPTY_LZMA = 19;

  private static final int DOS_READ_ONLY = 0x01;
  private static final int DOS_LABEL = 0x08;
  private static final int DOS_FOLDER = 0x10;
  private static final int AMIGA_EXECUTE = 0x02;

  private static final int ASI_UNIX = 0x756e;
  private static final int ASI_TARGET = 14;
  private static final int UNIX_TIME = 0x5455;
  private static final int OLD_UNIX_TIME = 0x5855;
  private static final int WINDOWS_TIME = 0x000a;
  private static final long SECONDS_FROM_1601_TO_1970 = 11_644_473_600L;

  /**
   * Returns whether the entry holds no content, so that no decoder need look at it. Some writers
   * store no bytes at all, whatever method they state. For LZMA they differ on whether an empty
   * file has a header, a body and an end marker, and the flags do not always tell.
   */
  boolean isEmpty() {
    return packedSize == 0
        || (method == ZipSource.LZMA && size == 0 && packedSize <= LONGEST_EMPTY_LZMA);
  }

  boolean isEncrypted() {
    return (flags & 1) != 0;
  }

  boolean isUtf8() {
    return (flags & 0x800) != 0;
  }

  /** Returns whether names are plain bytes, in which a backslash is nothing special. */
  boolean madeOnUnix() {
    return system == UNIX || system == MACOS || system == BEOS || system == ATHEOS;
  }

  /** Returns whether the entry is only the name of the disk that was packed. */
  boolean isVolumeLabel() {
    return (attributes & DOS_LABEL) != 0 && size == 0 && WITH_LABELS.contains(system);
  }

  Entry.Kind kind(byte[] name) {
    boolean folder =
        (name.length > 0 && name[name.length - 1] == '/')
            || (size == 0 && !madeOnUnix() && (attributes & DOS_FOLDER) != 0);
    return folder ? Entry.Kind.FOLDER : Entry.Kind.ofMode(mode(), size);
  }

  /**
   * Returns whether the entry states its type or that it is executable, as no zip from Windows
   * does.
   */
  boolean hasMode() {
    return (mode() & 0170100) != 0;
  }

  /** Returns the Unix mode from wherever UnZip takes it, or 0 if there is none. */
  int mode() {
    int stated = attributes >>> 16;
    ByteBuffer asi = extras.get(ASI_UNIX);
    int mode = stated == 0 && asi != null && asi.limit() >= 6 ? asi.getChar(4) : stated;
    return switch (system) {
      case UNIX, MACOS, BEOS, ATHEOS, VMS, ATARI -> mode;
      case ACORN, QDOS, TANDEM, THEOS -> mode & 0777;
      case AMIGA -> (stated & AMIGA_EXECUTE) == 0 ? 0 : 0100;
      case DOS -> fitsDosAttributes(stated) ? stated : 0;
      default -> 0;
    };
  }

  /**
   * Returns whether a Unix mode agrees with the DOS attributes. PKZIP for Unix poses as DOS and
   * writes a true mode, but other writers for DOS leave junk in its place.
   */
  private boolean fitsDosAttributes(int mode) {
    int expected = (attributes & DOS_READ_ONLY) == 0 ? 0600 : 0400;
    return (mode & 0700) == expected;
  }

  /**
   * Returns the target of a link that has it in the ASi extra field and not in its data. It is
   * empty for any other entry.
   */
  byte[] linkTarget() {
    ByteBuffer asi = extras.get(ASI_UNIX);
    if (asi == null || asi.limit() <= ASI_TARGET) {
      return new byte[0];
    }
    byte[] target = new byte[asi.limit() - ASI_TARGET];
    asi.get(ASI_TARGET, target);
    return target;
  }

  /**
   * Returns the time from the best field that has one. A DOS time has no zone, and is read as UTC
   * so that the result is the same everywhere.
   */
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
}
