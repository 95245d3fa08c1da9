package snaprepo.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import snaprepo.core.DiskPaths;
import snaprepo.core.Failure;
import snaprepo.core.Listener;

/** {@code mkrepo.order}: the names of the snapshots, in the order of their commits. */
public final class OrderFile {
  public static final String NAME = "mkrepo.order";

  /** A name that holds spaces is looked for across this many words. */
  private static final int MOST_WORDS = 16;

  private static final Pattern WORD = Pattern.compile("[^\\s\\h]+");

  private OrderFile() {}

  public static byte[] format(List<String> names) {
    return (String.join("\n", names) + "\n").getBytes(UTF_8);
  }

  static List<Snapshot> read(SidecarText file, Collection<Snapshot> snapshots, Listener listener) {
    SnapshotNames names = new SnapshotNames(snapshots);
    Map<Snapshot, Integer> listed = new LinkedHashMap<>();
    List<String> lines = file.lines();
    for (int number = 1; number <= lines.size(); number++) {
      String place = file.name() + ":" + number + ": ";
      for (Snapshot snapshot : readLine(lines.get(number - 1), names, place)) {
        Integer earlier = listed.put(snapshot, number);
        if (earlier != null) {
          throw new Failure(
              place
                  + snapshot.name()
                  + " is listed on line "
                  + earlier
                  + " already; remove one of them");
        }
      }
    }
    if (listed.isEmpty()) {
      throw new Failure(
          file.name() + " lists no snapshot; write one name on each line, or remove the file");
    }
    snapshots.stream()
        .filter(snapshot -> !listed.containsKey(snapshot))
        .forEach(
            snapshot ->
                listener.warn(
                    "unlisted snapshots",
                    "left out "
                        + DiskPaths.text(snapshot.path())
                        + ": "
                        + NAME
                        + " does not list it"));
    return new ArrayList<>(listed.keySet());
  }

  /** Takes the longest run of words that names a snapshot, again and again. */
  private static List<Snapshot> readLine(String line, SnapshotNames names, String place) {
    Snapshot whole = line.startsWith("#") ? null : names.find(line);
    if (whole != null) {
      return List.of(whole);
    }
    List<MatchResult> words =
        WORD.matcher(line).results().takeWhile(word -> !word.group().startsWith("#")).toList();
    List<Snapshot> found = new ArrayList<>();
    for (int first = 0; first < words.size(); ) {
      int start = words.get(first).start();
      int last = Math.min(words.size(), first + MOST_WORDS);
      Snapshot snapshot = null;
      while (snapshot == null && last > first) {
        snapshot = names.find(line.substring(start, words.get(--last).end()));
      }
      if (snapshot == null) {
        throw new Failure(
            place
                + "there is no snapshot '"
                + line.substring(start, words.get(words.size() - 1).end())
                + "'; correct or remove the name");
      }
      found.add(snapshot);
      first = last + 1;
    }
    return found;
  }
}
