package snaprepo.series;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.text.Text;
import snaprepo.history.Parent;
import snaprepo.history.PossibleBases;
import snaprepo.input.Artifact;
import snaprepo.input.Field;
import snaprepo.input.Release;
import snaprepo.input.ReleaseKind;
import snaprepo.patch.Base;
import snaprepo.patch.Levels;
import snaprepo.patch.Patch;
import snaprepo.repo.Repo;
import snaprepo.rules.IgnoreRules;
import snaprepo.store.Inserter;
import snaprepo.store.PendingReader;
import snaprepo.tree.BaseTree;
import snaprepo.tree.Folder;
import snaprepo.tree.GitRules;
import snaprepo.tree.Layer;
import snaprepo.tree.Modes;
import snaprepo.tree.Strip;
import snaprepo.tree.TreeMaker;
import snaprepo.tree.TreeOptions;
import snaprepo.tree.Trees;

/**
 * Makes the trees of patches and partial drops, each from the tree of its base.
 *
 * <p>That is the tree as it is committed, after filters and git's rules. So the result is the same
 * whether the base is made in this run or is only in the repository.
 */
final class ChangedTrees {
  /** Makes a tree from a recipe and a base. */
  @FunctionalInterface
  interface Maker {
    TreeMaker.Draft make(TreeMaker.Recipe recipe, BaseTree base) throws IOException;
  }

  private final SeriesOptions options;
  private final PossibleBases bases;
  private final Optional<Repo> repo;
  private final @Nullable GitRules rules;
  private final BooleanSupplier cumulativeWorks;
  private final Map<String, ObjectId> made = new ConcurrentHashMap<>();
  private final Map<String, Failure> failed = new ConcurrentHashMap<>();
  private final Map<ObjectId, Integer> counts = new HashMap<>();

  /**
   * Prepares the work, which one thread must do, with each base before its changes.
   *
   * @param cumulativeWorks is asked only after a patch has not fitted
   */
  ChangedTrees(
      SeriesOptions options,
      PossibleBases bases,
      Optional<Repo> repo,
      @Nullable GitRules rules,
      BooleanSupplier cumulativeWorks) {
    this.options = options;
    this.bases = bases;
    this.repo = repo;
    this.rules = rules;
    this.cumulativeWorks = cumulativeWorks;
  }

  /** Returns whether a base is made in this run, so that its files must be kept somewhere. */
  boolean needsNewTrees() {
    return bases.byName().values().stream()
        .flatMap(List::stream)
        .anyMatch(Parent.Planned.class::isInstance);
  }

  void done(Release release, ObjectId tree) {
    made.put(release.name(), tree);
  }

  /** Notes a failure, which is then that of each change that builds on the release too. */
  void failed(Release release, Failure failure) {
    failed.put(release.name(), failure);
  }

  /**
   * Makes a release's tree from the first of its possible bases that it fits.
   *
   * @param pending holds the trees that this run has made
   * @param isWhole whether the draft must show all folders, and not only those that change
   */
  TreeMaker.Draft make(Release release, Inserter pending, boolean isWhole, Maker maker)
      throws IOException {
    String source = DiskPaths.text(release.first().path());
    PatchFile patch =
        release.kind() == ReleaseKind.PATCH ? PatchFile.of(release, maxFileSize()) : null;
    List<Failure> misfits = new ArrayList<>();
    try (PendingReader objects = new PendingReader(pending, repo.map(Repo::jgit).orElse(null))) {
      List<Parent> candidates = candidates(release, objects);
      for (int i = 0; i < candidates.size(); i++) {
        BaseTree base = open(candidates.get(i), objects, isWhole);
        List<Warning> doubts = new ArrayList<>();
        TreeMaker.Recipe recipe;
        if (patch == null) {
          recipe = ofDrop(release, base, doubts);
        } else {
          try {
            recipe = ofPatch(release, patch, base, doubts);
          } catch (Failure e) {
            misfits.add(e.at(source + ", applied to " + name(candidates.get(i))));
            continue;
          }
        }
        for (Parent other : candidates.subList(i + 1, candidates.size())) {
          if (patch == null || fits(release, patch, open(other, objects, false))) {
            doubts.add(doubtOfBase(release, candidates.get(i), other));
            break;
          }
        }
        TreeMaker.Draft draft = maker.make(recipe, base);
        draft.tree().warnings().addAll(doubts);
        return draft;
      }
    }
    throw misfits.isEmpty() ? noBase(source) : withRemedy(misfits.get(0));
  }

