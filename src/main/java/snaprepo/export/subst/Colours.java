package snaprepo.export.subst;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;

/** The {@code %C} placeholders. An archive is no terminal, so only {@code always} has an effect. */
final class Colours {
  private static final String ALWAYS = "C(always,";
  private static final List<String> NAMES =
      List.of("black", "red", "green", "yellow", "blue", "magenta", "cyan", "white");
  private static final Map<String, Integer> ATTRIBUTES =
      Map.of("bold", 1, "dim", 2, "italic", 3, "ul", 4, "blink", 5, "reverse", 7, "strike", 9);

  private Colours() {}

  /** Null if the key is no colour. */
  static @Nullable String of(String key) {
    if (!key.startsWith(ALWAYS)) {
      return key.length() > 1 ? "" : null;
    }
    List<String> codes = new ArrayList<>();
    Set<Integer> attributes = new TreeSet<>();
    List<String> colours = new ArrayList<>();
    for (String word : key.substring(ALWAYS.length(), key.length() - 1).split("\\s+", 0)) {
      Integer attribute = ATTRIBUTES.get(word.replaceFirst("^no-?", ""));
      String colour = colour(Bytes.lowerCase(word), colours.isEmpty() ? 30 : 40);
      if (word.equalsIgnoreCase("reset")) {
        codes = new ArrayList<>(List.of(""));
      } else if (attribute != null) {
        // One code turns off both bold and dim.
        attributes.add(word.startsWith("no") ? 20 + Math.max(2, attribute) : attribute);
      } else if (colour != null && colours.size() < 2) {
        colours.add(colour);
      } else if (!word.isEmpty()) {
        throw new Failure(
            "%" + Bytes.toText(key) + " names no colour that git knows", "correct it");
      }
    }
    for (int attribute : attributes) {
      codes.add(Integer.toString(attribute));
    }
    colours.stream().filter(code -> !code.isEmpty()).forEach(codes::add);
    return codes.isEmpty() ? "" : "\u001b[" + String.join(";", codes) + "m";
  }

  /** The base is the code of black: 30 for the text, 40 for its background. */
  private static @Nullable String colour(String word, int base) {
    int named = NAMES.indexOf(word.replaceFirst("^bright", ""));
    int number =
        named >= 0
            ? named + (word.startsWith("bright") ? 8 : 0)
            : word.matches("\\d{1,3}") ? Integer.parseInt(word) : -1;
    if (number >= 0 && number < 256) {
      return number < 16
          ? Integer.toString(base + number % 8 + number / 8 * 60)
          : (base + 8) + ";5;" + number;
    } else if (word.matches("#(\\p{XDigit}{3}){1,2}")) {
      String digits = word.substring(1);
      int rgb =
          Integer.parseInt(digits.length() == 3 ? digits.replaceAll("\\w", "$0$0") : digits, 16);
      return (base + 8) + ";2;" + (rgb >> 16) + ";" + ((rgb >> 8) & 0xff) + ";" + (rgb & 0xff);
    }
    return word.equals("default")
        ? Integer.toString(base + 9)
        : word.matches("normal|-1") ? "" : null;
  }
}
