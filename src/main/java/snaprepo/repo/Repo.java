package snaprepo.repo;

import static org.eclipse.jgit.lib.Constants.R_HEADS;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.ReflogEntry;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.GitConfig;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.os.WindowsNames;
import snaprepo.core.text.Text;
import snaprepo.rules.AttributeRules;
import snaprepo.rules.FilterDrivers;
import snaprepo.store.Alternates;
import snaprepo.store.Reftables;
import snaprepo.store.Sharing;

/** An open repository, with its configuration. */
public final class Repo implements Closeable {

  private final Environment env;
  private final GitDir dir;
  private final GitConfig config;
  private final GitConfig own;
  private final Repository jgit;
  private final PartialClone partial;
  private final Connectivity connectivity;
  private final Sharing sharing;
  private final boolean trusted;
  private final Listener listener;
  private boolean closed;

  /** Opens a repository that this run has just made, and that therefore needs no checks. */
  Repo(Environment env, GitDir dir, GitConfig config) throws IOException {
    this(env, dir, config, GitConfig.of(env, List.of()), true, Listener.SILENT);
  }

  private Repo(
      Environment env,
      GitDir dir,
      GitConfig config,
      GitConfig own,
      boolean trusted,
      Listener listener)
      throws IOException {
    this.trusted = trusted;
    this.listener = listener;
    this.partial = new PartialClone(this, own);
    this.connectivity = new Connectivity(this, partial);
    this.env = env;
    this.dir = dir;
    this.config = config;
    this.own = own;
    // This setting is taken even from an untrusted config, because it runs no program, and a shared
    // repository is often another user's.
    String key = "core.sharedrepository";
    this.sharing = Sharing.parse(config.get(key, own.get(key, "umask")));
    try {
      this.jgit = builder().build();
    } catch (IOException | IllegalArgumentException e) {
      throw Failure.damaged(DiskPaths.text(dir.common()), e);
    }
  }

  /** Opens a repository, or refuses it if JGit would damage it. */
  public static Repo open(Environment env, GitDir dir, Listener listener) throws IOException {
    GitConfig own = GitConfig.of(env, List.of(dir.common().resolve("config")));
    RepoFormat.requireSupported(own, DiskPaths.text(dir.common()));
    boolean trusted = Trust.isGiven(env, dir);
    if (!trusted) {
      listener.warn(Topic.OWNERSHIP, Trust.refusal(dir, "its config is not used").message());
    }
    Repo repo = new Repo(env, dir, loadConfig(env, dir, own, trusted), own, trusted, listener);
    try {
      // Reading any ref loads packed-refs, so damage to that file is reported here, and clearly.
      repo.read(R_HEADS + Constants.HEAD);
    } catch (Failure e) {
      repo.close();
      throw e;
    }
    return repo;
  }

  private static GitConfig loadConfig(Environment env, GitDir dir, GitConfig own, boolean trusted)
      throws IOException {
    List<Path> files = new ArrayList<>();
    if (trusted) {
      files.add(dir.common().resolve("config"));
      if (own.isTrue("extensions.worktreeconfig")) {
        files.add(dir.path().resolve("config.worktree"));
      }
    }
    String head = dir.head();
    String branch = head.startsWith(R_HEADS) ? head.substring(R_HEADS.length()) : "";
    return GitConfig.load(env, new GitConfig.Scope(List.of(dir.path()), branch, files, dir.top()));
  }

  /** Prepares to open the repository in JGit, always as bare, so that JGit touches no work tree. */
  private FileRepositoryBuilder builder() throws IOException {
    JGitSetup.install();
    return new FileRepositoryBuilder()
        .setGitDir(DiskPaths.file(dir.path()))
        .setGitCommonDir(DiskPaths.file(dir.common()))
        .setBare();
  }

  /**
   * Opens a view of the repository that also has the objects in those folders. The caller closes
   * it.
   */
  public Repository withObjects(List<Path> folders) throws IOException {
    FileRepositoryBuilder builder = builder();
    // Once JGit is given any alternate, it ignores the repository's own, so those are added too.
    for (Path folder :
        Stream.concat(folders.stream(), Alternates.of(dir.objects()).stream()).toList()) {
      builder.addAlternateObjectDirectory(DiskPaths.file(folder));
    }
    return builder.build();
  }

  public Environment env() {
    return env;
  }

