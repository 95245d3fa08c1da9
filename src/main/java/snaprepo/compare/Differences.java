package snaprepo.compare;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.compare.Finding.Kind;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.text.Text;
import snaprepo.export.ArchiveSelection;
import snaprepo.export.CommitTree;
import snaprepo.sink.Item;
import snaprepo.tree.Omission;

/** Holds the source against one folder of a commit, and makes a finding for each path of either. */
public final class Differences {
  /**
   * What was found. It holds the patches until it is closed.
   *
   * @param findings one for each path of the source or the commit, sorted by kind and then by path
   * @param percent the share of the source's lines that the commit has, rounded down
   */
  public record Result(List<Finding> findings, List<Moves.Move> moves, int percent, Content patches)
      implements AutoCloseable {
    /** What is known of a source that is like no commit. */
    public static final Result NONE = new Result(List.of(), List.of(), 0, Content.EMPTY);

    public List<Finding> differences() {
      return findings.stream().filter(finding -> finding.kind().isDifference()).toList();
    }

    public List<Finding> explained() {
      return findings.stream().filter(finding -> finding.kind().isExplained()).toList();
    }

    public long count(Kind kind) {
      return findings.stream().filter(finding -> finding.kind() == kind).count();
    }

    /**
     * Returns how many files of the source are the commit's, as they are or as git converts them.
     */
    public long matching() {
      return count(Kind.SAME) + count(Kind.CONVERTED);
    }

    /** Counts the differences, as in "1 changed, 2 added". */
    public String counts() {
      return Stream.of(Kind.values())
          .filter(kind -> kind.isDifference() && count(kind) > 0)
          .map(kind -> String.format(Locale.ROOT, "%,d %s", count(kind), kind.word()))
          .collect(Collectors.joining(", "));
    }

    /** Returns the unified diff of a finding, not yet escaped, or the empty text if it has none. */
    public String patch(Finding finding) {
      try (InputStream in = patches.open()) {
        in.skipNBytes(finding.edit().start());
        return Text.decode(in.readNBytes(finding.edit().length()));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public void close() {
      try {
        patches.close();
      } catch (IOException e) {
        // The patches were only read, from a temporary file that has no name.
      }
    }
  }

  private final SourceFiles source;
  private final CommitTree tree;
  private final TreePath inside;
  private final TreePath folder;
  private final Comparer.Rules rules;
  private final Links links;

  /** The commit's files and links, by the paths that they would have in the source. */
  private final Map<TreePath, Item> committed = new HashMap<>();

  private final Map<TreePath, Item> submodules = new HashMap<>();
  private final Set<Item> exported;
  private final List<Finding> findings = new ArrayList<>();

  /** Prepares to hold the folder {@code inside} of the source against that folder of the tree. */
  Differences(
      SourceFiles source, CommitTree tree, TreePath inside, TreePath folder, Comparer.Rules rules) {
    this.source = source;
    this.tree = tree;
    this.inside = inside;
    this.folder = folder;
    this.rules = rules;
    this.links = new Links(tree);
    this.exported =
        new HashSet<>(ArchiveSelection.select(tree.items(), folder, List.of(), tree.rules()));
    for (Item item : tree.items()) {
      TreePath path = inside.resolve(item.path().strip(folder.depth()));
      if (item.path().startsWith(folder) && tree.isSubmodule(item)) {
        submodules.put(path, item);
      } else if (item.path().startsWith(folder) && !item.isFolder()) {
        committed.put(path, item);
      }
    }
  }

  Result find() throws IOException {
    Content patches = Content.spool(out -> judgeAll(new Patch(rules.detail(), out)));
    findings.sort(Comparator.comparing(Finding::kind).thenComparing(Finding::path));
    Map<TreePath, Item> gone = new HashMap<>();
    List<SourceFiles.File> added = new ArrayList<>();
    for (Finding finding : findings) {
      if (finding.kind() == Kind.REMOVED || finding.kind() == Kind.NOT_IN_SUBSET) {
        gone.put(finding.path(), committed.get(finding.path()));
      } else if (finding.kind() == Kind.ADDED) {
        added.add(source.at(finding.path()));
      }
    }
    Moves moves = new Moves(source, tree, added, gone);
    return new Result(findings, moves.found, percent(moves), patches);
  }

  private void judgeAll(Patch patch) throws IOException {
    List<TreePath> open = new ArrayList<>();
    for (SourceFiles.File file : source.files.values()) {
      judgeById(file).ifPresentOrElse(findings::add, () -> open.add(file.path()));
    }
    tree.completeBlobs(open.stream().map(committed::get).filter(Objects::nonNull).toList());
    // A second reading of an archive takes as long as the first, so it is spared where possible.
    List<TreePath> toRead = new ArrayList<>();
    for (TreePath path : open) {
      if (rules.detail() != CompareJob.Detail.PATHS
          || Explanation.needsContent(tree, requireNonNull(committed.get(path)))) {
        toRead.add(path);
      } else {
        findings.add(judgeByContent(path, Content.EMPTY, patch));
      }
    }
    source.read(toRead, (path, content) -> findings.add(judgeByContent(path, content, patch)));
    for (Omission omission : source.omissions) {
      TreePath path = omission.path().isRoot() ? TreePath.of(".") : omission.path();
      Kind kind =
          rules.ignored().covers(omission.path(), !source.files.containsKey(path))
              ? Kind.IGNORED
              : Kind.UNCHECKED;
      findings.add(new Finding(path, kind, "left out in reading: " + omission.wording()));
    }
    addWhatTheSourceLacks(patch);
  }

  /** Judges a file of the source, unless that needs more than its id. */
  private Optional<Finding> judgeById(SourceFiles.File file) throws IOException {
    TreePath path = file.path();
    if (rules.ignored().covers(path, false)) {
      return Optional.of(new Finding(path, Kind.IGNORED, ""));
    }
    for (TreePath above : submodules.isEmpty() ? List.<TreePath>of() : foldersAbove(path)) {
      Item submodule = submodules.get(above);
      if (submodule != null && submodule.mode().equals(FileMode.GITLINK)) {
        String reason =
            "the submodule "
                + submodule.path()
                + " is not at hand; run git submodule update --init --recursive";
        return Optional.of(new Finding(path, Kind.UNCHECKED, reason));
      }
    }
    Item item = committed.get(path);
    if (item != null && isSame(item, file)) {
      return Optional.of(new Finding(path, Kind.SAME, ""));
    } else if (path.startsWith(inside)
        && links
            .follow(folder.resolve(path.strip(inside.depth())))
            .filter(target -> isSame(target, file))
            .isPresent()) {
      return Optional.of(new Finding(path, Kind.CONVERTED, "link followed"));
    } else if (item == null && rules.detail() != CompareJob.Detail.PATCHES) {
      return Optional.of(new Finding(path, Kind.ADDED, ""));
    }
    return Optional.empty();
  }

  private boolean isSame(Item item, SourceFiles.File file) {
    return item.id().equals(file.id()) && modeOf(item, file).equals(item.mode());
  }

  /** Returns the mode of the source's file. Where the format has none, the commit's counts. */
  private FileMode modeOf(Item item, SourceFiles.File file) {
    return source.hasModes() || !file.mode().equals(FileMode.REGULAR_FILE)
        ? file.mode()
        : item.mode();
  }

  private Finding judgeByContent(TreePath path, Content content, Patch patch) throws IOException {
    SourceFiles.File file = source.at(path);
    Item item = committed.get(path);
    if (item == null) {
      return new Finding(
          path,
          Kind.ADDED,
          "",
          patch.add(path, FileMode.MISSING, List.of(Content.EMPTY), file.mode(), content));
    }
    FileMode mode = modeOf(item, file);
    try (Explanation explanation = new Explanation(tree, item)) {
      Optional<String> reason = explanation.of(file, content);
      String remark = explanation.remark(file);
      if (!mode.equals(item.mode())) {
        String what =
            reason.isPresent() || item.id().equals(file.id())
                ? "only the mode, "
                : "content and mode, ";
        remark = what + item.mode() + " to " + mode;
      } else if (reason.isPresent()) {
        return new Finding(path, Kind.CONVERTED, reason.get());
      }
      return rules.detail() == CompareJob.Detail.PATHS
          ? new Finding(path, Kind.CHANGED, remark)
          : new Finding(
              path,
              Kind.CHANGED,
              remark,
              patch.add(path, item.mode(), explanation.forms(), mode, content));
    }
  }

  private void addWhatTheSourceLacks(Patch patch) throws IOException {
    Set<TreePath> filled = new HashSet<>();
    source.files.keySet().forEach(path -> filled.addAll(foldersAbove(path)));
    // Git archive leaves a submodule empty, so one without any file is explained as a whole.
    Set<TreePath> empty = new HashSet<>(submodules.keySet());
    empty.removeAll(filled);
    for (TreePath path : empty) {
      if (Collections.disjoint(foldersAbove(path), empty) && !rules.ignored().covers(path, true)) {
        findings.add(new Finding(path, Kind.NOT_EXPORTED, "submodule"));
      }
    }
    Set<TreePath> judged = new HashSet<>(findings.stream().map(Finding::path).toList());
    // A link to a folder is accounted for by the files that the packer found through it.
    findings.stream()
        .filter(finding -> finding.kind() == Kind.CONVERTED)
        .forEach(finding -> judged.addAll(foldersAbove(finding.path())));
    Map<TreePath, Item> removed = new HashMap<>();
    committed.forEach(
        (path, item) -> {
          if (judged.contains(path) || !Collections.disjoint(foldersAbove(path), empty)) {
            return;
          }
          if (rules.ignored().covers(path, false)) {
            findings.add(new Finding(path, Kind.IGNORED, ""));
          } else if (!exported.contains(item)) {
            findings.add(new Finding(path, Kind.NOT_EXPORTED, "export-ignore"));
          } else if (rules.subset()) {
            findings.add(new Finding(path, Kind.NOT_IN_SUBSET, ""));
          } else {
            removed.put(path, item);
          }
        });
    boolean wantsPatches = rules.detail() == CompareJob.Detail.PATCHES;
    tree.completeBlobs(wantsPatches ? removed.values() : List.of());
    for (Map.Entry<TreePath, Item> file : removed.entrySet()) {
      Item item = file.getValue();
      Finding.Edit edit = Finding.Edit.NONE;
      if (wantsPatches) {
        Content stored = item.content(tree.partOf(item.path()).reader());
        edit =
            patch.add(file.getKey(), item.mode(), List.of(stored), FileMode.MISSING, Content.EMPTY);
      }
      findings.add(new Finding(file.getKey(), Kind.REMOVED, "", edit));
    }
  }

  /**
   * Returns the share of the lines in the compared folder that the commit has. Binary files count
   * only if there is no text, since one picture would outweigh it all.
   */
  private int percent(Moves moves) throws IOException {
    List<Finding> own =
        findings.stream()
            .filter(
                finding ->
                    EnumSet.of(Kind.SAME, Kind.CONVERTED, Kind.CHANGED, Kind.ADDED)
                        .contains(finding.kind()))
            .filter(finding -> finding.path().startsWith(inside))
            .toList();
    boolean hasText =
        own.stream().anyMatch(finding -> source.at(finding.path()).content().isText());
    long lines = 0;
    long shared = 0;
    for (Finding finding : own) {
      SourceFiles.File file = source.at(finding.path());
      if (file.content().isText() != hasText) {
        continue;
      }
      lines += file.content().lines();
      if (finding.kind() == Kind.CHANGED) {
        Item item = requireNonNull(committed.get(file.path()));
        shared += source.overlap(file, item.id(), tree.partOf(item.path()).reader()).shared();
      } else {
        shared +=
            finding.kind() == Kind.ADDED
                ? moves.sharedLines.getOrDefault(file.path(), 0)
                : file.content().lines();
      }
    }
    return lines == 0 ? 100 : (int) (100 * shared / lines);
  }

  /** Lists the folders that hold a path, up to and including the root. */
  private static List<TreePath> foldersAbove(TreePath path) {
    List<TreePath> folders = new ArrayList<>();
    for (TreePath at = path; !at.isRoot(); at = at.parent()) {
      folders.add(at.parent());
    }
    return folders;
  }
}
