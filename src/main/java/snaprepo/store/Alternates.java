package snaprepo.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.util.QuotedString;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.text.Text;

/** The folders that a clone made with {@code --reference} or {@code --shared} borrows from. */
public final class Alternates {
  private Alternates() {}

  /** Lists the folders that this object folder borrows from, directly or through others. */
  public static List<Path> of(Path objects) throws IOException {
    List<Path> all = new ArrayList<>(List.of(DiskPaths.real(objects)));
    for (int i = 0; i < all.size(); i++) {
      Path folder = all.get(i);
      String text = Text.decode(DiskPaths.readIfExists(folder.resolve("info/alternates")));
      for (String line : Text.split(text, '\n')) {
        if (!line.isEmpty() && !line.startsWith("#")) {
          String name = line.startsWith("\"") ? QuotedString.GIT_PATH.dequote(line) : line;
          Path other = DiskPaths.real(folder.resolve(DiskPaths.of(name)));
          if (Files.isDirectory(other) && !all.contains(other)) {
            all.add(other);
          }
        }
      }
    }
    return all.subList(1, all.size());
  }
}
