package snaprepo.export;

import static org.eclipse.jgit.lib.Constants.R_HEADS;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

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
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.process.Programs;
import snaprepo.repo.Repo;
import snaprepo.repo.Revision;
import snaprepo.repo.TemporaryRepo;
import snaprepo.repo.remote.Remote;
import snaprepo.repo.remote.RemoteRefs;

/**
 * For {@code archive --remote}: a temporary repository with as little of a remote as is needed. Any
 * host serves a fetch, while few serve git's own {@code upload-archive}.
 */
final class RemoteCopy implements Closeable {
  /** Where git looks for a short name, in its order. */
  private static final List<String> PLACES =
      List.of("", "refs/", R_TAGS, R_HEADS, Constants.R_REMOTES);

  private static final String REPLACE = "refs/replace/";

  private final TemporaryRepo temporary;
  private final Repo repo;
  private final String shown;
  private final Map<String, ObjectId> refs = new LinkedHashMap<>();

  /** What the remote's HEAD holds. */
  private String head = TemporaryRepo.UNBORN;

  /** How to ask for the revision again. */
  private final Set<String> wanted = new LinkedHashSet<>();

  /** Reaches nothing yet. The clone is the repository that the user is in, if any. */
  RemoteCopy(String remote, @Nullable Repo clone, Environment env, Listener listener)
      throws IOException {
    this.shown = Remote.label(remote);
    this.temporary = new TemporaryRepo(RemoteSettings.of(remote, clone, env), env, listener);
    this.repo = temporary.repo();
  }

  Repo repo() {
    return repo;
  }

  /** Fetches what the revision starts from, and returns its id; null if there is no such object. */
  @Nullable ObjectId fetch(Revision revision) throws IOException {
    readRefs();
    String name = revision.name().equals("@") ? Constants.HEAD : revision.name();
    List<String> depth = revision.needsAncestors() ? List.of() : List.of("--depth=1");
    ObjectId id = fetch(name, depth);
    Set<String> replacing = new HashSet<>();
    while (replacing.addAll(replacementsInUse())) {
      require(attempt(specs(replacing), depth));
    }
    return id;
  }

  private @Nullable ObjectId fetch(String name, List<String> depth) throws IOException {
    Optional<String> ref =
        Stream.concat(
                PLACES.stream().map(place -> place + name),
                Stream.of(Constants.R_REMOTES + name + "/HEAD"))
            .filter(refs::containsKey)
            .findFirst();
    if (ref.isPresent() && !ObjectId.isId(name)) {
      wanted.add(ref.get());
      require(attempt(wanted, depth));
      // The ref may have moved since it was listed.
      byte[] fetched = Files.readAllBytes(repo.dir().path().resolve(Constants.FETCH_HEAD));
      return ObjectId.fromString(fetched, 0);
    } else if (!Revision.isSearch(name) && !name.matches("(.*-g)?\\p{XDigit}{4,40}")) {
      throw new Failure(
          shown + " has no branch or tag '" + name + "'", "git ls-remote lists those that it has");
    } else if (ObjectId.isId(name) && attempt(List.of(name), depth).ok()) {
      wanted.add(name);
      return ObjectId.fromString(name);
    }
    // Only history tells what a short id or a search means, and some hosts give out no object by
    // its id.
    require(run(specs(namedRefs()), List.of()));
    ObjectId id = repo.resolve(name);
    return id != null && repo.jgit().getObjectDatabase().has(id) ? id : null;
  }

  /** Fetches the branches and tags with all their commits, and other refs that name this one. */
  void fetchHistory(ObjectId commit) throws IOException {
    Set<String> names = namedRefs();
    refs.forEach(
        (name, id) -> {
          if (name.startsWith(REPLACE) || id.equals(commit)) {
            names.add(name);
          }
        });
    List<String> specs = new ArrayList<>(wanted);
    specs.addAll(specs(names));
    // Only a host that sent a shallow commit is asked to filter. With a host of plain files, git
    // would start a fetch for each object that a fetch lacks, without end.
    if (!repo.isShallow() || !run(specs, List.of("--unshallow", "--filter=tree:0")).ok()) {
      // A filtered fetch fails where a ref names a tree.
      require(
          run(
              specs,
              repo.isShallow() ? List.of("--unshallow", "--no-filter") : List.of("--no-filter")));
    }
    // Not earlier, because git cannot fetch while HEAD names a commit that is missing.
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

  /** A rewritten history may have a replacement for each commit, so take only those that apply. */
  private List<String> replacementsInUse() throws IOException {
    List<String> inUse = new ArrayList<>();
    for (String name : refs.keySet()) {
      String original = name.startsWith(REPLACE) ? name.substring(REPLACE.length()) : "";
      if (ObjectId.isId(original)
          && repo.jgit().getObjectDatabase().has(ObjectId.fromString(original))) {
        inUse.add(name);
      }
    }
    return inUse;
  }

  private static List<String> specs(Collection<String> names) {
    return names.stream()
        .map(name -> name.equals(Constants.HEAD) ? name : "+" + name + ":" + name)
        .toList();
  }

  /** Tries again for everything if the host has no shallow fetch. */
  private Programs.Result attempt(Collection<String> specs, List<String> depth) throws IOException {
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