  Listener listener() {
    return listener;
  }

  public GitDir dir() {
    return dir;
  }

  public GitConfig config() {
    return config;
  }

  /** Returns the configuration of one of the worktrees, each of which may have its own settings. */
  public GitConfig configOf(GitDir worktree) throws IOException {
    return worktree.equals(dir) ? config : loadConfig(env, worktree, own, trusted);
  }

  public Repository jgit() {
    return jgit;
  }

  /** Lists all worktrees of the repository, this one first. */
  public List<GitDir> worktrees() throws IOException {
    return dir.worktrees(env);
  }

  public Sharing sharing() {
    return sharing;
  }

  /** Returns whether the repository's own config and hooks may run programs. */
  public boolean isTrusted() {
    return trusted;
  }

  /** Returns the user's git, set to run in this repository. Refuses if that is not trusted. */
  public UserGit git() {
    requireTrusted("git cannot be run in it");
    return new UserGit(env, dir);
  }

  /** Refuses a repository that is not trusted. The consequence completes "it is another's, so". */
  public void requireTrusted(String consequence) {
    if (!trusted) {
      throw Trust.refusal(dir, consequence);
    }
  }

  /**
   * Prepares the filter drivers for one of the worktrees. The caller closes them.
   *
   * @param readOnly whether Git LFS must keep its objects out of the repository
   */
  public FilterDrivers filters(GitDir worktree, boolean readOnly, Listener listener)
      throws IOException {
    FilterDrivers.Place place = new FilterDrivers.Place(worktree.path(), worktree.top(), trusted);
    return new FilterDrivers(configOf(worktree), env, place, readOnly, listener);
  }

  public boolean isShallow() {
    return Files.exists(dir.common().resolve("shallow"));
  }

  /** Fetches, in a partial clone, the trees and blobs that these commits, tags or trees lack. */
  public void complete(Collection<? extends ObjectId> treeishes) throws IOException {
    partial.complete(treeishes, true);
  }

  /**
   * Fetches, in a partial clone, the trees that these commits, tags or trees lack, but no blobs.
   */
  public void completeTrees(Collection<? extends ObjectId> treeishes) throws IOException {
    partial.complete(treeishes, false);
  }

  /**
   * Fetches, in a partial clone, the root trees that these commits lack. They come with their
   * subtrees, so none is read to check.
   */
  public void completeRootTrees(List<RevCommit> commits) throws IOException {
    partial.fetch(jgit, commits.stream().map(RevCommit::getTree).toList());
  }

  /** Fetches, in a partial clone, those of the blobs that are missing. */
  public void completeBlobs(Collection<? extends ObjectId> blobs) throws IOException {
    completeBlobs(jgit, blobs);
  }

  /**
   * Fetches, in a partial clone, those of the blobs that a view from {@link #withObjects} lacks.
   */
  public void completeBlobs(Repository view, Collection<? extends ObjectId> blobs)
      throws IOException {
    partial.fetch(view, blobs);
  }

  /**
   * Returns whether the repository has this commit and all that it reaches, or can fetch that at
   * need.
   */
  public boolean isWhole(ObjectId commit) throws IOException {
    return commit(commit) != null && connectivity.areWhole(List.of(commit));
  }

  /** Returns the same as {@link #isWhole} for several commits, in one walk. */
  boolean areWhole(Collection<ObjectId> commits) throws IOException {
    return connectivity.areWhole(commits);
  }

  /** Notes that git has fetched a commit with all that it reaches, which spares checking that. */
  public void addFetched(ObjectId commit) {
    connectivity.addFetched(commit);
  }

  /** Returns whether objects may rightly be missing, since a remote has promised them. */
  public boolean isPartial() {
    return partial.isPartial();
  }

  public AttributeRules.Outside outsideAttributes() {
    return AttributeRules.Outside.read(env, config, dir.common());
  }

  /** Returns the full name of a branch, or of the branch that it is a symbolic ref to. */
  public String branchRef(String branch) throws IOException {
    return leaf(R_HEADS + branch);
  }

  /** Follows symbolic refs, and returns the name of the last ref, which need not exist. */
  public String leaf(String ref) throws IOException {
    Ref found = find(ref);
    return found == null ? ref : found.getLeaf().getName();
  }

