package snaprepo.patch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.InflaterInputStream;
import org.eclipse.jgit.lib.ObjectInserter;
import org.eclipse.jgit.util.io.BinaryDeltaInputStream;
import org.eclipse.jgit.util.io.BinaryHunkInputStream;

/**
 * What {@code git diff --binary} writes for a file: its new content, or a delta from the old.
 *
 * @param data deflated, and in lines of base 85
 * @param oldId git's id of the content before; all zeros for a new file
 */
record BinaryHunk(boolean isDelta, String data, String oldId, String newId) {
  /**
   * Reads what follows the line "GIT binary patch". A second block only serves to undo the first.
   */
  static BinaryHunk read(Lines lines, String oldId, String newId, String where) {
    boolean isDelta = lines.peek().startsWith("delta ");
    String data = block(lines, where);
    if (startsBlock(lines.peek())) {
      block(lines, where);
    }
    return new BinaryHunk(isDelta, data, oldId, newId);
  }

  private static boolean startsBlock(String line) {
    return Lines.chomp(line).matches("(literal|delta) \\d+");
  }

  private static String block(Lines lines, String where) {
    if (!startsBlock(lines.peek())) {
      throw lines.fault(where);
    }
    lines.next();
    StringBuilder data = new StringBuilder();
    while (!Lines.chomp(lines.peek()).isEmpty()) {
      data.append(Lines.chomp(lines.next())).append('\n');
    }
    if (lines.atEnd()) {
      throw lines.fault(where);
    }
    lines.next();
    return data.toString();
  }

  /** Returns whether content has the id. All zeros stand for no content. */
  static boolean hasId(byte[] content, String id) {
    try (ObjectInserter hasher = new ObjectInserter.Formatter()) {
      return id.matches("0+")
          ? content.length == 0
          : hasher.idFor(OBJ_BLOB, content).name().equals(id);
    }
  }

  /** Returns the new content, or its start if it has more than {@code most} bytes. */
  byte[] apply(byte[] old, int most) throws IOException {
    try (InputStream plain =
            new InflaterInputStream(
                new BinaryHunkInputStream(new ByteArrayInputStream(data.getBytes(ISO_8859_1))));
        InputStream in = isDelta ? new BinaryDeltaInputStream(old, plain) : plain) {
      return in.readNBytes(most);
    }
  }
}
