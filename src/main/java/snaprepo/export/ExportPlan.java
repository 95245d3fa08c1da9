package snaprepo.export;

import static java.util.Objects.requireNonNull;

import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.revwalk.RevCommit;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.CommitPeople;
import snaprepo.core.git.Person;
import snaprepo.core.text.Text;
import snaprepo.history.Dating;
import snaprepo.input.Field;
import snaprepo.input.InputFolder;
import snaprepo.input.OrderFile;
import snaprepo.input.Sidecars;

/**
 * Chooses the snapshot names and the sidecars from which {@code import} rebuilds a graph of tags.
 */
final class ExportPlan {
  /**
   * The most bytes in a snapshot's name. File systems allow 255, and the rest is left for the
   * ending of a sidecar.
   */
  private static final int LONGEST_NAME = 220;

  private final Map<TagGraph.Node, String> names = new LinkedHashMap<>();
  private final Map<TagGraph.Node, Sidecars> sidecars = new HashMap<>();

  /** Plans the export. {@code ending} follows each snapshot's name, such as {@code .tar.gz}. */
  ExportPlan(List<TagGraph.Node> nodes, String ending, ExportFolder folder, Listener listener) {
    Set<String> taken = new TreeSet<>(Comparator.comparing(folder::nameKey));
    taken.addAll(InputFolder.reserved());
    Map<TagGraph.Node, String> chosen = new HashMap<>();
    // Tags that are valid file names choose first, so that an altered name never displaces one.
    for (TagGraph.Node node :
        nodes.stream()
            .sorted(Comparator.comparing(n -> !toFileName(n.name).equals(n.name)))
            .toList()) {
      String wanted = folder.allowedName(toFileName(node.name));
      String name = wanted;
      for (int n = 2; claims(name, ending).stream().anyMatch(taken::contains); n++) {
        name = wanted + "-" + n;
      }
      taken.addAll(claims(name, ending));
      chosen.put(node, name);
    }
    nodes.forEach(node -> names.put(node, chosen.get(node)));
    nodes.forEach(node -> sidecars.put(node, describe(node, listener)));
  }

  /**
   * Turns a tag into a name that any file system can hold, and that an order file reads as one
   * name.
   */
  private static String toFileName(String tag) {
    String name = tag.replaceAll("[/<>|\"\\h\\v\\p{Cf}]|^#", "-");
    while (Text.encode(name).length > LONGEST_NAME) {
      name = name.substring(0, name.offsetByCodePoints(name.length(), -1));
    }
    return name;
  }

  /** Lists the file names that import would attribute to a snapshot of this name. */
  private static List<String> claims(String name, String ending) {
    List<String> claims = new ArrayList<>(InputFolder.claims(name));
    claims.addAll(InputFolder.claims(name + ending));
    return claims;
  }

  String name(TagGraph.Node node) {
    return requireNonNull(names.get(node));
  }

  byte[] orderFile() {
    return OrderFile.format(List.copyOf(names.values()));
  }

  Sidecars sidecars(TagGraph.Node node) {
    return requireNonNull(sidecars.get(node));
  }

  /** Returns the sidecars that make import give this tag the same commit again. */
  private Sidecars describe(TagGraph.Node node, Listener listener) {
    Sidecars sidecars = new Sidecars(ZoneOffset.UTC);
    RevCommit commit = node.commit;
    if (!commit.getFullMessage().equals(name(node) + "\n")) {
      sidecars.putMessage(Field.MESSAGE, commit.getFullMessage());
    }
    if (!name(node).equals(node.tag)) {
      sidecars.putTag(node.tag);
    }
    if (node.annotation != null) {
      sidecars.putMessage(Field.TAG_MESSAGE, node.annotation.getFullMessage());
    }
    List<String> parents = node.parents.stream().map(this::name).toList();
    if (!node.onBranch) {
      sidecars.put(Field.PARENT, parents.isEmpty() ? "" : parents.get(0));
    }
    if (parents.size() > 1) {
      sidecars.put(Field.MERGE, parents.subList(1, parents.size()));
    }
    sidecars.put(Field.AUTHOR, person(node, CommitPeople.author(commit), listener));
    sidecars.put(Field.COMMITTER, person(node, CommitPeople.committer(commit), listener));
    OffsetDateTime authored = Dating.of(CommitPeople.author(commit));
    OffsetDateTime committed = Dating.of(CommitPeople.committer(commit));
    if (authored.equals(committed)) {
      sidecars.put(Field.DATE, authored);
    } else {
      sidecars.put(Field.AUTHOR_DATE, authored);
      sidecars.put(Field.COMMITTER_DATE, committed);
    }
    return sidecars;
  }

  private static Person person(TagGraph.Node node, PersonIdent ident, Listener listener) {
    Person person = new Person(ident.getName(), ident.getEmailAddress());
    if (person.name().isEmpty()) {
      listener.warn(
          Topic.PEOPLE,
          node.name
              + ": a person has no name, which git no longer accepts, so the sidecar says"
              + " 'unknown'");
      return new Person("unknown", person.email());
    }
    return person;
  }
}
