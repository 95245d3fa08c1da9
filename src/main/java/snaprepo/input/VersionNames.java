package snaprepo.input;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import snaprepo.core.TreePath;

/** The order of names by the versions in them, and the version part of a name. */
public final class VersionNames {
  private static final List<String> PRE_RELEASES =
      List.of("dev", "snapshot", "alpha", "beta", "milestone", "pre", "preview", "rc");
  private static final Map<String, String> SHORT_FORMS =
      Map.of("a", "alpha", "b", "beta", "m", "milestone", "c", "rc", "cr", "rc");
  private static final Pattern PART = Pattern.compile("[0-9]++|\\p{L}++|~");

  /** Best first: a dotted number after a separator, any number after one, any number. */
  private static final List<Pattern> VERSION_STARTS =
      Stream.of(
              "(?:^|[-_ ])[vV]?(?=\\d+\\.\\d)",
              "(?:^|[-_ ])[vV]?(?=\\d++(?![a-zA-Z]+[-_ ]\\d))",
              "(?=\\d)")
          .map(Pattern::compile)
          .toList();

  /** In rising order, for parts at the same place: 1~x, 1-rc1, 1, 1-src, 1a, 1.1. */
  private enum Rank {
    TILDE,
    PRE_RELEASE,
    END,
    WORD,
    SUFFIX,
    NUMBER
  }

  private record Part(Rank rank, int weight, String text) {}

  private static final Part END = new Part(Rank.END, 0, "");
  private static final Comparator<Part> PART_ORDER =
      Comparator.comparing(Part::rank).thenComparingInt(Part::weight).thenComparing(Part::text);

  private VersionNames() {}

  /** Names that hold the same version go by their bytes, so the order is total. */
  public static <T> List<T> sorted(Collection<T> items, Function<T, String> name) {
    record Keyed<T>(T item, List<Part> parts, TreePath bytes) {}
    return items.stream()
        .map(item -> new Keyed<>(item, parts(name.apply(item)), TreePath.of(name.apply(item))))
        .sorted(
            Comparator.<Keyed<T>, List<Part>>comparing(Keyed::parts, VersionNames::compareParts)
                .thenComparing(Keyed::bytes))
        .map(Keyed::item)
        .toList();
  }

  public static int compare(String a, String b) {
    return compareParts(parts(a), parts(b));
  }

  /** Whether the name holds a version such as 1.2, and not just any number. */
  public static boolean isDotted(String name) {
    return VERSION_STARTS.get(0).matcher(name).find();
  }

  /** "1.2" for {@code foo-1.2}, {@code v1.2} and {@code foo_1.2.orig}; the name if it has none. */
  public static String version(String name) {
    return name.substring(versionStart(name)).replaceFirst("(?<=.)\\.orig$", "");
  }

  /** What stands before the version. */
  public static String stem(String name) {
    return name.substring(0, versionStart(name));
  }

  private static int versionStart(String name) {
    for (Pattern start : VERSION_STARTS) {
      Matcher found = start.matcher(name);
      if (found.find()) {
        return found.end();
      }
    }
    return 0;
  }

  private static List<Part> parts(String name) {
    List<Part> parts = new ArrayList<>();
    int version = versionStart(name);
    for (Matcher part = PART.matcher(name); part.find(); ) {
      String text = part.group().toLowerCase(Locale.ROOT);
      boolean afterDigit = isDigit(name, part.start() - 1);
      boolean beforeDigit = isDigit(name, part.end());
      boolean inVersion = part.start() > version && isDigit(name, version);
      int preRelease =
          PRE_RELEASES.indexOf(beforeDigit ? SHORT_FORMS.getOrDefault(text, text) : text);
      if (text.equals("~")) {
        parts.add(new Part(Rank.TILDE, 0, ""));
      } else if (isDigit(text, 0)) {
        // Longer is larger once the zeros in front are gone, however long the number.
        String digits = text.replaceFirst("^0+", "");
        parts.add(new Part(Rank.NUMBER, digits.length(), digits));
      } else if (inVersion && preRelease >= 0) {
        parts.add(new Part(Rank.PRE_RELEASE, preRelease, ""));
      } else if (!text.equals("v") || !beforeDigit) {
        parts.add(new Part(afterDigit ? Rank.SUFFIX : Rank.WORD, 0, text));
      }
    }
    return parts;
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
