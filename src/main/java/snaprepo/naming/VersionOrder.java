package snaprepo.naming;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import snaprepo.core.git.TreePath;

/** The order of names by the versions and dates in them. */
public final class VersionOrder {
  private static final List<String> PRE_RELEASES =
      List.of(
          "dev",
          "snapshot",
          "alpha",
          "beta",
          "milestone",
          "test",
          "pre",
          "preview",
          "prerelease",
          "rc");
  private static final Map<String, String> SYNONYMS = Map.of("cr", "rc", "pr", "pre");

  /**
   * The letters that stand for a pre-release only before a number: 1.0a1 is a pre-release, but 1.0a
   * is a fix.
   */
  private static final Map<String, String> SHORT_FORMS =
      Map.of("a", "alpha", "b", "beta", "m", "milestone", "c", "rc");

  /**
   * Matches one part of a name. A tag spells the colon after a Debian epoch as %, and a file's name
   * as %3a.
   */
  private static final Pattern PART =
      Pattern.compile("([0-9]++)(%3[aA]|[:%](?=[0-9]+(?:\\.[0-9]|$)))?|\\p{L}++|~|\\+(?=[0-9])");

  /** Matches Go's name for a commit before a release, with its time and hash. */
  private static final Pattern PSEUDO_VERSION =
      Pattern.compile("(?<=\\.\\d{1,9})-(?:0\\.)?(\\d{14})-\\p{XDigit}{12}");

  /** Matches the numbers with which a version starts: 1.0.2 in 1.0.2a and in 1.0.2-rc1. */
  private static final Pattern NUMBERS = Pattern.compile("\\d+(?:(?:[._]\\d+)+|(?:[-_]\\d+)*)");

  /** Matches the word with which an ending that all names share may start. */
  private static final Pattern ENDING = Pattern.compile("\\.\\p{L}|[-_ ]");

  /**
   * The kinds of parts, in rising order where they stand at the same place: 1~x, 1-rc1, 1, 1+2,
   * 1-x, 1a, 1.1.
   */
  private enum Rank {
    TILDE,
    PRE_RELEASE,
    END,
    BUILD,
    WORD,
    SUFFIX,
    NUMBER,
    EPOCH
  }

  private record Part(Rank rank, int weight, String text) {}

  private static final Part END = new Part(Rank.END, 0, "");
  private static final Comparator<Part> PART_ORDER =
      Comparator.comparing(Part::rank).thenComparingInt(Part::weight).thenComparing(Part::text);

  private VersionOrder() {}

  /**
   * Sorts items by the versions in their names. Names that hold the same version go by their bytes,
   * so the order is total.
   */
  public static <T> List<T> sorted(Collection<T> items, Function<T, String> name) {
    return sorted(items, name, false);
  }

  /**
   * Sorts items by the versions in their names. With {@code decimal}, what follows a version's
   * first dot, or else its first digit, is read as a fraction.
   */
  public static <T> List<T> sorted(
      Collection<T> items, Function<T, String> nameOf, boolean decimal) {
    return keyed(items, nameOf, decimal).stream().map(Keyed::item).toList();
  }

  /** Sorts items into groups of neighbours with the same numbers, such as 1.1-rc1, 1.1 and 1.1a. */
  public static <T> List<List<T>> sortedInGroups(
      Collection<T> items, Function<T, String> nameOf, boolean decimal) {
    List<List<T>> groups = new ArrayList<>();
    List<Part> last = null;
    for (Keyed<T> keyed : keyed(items, nameOf, decimal)) {
      List<Part> numbers = numbers(keyed.name());
      if (!numbers.equals(last)) {
        groups.add(new ArrayList<>());
      }
      groups.get(groups.size() - 1).add(keyed.item());
      last = numbers;
    }
    return groups;
  }

  public static boolean haveSameNumbers(String a, String b) {
    return numbers(a).equals(numbers(b));
  }

  /**
   * Returns the parts of a name up to the end of its version's numbers, without zeros at the end.
   */
  private static List<Part> numbers(String name) {
    Matcher numbers = NUMBERS.matcher(name);
    return parts(
        numbers.find(VersionNames.versionStart(name))
            ? name.substring(0, numbers.end()).replaceFirst("(\\.0+)+$", "")
            : name,
        false);
  }

  /**
   * An item with all that it is sorted by.
   *
   * @param name the name with its date spelt so that it sorts
   * @param parts the parts of the name without the endings that do not count
   */
  private record Keyed<T>(
      T item, String name, List<Part> parts, List<Part> allParts, TreePath bytes) {}

