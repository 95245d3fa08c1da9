package snaprepo.tree;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;

/**
 * Recognises by their names the files that a build has probably made. They are committed all the
 * same, since such a name may also be that of someone's own work.
 */
public final class BuildOutput {
  private static final Set<String> FOLDERS =
      Set.of(
          "venv",
          "site-packages",
          "obj",
          "Debug",
          "Library",
          "DerivedData",
          "Pods",
          "target",
          "CMakeFiles",
          ".gradle",
          ".vs",
          ".next",
          ".tox",
          ".mypy_cache",
          ".pytest_cache");

  private static final Set<String> ENDINGS =
      Set.of(
          "aux",
          "bbl",
          "blg",
          "fls",
          "fdb_latexmk",
          "lof",
          "log",
          "lot",
          "toc",
          "synctex.gz",
          "o",
          "class",
          "pyc",
          "pdb");

  private BuildOutput() {}

  /** Returns the pattern for {@code --ignore} that covers such a file, or null if it is none. */
  public static @Nullable String patternFor(TreePath file) {
    List<String> names = Text.split(file.latin1(), '/');
    for (String folder : names.subList(0, names.size() - 1)) {
      if (FOLDERS.contains(folder)) {
        return folder + "/";
      }
    }
    String name = names.get(names.size() - 1);
    for (int dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
      if (ENDINGS.contains(name.substring(dot + 1))) {
        return "*" + name.substring(dot);
      }
    }
    return null;
  }
}
