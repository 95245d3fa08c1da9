package snaprepo.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Draws a history beside its rows, one line for each commit, the oldest first. */
final class HistoryGraph {
  private HistoryGraph() {}

  /**
   * Returns the drawing for each row. A commit's last child stays in its lane, and each earlier one
   * forks off to the right.
   *
   * @param parents for each row, the row of its first parent; -1 if that has none
   */
  static List<String> draw(List<Integer> parents) {
    Map<Integer, Integer> lastChild = new HashMap<>();
    IntStream.range(0, parents.size()).forEach(row -> lastChild.put(parents.get(row), row));
    // Each lane holds the row whose children it waits for, or -1 if it is free.
    List<Integer> lanes = new ArrayList<>();
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < parents.size(); row++) {
      int parent = parents.get(row);
      int from = parent < 0 ? -1 : lanes.indexOf(parent);
      int lane = from >= 0 && lastChild.getOrDefault(parent, -1) == row ? from : from + 1;
      while (lane != from && lane < lanes.size() && lanes.get(lane) >= 0) {
        lane++;
      }
      if (lane == lanes.size()) {
        lanes.add(-1);
      }
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < lanes.size(); i++) {
        boolean forks = from >= 0 && i >= from && i < lane;
        char gap = forks ? '-' : ' ';
        char passing = lanes.get(i) >= 0 ? '|' : gap;
        line.append(i == lane ? '*' : passing).append(gap);
      }
      lines.add(line.toString().stripTrailing());
      lanes.set(lane, lastChild.containsKey(row) ? row : -1);
    }
    return lines;
  }
}
