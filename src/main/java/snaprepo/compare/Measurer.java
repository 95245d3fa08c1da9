package snaprepo.compare;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Limits;
import snaprepo.core.git.TreePath;
import snaprepo.likeness.Sketch;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;

/**
 * Hashes each file of a source as it is, by lines, and a text file also with other line ends. One
 * measurer may serve many sources at once, so that a file which they share is measured only once.
 */
final class Measurer {
  /** The size up to which a file may be held in memory, and is compared by lines. */
  static final int LARGEST_TEXT = 16 << 20;

  /** The most lines of which one source, or the measurer, keeps the hashes. Each takes 4 bytes. */
  private static final long MOST_LINES = Limits.HEAP / 32;

  /**
   * What is known of a file's content.
   *
   * @param respelled the ids that it would have with LF, or with CRLF, at the end of every line
   * @param lines how many lines it has; 1 if it is too large to tell
   * @param sketch null if there was no room for it
   */
  record Measure(
      ObjectId id,
      long size,
      List<ObjectId> respelled,
      boolean isText,
      int lines,
      @Nullable Sketch sketch) {}

  private final Map<ObjectId, Measure> known = new ConcurrentHashMap<>();
  private final AtomicLong knownLines = new AtomicLong();

  /** Returns an inserter for one source, which puts the measure of each file into the map. */
  Inserter into(Map<ObjectId, Measure> measures) {
    return new HashingInserter() {
      private long lines;

      @Override
      public ObjectId insert(int type, TreePath path, long size, InputStream in)
          throws IOException {
        Measure measure;
        if (size > LARGEST_TEXT) {
          measure = new Measure(idFor(type, size, in), size, List.of(), false, 1, null);
        } else {
          byte[] bytes = new byte[(int) size];
          IOUtils.readFully(in, bytes);
          measure = measure(bytes, this, lines < MOST_LINES);
        }
        lines += measure.lines();
        measures.put(measure.id(), measure);
        return measure.id();
      }
    };
  }

  private Measure measure(byte[] bytes, Inserter hasher, boolean hasRoom) {
    ObjectId id = hasher.idFor(OBJ_BLOB, bytes);
    Measure measure = known.get(id);
    if (measure != null) {
      return measure;
    }
    String text = new String(bytes, ISO_8859_1);
    boolean isText = text.indexOf(0) < 0;
    List<ObjectId> respelled = List.of();
    if (isText) {
      String lf = text.replace("\r\n", "\n");
      respelled =
          Stream.of(lf, lf.replace("\n", "\r\n"))
              .filter(other -> !other.equals(text))
              .map(other -> hasher.idFor(OBJ_BLOB, other.getBytes(ISO_8859_1)))
              .toList();
    }
    Sketch sketch = Sketch.of(bytes);
    measure =
        new Measure(id, bytes.length, respelled, isText, sketch.lines(), hasRoom ? sketch : null);
    if (knownLines.addAndGet(sketch.lines()) > MOST_LINES) {
      known.clear();
      knownLines.set(0);
    }
    if (hasRoom) {
      known.put(id, measure);
    }
    return measure;
  }
}