  private static <T> List<Keyed<T>> keyed(
      Collection<T> items, Function<T, String> nameOf, boolean decimal) {
    List<String> names = items.stream().map(nameOf).map(VersionOrder::withPlainVersion).toList();
    NameDates dates = new NameDates(names);
    String ending = sharedEnding(names.stream().map(dates::sortable).toList());
    List<Keyed<T>> keyed = new ArrayList<>();
    for (T item : items) {
      String whole = dates.sortable(names.get(keyed.size()));
      String name =
          whole.endsWith(ending) ? whole.substring(0, whole.length() - ending.length()) : whole;
      keyed.add(
          new Keyed<>(
              item,
              whole,
              parts(VersionNames.withoutKind(name), decimal),
              parts(whole, false),
              TreePath.of(nameOf.apply(item))));
    }
    keyed.sort(
        Comparator.<Keyed<T>, List<Part>>comparing(Keyed::parts, VersionOrder::compareParts)
            .thenComparing(Keyed::allParts, VersionOrder::compareParts)
            .thenComparing(Keyed::bytes));
    return keyed;
  }

  /** Compares two versions without regard to a series. */
  public static int compare(String a, String b) {
    return compareParts(
        parts(VersionNames.withoutKind(withPlainVersion(a)), false),
        parts(VersionNames.withoutKind(withPlainVersion(b)), false));
  }

  private static String withPlainVersion(String name) {
    return PSEUDO_VERSION.matcher(name).replaceFirst("~$1");
  }

  /**
   * Finds the words with which all names that hold a number end. They are cut off, since they would
   * be compared with the longer versions' further numbers.
   */
  private static String sharedEnding(List<String> names) {
    String shared = null;
    for (String name : names) {
      if (name.chars().anyMatch(Character::isDigit)) {
        shared = requireNonNullElse(shared, name);
        while (!name.endsWith(shared)) {
          shared = shared.substring(1);
        }
      }
    }
    String ending = requireNonNullElse(shared, "");
    Matcher word = ENDING.matcher(ending);
    return word.find() ? ending.substring(word.start()) : "";
  }

  private static List<Part> parts(String name, boolean decimal) {
    List<Part> parts = new ArrayList<>();
    int version = VersionNames.versionStart(name);
    boolean awaitsFraction = decimal;
    Matcher part = PART.matcher(name);
    while (part.find()) {
      String digits = part.group(1);
      if (digits == null) {
        addWord(name, part, part.start() > version && isDigit(name, version), parts);
      } else if (part.group(2) != null) {
        parts.add(number(Rank.EPOCH, digits));
      } else if (awaitsFraction && part.start() >= version) {
        awaitsFraction = false;
        boolean dotted =
            isDigit(name, part.end() + 1)
                && "._".indexOf(name.charAt(part.end())) >= 0
                && part.find();
        parts.add(number(Rank.NUMBER, dotted ? digits : digits.substring(0, 1)));
        String fraction = dotted ? part.group(1) : digits.substring(1);
        parts.add(new Part(Rank.NUMBER, 0, fraction.replaceFirst("0+$", "")));
      } else {
        parts.add(number(Rank.NUMBER, digits));
      }
    }
    return parts;
  }

  private static void addWord(String name, MatchResult part, boolean inVersion, List<Part> parts) {
    String text = part.group().toLowerCase(Locale.ROOT);
    boolean beforeDigit = isDigit(name, part.end());
    String word =
        SYNONYMS.getOrDefault(text, beforeDigit ? SHORT_FORMS.getOrDefault(text, text) : text);
    if (text.equals("~")) {
      parts.add(new Part(Rank.TILDE, 0, ""));
    } else if (text.equals("+")) {
      if (inVersion) {
        parts.add(new Part(Rank.BUILD, 0, ""));
      }
    } else if (inVersion && PRE_RELEASES.contains(word)) {
      parts.add(new Part(Rank.PRE_RELEASE, PRE_RELEASES.indexOf(word), ""));
    } else if (!text.equals("v") || !beforeDigit) {
      parts.add(new Part(isDigit(name, part.start() - 1) ? Rank.SUFFIX : Rank.WORD, 0, text));
    }
  }

  /** Makes the part for a number of any length, which is compared by its count of digits first. */
  private static Part number(Rank rank, String digits) {
    int start = 0;
    while (digits.startsWith("0", start)) {
      start++;
    }
    return new Part(rank, digits.length() - start, digits.substring(start));
  }

  private static boolean isDigit(String text, int at) {
    return at >= 0 && at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }

  private static int compareParts(List<Part> a, List<Part> b) {
    for (int i = 0; i < Math.max(a.size(), b.size()); i++) {
      int order = PART_ORDER.compare(i < a.size() ? a.get(i) : END, i < b.size() ? b.get(i) : END);
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }
}
