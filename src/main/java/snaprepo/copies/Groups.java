package snaprepo.copies;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;

/** Splits things into groups that a relation holds together. */
final class Groups {
  private Groups() {}

  /** Returns the groups in the order of their first members. Related things are in one group. */
  static <T> List<List<T>> of(List<T> things, BiPredicate<T, T> areRelated) {
    List<List<T>> groups = new ArrayList<>();
    List<T> waiting = new ArrayList<>(things);
    while (!waiting.isEmpty()) {
      List<T> group = new ArrayList<>(List.of(waiting.remove(0)));
      for (int i = 0; i < group.size(); i++) {
        T member = group.get(i);
        waiting.removeIf(other -> areRelated.test(member, other) && group.add(other));
      }
      groups.add(group);
    }
    return groups;
  }
}
