package snaprepo.job;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import snaprepo.core.DiskPaths;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.Listener;
import snaprepo.core.Progress;
import snaprepo.core.Text;
import snaprepo.core.TreePath;
import snaprepo.core.Workers;
import snaprepo.history.Dating;
import snaprepo.history.TagNames;
import snaprepo.input.Defaults;
import snaprepo.input.InputFolder;
import snaprepo.input.OrderFile;
import snaprepo.input.Sidecar;
import snaprepo.input.Snapshot;
import snaprepo.input.SnapshotNames;
import snaprepo.input.VersionNames;
import snaprepo.source.Archives;
import snaprepo.source.FolderSource;
import snaprepo.source.Source;
import snaprepo.tree.FileTimes;
import snaprepo.tree.Layer;
import snaprepo.tree.ReadOptions;
import snaprepo.tree.Strip;
import snaprepo.tree.TreeMaker;
import snaprepo.tree.TreeOptions;

/** The snapshots of an input folder, in order and with their tags. */
final class Series {
  final InputFolder folder;
  final Dating dating;
  final List<Step> steps = new ArrayList<>();

  /** How the snapshots were ordered; null if by the order file. */
  final SeriesOptions.@Nullable Order order;

  private final SeriesOptions options;
  private final Listener listener;
  private final Map<Snapshot, TreeMaker.Recipe> recipes = new HashMap<>();
  private final Map<Snapshot, FileTimes> times = new HashMap<>();

  /** The repository is named because it may lie in the input folder. */
  Series(SeriesOptions options, Path repository, Environment env, Listener listener)
      throws IOException {
    this.options = options;
    this.listener = listener;
    this.dating = new Dating(env, options.people().date(), options.defaults());
    boolean mkrepo = options.defaults() == Defaults.MKREPO;

    if (options.include() != null) {
      if (!Files.isDirectory(options.include())) {
        throw new Failure(
            DiskPaths.text(options.include())
                + " is not a folder; INCLUDE is a folder of files to add to every snapshot");
      }
      requireOutside(repository, options.include());
    }
    folder =
        new InputFolder(
            options.input(),
            new InputFolder.View(
                mkrepo, dating.zone(), DiskPaths.real(repository), options.read().archives()),
            listener);
    List<Snapshot> listed = folder.listed();
    if (listed != null && options.order() != null) {
      listener.warn("order", OrderFile.NAME + " decides the order, so --order has no effect");
    }
    List<Snapshot> snapshots = listed != null ? listed : folder.snapshots();
    for (Snapshot snapshot : snapshots) {
      requireOutside(repository, snapshot.path());
      recipes.put(snapshot, recipe(snapshot));
    }
    order =
        listed != null
            ? null
            : requireNonNullElse(
                options.order(), mkrepo ? SeriesOptions.Order.NAME : SeriesOptions.Order.VERSION);
    listTimes(snapshots);
    addSteps(order == null ? snapshots : sorted(snapshots, order));
  }

  private static void requireOutside(Path repository, Path source) throws IOException {
    if (DiskPaths.real(repository).startsWith(DiskPaths.real(source))) {
      throw new Failure(
          DiskPaths.text(repository)
              + " lies inside "
              + DiskPaths.text(source)
              + ", which is being read; put the repository elsewhere");
    }
  }

  private TreeMaker.Recipe recipe(Snapshot snapshot) {
    ReadOptions read = options.read();
    Source source =
        snapshot.isFolder()
            ? new FolderSource(snapshot.path(), read.followLinks())
            : Archives.open(snapshot.path(), DiskPaths.text(snapshot.path()), read.archives());
    Strip strip =
        requireNonNullElse(
            snapshot.sidecars().get(Sidecar.STRIP),
            snapshot.isFolder() ? Strip.NONE : options.strip());
    List<Layer> layers =
        new ArrayList<>(List.of(new Layer(source, strip, options.filter(), TreePath.ROOT)));
    if (options.include() != null) {
      layers.add(Layer.of(new FolderSource(options.include(), read.followLinks())));
    }
    TreeOptions tree =
        snapshot.sidecars().isExact()
            ? new TreeOptions(false, true, read.tree().maxFileSize())
            : read.tree();
    return new TreeMaker.Recipe(layers, 1, TreePath.ROOT, tree);
  }

  /** Reads the file times of those snapshots whose place or tag depends on them. */
  private void listTimes(List<Snapshot> snapshots) throws IOException {
    List<Snapshot> needed =
        snapshots.stream()
            .filter(
                snapshot ->
                    (order == SeriesOptions.Order.DATE
                            && Dating.fromSidecar(snapshot, Dating.Role.AUTHOR) == null)
                        || (options.tag().usesDate()
                            && dating.fixed(snapshot, Dating.Role.AUTHOR) == null))
            .toList();
    if (!needed.isEmpty()) {
      Progress progress = listener.begin("Finding dates", needed.size());
      Workers.forEach(
          needed,
          Limits.threadsWithinHeap(options.read().threads()),
          snapshot -> TreeMaker.times(requireNonNull(recipes.get(snapshot)), progress),
          times::put);
    }
  }

