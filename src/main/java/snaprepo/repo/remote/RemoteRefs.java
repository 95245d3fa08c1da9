package snaprepo.repo.remote;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.core.text.Text;
import snaprepo.repo.Sha256;

/**
 * What {@code git ls-remote} lists, by the full names of the refs.
 *
 * @param targets the refs that symbolic refs point to, which only {@code --symref} lists
 */
public record RemoteRefs(Map<String, ObjectId> ids, Map<String, String> targets) {
  private static final String SYMBOLIC = "ref: ";

  /** Reads git's output. The label names the remote if it has to be refused. */
  public static RemoteRefs parse(String listing, String label) {
    Map<String, ObjectId> ids = new LinkedHashMap<>();
    Map<String, String> targets = new LinkedHashMap<>();
    for (String line : listing.lines().toList()) {
      List<String> fields = Text.split(line, '\t');
      String value = fields.get(0);
      String name = fields.get(1);
      if (value.startsWith(SYMBOLIC)) {
        targets.put(name, value.substring(SYMBOLIC.length()));
      } else if (!ObjectId.isId(value)) {
        throw Sha256.refusal("the remote " + label);
      } else if (!name.endsWith("^{}")) {
        ids.put(name, ObjectId.fromString(value));
      }
    }
    return new RemoteRefs(ids, targets);
  }
}
