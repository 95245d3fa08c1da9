package snaprepo.core.os;

import java.util.regex.Pattern;

/** The names of files that Windows forbids, or would alter in silence. */
public final class WindowsNames {
  /**
   * Matches a name with a reserved or control character, or with a byte that is not UTF-8; one that
   * ends in a dot or a space; and that of a device, with any ending.
   */
  private static final Pattern FORBIDDEN =
      Pattern.compile(
          "(?is).*[<>:\"|?*\\\\\\x00-\\x1f\\p{Cs}].*|.*[. ]"
              + "|(con(in\\$|out\\$)?|prn|aux|nul|(com|lpt)[1-9¹²³]) *(\\..*)?");

  private WindowsNames() {}

  /**
   * Returns whether one name is such, as are {@code why?.txt}, {@code notes.} and {@code aux.c}.
   */
  public static boolean forbids(String name) {
    return FORBIDDEN.matcher(name).matches();
  }
}
