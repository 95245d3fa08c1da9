package snaprepo.copies;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** Takes the text out of an office document, whose packed bytes say nothing of its likeness. */
final class Documents {
  /** Matches the end of a paragraph, or of a row or a text in a spreadsheet. */
  private static final Pattern END = Pattern.compile("</(\\w+:p|row|si)>");

  private static final Pattern TAG = Pattern.compile("<[^<>]*+>");

  private Documents() {}

  /**
   * Returns the paragraphs of a document, one on each line. A file that is no such document is
   * returned as it is.
   *
   * @param most the most bytes that are unpacked
   */
  static byte[] text(byte[] file, int most) {
    StringBuilder text = new StringBuilder();
    int left = most;
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(file), ISO_8859_1)) {
      for (ZipEntry entry; left > 0 && (entry = zip.getNextEntry()) != null; ) {
        String part = new String(zip.readNBytes(left), ISO_8859_1);
        left -= part.length();
        if (entry.getName().endsWith(".xml")
            && !entry.getName().matches("docProps/.*|meta.xml|settings.xml")) {
          text.append(TAG.matcher(END.matcher(part).replaceAll("\n")).replaceAll("")).append('\n');
        }
      }
    } catch (IOException | IllegalArgumentException notAZip) {
      return file;
    }
    return text.toString().isBlank() ? file : text.toString().getBytes(ISO_8859_1);
  }
}
