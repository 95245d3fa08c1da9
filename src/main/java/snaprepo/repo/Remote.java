package snaprepo.repo;

import static java.util.Objects.requireNonNullElse;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.RefUpdate;
import org.eclipse.jgit.transport.RefSpec;
import org.jspecify.annotations.Nullable;
import snaprepo.core.DiskPaths;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Programs;
import snaprepo.core.Text;

/** A remote, reached through the user's own git so that their credentials and hooks apply. */
public final class Remote {
  private static final int ATTEMPTS = 10;

  private final Repo repo;
  private final String name;
  private final String address;
  private final String branch;
  private boolean fetched;
  private boolean pushed;

  /** The name is that of a configured remote, or a URL or path. The branch is a full ref. */
  public Remote(Repo repo, String name, String branch) throws IOException {
    this.repo = repo;
    this.name = name;
    this.branch = branch;
    // Git runs in the repository, but a path is meant from where the user is.
    Path path = repo.env().path(name);
    this.address =
        !isConfigured() && Files.exists(path) ? DiskPaths.text(DiskPaths.real(path)) : name;
  }

  private boolean isConfigured() {
    return repo.config().get("remote." + name + ".url") != null;
  }

  /** The remote branch's tip, null if it has none. Refuses if the remote has the tag already. */
  private @Nullable ObjectId tip(@Nullable String tag) throws IOException {
    Map<String, ObjectId> refs = list(tag == null ? branch : R_TAGS + tag);
    if (tag != null && refs.containsKey(R_TAGS + tag)) {
      throw new Failure("the tag " + tag + " exists already on " + name + "; choose another name");
    }
    return refs.get(branch);
  }

  /** The tip, fetched if the repository lacks it. No ref changes. */
  public @Nullable ObjectId fetchTip(@Nullable String tag) throws IOException {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      ObjectId tip = tip(tag);
      if (tip == null || repo.commit(tip) != null) {
        return tip;
      }
      fetch();
      if (repo.commit(tip) != null) {
        return tip;
      }
    }
    throw new Failure(name + " keeps replacing " + branch + "; run the command again later");
  }

  private void fetch() throws IOException {
    List<String> arguments =
        new ArrayList<>(List.of("-c", "gc.auto=0", "-c", "maintenance.auto=false", "fetch"));
    arguments.addAll(
        List.of(
            "--quiet",
            "--no-tags",
            "--refmap=",
            "--no-write-fetch-head",
            "--no-recurse-submodules"));
    // A shallow clone is meant to stay small, and only the tip is needed.
    if (!fetched
        && Files.exists(repo.dir().common().resolve("shallow"))
        && repo.read(branch) == null) {
      arguments.add("--depth=1");
    }
    arguments.addAll(List.of("--", address, branch));
    Programs.Result result = git(repo.env(), arguments.toArray(String[]::new));
    fetched = true;
    if (!result.ok()) {
      throw failure("fetch from", result);
    }
  }

  private Map<String, ObjectId> list(String other) throws IOException {
    Programs.Result result = git(repo.env(), "ls-remote", "--", address, branch, other);
    if (!result.ok()) {
      throw failure("read", result);
    }
    Map<String, ObjectId> refs = new HashMap<>();
    for (String line : result.out().lines().toList()) {
      List<String> fields = Text.split(line, '\t');
      if (!ObjectId.isId(fields.get(0))) {
        throw new Failure(
            name + " does not use SHA-1 object ids, which snaprepo needs; use another remote");
      }
      refs.put(fields.get(1), ObjectId.fromString(fields.get(0)));
    }
    return refs;
  }

  /**
   * Pushes the branch and the tag atomically, straight from unpublished objects.
   *
   * @param move of the remote branch
   * @param replace whether to force, if the branch still is where it was seen
   * @return false if someone else pushed first
   */
  public boolean push(List<Path> objects, RefMove move, @Nullable RefMove tag, boolean replace)
      throws IOException {
    List<String> arguments = new ArrayList<>();
    if (isConfigured()) {
      // Keeps git from pointing a tracking ref at a commit that is not in the repository yet.
      arguments.addAll(
          List.of(
              "-c",
              "remote." + name + ".fetch=^" + branch,
              "-c",
              "remote." + name + ".mirror=false"));
    }
    arguments.addAll(
        List.of("push", "--quiet", "--atomic", "--no-follow-tags", "--recurse-submodules=no"));
    if (replace) {
      arguments.add(
          "--force-with-lease=" + branch + ":" + (move.from() == null ? "" : move.from().name()));
    }
    arguments.addAll(List.of("--", address, move.to().name() + ":" + branch));
    if (tag != null) {
      arguments.add(tag.to().name() + ":" + tag.ref());
    }
    List<String> quoted = new ArrayList<>();
    for (Path folder : objects) {
      quoted.add(
          "\""
              + DiskPaths.file(folder).getPath().replace("\\", "\\\\").replace("\"", "\\\"")
              + "\"");
    }
    Environment env =
        repo.env()
            .with("GIT_ALTERNATE_OBJECT_DIRECTORIES", String.join(File.pathSeparator, quoted));
    for (int attempt = 1; ; attempt++) {
      Programs.Result result = git(env, arguments.toArray(String[]::new));
      if (result.ok()) {
        pushed = true;
        return true;
      } else if (!Objects.equals(list(branch).get(branch), move.from())) {
        if (replace) {
          throw new Failure(
              "someone else pushed to "
                  + branch
                  + " on "
                  + name
                  + " meanwhile; run the command again to replace that too");
        }
        return false;
      } else if (attempt == ATTEMPTS || !result.err().contains("cannot lock ref")) {
        throw failure("push to", result);
      }
    }
  }

  public boolean hasPushed() {
    return pushed;
  }

  /** Moves the remote-tracking branch, as {@code git push} would have. */
  public void track(ObjectId commit) throws IOException {
    for (String text : repo.config().all("remote." + name + ".fetch")) {
      RefSpec spec = text.contains(":refs/remotes/") ? new RefSpec(text) : null;
      if (spec != null && spec.matchSource(branch)) {
        RefUpdate update = repo.jgit().updateRef(spec.expandFromSource(branch).getDestination());
        update.setNewObjectId(commit);
        update.disableRefLog();
        update.forceUpdate();
      }
    }
  }

  private Programs.Result git(Environment env, String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of("git"));
    command.addAll(List.of(arguments));
    GitDir dir = repo.dir();
    // Left to find the repository itself, git also checks who owns it.
    ProcessBuilder builder =
        Programs.prepare(env, requireNonNullElse(dir.workTree(), dir.path()), command);
    builder.environment().keySet().removeAll(List.of("GIT_DIR", "GIT_WORK_TREE"));
    if (dir.workTree() == null || !Files.exists(dir.workTree().resolve(Constants.DOT_GIT))) {
      builder.directory(DiskPaths.file(dir.path()));
    }
    return Programs.run(builder, new byte[0]);
  }

  private Failure failure(String action, Programs.Result result) {
    return new Failure(
            "git could not " + action + " " + name + "; check the remote and your access to it")
        .withDetails(result.err());
  }
}
