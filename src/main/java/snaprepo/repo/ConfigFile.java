package snaprepo.repo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import snaprepo.core.git.ConfigSyntax;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.text.Text;
import snaprepo.store.LockedFile;
import snaprepo.store.Sharing;

/**
 * The config file of a repository, without what it includes. It is edited as text, because JGit
 * would rewrite the whole file in its own style.
 */
public final class ConfigFile {
  private final Repo repo;

  public ConfigFile(Repo repo) {
    this.repo = repo;
  }

  private Path path() throws IOException {
    return DiskPaths.real(repo.dir().common().resolve("config"));
  }

  /** Returns the keys and values of each {@code [section "NAME"]}, by that name. */
  public Map<String, Map<String, List<String>>> subsections(String section) throws IOException {
    Map<String, Map<String, List<String>>> found = new TreeMap<>();
    ConfigSyntax.parse(
        DiskPaths.readIfExists(path()),
        (key, value) -> {
          int last = key.lastIndexOf('.');
          if (key.startsWith(section + ".") && last > section.length()) {
            found
                .computeIfAbsent(
                    key.substring(section.length() + 1, last), first -> new LinkedHashMap<>())
                .computeIfAbsent(key.substring(last + 1), first -> new ArrayList<>())
                .add(value);
          }
        });
    return found;
  }

  /**
   * Adds text to the end of the file, under git's lock.
   *
   * @param replaced the sections to take out, with names such as {@code branch.main}
   */
  public void append(String text, Collection<String> replaced) throws IOException {
    Path file = path();
    try (LockedFile lock = LockedFile.acquire(file, Sharing.NONE)) {
      if (!Os.WINDOWS && Files.exists(file)) {
        Files.setPosixFilePermissions(LockedFile.lockOf(file), Files.getPosixFilePermissions(file));
      }
      String rest = ConfigSyntax.without(replaced, DiskPaths.readIfExists(file));
      lock.commit(Text.encode(rest + (rest.isEmpty() || rest.endsWith("\n") ? "" : "\n") + text));
    }
  }
}
