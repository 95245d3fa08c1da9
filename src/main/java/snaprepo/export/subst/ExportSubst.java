package snaprepo.export.subst;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.repo.ReplacingReader;
import snaprepo.repo.Repo;

/**
 * Expands {@code $Format:...$} in the files of one archive.
 *
 * <p>A placeholder that git would expand differently from run to run is an error. One that git
 * would not expand stays as it is, with a warning.
 */
public final class ExportSubst {
  private static final Pattern FORMAT = Pattern.compile("\\$Format:([^$]*+)\\$");

  /**
   * Fetches a commit's ancestors, and the refs, into a repository that is a shallow copy of a
   * remote.
   */
  @FunctionalInterface
  public interface History {
    void fetch(ObjectId commit) throws IOException;
  }

  private final CommitFields fields;
  private final Listener listener;

  /**
   * Prepares the expansion for a commit. {@code history} is called when a placeholder first needs
   * the ancestors, and is null for a local repository.
   */
  public ExportSubst(
      Repo repo,
      ReplacingReader reader,
      RevCommit commit,
      @Nullable History history,
      Listener listener) {
    this.fields = new CommitFields(commit, new CommitContext(repo, reader, commit, history));
    this.listener = listener;
  }

  public Content expand(TreePath path, Content content) throws IOException {
    return Content.of(expand(path, content, fields::value).getBytes(ISO_8859_1));
  }

  /**
   * Tests whether some clone could have expanded the template to this result.
   *
   * @return the ref names and descriptions that the result has in it, which nothing can confirm;
   *     empty if it is no expansion of the template
   */
  public Optional<List<String>> match(TreePath path, Content template, Content result)
      throws IOException {
    AnyClone values = new AnyClone(fields);
    return values.match(expand(path, template, values), Bytes.of(result.bytes()));
  }

  /**
   * Returns what {@code git describe --tags} calls the commit, or an empty string if no tag is
   * below it.
   */
  public String describe() throws IOException {
    return Bytes.toText(requireNonNullElse(fields.value("(describe:tags)"), ""));
  }

  private String expand(TreePath path, Content content, Format.Values values) throws IOException {
    Matcher format = FORMAT.matcher(Bytes.of(content.bytes()));
    StringBuilder out = new StringBuilder();
    while (format.find()) {
      format.appendReplacement(out, "");
      int start = out.length();
      try {
        new Format(format.group(1), values, left -> warn(path, left)).appendTo(out);
      } catch (Failure e) {
        throw e.at(path.toString());
      }
      start = Math.min(start, out.length());
      out.replace(start, out.length(), fields.inOwnEncoding(out.substring(start)));
    }
    return format.appendTail(out).toString();
  }

  private void warn(TreePath path, String placeholder) {
    listener.warn(
        Topic.PLACEHOLDERS,
        path
            + ": left %"
            + Bytes.toText(placeholder)
            + " as it is, as git does: "
            + (placeholder.startsWith("(describe")
                ? "an archive gets one %(describe), with git's options"
                : "git archive has no such placeholder"));
  }
}
