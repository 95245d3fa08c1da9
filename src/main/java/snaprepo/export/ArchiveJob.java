package snaprepo.export;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevTree;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.git.CommitPeople;
import snaprepo.core.git.GitConfig;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.ClosedPipe;
import snaprepo.core.io.Content;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.process.Programs;
import snaprepo.core.text.Text;
import snaprepo.export.subst.ExportSubst;
import snaprepo.history.Dating;
import snaprepo.input.Defaults;
import snaprepo.repo.GitDir;
import snaprepo.repo.ReplacingReader;
import snaprepo.repo.Repo;
import snaprepo.repo.Revision;
import snaprepo.repo.Submodules;
import snaprepo.rules.AttributeRules;
import snaprepo.rules.Pathspec;
import snaprepo.sink.Item;
import snaprepo.sink.Sink;
import snaprepo.sink.Stamp;

/**
 * Runs {@code archive}, which writes one revision as an archive with the entries that {@code git
 * archive} would give it.
 */
public final class ArchiveJob {
  /**
   * The options of the command.
   *
   * @param repository the repository, or null to find it as git does
   * @param remote the remote to fetch the revision from, or null to read the repository itself
   * @param time the time of all entries, or null for the commit's time
   */
  public record Options(
      @Nullable Path repository,
      @Nullable String remote,
      String revision,
      List<String> pathspecs,
      String prefix,
      List<AddedFile> added,
      @Nullable Instant time,
      boolean workTreeAttributes,
      boolean recurseSubmodules,
      Output output) {}

  /**
   * Where the archive goes.
   *
   * @param file the file to write, or null for standard output
   * @param format the name of the format, or null to tell it from the file's name
   * @param level the compression level, or {@link snaprepo.sink.ArchiveFormat#DEFAULT_LEVEL}
   */
  public record Output(@Nullable Path file, @Nullable String format, int level) {}

  private final Options options;
  private final Environment env;
  private final Listener listener;

  public ArchiveJob(Options options, Environment env, Listener listener) {
    this.options = options;
    this.env = env;
    this.listener = listener;
  }

  /**
   * Lists the built-in formats and those that git's config adds. It works outside a repository too.
   */
  public static List<String> formats(
      @Nullable Path repository, Environment env, Listener listener) {
    try (Repo repo = openIfAny(repository, env, listener)) {
      return ArchiveOutput.formats(config(repo, env));
    }
  }

  private static GitConfig config(@Nullable Repo repo, Environment env) {
    return repo == null ? GitConfig.load(env, GitConfig.Scope.NONE) : repo.config();
  }

  private static @Nullable Repo openIfAny(
      @Nullable Path repository, Environment env, Listener listener) {
    try {
      return Repo.open(env, GitDir.find(env, repository), listener);
    } catch (IOException | Failure notInRepository) {
      return null;
    }
  }

  public void run(OutputStream stdout) {
    Revision revision = Revision.parse(options.revision());
    String remote = options.remote();
    try (Repo here =
        remote != null && options.repository() == null
            ? openIfAny(null, env, listener)
            : Repo.open(env, GitDir.find(env, options.repository()), listener)) {
      ArchiveOutput output = new ArchiveOutput(options.output(), stdout, env, config(here, env));
      if (remote == null) {
        write(requireNonNull(here), revision, here.resolve(revision.name()), null, output);
        return;
      }
      try (RemoteCopy copy = new RemoteCopy(remote, here, env, listener)) {
        write(copy.repo(), revision, copy.fetch(revision), copy::fetchHistory, output);
      }
    } catch (ClosedPipe e) {
      // The program that reads the archive closed the pipe because it has all that it wants.
    } catch (IOException e) {
      throw Failure.writing(requireNonNullElse(options.output().file(), Path.of("the archive")), e);
    }
  }

