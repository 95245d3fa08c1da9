package snaprepo.core.git;

import java.util.List;
import java.util.Locale;
import snaprepo.core.text.Text;

/**
 * The names that git keeps for itself, in every spelling that macOS or Windows would accept.
 *
 * <p>JGit's {@code ObjectChecker} finds {@code .git:x} and {@code a\.git} only in a mode that also
 * rejects honest names such as {@code aux.c}, and it does not know {@code .gitattributes}.
 */
public final class GitNames {
  private GitNames() {}

  /** Returns whether {@code git fsck} takes this name for {@code .git}. */
  public static boolean isDotGit(TreePath name) {
    return isSpelling(name, ".git", "git~1", true);
  }

  /** Returns whether {@code git fsck} takes this name for {@code .gitmodules}. */
  public static boolean isGitmodules(TreePath name) {
    return isSpelling(name, ".gitmodules", "gitmod~[1-4]|gi7eba~[1-9]", true);
  }

  /** Returns whether {@code git fsck} takes this name for {@code .gitattributes}. */
  public static boolean isGitattributes(TreePath name) {
    return isSpelling(name, ".gitattributes", "gitatt~[1-4]|gi7d29~[1-9]", false);
  }

  private static boolean isSpelling(
      TreePath name, String real, String shortNames, boolean afterBackslash) {
    if (!mayBeSpecial(name.bytes())) {
      return false;
    }
    String text = name.toString().replace('\u0130', '?').toLowerCase(Locale.ROOT);
    // HFS+ skips these invisible characters, and git stops reading at a byte that is not UTF-8.
    String onMac = text.replaceAll("[\\u200c-\\u200f\\u202a-\\u202e\\u206a-\\u206f\\ufeff]", "");
    if (onMac.startsWith(real)
        && (onMac.length() == real.length()
            || Text.hasRawBytes(onMac.substring(real.length(), real.length() + 1)))) {
      return true;
    }
    // NTFS drops dots and spaces at the end, takes ":" for a stream and "\" for a separator.
    List<String> parts = afterBackslash ? Text.split(text, '\\') : List.of(text);
    for (String part : parts) {
      String onWindows = Text.split(part, ':').get(0).replaceAll("[. ]+$", "");
      if (onWindows.equals(real) || onWindows.matches(shortNames)) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether the name needs a closer look. This quick test rules out nearly every name. */
  private static boolean mayBeSpecial(byte[] name) {
    if (name.length < 4) {
      return false;
    }
    if (name[0] == '.') {
      return name[1] < 0 || (name[1] | ' ') == 'g' || new TreePath(name).latin1().contains("\\");
    }
    for (byte b : name) {
      if (b == '\\' || b == '~') {
        return true;
      }
    }
    return name[0] == (byte) 0xe2 || name[0] == (byte) 0xef;
  }
}
