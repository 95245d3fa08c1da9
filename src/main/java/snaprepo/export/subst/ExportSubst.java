package snaprepo.export.subst;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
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
    Matcher format = FORMAT.matcher(Bytes.of(content.bytes()));
    StringBuilder out = new StringBuilder();
    while (format.find()) {
      format.appendReplacement(out, "");
      int start = out.length();
      try {
        new Format(format.group(1), fields, left -> warn(path, left)).appendTo(out);
      } catch (Failure e) {
        throw e.at(path.toString());
      }
      start = Math.min(start, out.length());
      out.replace(start, out.length(), fields.inOwnEncoding(out.substring(start)));
    }
    return Content.of(format.appendTail(out).toString().getBytes(ISO_8859_1));
  }

  private void warn(TreePath path, String placeholder) {
    listener.warn(
        "placeholders",
        path
            + ": left %"
            + Bytes.toText(placeholder)
            + " as it is, as git does: "
            + (placeholder.startsWith("(describe")
                ? "an archive gets one %(describe), with git's options"
                : "git archive has no such placeholder"));
  }
}
