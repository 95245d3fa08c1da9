package snaprepo.commit;

import java.io.IOException;
import java.util.List;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.revwalk.RevCommit;
import snaprepo.commit.CommitOptions.Flag;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.Glob;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.ShellWords;
import snaprepo.repo.Repo;
import snaprepo.tree.Folder;
import snaprepo.tree.SiteFiles;

/** Warns when a commit removes a file that the site on its branch may need. */
final class RemovalWarnings {
  private RemovalWarnings() {}

  /** Compares the branch's old tip with the tree that replaces it. */
  static void tell(CommitOptions options, Repo repo, RevCommit tip, Folder now, Listener listener) {
    try (ObjectReader reader = repo.jgit().newObjectReader()) {
      if (!reader.has(tip.getTree())) {
        repo.completeTrees(List.of(tip));
      }
      for (TreePath path :
          SiteFiles.removed(reader, tip.getTree(), now, options.carryover().into())) {
        listener.warn(Topic.SITE_FILES, message(options, path, tip));
      }
    } catch (Failure | IOException e) {
      // The commit has landed without the old tree, which a partial clone cannot fetch offline.
      listener.note(
          "Could not read the previous commit's files, to check for a removed .nojekyll or CNAME");
    }
  }

  private static String message(CommitOptions options, TreePath path, RevCommit tip) {
    String loss =
        path + " from " + options.history().branch() + ", which may break a site on GitHub Pages; ";
    String keep = ShellWords.option("--keep", Glob.literal(path.toString()));
    if (options.has(Flag.DRY_RUN)) {
      return "this would remove " + loss + "pass " + keep + " to keep it";
    }
    // By now --keep alone would not help, because the new tip no longer has the file.
    return "this commit removes "
        + loss
        + "to bring it back, copy it from the commit "
        + tip.name()
        + " into the source and commit again, and from then on pass "
        + keep;
  }
}
