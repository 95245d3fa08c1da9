package snaprepo.commit;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.io.Content;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Scratch;
import snaprepo.core.os.Os;
import snaprepo.repo.Repo;
import snaprepo.source.Archives;
import snaprepo.source.Entry;
import snaprepo.source.FileKind;
import snaprepo.source.FolderSource;
import snaprepo.source.Source;
import snaprepo.tree.Layer;
import snaprepo.tree.ReadOptions;

/**
 * Opens the sources of a commit as the layers of its tree. An archive that comes from a pipe is
 * kept in a temporary file until this is closed.
 */
public final class OpenSources implements Closeable {
  private final List<Layer> layers = new ArrayList<>();

  private final ReadOptions options;
  private final Environment env;
  private final Path repository;
  private final Listener listener;
  private @Nullable Scratch scratch;

  public OpenSources(
      List<SourceSpec> specs,
      ReadOptions options,
      Repo repo,
      InputStream stdin,
      Listener listener) {
    this.options = options;
    this.env = repo.env();
    this.repository = repo.dir().common();
    this.listener = listener;
    try {
      for (SourceSpec spec : specs) {
        for (Source source : sourcesOf(spec, stdin)) {
          layers.add(new Layer(source, spec.strip(), spec.filter(), spec.prefix()));
        }
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public List<Layer> layers() {
    return layers;
  }

  private List<Source> sourcesOf(SourceSpec spec, InputStream stdin) {
    if (isPattern(spec)) {
      return expand(spec.written());
    }
    return List.of(open(spec, stdin));
  }

  private static boolean isPattern(SourceSpec spec) {
    return spec.kind() == SourceSpec.Kind.FILES
        && Wildcards.areIn(spec.written())
        && !Files.exists(requireNonNull(spec.path()), NOFOLLOW_LINKS);
  }

  private List<Source> expand(String pattern) {
    List<Source> sources = Wildcards.expand(pattern, env, this::folder);
    // Users give DIR/.* beside DIR/* to include dot files, so it is no error if there are none.
    boolean forDotFiles =
        ("/" + pattern).endsWith("/.*")
            && !Wildcards.expand(pattern.replaceFirst("\\.\\*$", "*"), env, this::folder).isEmpty();
    if (sources.isEmpty() && !forDotFiles) {
      throw new Failure(pattern + " does not exist and matches nothing", "check the path");
    }
    return sources;
  }

  private Source folder(Path path) {
    Source folder = new FolderSource(path, options.followLinks());
    try {
      Path real = DiskPaths.real(path);
      boolean mayReachRepository =
          repository.startsWith(real) || (options.followLinks() && !real.startsWith(repository));
      return mayReachRepository
          ? new FolderView(folder, entry -> guard(entry, path, real))
          : folder;
    } catch (IOException e) {
      throw Failure.reading(path, e);
    }
  }

  /**
   * Makes a file that lies in the repository fail when it is opened, because the commit would take
   * in the very objects that are being written. A file that the patterns leave out is never opened,
   * and so does no harm.
   */
  private Entry guard(Entry entry, Path source, Path real) throws IOException {
    Path file = DiskPaths.resolve(real, entry.path());
    if (!entry.isFile()
        || !(options.followLinks() ? DiskPaths.real(file) : file).startsWith(repository)) {
      return entry;
    }
    Content.Opener refusal =
        () -> {
          throw repositoryInside(source);
        };
    return new Entry(
        entry.path(), entry.kind(), entry.size(), entry.time(), refusal, entry.position());
  }

  private Failure repositoryInside(Path source) {
    return new Failure(
        String.format(
            "the repository %s lies inside the source %s",
            DiskPaths.text(repository), DiskPaths.text(source)),
        "move it, or leave it out with :exclude=");
  }

  private Source open(SourceSpec spec, InputStream stdin) {
    Path path = spec.path();
    if (path == null) {
      return spool(stdin, spec.label());
    } else if (!Files.exists(path, NOFOLLOW_LINKS)) {
      throw new Failure(DiskPaths.text(path) + " does not exist", "check the path");
    }
    boolean regular = Os.isFile(path);
    if (spec.kind() == SourceSpec.Kind.FILES
        || (spec.kind() == SourceSpec.Kind.UNSAID && !(regular && isArchive(path)))) {
      return folder(path);
    } else if (regular) {
      return Archives.open(path, DiskPaths.text(path), options.archives());
    } else if (Files.isDirectory(path)) {
      throw new Failure(
          DiskPaths.text(path) + " is a folder, not an archive", "write file: before it");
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
          Topic.OTHER_FILES,
          String.format(
              "took %s as one file: %s; write file: before it if that is meant",
              DiskPaths.text(file), kind.remark()));
    }
    return kind.use() == FileKind.Use.ALWAYS;
  }

  /**
   * Copies a piped archive to a temporary file and opens that. A zip has its directory at the end,
   * and any archive may have to be read twice.
   */
  private Source spool(InputStream in, String name) {
    try {
      if (scratch == null) {
        scratch = Scratch.temporary();
      }
      Path file = scratch.resolve("source-" + layers.size());
      Files.copy(in, file);
      return Archives.open(file, name, options.archives());
    } catch (IOException e) {
      throw new Failure(
          "cannot keep " + name + " in a temporary file: " + Failure.reason(e),
          "set TMPDIR to a folder with room",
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
