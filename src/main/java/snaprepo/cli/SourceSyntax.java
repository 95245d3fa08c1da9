package snaprepo.cli;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import snaprepo.commit.GittarPatterns;
import snaprepo.commit.SourceSpec;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.text.Text;
import snaprepo.tree.PathFilter;
import snaprepo.tree.PathPattern;
import snaprepo.tree.Strip;
import snaprepo.tree.TreeFolders;

/** Parses a SOURCE: {@code SCHEME:PATH[:KEY=VALUE]...}, a plain path, or {@code -}. */
final class SourceSyntax {
  private static final List<String> SCHEMES = List.of("file", "zip", "tar");
  private static final List<String> KEYS =
      List.of("include", "exclude", "rinclude", "rexclude", "strip", "prefix");

  /** Matches the start of a path on a drive. "d:strip=1" is none, since no separator follows. */
  private static final Pattern DRIVE = Pattern.compile("(\\\\\\\\\\?\\\\)?[A-Za-z]:[\\\\/]");

  /** What lies between two colons; {@code equals} is the place of its first bare "=", or -1. */
  private record Part(String text, int equals, int start, int end) {}

  private final String source;
  private final List<PathPattern> includes = new ArrayList<>();
  private final List<PathPattern> excludes = new ArrayList<>();
  private final List<PathPattern> expected = new ArrayList<>();
  private final Set<String> seen = new HashSet<>();
  private Strip strip = Strip.NONE;
  private TreePath prefix = TreePath.ROOT;

  /** The folder with whose name a pattern may start under gittar; null for any other command. */
  private @Nullable Path named;

  private SourceSyntax(String source) {
    this.source = source;
  }

  static SourceSpec parse(String source, Environment env, boolean asGittar) {
    return new SourceSyntax(source).parse(env, asGittar);
  }

  /** Parses a SOURCE that loses its wrapper folder unless {@code strip=} says otherwise. */
  static SourceSpec parseUnwrapped(String source, Environment env) {
    SourceSyntax syntax = new SourceSyntax(source);
    syntax.strip = Strip.AUTO;
    return syntax.parse(env, false);
  }

  private SourceSpec parse(Environment env, boolean asGittar) {
    List<Part> parts = split();
    String scheme = parts.get(0).text();
    if (parts.size() == 1 || !SCHEMES.contains(scheme)) {
      return withoutScheme(parts, env);
    } else if (parts.get(1).text().isEmpty()) {
      throw bad(parts.get(1), "a path must follow " + scheme + ":");
    }
    boolean files = scheme.equals("file");
    String written = env.expandHome(parts.get(1).text());
    // Windows has no path with a wildcard, so a pattern gets one that is just as sure not to exist.
    String spelled = files && Os.WINDOWS ? written.replaceAll("[*?]", "\uFFFD") : written;
    Path path = !files && written.equals("-") ? null : env.path(spelled);
    named = asGittar && files && path != null && Files.isDirectory(path) ? path : null;
    for (Part part : parts.subList(2, parts.size())) {
      try {
        addSetting(part);
      } catch (Failure e) {
        throw bad(part, e.message());
      }
    }
    return new SourceSpec(
        files ? SourceSpec.Kind.FILES : SourceSpec.Kind.ARCHIVE,
        path,
        written,
        strip,
        new PathFilter(includes, excludes),
        expected,
        prefix);
  }

  private SourceSpec withoutScheme(List<Part> parts, Environment env) {
    if (source.isEmpty()) {
      throw Failure.usage("a SOURCE is empty; name a folder, a file or an archive");
    }
    Optional<Path> path = DiskPaths.ifLegal(env.folder(), env.expandHome(source));
    if (parts.size() > 1 && path.filter(file -> Files.exists(file, NOFOLLOW_LINKS)).isEmpty()) {
      throw bad(
          parts.get(0),
          "'"
              + parts.get(0).text()
              + "' is not a scheme, and there is no such file; start with file:, zip: or tar:");
    } else if (path.isEmpty()) {
      throw bad(parts.get(0), "this is no path; a wildcard needs file: in front");
    }
    return new SourceSpec(
        SourceSpec.Kind.UNSAID,
        source.equals("-") ? null : path.get(),
        source,
        strip,
        PathFilter.ALL,
        expected,
        prefix);
  }

  private void addSetting(Part part) {
    if (part.equals() < 0) {
      throw new Failure(
          "'" + part.text() + "' is not KEY=VALUE", "write \\: for a colon in a path or pattern");
    }
    String key = part.text().substring(0, part.equals());
    String value = part.text().substring(part.equals() + 1);
    if (!seen.add(key) && (key.equals("strip") || key.equals("prefix"))) {
      throw new Failure(key + " is given twice", "keep one");
    }
    switch (key) {
      case "include" -> add(includes, globs(Os.slashesInPattern(value)));
      case "exclude" -> add(excludes, globs(Os.slashesInPattern(value)));
      case "rinclude" -> add(includes, regex(value));
      case "rexclude" -> add(excludes, regex(value));
      case "strip" -> strip = Strip.parse(value);
      case "prefix" -> prefix = TreeFolders.parse(Os.slashes(value));
      default -> {
        String suggestion = UsageErrors.suggestion(key, KEYS);
        throw new Failure(
            "unknown key '"
                + key
                + "'"
                + (suggestion.isEmpty() ? "; use " + String.join(", ", KEYS) : suggestion));
      }
    }
  }

  private List<PathPattern> globs(String text) {
    List<String> readings = named == null ? List.of(text) : GittarPatterns.ofGlob(text, named);
    return readings.stream().map(PathPattern::glob).toList();
  }

  private List<PathPattern> regex(String text) {
    return List.of(PathPattern.regex(named == null ? text : GittarPatterns.ofRegex(text, named)));
  }

  /**
   * Adds the readings of one pattern. If there are several, not all are meant to match, so none is
   * warned of.
   */
  private void add(List<PathPattern> patterns, List<PathPattern> readings) {
    patterns.addAll(readings);
    if (readings.size() == 1) {
      expected.addAll(readings);
    }
  }

  private List<Part> split() {
    List<Part> parts = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    int equals = -1;
    int start = 0;
    for (int at = 0; at <= source.length(); at++) {
      char c = at < source.length() ? source.charAt(at) : ':';
      // A path of Windows has no escapes, and its only colon is that of its drive.
      boolean isWindowsPath = Os.WINDOWS && parts.size() < 2;
      if (isWindowsPath
          && c == ':'
          && DRIVE.matcher(source.substring(start)).lookingAt()
          && text.indexOf(":") < 0) {
        text.append(c);
      } else if (!isWindowsPath
          && c == '\\'
          && at + 1 < source.length()
          && ":=\\".indexOf(source.charAt(at + 1)) >= 0) {
        text.append(source.charAt(++at));
      } else if (c == ':') {
        parts.add(new Part(text.toString(), equals, start, at));
        text.setLength(0);
        equals = -1;
        start = at + 1;
      } else {
        equals = c == '=' && equals < 0 ? text.length() : equals;
        text.append(c);
      }
    }
    return parts;
  }

  private Failure bad(Part part, String why) {
    String before = Text.printable(source.substring(0, part.start()));
    String marks =
        "^"
            .repeat(
                Math.max(1, Text.printable(source.substring(part.start(), part.end())).length()));
    return Failure.usage("bad SOURCE: " + why)
        .withDetails("  " + Text.printable(source) + "\n  " + " ".repeat(before.length()) + marks);
  }
}
