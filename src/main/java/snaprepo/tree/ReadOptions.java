package snaprepo.tree;

import java.util.Set;
import snaprepo.core.Limits;
import snaprepo.source.ArchiveOptions;

/**
 * The options that say how sources are read, for {@code import}, {@code commit} and {@code verify}.
 */
public record ReadOptions(
    TreeOptions tree, boolean followLinks, ArchiveOptions archives, Set<Rule> rules, int threads) {
  /** Returns the same options without the fast decoders, for a second opinion on them. */
  public ReadOptions withPlainDecoders() {
    return new ReadOptions(tree, followLinks, archives.withPlainDecoders(), rules, threads);
  }

  /** Returns how many sources may be read at once, which the size of the heap limits. */
  public int readers() {
    return Limits.threadsWithinHeap(threads);
  }

  /** Git's own rules, which apply on request. */
  public enum Rule {
    GITIGNORE,
    GITATTRIBUTES
  }
}
