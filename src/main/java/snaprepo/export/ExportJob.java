package snaprepo.export;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.Listener;
import snaprepo.core.Progress;
import snaprepo.core.Topic;
import snaprepo.core.git.CommitPeople;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Scratch;
import snaprepo.core.os.Os;
import snaprepo.core.process.Shutdown;
import snaprepo.core.process.Workers;
import snaprepo.core.text.Text;
import snaprepo.history.SnapshotResult;
import snaprepo.input.Field;
import snaprepo.input.OrderFile;
import snaprepo.input.Sidecars;
import snaprepo.repo.GitDir;
import snaprepo.repo.ObjectReaderPool;
import snaprepo.repo.Repo;
import snaprepo.sink.ArchiveFormat;
import snaprepo.sink.Item;
import snaprepo.sink.Sink;
import snaprepo.sink.Stamp;
import snaprepo.tree.AppleFiles;

/**
 * Runs {@code export}, which writes each tag as a snapshot, with the sidecars from which {@code
 * import} rebuilds the history.
 */
public final class ExportJob {
  /**
   * The options of the command.
   *
   * @param tags the tags to export, or an empty list for all
   * @param format the format of the snapshots, or null to write folders
   */
  public record Options(
      Path repository,
      Path output,
      List<String> tags,
      @Nullable ArchiveFormat format,
      int threads) {}

  private final Options options;
  private final Environment env;
  private final Listener listener;
  private final String ending;

  public ExportJob(Options options, Environment env, Listener listener) {
    this.options = options;
    this.env = env;
    this.listener = listener;
    this.ending = options.format() == null ? "" : "." + options.format().extension();
  }

  public List<SnapshotResult> run() {
    Path output = options.output();
    try (Repo repo = Repo.open(env, GitDir.at(env, options.repository()), listener);
        ObjectReaderPool readers = new ObjectReaderPool(repo)) {
      if (Files.exists(output, NOFOLLOW_LINKS) && !Files.isDirectory(output)) {
        throw new Failure(
            DiskPaths.text(output) + " exists and is not a folder", "choose another OUTPUT");
      }
      List<TagGraph.Node> nodes = TagGraph.of(repo, options.tags(), listener);
      try (Scratch scratch = Files.exists(output) ? Scratch.in(output) : Scratch.beside(output)) {
        Path staged = Files.createDirectory(scratch.resolve("snapshots"));
        ExportFolder folder = new ExportFolder(staged, output);
        ExportPlan plan = new ExportPlan(nodes, ending, folder, listener);
        for (TagGraph.Node node : nodes) {
          requireFree(plan.name(node) + ending);
          plan.sidecars(node).files(plan.name(node)).keySet().forEach(this::requireFree);
        }
        repo.complete(nodes.stream().map(node -> node.commit).toList());
        List<SnapshotResult> results = writeAll(readers, nodes, plan, folder);
        writeOrder(plan.orderFile(), staged);
        Shutdown.whole(() -> moveIn(staged));
        return results;
      }
    } catch (IOException e) {
      throw Failure.writing(output, e);
    }
  }

  private void requireFree(String name) {
    Path path = options.output().resolve(DiskPaths.of(name));
    if (Files.exists(path, NOFOLLOW_LINKS)) {
      throw new Failure(
          DiskPaths.text(path) + " exists already, and export overwrites nothing",
          "move it, or choose another OUTPUT");
    }
  }

  /**
   * Writes all snapshots, and returns their results in the order of the nodes. The newest is
   * written first, because older versions are stored as deltas of newer ones.
   */
  private List<SnapshotResult> writeAll(
      ObjectReaderPool readers, List<TagGraph.Node> nodes, ExportPlan plan, ExportFolder folder)
      throws IOException {
    List<TagGraph.Node> order = new ArrayList<>(nodes);
    Collections.reverse(order);
    Progress progress =
        listener.begin("Exporting " + Text.count(nodes.size(), "snapshot"), nodes.size());

    Deque<SnapshotResult> results = new ArrayDeque<>();
    Workers.forEach(
        order,
        threads(),
        node -> readers.use(reader -> write(node, plan, reader, folder, progress)),
        (node, items) -> {
          warnOfSubmodules(node, items);
          int files = (int) items.stream().filter(item -> !item.isFolder()).count();
          List<ObjectId> parents =
              node.parents.stream().<ObjectId>map(parent -> parent.commit).toList();
          results.addFirst(
              new SnapshotResult(
                  plan.name(node),
                  node.tag,
                  node.commit,
                  node.commit.getTree(),
                  parents,
                  files,
                  SnapshotResult.Status.EXPORTED));
          listener.finished(
              "["
                  + results.size()
                  + "/"
                  + nodes.size()
                  + "] "
                  + plan.name(node)
                  + ": "
                  + Text.count(files, "file"));
        });
    return List.copyOf(results);
  }