  /**
   * Lists the possible bases, the nearest first. A drop cannot delete a file, so a release that is
   * named as one but lacks a file of each base that it may have had was a full snapshot.
   */
  private List<Parent> candidates(Release release, PendingReader objects) throws IOException {
    List<Parent> possible = bases.of(release.name());
    List<Parent> candidates = new ArrayList<>();
    for (int i = possible.size() - 1; i >= 0; i--) {
      Parent commit = possible.get(i);
      if (bases.namedAsDrops().contains(commit)) {
        boolean mayBeDrop = false;
        for (Parent older : candidates) {
          mayBeDrop =
              mayBeDrop || open(commit, objects, false).hasAllPathsOf(open(older, objects, false));
        }
        if (mayBeDrop) {
          continue;
        }
        candidates.clear();
      }
      candidates.add(0, commit);
    }
    return candidates;
  }

  private BaseTree open(Parent base, PendingReader objects, boolean isWhole) throws IOException {
    if (base instanceof Parent.Existing existing) {
      repo.orElseThrow().complete(List.of(existing.commit().id()));
      return new BaseTree(objects, existing.commit().tree(), isWhole, counts);
    }
    Failure failure = failed.get(name(base));
    if (failure != null) {
      throw failure;
    }
    return new BaseTree(objects, requireNonNull(made.get(name(base))), isWhole, counts);
  }

  private TreeMaker.Recipe ofPatch(
      Release release, PatchFile file, BaseTree tree, List<Warning> doubts) throws IOException {
    Base base = view(tree);
    Strip strip = ownStrip(release, release.first());
    Levels levels = strip.isAuto() ? file.patch().levels(base) : Levels.exactly(strip.levels());
    Patch.Result result = file.patch().apply(base, levels, maxFileSize());
    doubtOfLevels(release, file.name(), levels).ifPresent(doubts::add);
    result
        .files()
        .forEach(
            (path, now) -> {
              if (now.isEmpty()) {
                tree.delete(path);
              }
            });
    TreeMaker.Recipe usual = options.recipe(release);
    List<Layer> layers = new ArrayList<>(usual.layers());
    layers.set(0, new Layer(file.sourceOf(result), Strip.NONE, options.filter(), TreePath.ROOT));
    // The modes come from the base, which has had any warning about them.
    TreeOptions how = usual.options();
    Modes modes = how.modes() == Modes.GUESS ? Modes.GUESS : Modes.KEEP;
    return new TreeMaker.Recipe(
        layers,
        1,
        TreePath.ROOT,
        new TreeOptions(how.keepEmptyFolders(), how.keepAppleFiles(), how.maxFileSize(), modes),
        usual.wantedTexts());
  }

  private boolean fits(Release release, PatchFile patch, BaseTree base) throws IOException {
    try {
      ofPatch(release, patch, base, new ArrayList<>());
      return true;
    } catch (Failure misfit) {
      return false;
    }
  }

  private TreeMaker.Recipe ofDrop(Release release, BaseTree base, List<Warning> doubts)
      throws IOException {
    List<Artifact> stripped = new ArrayList<>();
    for (Artifact artifact : release.artifacts()) {
      Strip strip = ownStrip(release, artifact);
      if (strip.isAuto() && artifact.fileName().contains(".debian.tar")) {
        // Debian's packaging is the folder debian/, whatever its files have in common with the
        // base.
        strip = Strip.NONE;
      } else if (strip.isAuto() && artifact.prefix().isRoot()) {
        Levels levels = Levels.ofFiles(pathsIn(options, release, artifact), view(base));
        doubtOfLevels(release, DiskPaths.text(artifact.path()), levels).ifPresent(doubts::add);
        strip = new Strip(levels.best().get(0));
      }
      stripped.add(artifact.placed(strip, artifact.prefix()));
    }
    return options.recipe(release.madeOf(stripped));
  }

