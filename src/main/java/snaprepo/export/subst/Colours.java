package snaprepo.export.subst;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;

/**
 * Expands the {@code %C} placeholders. An archive is not a terminal, so only {@code %C(always,...)}
 * writes a colour code.
 */
final class Colours {
  private static final String ALWAYS = "C(always,";
  private static final List<String> NAMES =
      List.of("black", "red", "green", "yellow", "blue", "magenta", "cyan", "white");
  private static final Map<String, Integer> ATTRIBUTES =
      Map.of("bold", 1, "dim", 2, "italic", 3, "ul", 4, "blink", 5, "reverse", 7, "strike", 9);

  private Colours() {}

  /**
   * Returns the escape sequence for a key that starts with C, or null if the key is not a colour
   * placeholder.
   */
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
        // Adding 20 to an attribute's code turns it off, except that 22 ends both bold and dim.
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

  /**
   * Returns the terminal's code for a colour, or null if the word names none. The code for "normal"
   * is empty.
   *
   * @param base the code of black, which is 30 for the text and 40 for its background
   */
  private static @Nullable String colour(String word, int base) {
    int named = NAMES.indexOf(word.replaceFirst("^bright", ""));
    if (named >= 0) {
      return paletteColour(word.startsWith("bright") ? named + 8 : named, base);
    }
    if (word.matches("\\d{1,3}") && Integer.parseInt(word) < 256) {
      return paletteColour(Integer.parseInt(word), base);
    }
    if (word.matches("#(\\p{XDigit}{3}){1,2}")) {
      String digits = word.substring(1);
      int rgb =
          Integer.parseInt(digits.length() == 3 ? digits.replaceAll("\\w", "$0$0") : digits, 16);
      return (base + 8) + ";2;" + (rgb >> 16) + ";" + ((rgb >> 8) & 0xff) + ";" + (rgb & 0xff);
    }
    return switch (word) {
      case "default" -> Integer.toString(base + 9);
      case "normal", "-1" -> "";
      default -> null;
    };
  }

  /** Returns the code for one of the 256 numbered colours. The first 16 have short codes. */
  private static String paletteColour(int number, int base) {
    if (number < 8) {
      return Integer.toString(base + number);
    }
    if (number < 16) {
      return Integer.toString(base + 60 + number - 8);
    }
    return (base + 8) + ";5;" + number;
  }
}
