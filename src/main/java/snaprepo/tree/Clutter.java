package snaprepo.tree;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import snaprepo.core.Topic;
import snaprepo.core.git.Glob;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.ShellWords;
import snaprepo.rules.IgnorePatterns;
import snaprepo.rules.IgnoreRules;

/**
 * Takes out of a loose copy what nobody would publish: what its own {@code .gitignore} names, what
 * programs leave behind, and likely secrets. An {@code --ignore} pattern with {@code !} takes any
 * of it back.
 */
final class Clutter {
  /** The names that programs leave behind. The manual lists them too. */
  private static final IgnorePatterns USUAL =
      IgnorePatterns.of(
          List.of(
              "[Tt]humbs.db",
              "[Dd]esktop.ini",
              ".DS_Store",
              "~$*",
              ".~lock.*#",
              ".*.swp",
              "__pycache__/",
              ".ipynb_checkpoints/",
              ".venv/",
              "node_modules/",
              ".svn/",
              ".hg/"));

  private static final Pattern ENV_FILE =
      Pattern.compile("(?is)(?!.*(example|sample|template|dist|defaults))(\\.env[._-].*|.*\\.env)");

  private final Placement placement;
  private final TreeContext context;
  private final Folder root;

  Clutter(Placement placement, Folder root, TreeContext context) {
    this.placement = placement;
    this.root = root;
    this.context = context;
  }

  /** Returns whether a name alone says that a file or folder stays out. */
  static boolean hasItsName(TreePath name, boolean isFolder) {
    return USUAL.verdict(name, isFolder) == IgnorePatterns.Verdict.IGNORED
        || (!isFolder && isEnvFile(name));
  }

  private static boolean isEnvFile(TreePath name) {
    String text = name.latin1();
    return (text.contains(".env") || text.contains(".ENV")) && ENV_FILE.matcher(text).matches();
  }

  /** Removes the clutter from a source that is not stripped yet, and notes what went. */
  void remove(Leftovers leftovers) throws IOException {
    Map<TreePath, Leaf> ignoreFiles = new HashMap<>();
    root.forEachLeaf(
        (folder, name, leaf) -> {
          if (name.equals(IgnoreRules.FILE_NAME)
              && leaf.isFile()
              && context.needsText(name, leaf)) {
            ignoreFiles.put(folder.resolve(name), leaf);
          }
        });
    SourceScan.store(
        ignoreFiles.entrySet().stream()
            .map(file -> new SourceScan.Want(file.getKey(), file.getValue()))
            .toList(),
        (path, leaf, in) -> leaf.text = in.readAllBytes());
    IgnoreRules own =
        new IgnoreRules(
            path ->
                ignoreFiles.containsKey(path)
                    ? requireNonNull(ignoreFiles.get(path).text)
                    : new byte[0]);

    root.removeIf(
        (folder, name, node) -> {
          TreePath path = folder.resolve(name);
          boolean isFolder = node instanceof Folder;
          if (!placement.mayBeClutter(path, isFolder)) {
            return false;
          } else if (node instanceof Leaf leaf && (leaf.isPrivateKey || isEnvFile(name))) {
            leaveOutSecret(path, leaf);
            return true;
          }
          if (hasItsName(name, isFolder)) {
            leftovers.clutter.add(name + (isFolder ? "/" : ""));
            context.omit(node, Omission.Cause.CLUTTER);
            return true;
          }
          if (!ignoreFiles.isEmpty() && own.ignores(path, isFolder)) {
            leftovers.ignored.put(
                placement.shown(path) + (isFolder ? "/" : ""),
                node instanceof Folder below ? below.count(leaf -> true) : 1);
            context.omit(node, Omission.Cause.IGNORED);
            return true;
          }
          return false;
        });
  }

  private void leaveOutSecret(TreePath path, Leaf leaf) {
    TreePath shown = placement.shown(path);
    context.omit(leaf, Omission.Cause.SECRET);
    context.warn(
        Topic.LIKELY_SECRETS,
        placement.layer.source().name(),
        String.format(
            "left out %s, which %s; %s keeps it",
            shown,
            leaf.isPrivateKey ? "holds a private key" : "often holds passwords",
            ShellWords.option("--ignore", "!/" + Glob.literal(shown.toString()))));
  }
}
