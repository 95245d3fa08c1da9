package snaprepo.rules;

import java.io.IOException;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.eclipse.jgit.attributes.Attributes;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.GitConfig;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;

/**
 * Converts content between the work tree and git, in git's order of steps.
 *
 * <p>Both directions return the content that they were given if nothing changes, and never close
 * it. A new result is the caller's to close.
 */
public final class Converter {
  private final GitConfig config;
  private final @Nullable FilterDrivers drivers;

  @FunctionalInterface
  private interface Step {
    Content apply(Content content) throws IOException;
  }

  /**
   * Creates a converter. If {@code drivers} is null, it ignores the {@code filter} attribute and
   * runs no command.
   */
  public Converter(GitConfig config, @Nullable FilterDrivers drivers) {
    this.config = config;
    this.drivers = drivers;
  }

  /** Says whether {@link #toGit} may change a file that has these attributes and line ends. */
  public boolean changes(Attributes attributes, Endings endings) {
    return attributes.isSet("ident")
        || attributes.isCustom("filter")
        || !attributes.isUnspecified(WorkTreeEncoding.ATTRIBUTE)
        || (endings != Endings.NO_CRLF && LineEnds.of(attributes, config).converts(endings));
  }

  /** Returns whether {@link #toWorkTree} does the same to any file under both attributes. */
  public boolean checksOutAlike(Attributes one, Attributes other) {
    return one.isSet("ident") == other.isSet("ident")
        && Stream.of("filter", WorkTreeEncoding.ATTRIBUTE)
            .allMatch(key -> Objects.equals(one.getValue(key), other.getValue(key)))
        && LineEnds.of(one, config).addsCrs() == LineEnds.of(other, config).addsCrs();
  }

  public Content toGit(
      TreePath path, Attributes attributes, Content content, BooleanSupplier committedWithCrlf)
      throws IOException {
    WorkTreeEncoding encoding = WorkTreeEncoding.of(path, attributes);
    return run(
        content,
        c -> filter("clean", path, attributes, c),
        c -> encoding == null ? c : encoding.toGit(c),
        c -> LineEnds.of(attributes, config).toGit(c, committedWithCrlf),
        c -> attributes.isSet("ident") ? Ident.collapse(c) : c);
  }

  public Content toWorkTree(TreePath path, Attributes attributes, ObjectId blob, Content content)
      throws IOException {
    WorkTreeEncoding encoding = WorkTreeEncoding.of(path, attributes);
    return run(
        content,
        c -> attributes.isSet("ident") ? Ident.expand(c, blob) : c,
        c -> LineEnds.of(attributes, config).toWorkTree(c),
        c -> encoding == null ? c : encoding.toWorkTree(c),
        c -> filter("smudge", path, attributes, c));
  }

  private Content filter(String command, TreePath path, Attributes attributes, Content content)
      throws IOException {
    String driver = attributes.getValue("filter");
    return drivers == null || driver == null
        ? content
        : drivers.apply(driver, command, path, content);
  }

  /** Applies the steps in turn, and closes each result that only served as the next one's input. */
  private static Content run(Content original, Step... steps) throws IOException {
    Content current = original;
    for (Step step : steps) {
      Content next = step.apply(current);
      if (!current.equals(original) && !current.equals(next)) {
        current.close();
      }
      current = next;
    }
    return current;
  }
}
