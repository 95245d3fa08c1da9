package snaprepo.series;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.history.HistoryOptions;
import snaprepo.input.Artifact;
import snaprepo.input.Field;
import snaprepo.input.InputOptions;
import snaprepo.input.Release;
import snaprepo.source.Archives;
import snaprepo.source.FolderSource;
import snaprepo.source.Source;
import snaprepo.tree.Layer;
import snaprepo.tree.PathFilter;
import snaprepo.tree.ReadOptions;
import snaprepo.tree.Strip;
import snaprepo.tree.TreeMaker;
import snaprepo.tree.TreeOptions;

/**
 * How a folder of snapshots is read as history.
 *
 * @param include the folder to lay over every release
 * @param strip for archives
 */
public record SeriesOptions(
    InputOptions input,
    @Nullable Path include,
    Strip strip,
    PathFilter filter,
    HistoryOptions history,
    ReadOptions read) {
  /** The same options without the fast decoders, for a second opinion on them. */
  public SeriesOptions withPlainDecoders() {
    InputOptions plain =
        new InputOptions(
            input.folder(),
            input.matches(),
            input.table(),
            input.foldersOnly(),
            input.zone(),
            input.archives().withPlainDecoders());
    return new SeriesOptions(plain, include, strip, filter, history, read.withPlainDecoders());
  }

  /** How many leading folders an artifact of the release loses. */
  public Strip stripOf(Release release, Artifact artifact) {
    Strip own =
        artifact.strip() == null && artifact.prefix().equals(release.first().prefix())
            ? release.metadata().get(Field.STRIP)
            : artifact.strip();
    return own != null ? own : artifact.isArchive() ? strip : Strip.NONE;
  }

  /** What the release's tree is made from. */
  public TreeMaker.Recipe recipe(Release release) {
    List<Layer> layers = new ArrayList<>();
    for (Artifact artifact : release.artifacts()) {
      Source source =
          artifact.isArchive()
              ? Archives.open(artifact.path(), DiskPaths.text(artifact.path()), read.archives())
              : new FolderSource(artifact.path(), read.followLinks());
      layers.add(
          new Layer(
              source, stripOf(release, artifact), filter, artifact.prefix(), artifact.prefix()));
    }
    if (include != null) {
      layers.add(Layer.of(new FolderSource(include, read.followLinks())));
    }
    TreeOptions tree =
        release.metadata().isExact()
            ? new TreeOptions(false, true, read.tree().maxFileSize())
            : read.tree();
    return new TreeMaker.Recipe(layers, release.artifacts().size(), TreePath.ROOT, tree);
  }
}
