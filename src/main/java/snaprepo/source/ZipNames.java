package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Topic;
import snaprepo.core.git.Glob;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;

/** Gives the entries of a zip the names that go into a tree. */
final class ZipNames {
  private static final int UNICODE_PATH = 0x7075;

  /** Our own mark on a name that is bytes in no encoding; {@code ZipSink} sets it. */
  private static final int RAW_NAME = 0x7273;

  /** The code pages that DOS and Windows use side by side, for each country. */
  private static final List<String> COUNTRIES =
      List.of(
          "IBM437 IBM850 windows-1252",
          "IBM852 windows-1250",
          "IBM866 windows-1251 KOI8-R",
          "x-IBM737 windows-1253",
          "IBM857 windows-1254",
          "IBM862 windows-1255",
          "IBM775 windows-1257",
          "windows-31j EUC-JP",
          "GBK",
          "Big5",
          "x-windows-949");

  private final @Nullable Charset encoding;
  private final Archive.Entries entries;

  ZipNames(@Nullable Charset encoding, Archive.Entries entries) {
    this.encoding = encoding;
    this.entries = entries;
  }

  /** Returns an entry's name, by the first rule that fits it. */
  byte[] of(ZipRecord record, ZipHeader header) throws IOException {
    byte[] name = unicodeCopy(record.rawName(), record.extras());
    if (name == null) {
      name = unicodeCopy(header.rawName(), header.extras());
    }
    if (name != null) {
      checkFallback(record.rawName(), name);
      checkFallback(header.rawName(), name);
      return withSlashes(name, record);
    }
    byte[] raw = record.rawName().bytes();
    if (record.isUtf8() || record.extras().containsKey(RAW_NAME)) {
      return withSlashes(raw, record);
    } else if (encoding != null) {
      String text = Text.decodeStrictly(raw, encoding);
      if (text == null) {
        throw Unreadable.invalidName(record.rawName(), encoding);
      }
      return withSlashes(text.getBytes(UTF_8), record);
    } else if (record.madeOnUnix() || Text.isUtf8(raw)) {
      return withSlashes(raw, record);
    }
    String guess = new String(withSlashes(raw, record), Charset.forName("IBM437"));
    entries.warnOnce(
        Topic.GUESSED_ZIP_NAMES,
        "the zip does not say how its names are encoded, so they were read as CP437, as in "
            + guess
            + "; if that is wrong, set --zip-encoding");
    return guess.getBytes(UTF_8);
  }

  /**
   * Reports a plain name that is no spelling of the Unicode one, since readers that do not know the
   * Unicode field put the file there. Only letters beyond ASCII may be spelt otherwise.
   */
  private void checkFallback(TreePath plain, byte[] unicode) {
    String name = new String(unicode, ISO_8859_1).replace('\\', '/');
    String pattern = Glob.literal(name).replaceAll("[^\\x00-\\x7f]+", "*");
    if (!Glob.anywhere(pattern).matches(plain.latin1().replace('\\', '/'))
        || plain.depth() > name.split("/", -1).length) {
      entries.leaveOut(
          Topic.NAMES, "the second name " + plain + " of the entry " + Text.decode(unicode));
    }
  }

  /**
   * Checks that the two copies of an entry's name agree. No checksum covers a name, so only this
   * shows damage to one.
   */
  static void check(ZipRecord record, ZipHeader header) throws IOException {
    byte[] copy = unicodeCopy(record.rawName(), record.extras());
    byte[] localCopy = unicodeCopy(header.rawName(), header.extras());
    boolean agree;
    if (copy != null) {
      agree = localCopy == null || Arrays.equals(copy, localCopy);
    } else {
      boolean sameField =
          Objects.equals(record.extras().get(UNICODE_PATH), header.extras().get(UNICODE_PATH));
      agree = spellSameName(record.rawName(), header.rawName()) || (localCopy != null && sameField);
    }
    if (!agree) {
      throw new IOException(ZipHeader.DISAGREES);
    }
  }

  /**
   * Returns whether two names are the same text, perhaps in different code pages. Old writers for
   * Windows use its code page for one copy, and that of DOS for the other.
   */
  private static boolean spellSameName(TreePath one, TreePath other) {
    if (one.equals(other) || spell(one, ISO_8859_1).equals(spell(other, ISO_8859_1))) {
      return true;
    }
    for (String country : COUNTRIES) {
      List<Charset> pages = new ArrayList<>(List.of(UTF_8));
      Text.split(country, ' ').stream()
          .filter(Charset::isSupported)
          .forEach(page -> pages.add(Charset.forName(page)));
      List<String> spellings = pages.stream().map(page -> spell(one, page)).toList();
      if (pages.stream()
          .map(page -> spell(other, page))
          .anyMatch(text -> text.indexOf('\uFFFD') < 0 && spellings.contains(text))) {
        return true;
      }
    }
    return false;
  }

  private static String spell(TreePath name, Charset page) {
    return new String(name.bytes(), page).replace('\\', '/');
  }

  /** Returns Info-ZIP's copy of the name in UTF-8, or null if none was made for this name. */
  private static byte @Nullable [] unicodeCopy(TreePath raw, Map<Integer, ByteBuffer> extras) {
    ByteBuffer field = extras.get(UNICODE_PATH);
    if (field == null || field.limit() < 5) {
      return null;
    }
    CRC32 sum = new CRC32();
    sum.update(raw.bytes());
    byte[] copy = new byte[field.limit() - 5];
    field.get(5, copy);
    // An empty copy says that the name itself is UTF-8.
    byte[] name = copy.length == 0 ? raw.bytes() : copy;
    return field.getInt(1) == (int) sum.getValue() && Text.isUtf8(name) ? name : null;
  }

  /**
   * Turns backslashes into slashes, unless the zip was made on Unix. In an unknown code page, a
   * backslash stays where it may be the second byte of a character in GBK, Big5 or Shift JIS.
   */
  private static byte[] withSlashes(byte[] name, ZipRecord record) {
    if (record.madeOnUnix()) {
      return name;
    }
    boolean unknown = !Text.isUtf8(name);
    byte[] result = name.clone();
    boolean chinese = false;
    boolean japanese = false;
    for (int i = 0; i < name.length; i++) {
      int b = name[i] & 0xff;
      if (b == '\\' && !(unknown && (chinese || japanese))) {
        result[i] = '/';
      }
      chinese = !chinese && b >= 0x81 && b <= 0xfe;
      japanese = !japanese && ((b >= 0x81 && b <= 0x9f) || (b >= 0xe0 && b <= 0xfc));
    }
    return result;
  }
}
