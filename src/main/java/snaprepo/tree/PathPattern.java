package snaprepo.tree;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.Glob;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.ShellWords;

/** A pattern of the user's over whole paths. It remembers whether it has ever matched. */
public final class PathPattern {
  private final String text;
  private final Predicate<String> test;
  private final boolean openEnded;

  /**
   * Whether this is a shell pattern for one name, which {@code --ignore} would match at any depth.
   */
  private final boolean isName;

  private volatile boolean matched;

  /**
   * A path that stays although the pattern matches it from one of its folders on; null if none is
   * known.
   */
  private volatile @Nullable String keptDeeper;

  private PathPattern(String text, Predicate<String> test, boolean openEnded, boolean isName) {
    this.isName = isName;
    this.text = text;
    this.test = test;
    this.openEnded = openEnded;
  }

  /**
   * Makes a shell pattern in which {@code *} also crosses {@code /}. {@code DIR/} stands for {@code
   * DIR/*}.
   */
  public static PathPattern glob(String text) {
    Glob glob = Glob.anywhere(text.endsWith("/") ? text + "*" : text);
    if (text.isEmpty() || glob.isMalformed()) {
      throw Failure.usage(
          "'"
              + text
              + "' is not a complete pattern; write \\[ for a bracket and \\\\ for a backslash");
    }
    return new PathPattern(text, glob::matches, glob.isOpenEnded(), text.matches("[^*/][^/]*/?"));
  }

  /** Makes a pattern of a regular expression as Python writes it, anchored at the start. */
  public static PathPattern regex(String text) {
    return new PathPattern(text, new PythonRegex(text)::matchesStartOf, false, false);
  }

  String text() {
    return text;
  }

  /** Tests a final path, and remembers a match. */
  boolean matches(String path) {
    boolean result = wouldMatch(path);
    if (result && !matched) {
      matched = true;
    }
    return result;
  }

  /** Tests a path that may not be final, and does not remember a match. */
  boolean wouldMatch(String path) {
    return test.test(path);
  }

  /**
   * Remembers a kept path if the pattern, taken for a plain name, would have matched a part of it.
   */
  void lookDeeper(String path) {
    if (keptDeeper != null || !isName) {
      return;
    }
    for (int slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
      if (wouldMatch(path.substring(slash + 1))) {
        keptDeeper = path;
      }
    }
  }

  boolean matchesAllBelow(TreePath folder) {
    return openEnded && wouldMatch(folder + "/");
  }

  /** Warns if the pattern has matched nothing. Call it when all sources have been read. */
  public void warnIfUnmatched(Listener listener) {
    if (keptDeeper != null) {
      listener.note(
          String.format(
              "Kept %s, since the excluded pattern '%s' starts at the top; %s leaves it"
                  + " out at any depth",
              keptDeeper, text, ShellWords.option("--ignore", text)));
    }
    if (!matched) {
      listener.warn(
          Topic.PATTERNS,
          "the pattern '"
              + text
              + "' matches nothing; it is tested on whole paths, and a folder is written DIR/");
    }
  }
}
