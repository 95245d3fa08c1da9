package snaprepo.tree;

import java.util.List;
import java.util.Set;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Warning;
import snaprepo.core.git.TreePath;

/**
 * What is kept of a tree that was made from sources.
 *
 * @param files how many files and links it holds
 * @param stripped the wrapper folder that {@code --strip auto} removed from the first source
 * @param topFolders the folders at the top of the first source, after stripping
 * @param packed an archive in the first source, if that is a folder of downloads rather than a
 *     release
 * @param leftovers what was left out of the first source or may be unwanted, if it is a loose copy
 * @param warnings for the caller to report, so that they come in a fixed order
 */
public record TreeSummary(
    ObjectId id,
    int files,
    @Nullable TreePath stripped,
    Set<TreePath> topFolders,
    @Nullable TreePath packed,
    Leftovers leftovers,
    List<Warning> warnings) {}
