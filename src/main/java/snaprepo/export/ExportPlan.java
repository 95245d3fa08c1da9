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
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.git.Person;
import snaprepo.core.text.Text;
import snaprepo.history.Dating;
import snaprepo.input.Field;
import snaprepo.input.InputFolder;
import snaprepo.input.OrderFile;
import snaprepo.input.Sidecars;

/** The names and sidecars from which {@code import} rebuilds a graph of tags. */
final class ExportPlan {
  /** Leaves room for the longest extension within a file system's 255 bytes. */
  private static final int LONGEST_NAME = 220;

  private final Map<TagGraph.Node, String> names = new LinkedHashMap<>();
  private final Map<TagGraph.Node, Sidecars> sidecars = new HashMap<>();

  /** The ending is what a snapshot's file has after its name. */
  ExportPlan(List<TagGraph.Node> nodes, String ending, ExportFolder folder, Listener listener) {
    Set<String> taken = new TreeSet<>(Comparator.comparing(folder::asOnDrive));
    taken.addAll(InputFolder.reserved());
    Map<TagGraph.Node, String> chosen = new HashMap<>();
    // Tags that can keep their name choose first.
    for (TagGraph.Node node :
        nodes.stream().sorted(Comparator.comparing(n -> !plain(n.tag).equals(n.tag))).toList()) {
      String wanted = folder.allowed(plain(node.tag));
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

  /** A name that any file system holds, and that an order file reads as one name. */
  private static String plain(String tag) {
    String name = tag.replaceAll("[/<>|\"\\h\\v\\p{Cf}]|^#", "-");
    while (Text.encode(name).length > LONGEST_NAME) {
      name = name.substring(0, name.offsetByCodePoints(name.length(), -1));
    }
    return name;
  }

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

  private Sidecars describe(TagGraph.Node node, Listener listener) {
    Sidecars sidecars = new Sidecars(ZoneOffset.UTC);
    RevCommit commit = node.commit;
    if (!commit.getFullMessage().equals(name(node) + "\n")) {
      sidecars.putMessage(Field.MESSAGE, commit.getFullMessage());
    }
    if (!node.tag.equals(name(node))) {
      sidecars.put(Field.TAG, node.tag);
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
    sidecars.put(Field.AUTHOR, person(node, commit.getAuthorIdent(), listener));
    sidecars.put(Field.COMMITTER, person(node, commit.getCommitterIdent(), listener));
    OffsetDateTime authored = Dating.of(commit.getAuthorIdent());
    OffsetDateTime committed = Dating.of(commit.getCommitterIdent());
    if (authored.equals(committed)) {
      sidecars.put(Field.DATE, authored);
    } else {
      sidecars.put(Field.AUTHOR_DATE, authored);
      sidecars.put(Field.COMMITTER_DATE, committed);
    }
    return sidecars;
  }

  private static Person person(TagGraph.Node node, @Nullable PersonIdent ident, Listener listener) {
    if (ident == null) {
      throw new Failure(
          "the commit of " + node.tag + " lacks its author or committer",
          "run git fsck, or leave that tag out");
    }
    Person person = new Person(ident.getName(), ident.getEmailAddress());
    if (person.name().isEmpty()) {
      listener.warn(
          "people",
          node.tag
              + ": a person has no name, which git no longer accepts, so the sidecar says"
              + " 'unknown'");
      return new Person("unknown", person.email());
    }
    return person;
  }
}
