package snaprepo.export;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.jgit.attributes.Attributes;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevWalk;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.Glob;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.ShellWords;
import snaprepo.core.text.Text;
import snaprepo.repo.Repo;
import snaprepo.repo.Revision;
import snaprepo.rules.AttributeRules;
import snaprepo.rules.Converter;
import snaprepo.sink.Item;

/**
 * Warns if {@code REV:DIR} escapes attributes from above DIR. As in git, that revision is a tree of
 * its own, so a file that the top's {@code .gitattributes} keeps out of every archive gets in.
 */
final class AttributesAbove {
  private final CommitTree.Part part;
  private final CommitTree files;
  private final Revision revision;

  AttributesAbove(CommitTree files, Revision revision) {
    this.part = files.partOf(TreePath.ROOT);
    this.files = files;
    this.revision = revision;
  }

  /** Checks the items that go into the archive. {@code named} is where the revision starts. */
  void warnIfMissed(RevWalk walk, ObjectId named, List<Item> selected, Listener listener)
      throws IOException {
    TreePath folder =
        requireNonNull(TreePath.normalize(Text.encode(requireNonNullElse(revision.path(), ""))));
    List<Item> ruleFiles = new ArrayList<>();
    for (TreePath above = folder; !above.isRoot(); above = above.parent()) {
      TreePath path = above.parent().resolve(AttributeRules.FILE_NAME);
      revision
          .withPath(path.toString())
          .follow(walk, named)
          .filter(found -> found.object().getType() == OBJ_BLOB)
          .ifPresent(found -> ruleFiles.add(new Item(path, FileMode.REGULAR_FILE, found.object())));
    }
    if (ruleFiles.isEmpty()) {
      return;
    }
    files.items().stream()
        .filter(
            item ->
                item.path().name().equals(AttributeRules.FILE_NAME)
                    && files.partOf(item.path()).equals(part))
        .forEach(
            item -> ruleFiles.add(new Item(folder.resolve(item.path()), item.mode(), item.id())));
    Repo repo = part.repo();
    AttributeRules whole =
        CommitTree.committedRules(repo, part.reader(), ruleFiles, repo.outsideAttributes());
    boolean isIgnored =
        Stream.iterate(folder, at -> !at.isRoot(), TreePath::parent)
            .anyMatch(at -> whole.of(at, true).isSet("export-ignore"));
    List<String> affected =
        selected.stream()
            .filter(item -> files.partOf(item.path()).equals(part))
            .filter(
                item ->
                    isIgnored
                        || differ(item, whole.of(folder.resolve(item.path()), item.isFolder())))
            .map(item -> item.path().toString())
            .toList();
    if (!affected.isEmpty()) {
      listener.warn(Topic.ATTRIBUTES, message(folder, affected));
    }
  }

  /** Returns whether these attributes would do anything else to the item than its own do. */
  private boolean differ(Item item, Attributes outer) {
    Attributes own = part.rules().of(item.path(), item.isFolder());
    return outer.isSet("export-ignore")
        || (item.isFile()
            && (outer.isSet("export-subst") != own.isSet("export-subst")
                || !new Converter(part.repo().config(), null).checksOutAlike(outer, own)));
  }

  private String message(TreePath folder, List<String> affected) {
    return String.format(
        "%s is archived as a tree of its own, so attributes from above it do not leave out or"
            + " convert %s; to apply them, name the folder as a pathspec, from the top: %s",
        revision.text(),
        Text.firstOf(affected),
        ShellWords.command(
            revision.withPath(null).text(),
            Glob.literal(folder.toString()).replaceFirst("^[-:]", "./$0")));
  }
}
