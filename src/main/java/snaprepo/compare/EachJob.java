package snaprepo.compare;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.Constants;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Progress;
import snaprepo.core.process.Workers;
import snaprepo.core.text.Text;
import snaprepo.history.ContentFacts;
import snaprepo.input.InputFolder;
import snaprepo.input.Release;
import snaprepo.repo.GitDir;
import snaprepo.repo.Repo;
import snaprepo.series.Series;
import snaprepo.series.SeriesOptions;

/**
 * Runs {@code compare --each}, which finds the commit of every release in a folder, and may tag it.
 */
public final class EachJob {
  /** What became of a release's tag. The names are part of the output. */
  public enum Tagging {
    CREATED,
    /** The tag was on the release's commit already. */
    EXISTS,
    REFUSED
  }

  /**
   * The tag that a release should have.
   *
   * @param reason why it was refused, or else empty
   */
  public record Tag(String name, Tagging status, String reason) {}

  /**
   * The result for one release.
   *
   * @param comparison empty if the release is like no commit
   * @param tag empty if no tag is wanted
   */
  public record Row(String name, Optional<Comparison> comparison, Optional<Tag> tag) {
    public boolean isExact() {
      return comparison.filter(Comparison::isExact).isPresent();
    }
  }

  private final CompareJob.Options options;
  private final SeriesOptions input;
  private final Environment env;
  private final Listener listener;

  public EachJob(
      CompareJob.Options options, SeriesOptions input, Environment env, Listener listener) {
    this.options = options;
    // The plain decoders are used, as for a single source.
    this.input = input.withPlainDecoders();
    this.env = env;
    this.listener = listener;
  }

  /** Compares the releases, and creates their tags if {@code tags} is set. */
  public List<Row> run(boolean tags) {
    InputFolder.requireFolder(input.input().folder());
    try (Repo repo = Repo.open(env, GitDir.find(env, options.repository()), listener);
        Comparer comparer = new Comparer(repo, options.rules(), listener)) {
      Series series = Series.read(input, Optional.of(repo.dir().top()), env, listener);
      for (Release release : series.input().releases()) {
        if (release.isChange()) {
          throw new Failure(
              release.name()
                  + " has the kind "
                  + release.kind()
                  + ", and only a full snapshot can be compared",
              "choose the others with --match");
        }
      }
      series.checkSums(false, listener);
      ContentFacts facts = series.scan(series.planner()::needsTimes, false, listener);
      List<Release> releases = series.planner().ordered(facts);
      Map<Release, Optional<Comparison>> found = compareAll(releases, comparer);
      Map<Release, Tag> made = new HashMap<>();
      if (tags) {
        Map<Release, String> names = new LinkedHashMap<>();
        Map<String, Comparison> byTag = new LinkedHashMap<>();
        for (Release release : releases) {
          Optional<String> name = series.planner().tagOf(release, facts);
          if (name.isPresent()) {
            names.put(release, name.get());
            requireNonNull(found.get(release)).ifPresent(result -> byTag.put(name.get(), result));
          }
        }
        Tagger tagger = new Tagger(repo, byTag);
        for (Map.Entry<Release, String> name : names.entrySet()) {
          made.put(
              name.getKey(), tagger.add(name.getValue(), requireNonNull(found.get(name.getKey()))));
        }
        tagger.create(listener);
      }
      return releases.stream()
          .map(
              release ->
                  new Row(
                      release.name(),
                      requireNonNull(found.get(release)),
                      Optional.ofNullable(made.get(release))))
          .toList();
    } catch (IOException e) {
      throw Failure.writing(
          requireNonNullElse(options.repository(), Path.of(Constants.DOT_GIT)), e);
    } catch (UncheckedIOException e) {
      throw Failure.damaged("the repository", e);
    }
  }

  /** Reads the releases on several threads, and looks each up on this one. */
  private Map<Release, Optional<Comparison>> compareAll(List<Release> releases, Comparer comparer)
      throws IOException {
    Map<Release, Optional<Comparison>> found = new HashMap<>();
    Measurer measurer = new Measurer();
    Progress reading = new Progress(releases.size());
    Workers.forEach(
        releases,
        input.read().readers(),
        release ->
            new SourceFiles(input.recipe(release).layers(), input.read().tree(), measurer, reading),
        (release, source) -> {
          try {
            source.tell(listener);
            found.put(release, comparer.search(source, release.name(), release.name()));
            listener
                .begin("Comparing " + Text.count(releases.size(), "release"), releases.size())
                .advance(found.size());
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    return found;
  }
}
