package snaprepo.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;
import snaprepo.core.DiskPaths;
import snaprepo.core.Failure;
import snaprepo.core.TreePath;

/** A zip or 7z whose name says that it holds a tar. If it holds anything else, that is taken. */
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

  /** Whether its one file is a tar, and it is not the export of a tag with a name like a tar's. */
  boolean holdsTar() {
    Census census = new Census();
    try {
      wrapper.read(census);
    } catch (IOException e) {
      throw new Failure(name() + " is damaged: " + Failure.reason(e) + "; " + FRESH_COPY, e);
    }
    String stem = ArchiveNames.withoutEnding(DiskPaths.name(origin.file()));
    return census.files == 1
        && census.tar != null
        && !census.tar.parent().equals(TreePath.of(stem));
  }

  @Override
  void read(FileChannel channel, Entries entries) throws IOException {
    if (!holdsTar()) {
      wrapper.read(channel, entries);
      return;
    }
    wrapper.read(
        entry -> {
          if (counts(entry)) {
            try (InputStream in = entry.content().open();
                Layers layers = new Layers(in, entry.size())) {
              new TarReader(layers, entries, true).run();
            }
          }
        });
  }

  /** The Finder adds metadata even to a zip of one file. */
  private static boolean counts(Entry entry) {
    return entry.kind() != Entry.Kind.FOLDER && !entry.path().latin1().startsWith("__MACOSX/");
  }

  private static final class Census implements Visitor {
    private int files;
    private @Nullable TreePath tar;

    @Override
    public void visit(Entry entry) throws IOException {
      if (counts(entry) && ++files == 1 && entry.isFile()) {
        try (InputStream in = entry.content().open();
            Layers layers = new Layers(in, entry.size())) {
          tar = TarHeader.isHeader(layers.content().peek(TarHeader.SIZE)) ? entry.path() : null;
        }
      }
    }
  }
}
