package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.io.input.BoundedInputStream;
import snaprepo.core.Limits;
import snaprepo.source.compression.Lookahead;

/**
 * Reads an ar archive, such as a deb package. Bsdtar cannot convert the members that GNU ar writes,
 * whose modes have no type, and commons-compress loses names that are not ASCII.
 */
final class ArReader {
  private static final int HEADER = 60;
  private static final String BSD_LONG_NAME = "#1/";

  private ArReader() {}

  static void read(Lookahead in, Archive.Entries entries) throws IOException {
    in.skipNBytes("!<arch>\n".length());
    String longNames = "";
    // The format has no end marker, so a cut between two members shows only in a deb package.
    boolean lacksData = false;
    while (in.skipPadding()) {
      String header = new String(Fields.readExactly(in, HEADER), ISO_8859_1);
      if (!header.endsWith("`\n")) {
        throw new IOException("an ar header is not where it should be");
      }
      String name = header.substring(0, 16).stripTrailing();
      long end = in.position() + number(header.substring(48, 58), 10);
      if (name.equals("//")) {
        longNames = text(in, end - in.position());
      } else if (name.equals("/") || name.equals("/SYM64/")) {
        entries.skip("its index of symbols");
      } else {
        name = fullName(name, longNames, in);
        long size = end - in.position();
        entries.visit(
            new Entry(
                entries.begin(name.getBytes(ISO_8859_1)),
                Entry.Kind.ofMode((int) number(header.substring(40, 48), 8) & 0777),
                size,
                number(header.substring(16, 28), 10),
                () ->
                    entries.exact(
                        BoundedInputStream.builder().setInputStream(in).setMaxCount(size).get(),
                        size,
                        () -> {}),
                0));
        lacksData = name.equals("debian-binary") || (lacksData && !name.startsWith("data.tar"));
      }
      in.skipNBytes(end - in.position());
    }
    if (lacksData) {
      throw new EOFException();
    }
  }

  /**
   * Returns a member's name. GNU ends it with a slash, and writes a long one as its offset in a
   * table, as in {@code /26}. BSD puts a long one in front of the data, and writes its length.
   */
  private static String fullName(String name, String longNames, InputStream in) throws IOException {
    if (name.startsWith(BSD_LONG_NAME)) {
      return text(in, number(name.substring(BSD_LONG_NAME.length()), 10)).replace("\0", "");
    }
    String full =
        name.matches("/\\d+") ? longNames.substring((int) number(name.substring(1), 10)) : name;
    return full.split("/?[\n\0]|/$", 2)[0];
  }

  private static String text(InputStream in, long length) throws IOException {
    if (length > Limits.HEADER_SIZE) {
      throw Unreadable.largeHeader(length);
    }
    return new String(Fields.readExactly(in, (int) length), ISO_8859_1);
  }

  private static long number(String field, int radix) {
    return field.isBlank() ? 0 : Long.parseLong(field.strip(), radix);
  }
}
