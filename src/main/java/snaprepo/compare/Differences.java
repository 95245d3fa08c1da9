package snaprepo.compare;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.compare.Finding.Kind;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.export.ArchiveSelection;
import snaprepo.export.CommitTree;
import snaprepo.sink.Item;
import snaprepo.tree.Omission;

/** Holds the source against one folder of a commit, and makes a finding for each path of either. */
final class Differences {
  private final SourceFiles source;
  private final CommitTree tree;
  private final CompareJob.Options options;

  /** The commit's files and links, by the paths that they would have in the source. */
  private final Map<TreePath, Item> committed = new HashMap<>();

  private final Map<TreePath, Item> submodules = new HashMap<>();
  private final Set<Item> exported;
  private final List<Finding> findings = new ArrayList<>();

  Differences(SourceFiles source, CommitTree tree, TreePath folder, CompareJob.Options options) {
    this.source = source;
    this.tree = tree;
    this.options = options;
    this.exported =
        new HashSet<>(ArchiveSelection.select(tree.items(), folder, List.of(), tree.rules()));
    for (Item item : tree.items()) {
      TreePath path = item.path().strip(folder.depth());
      if (item.path().startsWith(folder) && tree.isSubmodule(item)) {
        submodules.put(path, item);
      } else if (item.path().startsWith(folder) && !item.isFolder()) {
        committed.put(path, item);
      }
    }
  }

  /** Returns the findings, sorted by kind and then by path. */
  List<Finding> find() throws IOException {
    List<TreePath> toRead = new ArrayList<>();
    source.files.forEach(
        (path, file) ->
            judgeById(path, file).ifPresentOrElse(findings::add, () -> toRead.add(path)));
    tree.completeBlobs(toRead.stream().map(committed::get).filter(Objects::nonNull).toList());
    source.read(toRead, (path, content) -> findings.add(judgeByContent(path, content)));
    for (Omission omission : source.omissions) {
      TreePath path = omission.path().isRoot() ? TreePath.of(".") : omission.path();
      Kind kind =
          options.ignored().covers(omission.path(), !source.files.containsKey(path))
              ? Kind.IGNORED
              : Kind.UNCHECKED;
      findings.add(new Finding(path, kind, "left out in reading: " + omission.wording()));
    }
    addWhatTheSourceLacks();
    findings.sort(Comparator.comparing(Finding::kind).thenComparing(Finding::path));
    return findings;
  }

  /** Judges a file of the source, unless that needs its content. */
  private Optional<Finding> judgeById(TreePath path, SourceFiles.File file) {
    if (options.ignored().covers(path, false)) {
      return Optional.of(new Finding(path, Kind.IGNORED, ""));
    }
    for (TreePath above : foldersAbove(path)) {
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
    if (item == null && !options.patches()) {
      return Optional.of(new Finding(path, Kind.ADDED, ""));
    } else if (item != null && hasSameBytes(item, file) && modeOf(item, file).equals(item.mode())) {
      return Optional.of(new Finding(path, Kind.SAME, ""));
    }
    return Optional.empty();
  }

  private boolean hasSameBytes(Item item, SourceFiles.File file) {
    return tree.partOf(item.path()).reader().actual(item.id()).equals(file.id());
  }

  /** Returns the mode of the source's file. Where the format has none, the commit's counts. */
  private FileMode modeOf(Item item, SourceFiles.File file) {
    return source.hasModes() || !file.mode().equals(FileMode.REGULAR_FILE)
        ? file.mode()
        : item.mode();
  }

  private Finding judgeByContent(TreePath path, Content content) throws IOException {
    SourceFiles.File file = source.at(path);
    Item item = committed.get(path);
    if (item == null) {
      return new Finding(
          path,
          Kind.ADDED,
          "",
          Patch.of(path, FileMode.MISSING, List.of(Content.EMPTY), file.mode(), content));
    }
    FileMode mode = modeOf(item, file);
    try (Explanation explanation = new Explanation(tree, item)) {
      Optional<String> reason = explanation.of(file, content);
      String remark = explanation.remark(file);
      if (!mode.equals(item.mode())) {
        String what =
            reason.isPresent() || hasSameBytes(item, file)
                ? "only the mode, "
                : "content and mode, ";
        remark = what + item.mode() + " to " + mode;
      } else if (reason.isPresent()) {
        return new Finding(path, Kind.CONVERTED, reason.get());
      }
      String patch =
          options.patches() ? Patch.of(path, item.mode(), explanation.forms(), mode, content) : "";
      return new Finding(path, Kind.CHANGED, remark, patch);
    }
  }

  private void addWhatTheSourceLacks() throws IOException {
    Set<TreePath> filled = new HashSet<>();
    source.files.keySet().forEach(path -> filled.addAll(foldersAbove(path)));
    // Git archive leaves a submodule empty, so one without any file is explained as a whole.
    Set<TreePath> empty = new HashSet<>(submodules.keySet());
    empty.removeAll(filled);
    for (TreePath path : empty) {
      if (Collections.disjoint(foldersAbove(path), empty)
          && !options.ignored().covers(path, true)) {
        findings.add(new Finding(path, Kind.NOT_EXPORTED, "submodule"));
      }
    }

    Set<TreePath> judged = new HashSet<>(findings.stream().map(Finding::path).toList());
    Map<TreePath, Item> removed = new HashMap<>();
    committed.forEach(
        (path, item) -> {
          if (judged.contains(path) || !Collections.disjoint(foldersAbove(path), empty)) {
            return;
          }
          if (options.ignored().covers(path, false)) {
            findings.add(new Finding(path, Kind.IGNORED, ""));
          } else if (!exported.contains(item)) {
            findings.add(new Finding(path, Kind.NOT_EXPORTED, "export-ignore"));
          } else if (options.subset()) {
            findings.add(new Finding(path, Kind.NOT_IN_SUBSET, ""));
          } else {
            removed.put(path, item);
          }
        });
    if (options.patches()) {
      tree.completeBlobs(removed.values());
    }
    for (Map.Entry<TreePath, Item> file : removed.entrySet()) {
      findings.add(
          new Finding(
              file.getKey(),
              Kind.REMOVED,
              "",
              options.patches() ? removal(file.getKey(), file.getValue()) : ""));
    }
  }

  private String removal(TreePath path, Item item) throws IOException {
    Content stored = item.content(tree.partOf(item.path()).reader());
    return Patch.of(path, item.mode(), List.of(stored), FileMode.MISSING, Content.EMPTY);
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