  /**
   * Writes the archive of a revision.
   *
   * @param named the object that the revision starts from, or null if its name is unknown
   * @param history fetches the ancestors from a remote, or null if the repository is local
   */
  private void write(
      Repo repo,
      Revision written,
      @Nullable ObjectId named,
      ExportSubst.@Nullable History history,
      ArchiveOutput output)
      throws IOException {
    TreePath current = options.repository() == null ? repo.currentFolder() : TreePath.ROOT;
    Revision revision = written.from(current);
    try (ReplacingReader reader = new ReplacingReader(repo);
        RevWalk walk = new RevWalk(reader);
        Submodules submodules = new Submodules(listener, ReplacingReader.Scope.ALL)) {
      reader.readReplacements();
      if (named == null || !reader.has(named)) {
        throw unknownRevision();
      }
      Revision.Target target = revision.follow(walk, named).orElseThrow(this::unknownRevision);
      ObjectId tree = Revision.treeOf(walk, target.object());
      if (tree == null) {
        throw unknownRevision();
      }
      RevCommit commit = target.object() instanceof RevTree ? null : target.through();
      CommitTree files =
          new CommitTree(repo, reader, commit, tree, options.revision(), this::rules);
      // As in git, only the current folder is archived. A relative path has led there already.
      TreePath folder = written.isRelative() ? TreePath.ROOT : current;
      requireInTree(folder, files.items());
      List<Pathspec> pathspecs =
          options.pathspecs().stream().map(text -> new Pathspec(text, folder)).toList();
      if (options.recurseSubmodules()) {
        TreePath base = TreePath.normalize(Text.encode(requireNonNullElse(revision.path(), "")));
        files.addSubmodules(submodules, requireNonNull(base));
        List<Item> missing = ArchiveSelection.missingSubmodules(files, folder, pathspecs);
        if (!missing.isEmpty()) {
          throw notAtHand(missing, base);
        }
      }
      List<Item> selected =
          ArchiveSelection.select(files.items(), folder, pathspecs, files.rules());
      files.completeBlobs(selected);
      if (!options.workTreeAttributes()) {
        new AttributesAbove(files, revision).warnIfMissed(walk, named, selected, listener);
      }
      try (ArchiveContent content = new ArchiveContent(files, history, listener)) {
        output.write(
            new Stamp(time(target.through()), commit, umask(repo.config())),
            sink -> {
              addPrefixFolder(sink);
              for (Item item : selected) {
                try (Content bytes = content.of(item)) {
                  add(sink, pathInArchive(item, folder), item.mode(), bytes);
                }
              }
              for (AddedFile file : options.added()) {
                add(sink, file.path(), file.mode(), file.content());
              }
            });
      }
    }
  }

  private static Failure notAtHand(List<Item> submodules, TreePath base) {
    List<String> paths =
        submodules.stream().map(item -> base.resolve(item.path()).toString()).toList();
    return new Failure(
        "the recorded commit of the submodule " + Text.firstOf(paths) + " is not at hand",
        "run git submodule update --init --recursive in a checkout of this revision");
  }

  private Failure unknownRevision() {
    return new Failure(
        "'" + options.revision() + "' is not a commit, tag or tree of the repository",
        "check the name");
  }

  /** Adds an entry for the prefix if it names a folder, as git does. */
  private void addPrefixFolder(Sink sink) throws IOException {
    if (options.prefix().endsWith("/")) {
      TreePath folder = TreePath.of(options.prefix().replaceFirst("/+$", ""));
      add(sink, folder, FileMode.TREE, Content.EMPTY);
    }
  }

  private TreePath pathInArchive(Item item, TreePath folder) {
    return TreePath.of(options.prefix() + item.path().strip(folder.depth()));
  }

  private void add(Sink sink, TreePath path, FileMode mode, Content content) throws IOException {
    listener.detail(path + (Sink.isFolder(mode) ? "/" : ""));
    sink.add(path, mode, content);
  }

  /** Reads the attributes from the archived tree, or from the work tree if the user asks so. */
  private AttributeRules rules(Repo repo, ReplacingReader reader, List<Item> items)
      throws IOException {
    Path top = repo.dir().workTree();
    if (!options.workTreeAttributes()) {
      return CommitTree.committedRules(repo, reader, items, repo.outsideAttributes());
    }
    return new AttributeRules(
        repo.outsideAttributes(),
        path ->
            Optional.ofNullable(top)
                .flatMap(folder -> DiskPaths.ifLegal(folder, path.toString()))
                .map(DiskPaths::readIfExists)
                .orElse(new byte[0]));
  }

  private void requireInTree(TreePath folder, List<Item> items) {
    if (!folder.isRoot() && items.stream().noneMatch(item -> item.path().equals(folder))) {
      throw new Failure(
          "the current folder " + folder + " is not in " + options.revision(),
          "run the command at the top of the work tree");
    }
  }

  /**
   * Returns the time of the entries. A tree without a commit gets the committer date of the
   * environment, or else 1970. Git would take the current time, which makes each run's bytes
   * differ.
   */
  private Instant time(@Nullable RevCommit commit) {
    if (options.time() != null) {
      return options.time();
    }
    if (commit != null) {
      return CommitPeople.committer(commit).getWhenAsInstant();
    }
    Dating.Dated given =
        new Dating(env, null, Defaults.SNAPREPO).given(Dating.Role.COMMITTER, ZoneOffset.UTC);
    return given == null ? Instant.EPOCH : given.time().toInstant();
  }

  private int umask(GitConfig config) throws IOException {
    String umask = config.get("tar.umask", "0002");
    if (umask.equals("user")) {
      umask =
          Programs.run(
                  Programs.prepare(env, env.folder(), List.of("sh", "-c", "umask")), new byte[0])
              .out()
              .strip();
    }
    try {
      return Integer.decode(umask);
    } catch (NumberFormatException e) {
      throw new Failure(
          "tar.umask is '" + umask + "' in your git config",
          "set it to a number such as 0022, or to user",
          e);
    }
  }
}
