package snaprepo.series;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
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
import snaprepo.tree.Modes;
import snaprepo.tree.PathFilter;
import snaprepo.tree.PrivateKeys;
import snaprepo.tree.ReadOptions;
import snaprepo.tree.Strip;
import snaprepo.tree.TreeMaker;
import snaprepo.tree.TreeOptions;

/**
 * The options that say how a folder of snapshots is read as history.
 *
 * @param include the folder to lay over every release
 * @param strip how archives are stripped
 * @param changelog where to look for changelogs; empty if none is read
 */
public record SeriesOptions(
    InputOptions input,
    @Nullable Path include,
    Strip strip,
    PathFilter filter,
    Optional<ChangelogChoice> changelog,
    HistoryOptions history,
    ReadOptions read) {
  /** Returns the same options without the fast decoders, for a second opinion on them. */
  public SeriesOptions withPlainDecoders() {
    InputOptions plain = input.withPlainDecoders();
    return new SeriesOptions(
        plain, include, strip, filter, changelog, history, read.withPlainDecoders());
  }

  SeriesOptions with(InputOptions changed) {
    return new SeriesOptions(changed, include, strip, filter, changelog, history, read);
  }

  /** Returns how many leading folders an artifact of the release loses. */
  public Strip stripOf(Release release, Artifact artifact) {
    if (artifact.strip() != null) {
      return artifact.strip();
    }
    Strip written = release.metadata().get(Field.STRIP);
    if (written != null && artifact.prefix().equals(release.first().prefix())) {
      return written;
    }
    return artifact.isArchive() ? strip : Strip.NONE;
  }

  /**
   * Returns whether the user has said how to strip the release, or has put it together from several
   * parts.
   */
  boolean hasFixedStrip(Release release) {
    Artifact first = release.first();
    return first.strip() != null
        || release.metadata().has(Field.STRIP)
        || (first.isArchive() && !strip.isAuto())
        || release.artifacts().size() > 1
        || !first.prefix().isRoot();
  }

  /** Returns the recipe from which the release's tree is made. */
  public TreeMaker.Recipe recipe(Release release) {
    List<Layer> layers = layers(release, filter);
    if (include != null) {
      layers.add(Layer.of(new FolderSource(include, read.followLinks())));
    }
    TreeOptions tree = read.tree();
    if (release.metadata().isExact()) {
      // A release that export wrote has the modes of its commit, so they need no warning.
      Modes modes = tree.modes() == Modes.GUESS ? Modes.GUESS : Modes.KEEP;
      tree = new TreeOptions(false, true, tree.maxFileSize(), modes);
    }
    Predicate<TreePath> texts = changelog.isPresent() ? changelog.get()::isCandidate : null;
    return new TreeMaker.Recipe(layers, release.artifacts().size(), TreePath.ROOT, tree, texts);
  }

  /**
   * Returns a recipe for the release's own files alone, by which it is compared with other copies.
   */
  TreeMaker.Recipe recipeOfOwnFiles(Release release) {
    TreeOptions tree =
        new TreeOptions(false, read.tree().keepAppleFiles(), Long.MAX_VALUE, Modes.KEEP);
    return new TreeMaker.Recipe(
        layers(release, filter.atAnyDepth()),
        release.artifacts().size(),
        TreePath.ROOT,
        tree,
        null);
  }

  private List<Layer> layers(Release release, PathFilter applied) {
    List<Layer> layers = new ArrayList<>();
    for (Artifact artifact : release.artifacts()) {
      layers.add(
          new Layer(
              open(artifact),
              stripOf(release, artifact),
              release.metadata().has(Field.OLD_KEY_TEST)
                  ? applied.withoutClutter(PrivateKeys.OF_1_1)
                  : applied,
              artifact.prefix(),
              artifact.prefix()));
    }
    return layers;
  }

  private Source open(Artifact artifact) {
    if (artifact.isArchive()) {
      return Archives.open(artifact.path(), DiskPaths.text(artifact.path()), read.archives());
    }
    return artifact.rename() == null
        ? new FolderSource(artifact.path(), read.followLinks())
        : FolderSource.renamed(artifact.path(), artifact.rename());
  }
}
