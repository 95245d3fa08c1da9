package snaprepo.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;
import static org.eclipse.jgit.lib.Constants.OBJ_TREE;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.eclipse.jgit.lib.AnyObjectId;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectIdOwnerMap;
import snaprepo.core.git.TreeReader;
import snaprepo.core.text.Text;

/**
 * Follows the links between new objects, so that those that no new commit reaches can be dropped.
 */
final class Reachability {
  private Reachability() {}

  /** Visits the ids in a tree, commit or tag. The visitor must not keep the id. */
  static void forEach(int type, byte[] content, Consumer<AnyObjectId> visitor) {
    if (type == OBJ_TREE) {
      TreeReader.forEachId(content, visitor);
    } else if (type != OBJ_BLOB) {
      for (String line : Text.split(new String(content, ISO_8859_1), '\n')) {
        if (!line.startsWith("tree ")
            && !line.startsWith("parent ")
            && !line.startsWith("object ")) {
          break;
        }
        visitor.accept(ObjectId.fromString(line.substring(line.indexOf(' ') + 1)));
      }
    }
  }

  /** Lists those of the new objects that a tree, commit or tag names. */
  static List<Packed> named(int type, byte[] content, ObjectIdOwnerMap<Packed> byId) {
    List<Packed> named = new ArrayList<>();
    forEach(
        type,
        content,
        id -> {
          Packed object = byId.get(id);
          if (object != null) {
            named.add(object);
          }
        });
    return named;
  }

  /**
   * Sorts a few objects so that each comes after those of them that it names. The result does not
   * depend on which thread wrote first.
   */
  static List<Packed> namedFirst(PackFile pack, List<Packed> objects) throws IOException {
    Map<ObjectId, Packed> waiting = new HashMap<>();
    objects.forEach(object -> waiting.put(object, object));
    List<Packed> sorted = new ArrayList<>();
    for (Packed object : objects.stream().sorted().toList()) {
      addBottomUp(object, pack, waiting, sorted);
    }
    return sorted;
  }

  private static void addBottomUp(
      ObjectId id, PackFile pack, Map<ObjectId, Packed> waiting, List<Packed> sorted)
      throws IOException {
    Packed object = waiting.remove(id);
    if (object == null) {
      return;
    }
    if (object.getType() != OBJ_BLOB) {
      List<ObjectId> below = new ArrayList<>();
      forEach(object.getType(), pack.read(object), other -> below.add(other.copy()));
      for (ObjectId other : below) {
        addBottomUp(other, pack, waiting, sorted);
      }
    }
    sorted.add(object);
  }

  /** Returns the objects of the pack that the tips reach, in the pack's order. */
  static List<Packed> reachable(
      PackFile pack, ObjectIdOwnerMap<Packed> byId, Collection<ObjectId> tips) throws IOException {
    // Objects form no cycle. So if every object is a tip or is named by another, all are reached.
    Set<ObjectId> roots = new HashSet<>(tips);
    if (pack.objects().stream().allMatch(object -> object.referenced || roots.contains(object))) {
      return pack.objects();
    }
    Set<Packed> reached = new HashSet<>();
    Deque<Packed> waiting = new ArrayDeque<>();
    Consumer<AnyObjectId> reach =
        id -> {
          Packed object = byId.get(id);
          if (object != null && reached.add(object) && object.getType() != OBJ_BLOB) {
            waiting.add(object);
          }
        };
    tips.forEach(reach);
    while (!waiting.isEmpty()) {
      Packed object = waiting.remove();
      forEach(object.getType(), pack.read(object), reach);
    }
    return pack.objects().stream().filter(reached::contains).toList();
  }
}
