package snaprepo.rules;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.attributes.Attribute;
import org.eclipse.jgit.attributes.Attributes;
import org.eclipse.jgit.attributes.AttributesRule;
import org.eclipse.jgit.util.QuotedString;
import snaprepo.core.Environment;
import snaprepo.core.git.GitConfig;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.io.DiskPaths;

/**
 * Tells a path's attributes from the {@code .gitattributes} files of one tree, together with the
 * user's and the repository's attribute files.
 */
public final class AttributeRules {
  public static final TreePath FILE_NAME = TreePath.of(".gitattributes");

  /** The length from which git skips a line, and {@code git fsck} rejects it. */
  public static final int LONG_LINE = 2048;

  private static final Pattern LINE =
      Pattern.compile(
          "[ \\t\\r]*+(\"(?:[^\"\\\\]|\\\\.)*+\"|[^ \\t\\r#][^ \\t\\r]*+)(.*)", Pattern.DOTALL);
  private static final Pattern NAME = Pattern.compile("[\\w.][-\\w.]*");
  private static final String MACRO = "[attr]";

  private record Rule(RulePattern pattern, List<Attribute> attributes) {}

  /**
   * The attribute files outside the tree.
   *
   * @param user {@code core.attributesFile}, which yields to the tree's files
   * @param repository {@code info/attributes}, which wins over them
   */
  public record Outside(Content user, Content repository) {
    public static final Outside NONE = new Outside(Content.EMPTY, Content.EMPTY);

    public static Outside read(Environment env, GitConfig config, Path commonDir) {
      Path user = config.file("core.attributesfile").orElseGet(() -> env.xdgGitFile("attributes"));
      byte[] repository = DiskPaths.readIfExists(commonDir.resolve("info/attributes"));
      return new Outside(Content.of(DiskPaths.readIfExists(user)), Content.of(repository));
    }
  }

  private final Function<TreePath, byte[]> files;
  private final Map<String, List<Attribute>> macros = new HashMap<>();
  private final Map<TreePath, List<Rule>> byFolder = new ConcurrentHashMap<>();
  private final Map<TreePath, AttributeRules> submodules = new HashMap<>();
  private final List<Rule> user;
  private final List<Rule> repository;

  /**
   * Reads the rules. {@code files} returns the content of the tree's file at a path, or no bytes if
   * there is none.
   */
  public AttributeRules(Outside outside, Function<TreePath, byte[]> files) throws IOException {
    this.files = files;
    // The files are parsed from the weakest to the strongest, since a later macro replaces an
    // earlier one.
    parse("[attr]binary -diff -merge -text".getBytes(US_ASCII), true);
    user = parse(outside.user().bytes(), true);
    byFolder.put(TreePath.ROOT, parse(files.apply(FILE_NAME), true));
    repository = parse(outside.repository().bytes(), true);
  }

  /** Gives all that is below a folder the rules of a submodule, in place of these. */
  public void mount(TreePath folder, AttributeRules submodule) {
    submodules.put(folder, submodule);
  }

  /**
   * Returns the attributes of a path. This is thread-safe if the function that reads the files is.
   */
  public Attributes of(TreePath path, boolean isFolder) {
    for (Map.Entry<TreePath, AttributeRules> submodule : submodules.entrySet()) {
      TreePath top = submodule.getKey();
      if (path.startsWith(top) && !path.equals(top)) {
        return submodule.getValue().of(path.strip(top.depth()), isFolder);
      }
    }
    Attributes found = new Attributes();
    collect(repository, path, isFolder, found);
    for (TreePath folder = path; !folder.isRoot(); ) {
      folder = folder.parent();
      List<Rule> rules =
          byFolder.computeIfAbsent(folder, f -> parse(files.apply(f.resolve(FILE_NAME)), false));
      collect(rules, path.strip(folder.depth()), isFolder, found);
    }
    collect(user, path, isFolder, found);
    return found;
  }

  private void collect(List<Rule> rules, TreePath path, boolean isFolder, Attributes found) {
    String relative = rules.isEmpty() ? "" : path.latin1();
    for (int i = rules.size() - 1; i >= 0; i--) {
      if (rules.get(i).pattern().matches(relative, isFolder)) {
        fill(rules.get(i).attributes(), found);
      }
    }
  }

  /**
   * Adds the attributes that are not set yet, and expands their macros. Rules are visited from the
   * strongest to the weakest, so the first setting that is found wins.
   */
  private void fill(List<Attribute> attributes, Attributes found) {
    for (int i = attributes.size() - 1; i >= 0; i--) {
      Attribute attribute = attributes.get(i);
      if (!found.containsKey(attribute.getKey())) {
        found.put(attribute);
        if (attribute.getState() == Attribute.State.SET) {
          fill(macros.getOrDefault(attribute.getKey(), List.of()), found);
        }
      }
    }
  }

  /**
   * Parses an attribute file. JGit parses only the attributes of each line, because it does not
   * know quoted patterns.
   */
  private List<Rule> parse(byte[] file, boolean mayDefineMacros) {
    List<Rule> rules = new ArrayList<>();
    for (String text : RulePattern.lines(file)) {
      Matcher line = LINE.matcher(text);
      if (text.length() >= LONG_LINE || !line.matches()) {
        continue;
      }
      String pattern = unquote(line.group(1));
      List<Attribute> attributes = parseList(line.group(2));
      if (!attributes.stream().allMatch(attribute -> NAME.matcher(attribute.getKey()).matches())) {
        continue;
      }
      if (pattern.startsWith(MACRO) && pattern.length() > MACRO.length()) {
        if (mayDefineMacros) {
          macros.put(pattern.substring(MACRO.length()), attributes);
        }
      } else if (!pattern.startsWith("!")) {
        rules.add(new Rule(new RulePattern(pattern), attributes));
      }
    }
    return rules;
  }

  /** Parses a list such as {@code text -diff !eol filter=lfs}. */
  static List<Attribute> parseList(String attributes) {
    return new AttributesRule("*", attributes).getAttributes();
  }

  private static String unquote(String pattern) {
    byte[] bytes = pattern.getBytes(ISO_8859_1);
    return pattern.startsWith("\"")
        ? TreePath.of(QuotedString.GIT_PATH.dequote(bytes, 0, bytes.length)).latin1()
        : pattern;
  }
}