  /**
   * Returns what the user has written for this very release. {@code --strip} is for full snapshots.
   */
  private static Strip ownStrip(Release release, Artifact artifact) {
    return Optional.ofNullable(artifact.strip())
        .or(() -> Optional.ofNullable(release.metadata().get(Field.STRIP)))
        .orElse(Strip.AUTO);
  }

  /** Lists the files of one artifact, with all their leading folders. */
  static List<TreePath> pathsIn(SeriesOptions options, Release release, Artifact artifact)
      throws IOException {
    Release alone = release.madeOf(List.of(artifact.placed(Strip.NONE, TreePath.ROOT)));
    Folder files = TreeMaker.preview(options.recipeOfOwnFiles(alone)).root();
    return Trees.files(files).stream().map(Trees.File::path).toList();
  }

  private Base view(BaseTree tree) {
    IgnoreRules ignored = new IgnoreRules(tree::ruleText);
    return new Base() {
      @Override
      public FileMode mode(TreePath path) {
        return tree.mode(path);
      }

      @Override
      public Content content(TreePath path) throws IOException {
        return tree.content(path);
      }

      @Override
      public boolean leavesOut(TreePath path) throws IOException {
        Path include = options.include();
        if (hasFile(path)) {
          return include != null
              && DiskPaths.ifLegal(include, path.toString())
                  .filter(file -> Files.exists(file, LinkOption.NOFOLLOW_LINKS))
                  .isPresent();
        }
        boolean isOut = !options.filter().wouldKeep(path);
        for (TreePath at = path;
            rules != null && rules.ignores() && !at.isRoot();
            at = at.parent()) {
          isOut |= ignored.ignores(at, !at.equals(path));
        }
        return isOut;
      }

      @Override
      public boolean isOneFolder() {
        return tree.isOneFolder();
      }

      @Override
      public boolean convertsLineEnds() {
        return rules != null && rules.converts();
      }
    };
  }

  private long maxFileSize() {
    return options.read().tree().maxFileSize();
  }

  private static String name(Parent base) {
    if (base instanceof Parent.Planned planned) {
      return planned.release();
    }
    Parent.Existing existing = (Parent.Existing) base;
    return "commit "
        + existing.commit().id().abbreviate(10).name()
        + " ("
        + existing.commit().subject()
        + ")";
  }

  private Failure withRemedy(Failure misfit) {
    return cumulativeWorks.getAsBoolean()
        ? new Failure(
            misfit.problem(),
            "each patch fits the last full snapshot before it, so pass --cumulative")
        : misfit;
  }

  private static Failure noBase(String source) {
    return new Failure(
        source + " only changes a release, but none comes before it",
        "put the full snapshot that it starts from into INPUT and first in the order, or add to a"
            + " repository that has it with --append");
  }

  private static Optional<Warning> doubtOfLevels(Release release, String source, Levels levels) {
    String message =
        String.format(
            "%s: its paths have too little in common with those of its base, so it is a guess that"
                + " they lose %s; to settle it, write the number in %s.strip",
            source, Text.count(levels.best().get(0), "leading folder"), release.name());
    return levels.isSure() ? Optional.empty() : Optional.of(new Warning(Topic.STRIPPING, message));
  }

  private static Warning doubtOfBase(Release release, Parent taken, Parent other) {
    return new Warning(
        Topic.PATCHES,
        String.format(
            "the repository does not show which release was the last full snapshot, so %s is"
                + " applied to %s, though it also fits %s; to settle it, write the base's tag in"
                + " %s.base",
            release.name(), name(taken), name(other), release.name()));
  }
}
