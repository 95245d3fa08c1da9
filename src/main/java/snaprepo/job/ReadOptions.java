package snaprepo.job;

import java.nio.charset.Charset;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import snaprepo.tree.TreeOptions;

/**
 * How sources are read, for {@code import}, {@code commit} and {@code verify}.
 *
 * @param zipEncoding of zip names that are not flagged as UTF-8; null to tell from each name
 */
public record ReadOptions(
    TreeOptions tree,
    boolean followLinks,
    @Nullable Charset zipEncoding,
    Set<Rule> rules,
    int threads) {
  /** Git's own rules, which apply on request. */
  public enum Rule {
    GITIGNORE,
    GITATTRIBUTES
  }
}
