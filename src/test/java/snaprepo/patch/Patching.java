package snaprepo.patch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;

/**
 * A base in memory. Each content has one character for each byte, and starts with "x:" if the file
 * is executable or "link:" if it is a link.
 */
record Patching(Map<String, String> files) implements Base {
  static Map<String, String> read(Path folder) throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.toList()) {
        String path = folder.relativize(file).toString();
        if (Files.isSymbolicLink(file)) {
          files.put(path, "link:" + Files.readSymbolicLink(file));
        } else if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
            && !path.startsWith(".git/")) {
          files.put(
              path, (Files.isExecutable(file) ? "x:" : "") + Files.readString(file, ISO_8859_1));
        }
      }
    }
    return files;
  }

  /** Returns the files that the patch makes of these. */
  Map<String, String> with(String text) throws IOException {
    Patch patch = Patch.parse(text.getBytes(ISO_8859_1));
    patch.cover();
    patch.times();
    Map<String, String> made = new TreeMap<>(files);
    for (var change : patch.apply(this, patch.levels(this), 1 << 20).files().entrySet()) {
      made.remove(change.getKey().toString());
      if (change.getValue().isPresent()) {
        Patch.File file = change.getValue().get();
        String mark = file.mode().equals(FileMode.EXECUTABLE_FILE) ? "x:" : "";
        made.put(
            change.getKey().toString(),
            (file.mode().equals(FileMode.SYMLINK) ? "link:" : mark)
                + new String(file.content().bytes(), ISO_8859_1));
      }
    }
    return made;
  }

  @Override
  public FileMode mode(TreePath path) {
    String text = files.get(path.toString());
    if (text == null) {
      return files.keySet().stream().anyMatch(file -> file.startsWith(path + "/"))
          ? FileMode.TREE
          : FileMode.MISSING;
    } else if (text.startsWith("link:")) {
      return FileMode.SYMLINK;
    }
    return text.startsWith("x:") ? FileMode.EXECUTABLE_FILE : FileMode.REGULAR_FILE;
  }

  @Override
  public Content content(TreePath path) {
    return Content.of(
        files.get(path.toString()).replaceFirst("^(x|link):", "").getBytes(ISO_8859_1));
  }
}
