package snaprepo.job;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.core.DiskPaths;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Scratch;
import snaprepo.repo.GitDir;
import snaprepo.source.Archives;
import snaprepo.source.FileKind;
import snaprepo.source.FolderSource;
import snaprepo.source.Source;
import snaprepo.tree.Layer;
import snaprepo.tree.ReadOptions;

/** The sources of a commit as layers. An archive from a pipe is kept in a file until closing. */
final class OpenSources implements Closeable {
  final List<Layer> layers = new ArrayList<>();

  private final ReadOptions options;
  private final Listener listener;
  private @Nullable Scratch scratch;

  OpenSources(List<SourceSpec> specs, ReadOptions options, InputStream stdin, Listener listener) {
    this.options = options;
    this.listener = listener;
    try {
      for (SourceSpec spec : specs) {
        layers.add(new Layer(open(spec, stdin), spec.strip(), spec.filter(), spec.prefix()));
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** A folder that holds the repository would take in the very objects that are being written. */
  static void requireOutside(GitDir repository, List<SourceSpec> specs) throws IOException {
    for (SourceSpec spec : specs) {
      if (spec.path() != null
          && spec.filter().keepsAll()
          && !(repository.common() + "/").contains("/.git/")
          && repository.common().startsWith(DiskPaths.real(spec.path()))) {
        throw new Failure(
            "the repository "
                + DiskPaths.text(repository.common())
                + " lies inside the source "
                + DiskPaths.text(spec.path())
                + "; move it, or leave it out with :exclude=");
      }
    }
  }

  private Source open(SourceSpec spec, InputStream stdin) {
    Path path = spec.path();
    if (path == null) {
      return spool(stdin, spec.label());
    } else if (!Files.exists(path, NOFOLLOW_LINKS)) {
      throw new Failure(DiskPaths.text(path) + " does not exist; check the path");
    }
    boolean regular = Files.isRegularFile(path);
    if (spec.kind() == SourceSpec.Kind.FILES
        || (spec.kind() == SourceSpec.Kind.UNSAID && !(regular && isArchive(path)))) {
      return new FolderSource(path, options.followLinks());
    } else if (regular) {
      return Archives.open(path, DiskPaths.text(path), options.archives());
    } else if (Files.isDirectory(path)) {
      throw new Failure(
          DiskPaths.text(path) + " is a folder, not an archive; write file: before it");
    }
    try (InputStream pipe = Files.newInputStream(path)) {
      return spool(pipe, DiskPaths.text(path));
    } catch (IOException e) {
      throw Failure.reading(path, e);
    }
  }

  private boolean isArchive(Path file) {
    FileKind kind = Archives.examine(file, options.archives());
    if (!kind.remark().isEmpty()) {
      listener.warn(
          "other files",
          "committed "
              + DiskPaths.text(file)
              + " as one file: "
              + kind.remark()
              + "; write file: before it if that is meant");
    }
    return kind.use() == FileKind.Use.ALWAYS;
  }

  /** A zip has its directory at the end, and any archive may need a second reading. */
  private Source spool(InputStream in, String name) {
    try {
      scratch = scratch == null ? Scratch.temporary() : scratch;
      Path file = scratch.resolve("source-" + layers.size());
      Files.copy(in, file);
      return Archives.open(file, name, options.archives());
    } catch (IOException e) {
      throw new Failure(
          "cannot keep "
              + name
              + " in a temporary file: "
              + Failure.reason(e)
              + "; set TMPDIR to a folder with room",
          e);
    }
  }

  @Override
  public void close() {
    if (scratch != null) {
      scratch.close();
    }
  }
}
