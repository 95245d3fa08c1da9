package snaprepo.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import snaprepo.core.Failure;

/**
 * Reads {@code mkrepo.order}, which lists the names of the snapshots in the order of their commits.
 */
public final class OrderFile {
  public static final String NAME = "mkrepo.order";

  /** The most words across which a name that holds spaces is looked for. */
  private static final int MOST_WORDS = 16;

  private static final Pattern WORD = Pattern.compile("[^\\s\\h]+");

  private OrderFile() {}

  public static byte[] format(List<String> names) {
    return (String.join("\n", names) + "\n").getBytes(UTF_8);
  }

  static boolean hasComments(SidecarText file) {
    return WORD.matcher(file.text()).results().anyMatch(word -> word.group().startsWith("#"));
  }

  /**
   * Returns the listed snapshots in their order. An unknown name is an error unless {@code
   * mayBeMissing} allows it.
   */
  static List<Snapshot> read(
      SidecarText file, List<Snapshot> snapshots, Predicate<String> mayBeMissing) {
    NameIndex<Snapshot> names = new NameIndex<>(snapshots, Snapshot::aliases);
    List<Snapshot> listed = new ArrayList<>();
    Map<String, Integer> numbers = new HashMap<>();
    List<String> lines = file.lines();
    for (int number = 1; number <= lines.size(); number++) {
      String place = file.name() + ":" + number + ": ";
      for (Snapshot snapshot : readLine(lines.get(number - 1), names, mayBeMissing, place)) {
        listed.add(snapshot);
        Integer earlier = numbers.put(snapshot.name(), number);
        if (earlier != null) {
          throw new Failure(
              place + snapshot.name() + " is listed on line " + earlier + " already",
              "remove one of them");
        }
      }
    }
    if (listed.isEmpty()) {
      throw new Failure(
          file.name() + " lists no snapshot", "write one name on each line, or remove the file");
    }
    return listed;
  }

  /**
   * Reads the names on one line. A name may hold spaces, so the longest run of words that names a
   * snapshot is taken each time.
   */
  private static List<Snapshot> readLine(
      String line, NameIndex<Snapshot> names, Predicate<String> mayBeMissing, String place) {
    Snapshot whole = line.startsWith("#") ? null : names.find(line);
    if (whole != null) {
      return List.of(whole);
    } else if (mayBeMissing.test(line)) {
      return List.of();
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
      if (snapshot != null) {
        found.add(snapshot);
      } else if (!mayBeMissing.test(words.get(first).group())) {
        throw new Failure(
            place
                + "there is no snapshot '"
                + line.substring(start, words.get(words.size() - 1).end())
                + "'",
            "correct or remove the name");
      }
      first = last + 1;
    }
    return found;
  }
}
