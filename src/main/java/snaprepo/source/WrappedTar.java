package snaprepo.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;

/**
 * A zip or 7z whose name says that it holds a tar. If it holds anything else, it is read as an
 * ordinary zip or 7z.
 */
final class WrappedTar extends Archive {
  private final Archive wrapper;

  private WrappedTar(Archive wrapper) {
    super(wrapper.origin);
    this.wrapper = wrapper;
  }

  static Archive ifPromised(Archive archive) {
    return ArchiveNames.promisesTarInside(DiskPaths.name(archive.origin.file()))
        ? new WrappedTar(archive)
        : archive;
  }

  /**
   * Returns whether the archive's only file is a tar. A tar in a folder that is named after the
   * archive does not count, because that is how a tag with a name like a tar's is exported.
   */
  boolean holdsTar() {
    FileCount count = new FileCount();
    try {
      wrapper.read(count);
    } catch (IOException e) {
      throw new Failure(name() + " is damaged: " + Failure.reason(e), FRESH_COPY, e);
    }
    String stem = ArchiveNames.withoutEnding(DiskPaths.name(origin.file()));
    return count.files == 1 && count.tar != null && !count.tar.parent().equals(TreePath.of(stem));
  }

  @Override
  void read(FileChannel channel, Entries entries) throws IOException {
    if (!holdsTar()) {
      wrapper.read(channel, entries);
      return;
    }
    wrapper.read(
        entries.ofWrapper(
            entry -> {
              if (countsAsFile(entry)) {
                try (InputStream in = entry.content().open();
                    Layers layers = new Layers(in, entry.size())) {
                  new TarReader(layers, entries, true).run();
                }
              }
            }));
  }

  /**
   * Returns whether an entry counts as a file. The metadata of macOS does not, because the Finder
   * adds it even to a zip of one file.
   */
  private static boolean countsAsFile(Entry entry) {
    return entry.kind() != Entry.Kind.FOLDER && !entry.path().latin1().startsWith("__MACOSX/");
  }

  /** Counts the files, and notes the path of the first if it is a tar. */
  private static final class FileCount implements Visitor {
    private int files;
    private @Nullable TreePath tar;

    @Override
    public void visit(Entry entry) throws IOException {
      if (countsAsFile(entry) && ++files == 1 && entry.isFile()) {
        try (InputStream in = entry.content().open();
            Layers layers = new Layers(in, entry.size())) {
          tar = TarHeader.isHeader(layers.content().peek(TarHeader.SIZE)) ? entry.path() : null;
        }
      }
    }
  }
}
