package snaprepo.export;

import static snaprepo.core.git.RefNames.R_REPLACE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.git.RefNames;
import snaprepo.core.process.Programs;
import snaprepo.repo.Repo;
import snaprepo.repo.Revision;
import snaprepo.repo.TemporaryRepo;
import snaprepo.repo.remote.Remote;
import snaprepo.repo.remote.RemoteRefs;

/**
 * A temporary repository into which {@code archive --remote} fetches as little of a remote as it
 * needs. It fetches because every host allows that, while few serve git's {@code upload-archive}.
 */
final class RemoteCopy implements Closeable {
  private final TemporaryRepo temporary;
  private final Repo repo;
  private final String shown;
  private final Map<String, ObjectId> refs = new LinkedHashMap<>();

  /** The remote's HEAD, as the text of a HEAD file. */
  private String head = TemporaryRepo.UNBORN;

  /** The ref or id by which the revision was fetched, so that its history can be fetched later. */
  private final Set<String> wanted = new LinkedHashSet<>();

  /**
   * Creates the empty repository, without contacting the remote. {@code clone} is the repository
   * that the user is in, if any, and supplies the remote's URL and access settings.
   */
  RemoteCopy(String remote, @Nullable Repo clone, Environment env, Listener listener)
      throws IOException {
    this.shown = Remote.label(remote);
    this.temporary = new TemporaryRepo(RemoteSettings.of(remote, clone, env), env, listener);
    this.repo = temporary.repo();
  }

  Repo repo() {
    return repo;
  }

  /**
   * Fetches the object that the revision starts from, with any replacements for what was fetched.
   * Returns its id, or null if the remote has no such object.
   */
  @Nullable ObjectId fetch(Revision revision) throws IOException {
    readRefs();
    String name = revision.name().equals("@") ? Constants.HEAD : revision.name();
    List<String> depth = new ArrayList<>();
    if (!revision.needsAncestors()) {
      depth.add("--depth=1");
    }
    ObjectId id = fetch(name, depth);
    Set<String> replacing = new HashSet<>();
    while (replacing.addAll(replacementsInUse())) {
      require(fetchWithFallback(refspecs(replacing), depth));
    }
    return id;
  }

  private @Nullable ObjectId fetch(String name, List<String> depth) throws IOException {
    Optional<String> ref = RefNames.expansions(name).stream().filter(refs::containsKey).findFirst();
    if (ref.isPresent() && !ObjectId.isId(name)) {
      wanted.add(ref.get());
      require(fetchWithFallback(wanted, depth));
      // The id comes from FETCH_HEAD, because the ref may have moved since it was listed.
      byte[] fetched = Files.readAllBytes(repo.dir().path().resolve(Constants.FETCH_HEAD));
      return ObjectId.fromString(fetched, 0);
    } else if (!Revision.isSearch(name) && !name.matches("(.*-g)?\\p{XDigit}{4,40}")) {
      throw new Failure(
          shown + " has no branch or tag '" + name + "'", "git ls-remote lists those that it has");
    } else if (ObjectId.isId(name) && fetchWithFallback(List.of(name), depth).ok()) {
      wanted.add(name);
      return ObjectId.fromString(name);
    }
    // All branches and tags are needed now: a short id or a search can only be resolved in the
    // history, and some hosts refuse to send an object by its id.
    require(run(refspecs(namedRefs()), List.of()));
    ObjectId id = repo.resolve(name);
    return id != null && repo.jgit().getObjectDatabase().has(id) ? id : null;
  }

  /**
   * Fetches the history that placeholders such as {@code %(describe)} need: all branches, tags and
   * replacements, and any other ref that points to this commit.
   */
  void fetchHistory(ObjectId commit) throws IOException {
    Set<String> names = namedRefs();
    refs.forEach(
        (name, id) -> {
          if (name.startsWith(R_REPLACE) || id.equals(commit)) {
            names.add(name);
          }
        });
    List<String> specs = new ArrayList<>(wanted);
    specs.addAll(refspecs(names));
    // Trees are filtered out only if the host served a shallow fetch. With a host of plain files,
    // git would start a further fetch for each object that a fetch lacks, without end.
    boolean fetched =
        repo.isShallow() && run(specs, List.of("--unshallow", "--filter=tree:0")).ok();
    if (!fetched) {
      // A filtered fetch also fails if a ref names a tree, so the fallback takes everything.
      List<String> extent = new ArrayList<>();
      if (repo.isShallow()) {
        extent.add("--unshallow");
      }
      extent.add("--no-filter");
      require(run(specs, extent));
    }
    // HEAD is written only now, because git cannot fetch while HEAD names a missing commit.
    Files.writeString(repo.dir().path().resolve(Constants.HEAD), head + "\n");
  }

  private void readRefs() throws IOException {
    Programs.Result listing = repo.git().run("ls-remote", "--symref", RemoteSettings.NAME);
    require(listing);
    RemoteRefs listed = RemoteRefs.parse(listing.out(), shown);
    refs.putAll(listed.ids());
    if (listed.targets().containsKey(Constants.HEAD)) {
      head = "ref: " + listed.targets().get(Constants.HEAD);
    } else if (refs.containsKey(Constants.HEAD)) {
      head = ObjectId.toString(refs.get(Constants.HEAD));
    }
  }

  private Set<String> namedRefs() {
    return refs.keySet().stream()
        .filter(name -> name.matches("HEAD|refs/(heads|tags)/.*"))
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /**
   * Lists the remote's replace refs for objects that have been fetched. The others are left alone,
   * since a rewritten history may have one for every commit.
   */
  private List<String> replacementsInUse() throws IOException {
    List<String> inUse = new ArrayList<>();
    for (String name : refs.keySet()) {
      String original = name.startsWith(R_REPLACE) ? name.substring(R_REPLACE.length()) : "";
      if (ObjectId.isId(original)
          && repo.jgit().getObjectDatabase().has(ObjectId.fromString(original))) {
        inUse.add(name);
      }
    }
    return inUse;
  }

  private static List<String> refspecs(Collection<String> names) {
    return names.stream()
        .map(name -> name.equals(Constants.HEAD) ? name : "+" + name + ":" + name)
        .toList();
  }

  /**
   * Fetches with the given depth option, and again without it if that fails, since some hosts
   * cannot serve a shallow fetch.
   */
  private Programs.Result fetchWithFallback(Collection<String> specs, List<String> depth)
      throws IOException {
    Programs.Result result = run(specs, depth);
    return result.ok() || depth.isEmpty() ? result : run(specs, List.of());
  }

  private Programs.Result run(Collection<String> specs, List<String> extent) throws IOException {
    List<String> options = new ArrayList<>(List.of("--write-fetch-head", "--update-shallow"));
    options.addAll(extent);
    return repo.git().fetch(options, RemoteSettings.NAME, specs);
  }

  private void require(Programs.Result result) {
    if (!result.ok()) {
      throw new Failure(
              "git could not fetch from " + shown, "check the remote and your access to it")
          .withDetails(result.err());
    }
  }

  @Override
  public void close() {
    temporary.close();
  }
}
