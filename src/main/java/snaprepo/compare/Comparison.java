package snaprepo.compare;

import java.time.OffsetDateTime;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.core.git.TreePath;

/**
 * How a source differs from one commit.
 *
 * @param folder the folder of the commit that the source was held against
 * @param tags the tags of the commit itself
 * @param description the commit's name by {@code git describe --tags}; empty if it has none
 * @param ties the other commits that have as many of the source's files, the likeliest first
 * @param files how many files of the source were compared
 * @param findings one for each path of the source or the commit, sorted by kind and then by path
 */
public record Comparison(
    ObjectId commit,
    TreePath folder,
    List<String> tags,
    String description,
    OffsetDateTime date,
    List<ObjectId> ties,
    int files,
    List<Finding> findings) {

  public List<Finding> differences() {
    return findings.stream().filter(finding -> finding.kind().isDifference()).toList();
  }

  public List<Finding> explained() {
    return findings.stream().filter(finding -> finding.kind().isExplained()).toList();
  }

  public long count(Finding.Kind kind) {
    return findings.stream().filter(finding -> finding.kind() == kind).count();
  }
}
