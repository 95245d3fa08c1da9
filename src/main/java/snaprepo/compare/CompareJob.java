package snaprepo.compare;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import snaprepo.commit.OpenSources;
import snaprepo.commit.SourceSpec;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Progress;
import snaprepo.core.git.TreePath;
import snaprepo.core.process.Workers;
import snaprepo.naming.VersionNames;
import snaprepo.repo.GitDir;
import snaprepo.repo.Repo;
import snaprepo.repo.Revision;
import snaprepo.rules.IgnorePatterns;
import snaprepo.tree.Layer;
import snaprepo.tree.ReadOptions;
import snaprepo.tree.Strip;

/**
 * Runs {@code compare}, which finds the commit that a source came from and tells how the two
 * differ.
 */
public final class CompareJob {
  /** How much is wanted of each file that differs. */
  public enum Detail {
    PATHS,
    /** Also how many lines are added and removed. */
    COUNTS,
    /** Also the unified diff. */
    PATCHES
  }

  /**
   * The options that hold for every source.
   *
   * @param repository the repository, or null to find it as git does
   * @param subset whether a source may leave files out
   */
  public record Options(
      @Nullable Path repository,
      ReadOptions read,
      IgnorePatterns ignored,
      boolean subset,
      Detail detail) {
    Comparer.Rules rules() {
      return new Comparer.Rules(ignored, subset, detail);
    }
  }

  private final Options options;
  private final Environment env;
  private final Listener listener;

  public CompareJob(Options options, Environment env, Listener listener) {
    this.options = options;
    this.env = env;
    this.listener = listener;
  }

  /**
   * Returns the comparison, which the caller closes, or nothing if the source is like no commit.
   *
   * @param revision the commit to compare with, or null to search for it
   */
  public Optional<Comparison> run(SourceSpec spec, @Nullable String revision, InputStream stdin) {
    // The plain decoders are used, since one of the fast ones would start the program xz.
    ReadOptions read = options.read().withPlainDecoders();
    try (Repo repo = Repo.open(env, GitDir.find(env, options.repository()), listener);
        OpenSources sources = new OpenSources(List.of(spec), read, repo, stdin, listener);
        Comparer comparer = new Comparer(repo, options.rules(), listener)) {
      List<Layer> layers = layers(spec, sources.layers());
      SourceFiles source;
      if (revision == null && read.threads() > 1) {
        Future<SourceFiles> reading =
            Workers.start(
                () -> new SourceFiles(layers, read.tree(), new Measurer(), new Progress(1)));
        try {
          comparer.history();
          listener.begin("Reading", 1);
          source = Workers.await(reading);
        } finally {
          reading.cancel(true);
        }
      } else {
        source = new SourceFiles(layers, read.tree(), new Measurer(), listener.begin("Reading", 1));
      }
      source.tell(listener);
      spec.expected().forEach(pattern -> pattern.warnIfUnmatched(listener));
      if (source.wrapper != null) {
        listener.note("Stripped the wrapper folder " + source.wrapper + "/");
      }
      if (comparer.compared(source).isEmpty()) {
        throw new Failure(
            spec.label() + " yields no file to compare", "check its path and the patterns");
      }
      listener.begin("Comparing", 1);
      if (revision == null) {
        return comparer.search(source, spec.label(), VersionNames.nameOfFile(spec.label()));
      }
      TreePath current = options.repository() == null ? repo.currentFolder() : TreePath.ROOT;
      return Optional.of(comparer.against(source, Revision.parse(revision).from(current)));
    } catch (IOException e) {
      throw Failure.damaged("the repository", e);
    }
  }

  private static List<Layer> layers(SourceSpec spec, List<Layer> opened) {
    if (opened.isEmpty()) {
      throw new Failure(spec.written() + " matches nothing", "check the path");
    }
    List<Layer> layers = new ArrayList<>(opened);
    // Each match of a wildcard is a layer, and several of them have no single wrapper folder.
    if (layers.size() > 1 && spec.strip().isAuto()) {
      layers.replaceAll(
          layer -> new Layer(layer.source(), Strip.NONE, layer.filter(), layer.prefix()));
    }
    return layers;
  }
}
