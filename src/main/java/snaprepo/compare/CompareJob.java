package snaprepo.compare;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.commit.OpenSources;
import snaprepo.commit.SourceSpec;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.CommitPeople;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;
import snaprepo.export.CommitTree;
import snaprepo.export.subst.ExportSubst;
import snaprepo.input.VersionNames;
import snaprepo.repo.GitDir;
import snaprepo.repo.ReplacingReader;
import snaprepo.repo.Repo;
import snaprepo.repo.Revision;
import snaprepo.repo.Submodules;
import snaprepo.rules.AttributeRules;
import snaprepo.rules.IgnorePatterns;
import snaprepo.sink.Item;
import snaprepo.tree.Layer;
import snaprepo.tree.ReadOptions;
import snaprepo.tree.Strip;

/**
 * Runs {@code compare}, which finds the commit that a source came from and tells how the two
 * differ.
 */
public final class CompareJob {
  /**
   * The options of the command.
   *
   * @param repository the repository, or null to find it as git does
   * @param revision the commit to compare with, or null to search for it
   * @param subset whether the source may leave files out
   */
  public record Options(
      @Nullable Path repository,
      SourceSpec source,
      @Nullable String revision,
      ReadOptions read,
      IgnorePatterns ignored,
      boolean subset,
      boolean patches) {}

  /** The commit and folder to compare with, and the commits that fit as well. */
  private record Choice(RevCommit commit, TreePath folder, List<ObjectId> ties) {}

  private final Options options;
  private final Environment env;
  private final Listener listener;

  public CompareJob(Options options, Environment env, Listener listener) {
    this.options = options;
    this.env = env;
    this.listener = listener;
  }

  /**
   * Returns the comparison, or nothing if the search finds no commit that has a file of the source.
   */
  public Optional<Comparison> run(InputStream stdin) {
    // The plain decoders are used, since one of the fast ones would start the program xz.
    ReadOptions read = options.read().withPlainDecoders();
    try (Repo repo = Repo.open(env, GitDir.find(env, options.repository()), listener);
        OpenSources sources =
            new OpenSources(List.of(options.source()), read, repo, stdin, listener);
        Submodules submodules = new Submodules(listener);
        ReplacingReader reader = new ReplacingReader(repo);
        RevWalk walk = new RevWalk(reader)) {
      reader.readReplacements();
      walk.setRetainBody(false);
      SourceFiles source = read(sources.layers());
      Map<TreePath, SourceFiles.File> compared = new HashMap<>(source.files);
      compared.keySet().removeIf(path -> options.ignored().covers(path, false));
      if (compared.isEmpty()) {
        throw new Failure(
            options.source().label() + " yields no file to compare",
            "check its path and the patterns");
      }
      Scorer scorer = Scorer.of(compared, submodules);
      Search search = new Search(repo, reader, walk);
      Optional<Choice> chosen =
          options.revision() == null
              ? search(repo, search, scorer, source)
              : Optional.of(resolve(repo, reader, walk, scorer, options.revision()));
      if (chosen.isEmpty()) {
        return Optional.empty();
      }
      Choice choice = chosen.get();
      RevCommit commit = choice.commit();
      walk.parseBody(commit);
      CommitTree tree =
          new CommitTree(
              repo,
              reader,
              commit,
              commit.getTree(),
              "the commit " + commit.name(),
              CompareJob::rules);
      tree.addSubmodules(submodules, TreePath.ROOT);
      requireFolder(tree, choice.folder());
      PersonIdent committer = CommitPeople.committer(commit);
      return Optional.of(
          new Comparison(
              commit.copy(),
              choice.folder(),
              search.tagsOf(commit),
              new ExportSubst(repo, reader, commit, null, listener).describe(),
              OffsetDateTime.ofInstant(committer.getWhenAsInstant(), committer.getZoneId()),
              choice.ties(),
              compared.size(),
              new Differences(source, tree, choice.folder(), options).find()));
    } catch (IOException e) {
      throw Failure.damaged("the repository", e);
    }
  }

  private SourceFiles read(List<Layer> opened) throws IOException {
    if (opened.isEmpty()) {
      throw new Failure(options.source().written() + " matches nothing", "check the path");
    }
    List<Layer> layers = new ArrayList<>(opened);
    // Each match of a wildcard is a layer, and several of them have no single wrapper folder.
    if (layers.size() > 1 && options.source().strip().isAuto()) {
      layers.replaceAll(
          layer -> new Layer(layer.source(), Strip.NONE, layer.filter(), layer.prefix()));
    }
    SourceFiles source = new SourceFiles(layers, options.read().tree(), listener);
    options.source().expected().forEach(pattern -> pattern.warnIfUnmatched(listener));
    if (source.wrapper != null) {
      listener.note("Stripped the wrapper folder " + source.wrapper + "/");
    }
    return source;
  }

  private Optional<Choice> search(Repo repo, Search search, Scorer scorer, SourceFiles source)
      throws IOException {
    if (repo.isShallow()) {
      listener.warn(
          Topic.SHALLOW_CLONES,
          "the repository is a shallow clone, so the search is partial; git fetch --unshallow gets"
              + " the other commits");
    }
    List<String> names =
        Stream.of(
                VersionNames.nameOfFile(options.source().label()),
                Objects.toString(source.wrapper, ""))
            .filter(VersionNames::hasNumber)
            .toList();
    List<Search.Candidate> best = search.best(scorer, names, listener);
    List<ObjectId> ties = best.stream().skip(1).map(other -> other.commit().copy()).toList();
    return best.stream()
        .findFirst()
        .map(first -> new Choice(first.commit(), first.fit().folder(), ties));
  }

  /** Finds the named commit, and the folder that is named with it or else fits best. */
  private Choice resolve(
      Repo repo, ReplacingReader reader, RevWalk walk, Scorer scorer, String text)
      throws IOException {
    Revision revision =
        Revision.parse(text)
            .from(options.repository() == null ? repo.currentFolder() : TreePath.ROOT);
    ObjectId id = repo.resolve(revision.withPath(null).text());
    if (repo.commit(id) == null) {
      throw new Failure(
          "'" + text + "' is not a commit of the repository",
          "check the name, or leave it out to search all commits");
    }
    RevCommit commit = walk.parseCommit(id);
    if (revision.path() == null) {
      return new Choice(
          commit, scorer.bestIn(repo, reader, commit.getTree(), false).folder(), List.of());
    }
    TreePath folder = TreePath.normalize(Text.encode(revision.path()));
    return new Choice(commit, requireNonNullElse(folder, TreePath.of(revision.path())), List.of());
  }

  private void requireFolder(CommitTree tree, TreePath folder) {
    if (!folder.isRoot()
        && tree.items().stream().noneMatch(item -> item.isFolder() && item.path().equals(folder))) {
      throw new Failure(
          "'" + options.revision() + "' is not a folder",
          "check the path, or leave it out to search for the folder");
    }
  }

  /** Reads the commit's attributes alone, so that the result is the same in every clone. */
  private static AttributeRules rules(Repo repo, ReplacingReader reader, List<Item> items)
      throws IOException {
    return CommitTree.committedRules(repo, reader, items, AttributeRules.Outside.NONE);
  }
}
