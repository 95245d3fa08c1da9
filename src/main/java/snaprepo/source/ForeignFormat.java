package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The formats that snaprepo knows but does not read itself.
 *
 * <p>Only files in these formats go to bsdtar, because it would take a text file for a list of
 * local files to pack.
 */
enum ForeignFormat {
  /** The lowest bit of the archive's flags marks a volume. */
  SPLIT_RAR(
      "one part of a split rar archive",
      false,
      "Rar!\\x1a\\x07(\\x00..s|\\x01\\x00.{5}\\x01([\\x00\\x04]|[\\x01\\x05].))"
          + "[\\x01\\x03\\x05\\x07\\x09\\x0b\\x0d\\x0f\\x11\\x13\\x15\\x17\\x19\\x1b\\x1d\\x1f"
          + "\\x41\\x43\\x45\\x47\\x49\\x4b\\x4d\\x4f\\x51\\x53\\x55\\x57\\x59\\x5b\\x5d\\x5f]"),
  RAR("a rar archive", true, "Rar!\\x1a\\x07\\x00..s"),
  RAR_5("a rar archive", true, "Rar!\\x1a\\x07\\x01\\x00.{5}[\\x01\\x04]"),
  SPLIT_CAB(
      "one part of a split cab archive",
      false,
      "MSCF\\x00{4}.{16}\\x03\\x01.{4}[\\x01-\\x03\\x05-\\x07]"),
  CAB("a cab archive", true, "MSCF\\x00{4}.{16}\\x03\\x01"),
  LHA("an lha archive", true, "..-l(h[0-7d]|z[45s])-.{13}[\\x00-\\x03]"),
  CPIO(
      "a cpio archive",
      true,
      "0707(0[127]|27)\\p{XDigit}{20}|\\xc7q.{18}[^\\x00]\\x00|q\\xc7.{18}\\x00[^\\x00]"),
  RPM("an rpm package", true, "\\xed\\xab\\xee\\xdb"),
  ISO("an iso image", true, ".{32768}[\\x00-\\x02]CD001\\x01"),
  XAR("a xar archive", true, "xar!\\x00"),
  AR("an ar archive or deb package", true, "!<arch>\\n"),
  WARC("a warc archive", true, "WARC/\\d\\.\\d+\\r\\n"),
  LZOP("compressed with lzop", true, "\\x89LZO\\x00\\r\\n\\x1a\\n"),
  LRZIP("compressed with lrzip", true, "LRZI\\x00"),
  GRZIP("compressed with grzip", true, "GRZipII\\x00"),
  UUENCODE("uuencoded", true, "begin(-base64)? [0-7]{3} "),
  PACK("compressed with pack, freeze or SCO's compress", false, "\\x1f[\\x1e\\x9e\\x9f\\xa0]"),
  BZIP("compressed with the first bzip", false, "BZ0[1-9]"),
  ARJ("an arj archive", false, "`\\xea.[\\x00-\\x0a].{6}\\x02"),
  ZOO("a zoo archive", false, ".{20}\\xdc\\xa7\\xc4\\xfd"),
  ACE("an ace archive", false, ".{7}\\*\\*ACE\\*\\*"),
  STUFFIT("a StuffIt archive", false, "SIT!.{6}rLau|StuffIt \\(c\\)");

  /** How many bytes {@link #of} looks at. */
  static final int HEAD = 33 << 10;

  /** The words that complete "it is" in a message, such as "a rar archive". */
  final String description;

  final boolean bsdtarReads;

  private final Pattern signature;

  ForeignFormat(String description, boolean bsdtarReads, String signature) {
    this.description = description;
    this.bsdtarReads = bsdtarReads;
    this.signature = Pattern.compile(signature, Pattern.DOTALL);
  }

  /** Returns the format of a file with this start, or null if it is none of these. */
  static @Nullable ForeignFormat of(byte[] head) {
    String text = new String(head, ISO_8859_1);
    for (ForeignFormat format : values()) {
      if (format.signature.matcher(text).lookingAt()) {
        return format;
      }
    }
    return null;
  }

  /** An archive that follows a program of that length. */
  record InProgram(ForeignFormat format, int start) {}

  /**
   * Finds the archive in a self-extracting program with this start, or returns null if it has none
   * of these formats.
   */
  static @Nullable InProgram inProgram(byte[] start) {
    String text = new String(start, ISO_8859_1);
    // A program that merely unpacks lha holds the names of its methods too, so the usual
    // attribute byte must follow the name.
    Matcher sign = Pattern.compile("(?s)Rar!|MSCF|-l[hz].-.{12}\\x20").matcher(text);
    while (sign.find()) {
      int from = Math.max(0, sign.start() - (text.charAt(sign.start()) == '-' ? 2 : 0));
      ForeignFormat format = of(Arrays.copyOfRange(start, from, from + 64));
      if (format != null) {
        return new InProgram(format, from);
      }
    }
    return null;
  }

  /** Returns whether the format only wraps an archive of some other format. */
  boolean isFilter() {
    return this == LZOP || this == LRZIP || this == GRZIP || this == UUENCODE;
  }

  String remedy() {
    return bsdtarReads ? "--bsdtar reads it" : "snaprepo cannot read that, so " + Unreadable.UNPACK;
  }
}
