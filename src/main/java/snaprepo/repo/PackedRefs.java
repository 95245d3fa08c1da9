package snaprepo.repo;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevWalk;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.text.Text;

/** The content of the file packed-refs. Entries that are not changed keep their exact bytes. */
final class PackedRefs {
  private static final String HEADER = "# pack-refs with: peeled fully-peeled sorted \n";
  private static final int ID_LENGTH = Constants.OBJECT_ID_STRING_LENGTH;

  /**
   * The lines of each ref by its name, and the header under the empty name. There is one character
   * for each byte, so that the names sort as they do in git.
   */
  private final Map<String, String> entries = new TreeMap<>();

  /** Reads the file in that git folder, if there is one. */
  PackedRefs(Path common) {
    byte[] file = DiskPaths.readIfExists(common.resolve(Constants.PACKED_REFS));
    String name = "";
    for (String line : Text.split(file.length == 0 ? HEADER : new String(file, ISO_8859_1), '\n')) {
      if (line.length() > ID_LENGTH + 1 && !line.startsWith("#")) {
        name = line.substring(ID_LENGTH + 1);
        entries.put(name, line + "\n");
      } else if (!line.isEmpty()) {
        entries.merge(name, line + "\n", String::concat);
      }
    }
  }

  /** Lists the packed refs' full names. {@link Text} keeps any bytes that are not UTF-8. */
  List<String> names() {
    return entries.keySet().stream()
        .filter(name -> !name.isEmpty())
        .map(name -> Text.decode(name.getBytes(ISO_8859_1)))
        .toList();
  }

  /** Returns the id that the ref holds, in hexadecimal. */
  Optional<String> idOf(String ref) {
    return Optional.ofNullable(entries.get(TreePath.of(ref).latin1()))
        .map(lines -> lines.substring(0, ID_LENGTH));
  }

  /** Sets a ref, or removes it if the id is zero. The walk finds what a tag points to. */
  void put(String ref, ObjectId id, RevWalk walk) throws IOException {
    String name = TreePath.of(ref).latin1();
    if (id.equals(ObjectId.zeroId())) {
      entries.remove(name);
      return;
    }
    ObjectId peeled = walk.peel(walk.parseAny(id));
    entries.put(
        name,
        id.name() + " " + name + "\n" + (peeled.equals(id) ? "" : "^" + peeled.name() + "\n"));
  }

  byte[] bytes() {
    return String.join("", entries.values()).getBytes(ISO_8859_1);
  }
}
