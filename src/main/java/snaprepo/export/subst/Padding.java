package snaprepo.export.subst;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What {@code %<(N)} and its kin ask of the next placeholder.
 *
 * @param side {@code <} left, {@code >} right, {@code ><} centred, or {@code >>} right, and into
 *     the spaces before it if need be
 * @param toColumn whether the width counts from the start of the line
 * @param truncation {@code trunc}, {@code ltrunc} or {@code mtrunc}; null to keep all
 */
record Padding(String side, int width, boolean toColumn, @Nullable String truncation) {
  private static final String DOTS = "..";
  private static final Pattern LAST_COLOUR = Pattern.compile("\\e\\[[\\d;]{0,8}m\\z");

  void append(StringBuilder out, String text) {
    int room =
        width - (toColumn ? Columns.width(out.substring(Math.max(0, out.lastIndexOf("\n")))) : 0);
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
      int before = side.equals("<") ? 0 : side.equals("><") ? spare / 2 : spare;
      out.append(" ".repeat(before)).append(cell).append(" ".repeat(spare - before));
    } else if (truncation == null) {
      out.append(cell);
    } else {
      int kept = room - DOTS.length();
      int from =
          truncation.equals("ltrunc") ? 0 : truncation.equals("mtrunc") ? room / 2 - 1 : kept;
      out.append(Columns.replace(cell.toString(), from, from + needed - kept, DOTS));
    }
  }
}
