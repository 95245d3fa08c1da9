package snaprepo.export;

import static java.util.Objects.requireNonNullElse;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Content;
import snaprepo.core.DiskPaths;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.GitConfig;
import snaprepo.core.Listener;
import snaprepo.core.Programs;
import snaprepo.core.TreePath;
import snaprepo.history.Dating;
import snaprepo.input.Defaults;
import snaprepo.repo.GitDir;
import snaprepo.repo.Repo;
import snaprepo.rules.AttributeRules;
import snaprepo.rules.Converter;
import snaprepo.rules.FilterDrivers;
import snaprepo.rules.Pathspec;
import snaprepo.sink.Item;
import snaprepo.sink.Sink;
import snaprepo.sink.Stamp;
import snaprepo.sink.TreeContent;

/** {@code archive}: one revision becomes one archive, with the entries of {@code git archive}. */
public final class ArchiveJob {
  /**
   * The command line.
   *
   * @param repository null to find it as git does
   * @param time of the entries; null for the commit's
   */
  public record Options(
      @Nullable Path repository,
      String revision,
      List<String> pathspecs,
      String prefix,
      List<AddedFile> added,
      @Nullable Instant time,
      boolean workTreeAttributes,
      Output output) {}

  /**
   * Where the archive goes.
   *
   * @param file null for standard output
   * @param format null to tell from the file's name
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

  /** The built-in formats, and those that the configuration adds. Needs no repository. */
  public static List<String> formats(
      @Nullable Path repository, Environment env, Listener listener) {
    try (Repo repo = Repo.open(env, GitDir.find(env, repository), listener)) {
      return ArchiveOutput.formats(repo.config());
    } catch (IOException | Failure notInRepository) {
      return ArchiveOutput.formats(GitConfig.load(env, GitConfig.Scope.NONE));
    }
  }

  public void run(OutputStream stdout) {
    try (Repo repo = Repo.open(env, GitDir.find(env, options.repository()), listener);
        RevWalk walk = new RevWalk(repo.jgit());
        FilterDrivers drivers =
            new FilterDrivers(
                repo.config(), env, repo.dir().path(), repo.dir().workTree(), false, listener)) {
      ArchiveOutput output = new ArchiveOutput(options.output(), env, repo.config());
      ObjectId named = repo.resolve(options.revision());
      if (named == null || walk.peel(walk.parseAny(named)).getType() == OBJ_BLOB) {
        throw new Failure(
            "'"
                + options.revision()
                + "' is not a commit, tag or tree of the repository; check the name");
      }
      ObjectReader reader = walk.getObjectReader();
      RevCommit commit = repo.commit(named);
      List<Item> items = Item.list(reader, walk.parseTree(named), options.revision());
      AttributeRules rules = rules(repo, items, reader);
      TreePath folder = currentFolder(repo, items);
      List<Pathspec> pathspecs =
          options.pathspecs().stream().map(text -> new Pathspec(text, folder)).toList();
      List<Item> selected = ArchiveSelection.select(items, folder, pathspecs, rules);
      TreeContent content = new TreeContent(rules, new Converter(repo.config(), drivers));
      ExportSubst subst = commit == null ? null : new ExportSubst(repo, commit, listener);
      Stream<TreePath> paths =
          Stream.concat(
              selected.stream().map(item -> place(item, folder)),
              options.added().stream().map(AddedFile::path));
      output.write(
          stdout,
          new Stamp(time(repo, commit), commit, umask(repo.config())),
          paths,
          sink -> {
            if (options.prefix().endsWith("/")) {
              add(
                  sink,
                  TreePath.of(options.prefix().replaceFirst("/+$", "")),
                  FileMode.TREE,
                  Content.of(new byte[0]));
            }
            for (Item item : selected) {
              try (Content bytes = content.of(item, reader)) {
                boolean expands =
                    item.isFile() && rules.of(item.path(), false).isSet("export-subst");
                add(
                    sink,
                    place(item, folder),
                    item.mode(),
                    subst != null && expands ? subst.expand(item.path(), bytes) : bytes);
              }
            }
            for (AddedFile file : options.added()) {
              add(sink, file.path(), file.mode(), file.content());
            }
          });
    } catch (IOException e) {
      throw Failure.writing(requireNonNullElse(options.output().file(), Path.of("the archive")), e);
    }
  }

  private TreePath place(Item item, TreePath folder) {
    return TreePath.of(options.prefix() + item.path().strip(folder.depth()));
  }

  private void add(Sink sink, TreePath path, FileMode mode, Content content) throws IOException {
    listener.detail(path + (Sink.isFolder(mode) ? "/" : ""));
    sink.add(path, mode, content);
  }

  private AttributeRules rules(Repo repo, List<Item> items, ObjectReader reader)
      throws IOException {
    Path top = repo.dir().workTree();
    if (!options.workTreeAttributes()) {
      return TreeContent.rulesOf(items, reader, repo.outsideAttributes());
    }
    return new AttributeRules(
        repo.outsideAttributes(),
        path -> top == null ? new byte[0] : DiskPaths.readIfExists(DiskPaths.resolve(top, path)));
  }

  /** Run in a subfolder of the work tree, git archives only that folder. */
  private TreePath currentFolder(Repo repo, List<Item> items) throws IOException {
    Path top = repo.dir().workTree();
    Path here = DiskPaths.real(env.folder());
    if (options.repository() != null
        || top == null
        || !here.startsWith(top)
        || here.startsWith(repo.dir().path())) {
      return TreePath.ROOT;
    }
    TreePath folder = new TreePath(DiskPaths.bytes(top.relativize(here)));
    if (!folder.isRoot() && items.stream().noneMatch(item -> item.path().equals(folder))) {
      throw new Failure(
          "the current folder "
              + folder
              + " is not in "
              + options.revision()
              + "; run the command at the top of the work tree");
    }
    return folder;
  }

  /** Git gives a bare tree the current time, which would make each run's bytes differ. */
  private Instant time(Repo repo, @Nullable RevCommit commit) throws IOException {
    if (options.time() != null) {
      return options.time();
    }
    RevCommit dated =
        commit != null
            ? commit
            : repo.commit(
                repo.resolve(options.revision().replaceFirst("(:.*|\\^\\{tree\\})$", "")));
    if (dated != null) {
      return dated.getCommitterIdent().getWhenAsInstant();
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
          "tar.umask is '"
              + umask
              + "' in your git config; set it to a number such as 0022, or to user",
          e);
    }
  }
}
