package snaprepo.commit;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import snaprepo.core.git.Glob;
import snaprepo.core.io.DiskPaths;

/**
 * Gittar tests the files of {@code file:app} as {@code app/PATH}. These are the patterns that match
 * a bare PATH wherever the user's would match either spelling.
 */
public final class GittarPatterns {
  private GittarPatterns() {}

  /** The pattern itself, and what is left of it after each start that matches the folder's name. */
  public static List<String> ofGlob(String pattern, Path folder) {
    String name = nameOf(folder);
    Set<String> readings = new LinkedHashSet<>();
    if (!pattern.startsWith(name + "/") || Files.exists(folder.resolve(DiskPaths.of(name)))) {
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

  /** Makes optional the folder's name, or a wildcard for it, at the start of each alternative. */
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