  /** Returns the id that a ref holds now, or null if it does not exist. */
  public @Nullable ObjectId read(String ref) throws IOException {
    Ref found = find(ref);
    return found == null ? null : found.getObjectId();
  }

  /** Lists the full names of the refs below a prefix that ends in a slash, as {@link Text}. */
  public List<String> refNames(String prefix) throws IOException {
    return Reftables.areUsedIn(dir.common())
        ? refs(prefix).stream().map(Ref::getName).toList()
        : RefFiles.names(dir.common(), prefix);
  }

  /** Lists the refs whose names start with one of the prefixes and are UTF-8. */
  public List<Ref> refs(String... prefixes) throws IOException {
    List<Ref> listed = jgit.getRefDatabase().getRefsByPrefix(prefixes);
    if (!Reftables.areUsedIn(dir.common())) {
      return listed;
    }
    // JGit merges reftables in UTF-16 order, so its list can hold values that were overridden.
    List<Ref> current = new ArrayList<>();
    for (String name : listed.stream().map(Ref::getName).distinct().toList()) {
      Ref ref = find(name);
      if (ref != null) {
        current.add(ref);
      }
    }
    return current;
  }

  private @Nullable Ref find(String ref) {
    if (Text.hasRawBytes(ref)) {
      return RefFiles.leaf(dir.common(), ref);
    }
    try {
      if (Os.WINDOWS && Stream.of(ref.split("/", -1)).anyMatch(WindowsNames::forbids)) {
        // No file can have this name, so the ref is at most a packed one.
        return jgit.getRefDatabase().getRefs().stream()
            .filter(other -> other.getName().equals(ref))
            .findFirst()
            .orElse(null);
      }
      return jgit.exactRef(ref);
    } catch (IOException | UncheckedIOException | IndexOutOfBoundsException e) {
      throw Failure.damaged("the refs of " + DiskPaths.text(dir.common()), e);
    }
  }

  /**
   * Returns the folder of the work tree in which the command runs, or the root if it runs
   * elsewhere.
   */
  public TreePath currentFolder() throws IOException {
    Path top = dir.workTree();
    Path here = DiskPaths.real(env.folder());
    return top == null || !here.startsWith(top) || here.startsWith(dir.path())
        ? TreePath.ROOT
        : DiskPaths.inTree(top.relativize(here));
  }

  /** Returns the reflog of a ref, the newest entry first. It is empty if it cannot be read. */
  public List<ReflogEntry> reflog(String name) throws IOException {
    Ref ref = find(name);
    try {
      return ref == null
          ? List.of()
          : jgit.getRefDatabase().getReflogReader(ref).getReverseEntries();
    } catch (DateTimeException e) {
      // JGit takes the time zones that git writes into a reftable for minutes, and rejects some.
      return List.of();
    }
  }

  /** Returns the object that a revision such as {@code v1.0~2} names, or null if it names none. */
  public @Nullable ObjectId resolve(String text) throws IOException {
    Revision revision = Revision.parse(text);
    ObjectId named = RevisionNames.resolve(this, revision.name());
    if (named == null || revision.name().equals(text)) {
      return named;
    }
    try (ReplacingReader reader = new ReplacingReader(this);
        RevWalk walk = new RevWalk(reader)) {
      reader.readReplacements();
      return revision.follow(walk, named).map(target -> target.object().copy()).orElse(null);
    } catch (MissingObjectException e) {
      return null;
    }
  }

  /**
   * Returns the commit with this id, or the one that this tag points to. The result is null if the
   * object is missing or leads to no commit.
   */
  public @Nullable RevCommit commit(@Nullable ObjectId id) throws IOException {
    if (id == null || !jgit.getObjectDatabase().has(id)) {
      return null;
    }
    try (RevWalk walk = new RevWalk(jgit)) {
      return walk.peel(walk.parseAny(id)) instanceof RevCommit commit
          ? walk.parseCommit(commit)
          : null;
    }
  }

  /** Returns whether the history of the tip holds that commit. */
  public boolean contains(ObjectId tip, ObjectId commit) throws IOException {
    try (RevWalk walk = new RevWalk(jgit)) {
      return walk.isMergedInto(walk.parseCommit(commit), walk.parseCommit(tip));
    }
  }

  @Override
  public void close() {
    // JGit counts its users, and complains of a second close.
    if (!closed) {
      closed = true;
      jgit.close();
    }
  }
}
