package snaprepo.tree;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import snaprepo.core.git.TreePath;
import snaprepo.rules.IgnorePatterns;

/**
 * What was left out of a loose copy as a matter of course, and what was kept although its owner may
 * not want it in a repository.
 */
public final class Leftovers {
  private static final Pattern CREDENTIALS =
      Pattern.compile(
          "(?i)[._]netrc|\\.(pgpass|htpasswd|pypirc|git-credentials)|.*\\.(kdbx?|p12|pfx|jks|keystore)|(?!.*(example|sample|template))(.*[-_."
              + " ])?(passwords?|credentials|secrets?|api[-_ ]?keys?)([-_"
              + " ].*)?\\.(txt|json|ya?ml|ini|cfg|conf|toml|csv|properties|xlsx?|docx?)|\\.?(passwords|credentials|secrets)|(?!.*(example|sample|template|defaults|\\bdist\\b)).*\\.env([~"
              + " ].*|\\.(bak|old|orig|save))?");

  /** Each such name holds one of these. Looking for them first spares most names the pattern. */
  private static final List<String> HINTS =
      List.of("rc", ".env", "pass", "cred", "kdb", "p12", "pfx", "jks", "key", "secret");

  /** The names of the clutter that was left out. */
  public final Set<String> clutter = new TreeSet<>();

  /** For each file or folder that a {@code .gitignore} has left out, how many files that was. */
  public final Map<String, Integer> ignored = new TreeMap<>();

  /** For each pattern of {@link BuildOutput}, how many of the kept files it covers. */
  public final Map<String, Integer> buildOutput = new TreeMap<>();

  /** The kept files whose names suggest that they hold credentials. */
  public final Set<TreePath> credentials = new TreeSet<>();

  private static boolean suggestsCredentials(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    for (String hint : HINTS) {
      if (lower.contains(hint)) {
        return CREDENTIALS.matcher(name).matches();
      }
    }
    return false;
  }

  /** Looks at the files that are kept, apart from those which the user's patterns ask for. */
  void addKept(Folder root, IgnorePatterns patterns) {
    root.forEachLeaf(
        (folder, name, leaf) -> {
          TreePath path = folder.resolve(name);
          String output = BuildOutput.patternFor(path);
          if (output != null) {
            buildOutput.merge(output, 1, Integer::sum);
          } else if (suggestsCredentials(name.latin1())
              && patterns.verdict(path, false) == IgnorePatterns.Verdict.UNNAMED) {
            credentials.add(path);
          }
        });
  }
}
