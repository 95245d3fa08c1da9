package snaprepo.copies;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.io.IOUtils;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.core.git.TreePath;
import snaprepo.likeness.Sketch;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;
import snaprepo.tree.FileNames;

/**
 * Collects the lines of all files in a pile, once for each distinct content. Many threads may fill
 * it at once.
 *
 * <p>Memory is bounded by sampling: whenever there are too many lines, every other one is dropped
 * from all files. The result depends only on the files, and not on the order in which they come.
 */
public final class Contents {
  /** Larger files count only as equal or different. */
  private static final int LARGEST = 16 << 20;

  /** The most lines that are kept of text, and again of binary files. */
  private static final int MOST_LINES = 4 << 20;

  /** The lines of one kind of file, by the first 64 bits of the content's id. */
  static final class Samples {
    final Map<Long, Sketch> byContent = new ConcurrentHashMap<>();

    /** One line in 2 to the power of this is kept. */
    volatile int bits;

    private long lines;

    private void add(long content, byte[] file) {
      Sketch sample = Sketch.of(file).sample(bits);
      synchronized (this) {
        lines +=
            byContent.containsKey(content)
                ? 0
                : byContent.computeIfAbsent(content, first -> sample.sample(bits)).lines();
        while (lines > MOST_LINES) {
          int fewer = bits + 1;
          bits = fewer;
          byContent.replaceAll((same, sketch) -> sketch.sample(fewer));
          lines = byContent.values().stream().mapToLong(Sketch::lines).sum();
        }
      }
    }
  }

  final Samples text = new Samples();
  final Samples binary = new Samples();
  private final Map<TreePath, TreePath> paths = new ConcurrentHashMap<>();

  /** Returns an inserter that stores nothing, and notes the lines of each file here. */
  public Inserter inserter() {
    return new HashingInserter() {
      @Override
      public ObjectId insert(int type, TreePath path, long size, InputStream in)
          throws IOException {
        if (size > LARGEST) {
          return idFor(type, size, in);
        }
        byte[] file = new byte[(int) size];
        IOUtils.readFully(in, file);
        ObjectId id = idFor(type, file);
        add(path, Fingerprint.shortId(id), file);
        return id;
      }
    };
  }

  private void add(TreePath path, long content, byte[] file) {
    if (text.byContent.containsKey(content) || binary.byContent.containsKey(content)) {
      return;
    }
    byte[] plain = FileNames.isDocument(path.latin1()) ? Documents.text(file, LARGEST) : file;
    boolean isText = new String(plain, ISO_8859_1).indexOf(0) < 0;
    (isText ? text : binary).add(content, plain);
  }

  /** Returns whether two contents are the same, or are texts that share half of their lines. */
  boolean areAlike(long one, long other) {
    Sketch own = text.byContent.get(one);
    Sketch others = text.byContent.get(other);
    if (own == null || others == null) {
      return one == other;
    }
    return own.lines() > 0 && own.overlap(others).likeness() >= 0.5;
  }

  /** Returns whether two texts differ, but share many lines and most of those of the shorter. */
  boolean isEditOf(long one, long other) {
    Sketch own = text.byContent.get(one);
    Sketch others = text.byContent.get(other);
    if (one == other || own == null || others == null) {
      return false;
    }
    int shared = own.overlap(others).shared();
    return shared << text.bits >= 3 * Evidence.FEW_LINES
        && 4 * shared >= 3 * Math.min(own.lines(), others.lines());
  }

  /** Returns the one instance of a path that all copies share. */
  TreePath shared(TreePath path) {
    return paths.computeIfAbsent(path, first -> first);
  }
}
