package snaprepo.input;

import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.git.Glob;
import snaprepo.core.text.Text;
import snaprepo.naming.Months;
import snaprepo.source.Archives;

/**
 * One {@code --match}: a shell pattern on paths under the input folder. Only {@code **} crosses
 * folders, a slash at the end asks for a folder, and {@code {version}} stands for a version.
 */
public final class MatchPattern {
  private static final String FIELD = "{version}";
  private static final Pattern VERSION_START = Pattern.compile("(?<![0-9])[0-9]");
  private static final Pattern WORD_START =
      Pattern.compile("(?i)(?<!\\p{L})(\\p{L}|" + Months.ENGLISH + ")[0-9]");

  private final String text;
  private final String pattern;
  private final Glob anyVersion;
  private final List<Glob> levels;

  public MatchPattern(String text) {
    this.text = text;
    this.pattern = text.replaceFirst("^(\\./)+", "").replaceFirst("/$", "");
    String loose = pattern.replace(FIELD, "?*");
    this.anyVersion = Glob.byFolder(loose);
    this.levels = Text.split(loose, '/').stream().map(Glob::byFolder).toList();
    if (pattern.isEmpty()
        || anyVersion.isMalformed()
        || pattern.startsWith("/")
        || loose.matches(".*\\{\\w+\\}.*")) {
      throw new Failure(
          "'" + text + "' is not a pattern of paths under INPUT",
          "write one like 'lib-{version}.tar.*'");
    }
  }

  /**
   * The result of matching a path.
   *
   * @param version null if the pattern has no place for one
   */
  record Match(@Nullable String version) {}

  /**
   * Tests a path under the input folder, and returns null if it does not match. An archive also
   * matches without its ending.
   */
  @Nullable Match match(String path, boolean isFolder) {
    if (text.endsWith("/") && !isFolder) {
      return null;
    }
    return match(isFolder ? path : Archives.withoutEnding(path), path);
  }

  /** Tests the path of a patch, which also matches without its compression or all of its ending. */
  @Nullable Match matchPatch(String path) {
    return text.endsWith("/")
        ? null
        : match(ChangeFinder.withoutEnding(path), Archives.withoutCompression(path), path);
  }

  private @Nullable Match match(String bare, String... longer) {
    List<String> spellings =
        Stream.concat(Stream.of(longer), Stream.of(bare)).filter(anyVersion::matches).toList();
    if (spellings.isEmpty()) {
      return null;
    } else if (!pattern.contains(FIELD)) {
      return new Match(null);
    }
    // The version is the first text that fits, taken as far as it goes without reaching into the
    // archive's ending.
    for (Pattern start : List.of(VERSION_START, WORD_START)) {
      for (MatchResult first : start.matcher(bare).results().toList()) {
        int slash = bare.indexOf('/', first.start());
        for (int end = slash < 0 ? bare.length() : slash; end >= first.end(); end--) {
          String version = bare.substring(first.start(), end);
          Glob exact = Glob.byFolder(pattern.replace(FIELD, Glob.literal(version)));
          if (spellings.stream().anyMatch(exact::matches)) {
            return new Match(version.replaceFirst("\\.orig$", ""));
          }
        }
      }
    }
    return null;
  }

  /**
   * Returns whether the pattern spells out an ending that is no archive's, and so may be meant for
   * plain files.
   */
  boolean mayNamePlainFiles() {
    String last = pattern.substring(pattern.lastIndexOf('/') + 1);
    return !FileVersions.ending(last).isEmpty() && Archives.withoutEnding(last).equals(last);
  }

  /** Returns whether the pattern takes this artifact. */
  public boolean takes(Artifact artifact) {
    return match(artifact.source(), artifact.kind() == Artifact.Kind.FOLDER) != null;
  }

  /** Returns whether anything below this folder could match. */
  boolean reachesInto(String folder) {
    List<String> names = Text.split(folder, '/');
    List<String> parts = Text.split(pattern, '/');
    for (int i = 0; i < names.size(); i++) {
      if (parts.get(i).equals("**")) {
        return true;
      } else if (i == parts.size() - 1 || !levels.get(i).matches(names.get(i))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns whether the folders above a match tell it from the others, as in {@code ?.?/src.zip}.
   */
  boolean variesByFolder() {
    String last = pattern.substring(pattern.lastIndexOf('/') + 1);
    return pattern.contains("/")
        && !last.replaceFirst("(\\.tar)?\\.\\*$", "").matches(".*[*?\\[{].*");
  }

  /** Returns what stands before the version in the names that match. */
  Optional<String> stem() {
    String last = pattern.substring(pattern.lastIndexOf('/') + 1);
    return last.contains(FIELD)
        ? Optional.of(last.substring(0, last.indexOf(FIELD)))
        : Optional.empty();
  }

  @Override
  public String toString() {
    return text;
  }
}
