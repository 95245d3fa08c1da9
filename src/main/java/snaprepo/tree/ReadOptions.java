package snaprepo.tree;

import java.util.Set;
import snaprepo.source.ArchiveOptions;

/** How sources are read, for {@code import}, {@code commit} and {@code verify}. */
public record ReadOptions(
    TreeOptions tree, boolean followLinks, ArchiveOptions archives, Set<Rule> rules, int threads) {
  /** The same options without the fast decoders, for a second opinion on them. */
  public ReadOptions withPlainDecoders() {
    return new ReadOptions(tree, followLinks, archives.withPlainDecoders(), rules, threads);
  }

  /** Git's own rules, which apply on request. */
  public enum Rule {
    GITIGNORE,
    GITATTRIBUTES
  }
}
