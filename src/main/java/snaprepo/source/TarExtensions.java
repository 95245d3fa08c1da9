package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import snaprepo.core.text.Text;

/**
 * What pax and GNU headers say about the next entry of a tar.
 *
 * <p>Values hold one character for each byte, because names need not be UTF-8.
 */
final class TarExtensions {
  private static final String BAD_NUMBER = "a pax header has a bad number";

  /**
   * The keys that are kept. Others are skipped, so that no number of headers can fill the memory.
   */
  private static final Set<String> KNOWN =
      Set.of(
          "path",
          "linkpath",
          "size",
          "mtime",
          "comment",
          "GNU.sparse.name",
          "GNU.sparse.size",
          "GNU.sparse.realsize",
          "GNU.sparse.major",
          "GNU.sparse.map",
          "SUN.holesdata");

  private final Map<String, String> global = new HashMap<>();
  private final Map<String, String> next = new HashMap<>();
  private boolean pax;

  /** Takes the body of a header of type L, K, x, X or g. */
  void add(char type, byte[] body) throws IOException {
    if (type == 'L' || type == 'K') {
      next.putIfAbsent(
          type == 'L' ? "path" : "linkpath",
          new String(TarHeader.text(body, 0, body.length), ISO_8859_1));
    } else {
      pax = true;
      addRecords(new String(body, ISO_8859_1), type == 'g' ? global : next);
    }
  }

  /**
   * Adds the records of a pax header. Each is "LENGTH key=value\n", and some writers put blanks or
   * NULs around them.
   */
  private static void addRecords(String records, Map<String, String> into) throws IOException {
    List<String> sparseMap = new ArrayList<>();
    for (int at = 0; at < records.length() && records.charAt(at) != 0; ) {
      int digits = at;
      while (digits < records.length() && records.charAt(digits) <= ' ') {
        digits++;
      }
      if (digits == records.length()) {
        break;
      }
      int space = records.indexOf(' ', digits);
      int equals = records.indexOf('=', at);
      long end = space < 0 ? -1 : at + parse(records.substring(at, space));
      if (equals < space
          || end <= equals + 1
          || end > records.length()
          || records.charAt((int) end - 1) != '\n') {
        throw new IOException("a pax header is malformed");
      }
      String key = records.substring(space + 1, equals).trim();
      String value = records.substring(equals + 1, (int) end - 1);
      if (key.equals("GNU.sparse.offset") || key.equals("GNU.sparse.numbytes")) {
        sparseMap.add(value);
      } else if (KNOWN.contains(key)) {
        into.put(key, value);
      }
      at = (int) end;
    }
    if (!sparseMap.isEmpty()) {
      into.put("GNU.sparse.map", String.join(",", sparseMap));
    }
  }

  /** Returns whether the tar has had a pax header so far. */
  boolean isPax() {
    return pax;
  }

  /** Returns whether headers are waiting for their entry. */
  boolean isPending() {
    return !next.isEmpty();
  }

  void entryDone() {
    next.clear();
  }

  /**
   * Returns the value for the next entry, or null if there is none. An empty value cancels a global
   * one.
   */
  @Nullable String get(String key) {
    String value = next.getOrDefault(key, global.get(key));
    return value == null || value.isEmpty() ? null : value;
  }

  byte[] bytes(String key, byte[] fallback) {
    String value = get(key);
    return value == null ? fallback : value.getBytes(ISO_8859_1);
  }

  long number(String key, long fallback) throws IOException {
    String value = get(key);
    return value == null ? fallback : parse(value);
  }

  /**
   * Returns the time of the next entry. An unreadable one gives the fallback and no error, because
   * it harms no content.
   */
  long time(long fallback) {
    String value = get("mtime");
    if (value == null) {
      return fallback;
    } else if (value.trim().startsWith("-")) {
      return 0;
    }
    try {
      return parse(Text.split(value, '.').get(0));
    } catch (IOException e) {
      return fallback;
    }
  }

  /** Parses a decimal number, which may be padded with blanks, NULs or leading zeros. */
  static long parse(String padded) throws IOException {
    try {
      long value = Long.parseLong(padded.trim());
      if (value >= 0) {
        // The cap keeps the sum of two such numbers from overflowing.
        return Math.min(value, 1L << 61);
      }
    } catch (NumberFormatException e) {
      throw new IOException(BAD_NUMBER, e);
    }
    throw new IOException(BAD_NUMBER);
  }
}
