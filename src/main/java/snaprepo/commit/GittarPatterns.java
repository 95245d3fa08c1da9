package snaprepo.commit;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import snaprepo.core.git.Glob;
import snaprepo.core.io.DiskPaths;

/**
 * Translates the patterns of a gittar command line. Gittar matches a file of {@code file:app} as
 * {@code app/PATH}, while snaprepo matches the bare PATH. The translated patterns match a bare PATH
 * whenever the user's pattern matches either spelling.
 */
public final class GittarPatterns {
  private GittarPatterns() {}

  /**
   * Translates a glob into several: the glob itself, and what remains of it after each prefix that
   * matches the folder's name.
   */
  public static List<String> ofGlob(String pattern, Path folder) {
    String name = nameOf(folder);
    Set<String> readings = new LinkedHashSet<>();
    if (!pattern.startsWith(name + "/") || DiskPaths.exists(folder, name)) {
      readings.add(pattern);
    }
    for (int end = 1; end <= pattern.length(); end++) {
      Glob start = Glob.anywhere(pattern.substring(0, end));
      if (!start.isMalformed() && start.matches(name + "/")) {
        // A star that has matched the slash can go on matching.
        String rest = pattern.substring(start.isOpenEnded() ? end - 1 : end);
        readings.add(rest.isEmpty() ? "*" : rest);
      }
    }
    return readings.isEmpty() ? List.of(pattern) : List.copyOf(readings);
  }

  /**
   * Translates a regular expression. Where an alternative starts with the folder's name, or with a
   * wildcard for it, that start becomes optional.
   */
  public static String ofRegex(String pattern, Path folder) {
    String name =
        nameOf(folder)
            .codePoints()
            .mapToObj(c -> "\\\\?" + Pattern.quote(Character.toString(c)))
            .collect(Collectors.joining());
    return pattern.replaceAll(
        "(^|\\|)((?:\\^|\\(\\?[a-z]+\\)|\\((?:\\?:)?)*)((?:"
            + name
            + "|(?:\\.|\\[\\^/])[*+]\\??)\\\\?/)(?![*+?{])",
        "$1$2(?:$3)?");
  }

  private static String nameOf(Path folder) {
    return DiskPaths.name(folder.toAbsolutePath().normalize());
  }
}