  private int threads() {
    int threads = options.threads();
    if (options.format() != null) {
      threads = options.format().threadsWithinHeap(threads);
    }
    return Limits.threadsWithinHeap(threads);
  }

  private void warnOfSubmodules(TagGraph.Node node, List<Item> items) {
    for (Item item : items) {
      if (item.mode().equals(FileMode.GITLINK)) {
        listener.warn(
            Topic.SUBMODULES,
            node.name + ": the submodule " + item.path() + " is written as an empty folder");
      }
    }
  }

  /** Writes one snapshot and its sidecars, and returns the items of its tree. */
  private List<Item> write(
      TagGraph.Node node,
      ExportPlan plan,
      ObjectReader reader,
      ExportFolder folder,
      Progress progress)
      throws IOException {
    String name = plan.name(node);
    List<Item> items = Item.list(reader, node.commit.getTree(), "the tag " + node.name);
    // An archive gets a top folder of the snapshot's name, which import strips again.
    TreePath top = TreePath.of(name);
    try (Sink sink = open(folder, node.commit, top)) {
      sink.add(top, FileMode.TREE, Content.EMPTY);
      for (Item item : items) {
        Content content = item.content(reader);
        try {
          sink.add(top.resolve(item.path()), item.mode(), content);
        } catch (IOException e) {
          throw folder.failure(top.resolve(item.path()), e);
        }
        progress.addBytes(content.size());
        if (listener.wantsDetails() && !item.isFolder()) {
          listener.detail(name + ": " + item.path());
        }
      }
    }
    if (options.format() == null) {
      folder.warnOfLosses(name, items, listener);
    }
    Sidecars sidecars = plan.sidecars(node);
    // The sidecar "exact" makes import accept an empty snapshot, and keep the files of an archive
    // that look like macOS metadata.
    boolean apple =
        AppleFiles.isSuspect(top)
            || items.stream().anyMatch(item -> AppleFiles.isSuspect(item.path().name()));
    if (items.isEmpty() || (apple && options.format() != null)) {
      sidecars.put(Field.EXACT, true);
    }
    for (Map.Entry<String, byte[]> file : sidecars.files(name).entrySet()) {
      Files.write(folder.resolve(file.getKey()), file.getValue(), CREATE_NEW);
    }
    progress.advance(1);
    return items;
  }

  private Sink open(ExportFolder folder, RevCommit commit, TreePath top) throws IOException {
    Instant time = CommitPeople.committer(commit).getWhenAsInstant();
    if (options.format() == null) {
      return folder.open(time);
    }
    OutputStream out = Files.newOutputStream(folder.resolve(top + ending), CREATE_NEW);
    return options.format().open(out, new Stamp(time, commit, 0022), ArchiveFormat.DEFAULT_LEVEL);
  }

  /**
   * Writes the order file, unless the output has one already. That one is kept, so that several
   * exports can go into one folder.
   */
  private void writeOrder(byte[] order, Path staged) throws IOException {
    Path existing = options.output().resolve(OrderFile.NAME);
    if (!Files.exists(existing, NOFOLLOW_LINKS)) {
      Files.write(staged.resolve(OrderFile.NAME), order);
    } else if (!Arrays.equals(order, DiskPaths.readIfExists(existing))) {
      listener.warn(
          Topic.ORDER,
          DiskPaths.text(existing)
              + " exists and stays as it is; add the new snapshots to it before an import");
    }
  }

  /** Moves the finished export into the output folder, and returns that folder. */
  private Path moveIn(Path staged) throws IOException {
    Path output = DiskPaths.real(options.output());
    if (!Files.exists(output)) {
      Files.createDirectories(requireNonNull(output.getParent()));
      return Os.move(staged, output);
    }
    List<Path> names = DiskPaths.names(staged);
    names.forEach(name -> requireFree(DiskPaths.text(name)));
    for (Path name : names) {
      Os.move(staged.resolve(name), output.resolve(name));
    }
    return output;
  }
}