  private List<Snapshot> sorted(List<Snapshot> snapshots, SeriesOptions.Order by) {
    List<Snapshot> byVersion = VersionNames.sorted(snapshots, Snapshot::name);
    if (by == SeriesOptions.Order.VERSION) {
      return byVersion;
    } else if (by == SeriesOptions.Order.DATE) {
      return byDate(byVersion);
    }
    List<Snapshot> byName =
        snapshots.stream()
            .sorted(Comparator.comparing(snapshot -> TreePath.of(snapshot.name())))
            .toList();
    for (int i = 0; options.order() == null && i < byName.size(); i++) {
      if (!byName.get(i).equals(byVersion.get(i))) {
        listener.warn(
            "order",
            "name order puts "
                + byName.get(i).name()
                + " before "
                + byVersion.get(i).name()
                + "; pass --order version, or write "
                + OrderFile.NAME);
        break;
      }
    }
    return byName;
  }

  /** A snapshot without a date stays right after the one that it follows by version. */
  private List<Snapshot> byDate(List<Snapshot> byVersion) {
    Map<Snapshot, Instant> dates = new HashMap<>();
    OffsetDateTime previous = null;
    for (Snapshot snapshot : byVersion) {
      Dating.Dated own = Dating.fromSidecar(snapshot, Dating.Role.AUTHOR);
      Dating.Dated date =
          own != null ? own : Dating.fromFiles(requireNonNull(times.get(snapshot)), previous);
      if (date.isMadeUp()) {
        listener.warn(
            "order",
            snapshot.name()
                + " has no date to sort by, so its version places it; write one in "
                + snapshot.name()
                + ".date");
      }
      previous = date.time();
      dates.put(snapshot, previous.toInstant());
    }
    return byVersion.stream()
        .sorted(Comparator.comparing(snapshot -> requireNonNull(dates.get(snapshot))))
        .toList();
  }

  private void addSteps(List<Snapshot> ordered) {
    TagNames tags = new TagNames(listener);
    SnapshotNames names = new SnapshotNames(ordered);
    Map<Snapshot, OffsetDateTime> dates = new HashMap<>();
    Snapshot tip = null;
    for (Snapshot snapshot : ordered) {
      if (options.tag().usesDate()) {
        String branch = snapshot.sidecars().get(Sidecar.BRANCH);
        Snapshot parent = branch == null || branch.isEmpty() ? tip : names.find(branch);
        Dating.Dated fixed = dating.fixed(snapshot, Dating.Role.AUTHOR);
        dates.put(
            snapshot,
            (fixed != null
                    ? fixed
                    : Dating.fromFiles(requireNonNull(times.get(snapshot)), dates.get(parent)))
                .time());
        tip = snapshot.isOnBranch() ? snapshot : tip;
      }
      String wanted = snapshot.sidecars().get(Sidecar.TAG);
      String tag =
          tags.assign(
              snapshot,
              wanted != null ? wanted : options.tag().fill(snapshot.name(), dates.get(snapshot)));
      steps.add(new Step(snapshot, requireNonNull(recipes.get(snapshot)), tag));
    }
  }

  /** Reports what reading the snapshots turned up, in their order. */
  void reportReading() {
    List<Step> stripped = new ArrayList<>();
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      step.tree().warnings().forEach(listener::warn);
      TreePath wrapper = step.tree().stripped();
      if (wrapper == null) {
        continue;
      }
      stripped.add(step);
      steps.subList(Math.max(0, i - 1), Math.min(steps.size(), i + 2)).stream()
          .filter(
              neighbour ->
                  neighbour.tree().topFolders().contains(wrapper)
                      && !step.tree().topFolders().contains(wrapper))
          .findFirst()
          .ifPresent(
              neighbour ->
                  listener.warn(
                      "stripping",
                      "stripped "
                          + wrapper
                          + "/ from "
                          + step.snapshot.name()
                          + ", but "
                          + neighbour.snapshot.name()
                          + " keeps a folder of that name; if it is no wrapper, write 0 in "
                          + step.snapshot.name()
                          + ".strip"));
    }
    if (!stripped.isEmpty()) {
      listener.note(
          "Stripped the wrapper folder from "
              + Text.count(stripped.size(), "archive")
              + ", such as "
              + stripped.get(0).tree().stripped()
              + "/");
    }
    options.filter().warnOfUnmatched(listener);
  }
}
