package snaprepo.tree;

import snaprepo.core.Failure;

/**
 * How many leading folders to remove from a source's paths.
 *
 * @param levels their number; -1 for one level if a single folder wraps everything
 */
public record Strip(int levels) {
  public static final Strip NONE = new Strip(0);
  public static final Strip AUTO = new Strip(-1);

  public boolean isAuto() {
    return levels < 0;
  }

  @Override
  public String toString() {
    return isAuto() ? "auto" : Integer.toString(levels);
  }

  public static Strip parse(String text) {
    if (text.equalsIgnoreCase("auto")) {
      return AUTO;
    } else if (!text.matches("\\d{1,3}")) {
      throw new Failure(
          "'" + text + "' is not a number of folders to strip", "write 0, 1, 2 and so on, or auto");
    }
    return new Strip(Integer.parseInt(text));
  }
}
