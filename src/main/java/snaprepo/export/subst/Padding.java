package snaprepo.export.subst;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The padding that a placeholder such as {@code %<(N)} asks for the placeholder after it.
 *
 * @param side where the text goes: {@code <} is left, {@code >} is right and {@code ><} is centred.
 *     {@code >>} is right too, but a long text may take up the spaces before it.
 * @param toColumn whether the width counts from the start of the line
 * @param truncation where a long text is cut: {@code trunc} at its end, {@code ltrunc} at its start
 *     or {@code mtrunc} in its middle. Null keeps all of it.
 */
record Padding(String side, int width, boolean toColumn, @Nullable String truncation) {
  private static final String DOTS = "..";
  private static final Pattern LAST_COLOUR = Pattern.compile("\\e\\[[\\d;]{0,8}m\\z");

  /** Appends the text, padded or cut to the width. */
  void append(StringBuilder out, String text) {
    int room = width;
    if (toColumn) {
      room -= Columns.width(out.substring(Math.max(0, out.lastIndexOf("\n"))));
    }
    int needed = Columns.width(text);
    StringBuilder cell = new StringBuilder(text);
    while (side.equals(">>") && needed > room && out.length() > 1) {
      Matcher colour =
          LAST_COLOUR.matcher(out).region(Math.max(0, out.length() - 11), out.length());
      if (out.charAt(out.length() - 1) == ' ') {
        out.setLength(out.length() - 1);
        room++;
      } else if (colour.find()) {
        cell.insert(0, colour.group());
        out.setLength(colour.start());
      } else {
        break;
      }
    }
    if (needed <= room) {
      int spare = room - needed;
      int before =
          switch (side) {
            case "<" -> 0;
            case "><" -> spare / 2;
            default -> spare;
          };
      out.append(" ".repeat(before)).append(cell).append(" ".repeat(spare - before));
    } else if (truncation == null) {
      out.append(cell);
    } else {
      int kept = room - DOTS.length();
      int from =
          switch (truncation) {
            case "ltrunc" -> 0;
            case "mtrunc" -> room / 2 - 1;
            default -> kept;
          };
      out.append(Columns.replace(cell.toString(), from, from + needed - kept, DOTS));
    }
  }
}
