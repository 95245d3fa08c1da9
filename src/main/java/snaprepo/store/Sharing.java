package snaprepo.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import snaprepo.core.Failure;
import snaprepo.core.os.Os;

/**
 * The permissions that {@code core.sharedRepository} asks for.
 *
 * @param bits the permission bits for a file that can be read and written
 * @param exact whether they replace the umask's, and are not only added to them
 */
public record Sharing(int bits, boolean exact) {
  public static final Sharing NONE = new Sharing(0, false);

  private static final int SET_GROUP_ID = 02000;

  public static Sharing parse(String value) {
    String word = value.toLowerCase(Locale.ROOT).replaceFirst("^0+(?=\\d)", "");
    return switch (word) {
      case "umask", "false", "no", "off", "0" -> NONE;
      case "group", "true", "yes", "on", "1" -> new Sharing(0660, false);
      case "all", "world", "everybody", "2" -> new Sharing(0664, false);
      default -> {
        if (!word.matches("[0-7]?[67][0-7]{2}")) {
          throw new Failure(
              "core.sharedRepository is '" + value + "' in your git config",
              "set it to umask, group, all or a mode such as 0660");
        }
        yield new Sharing(Integer.parseInt(word, 8) & 0666, true);
      }
    };
  }

  /** Adjusts a file or folder that has just been made. A read-only file stays so. */
  public Path apply(Path path) throws IOException {
    if (bits != 0 && !Os.WINDOWS) {
      int mode = (Integer) Files.getAttribute(path, "unix:mode") & 07777;
      int added = (mode & 0200) == 0 ? bits & ~0222 : bits;
      int wanted = (exact ? mode & ~0777 : mode) | added;
      if (Files.isDirectory(path)) {
        wanted |= (wanted & 0444) >> 2 | ((wanted & 0060) == 0 ? 0 : SET_GROUP_ID);
      }
      Files.setAttribute(path, "unix:mode", wanted);
    }
    return path;
  }

  /** Makes a folder and those above it, as far as they are missing. */
  public Path createFolders(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      createFolders(requireNonNull(folder.getParent()));
      try {
        apply(Files.createDirectory(folder));
      } catch (FileAlreadyExistsException e) {
        if (!Files.isDirectory(folder)) {
          throw e;
        }
      }
    }
    return folder;
  }
}
