package snaprepo.export.subst;

import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import snaprepo.core.io.Content;
import snaprepo.core.io.DiskPaths;
import snaprepo.repo.Repo;

/** Maps the names and addresses in commits to the proper ones, as gitmailmap(5) describes. */
final class Mailmap {
  private static final Pattern LINE = Pattern.compile("(?!#)([^<]*)<([^>]+)>(?:([^<]*)<([^>]*)>)?");

  /**
   * A person. As a key of the map, an empty name matches any name. As a value, an empty part leaves
   * that part of the commit's person unchanged.
   */
  record Who(String name, String email) {
    private Who folded() {
      return new Who(Bytes.lowerCase(name), Bytes.lowerCase(email));
    }

    private Who or(Who other) {
      return new Who(name.isEmpty() ? other.name : name, email.isEmpty() ? other.email : email);
    }
  }

  private final Map<Who, Who> proper = new HashMap<>();

  /**
   * Reads {@code .mailmap}, {@code mailmap.blob} and {@code mailmap.file}. A later one overrides an
   * earlier one.
   *
   * @param revision the revision from which {@code .mailmap} is read if there is no work tree
   */
  Mailmap(Repo repo, ObjectReader reader, String revision) throws IOException {
    Path top = repo.dir().workTree();
    if (top != null && !Files.isSymbolicLink(top.resolve(".mailmap"))) {
      add(DiskPaths.readIfExists(top.resolve(".mailmap")));
    }
    String blob = repo.config().get("mailmap.blob", top == null ? revision + ":.mailmap" : "");
    ObjectId id = blob.isEmpty() ? null : repo.resolve(blob);
    if (id != null && reader.open(id).getType() == OBJ_BLOB) {
      add(Content.of(reader.open(id)).bytes());
    }
    repo.config().file("mailmap.file").map(DiskPaths::readIfExists).ifPresent(this::add);
  }

  private void add(byte[] file) {
    for (String line : Bytes.lines(Bytes.of(file))) {
      Matcher parts = LINE.matcher(line);
      if (parts.lookingAt()) {
        String name = Bytes.trim(parts.group(1));
        boolean renamesOnly = parts.group(4) == null;
        Who written =
            renamesOnly
                ? new Who("", parts.group(2))
                : new Who(Bytes.trim(parts.group(3)), parts.group(4));
        proper.merge(
            written.folded(),
            new Who(name, renamesOnly ? "" : parts.group(2)),
            (earlier, later) -> written.name().isEmpty() ? later.or(earlier) : later);
      }
    }
  }

  Who map(Who written) {
    Who byEmail = proper.getOrDefault(new Who("", written.email()).folded(), written);
    return proper.getOrDefault(written.folded(), byEmail).or(written);
  }
}
