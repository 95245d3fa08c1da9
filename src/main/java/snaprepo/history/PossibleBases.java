package snaprepo.history;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The commits to which the patches and partial drops of a series may be applied.
 *
 * @param byName the bases of each patch and partial drop, by its name
 * @param namedAsDrops those of the bases that are named like partial drops, and so count only if
 *     their trees show that they were none
 */
public record PossibleBases(Map<String, List<Parent>> byName, Set<Parent> namedAsDrops) {
  public static final PossibleBases NONE = new PossibleBases(Map.of(), Set.of());

  /**
   * Returns a release's base. The list is empty if it has none, and has several, the nearest first,
   * if the repository does not show which it is.
   */
  public List<Parent> of(String release) {
    return byName.getOrDefault(release, List.of());
  }
}
