package snaprepo.series;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.R_HEADS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.ConfigSyntax;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.text.ShellWords;
import snaprepo.repo.ConfigFile;
import snaprepo.repo.GitDir;
import snaprepo.repo.Repo;

/**
 * The records of a repository, one for each branch that an import has filled.
 *
 * <p>Those of a repository that is not trusted are neither read nor written. They name files to
 * read and turn on options that start programs, so each user must be sure who wrote them.
 */
public final class ImportRecords {
  /**
   * A record, and the folder of the repository that has it.
   *
   * @param top where a relative path in the record starts, which is the same for all worktrees
   */
  public record Found(ImportRecord record, Path repository, Path top) {}

  /** The remedy where a repository has no record that works. */
  public static final String RENEW =
      "run snaprepo import --append once, with INPUT, the repository and the options of the import";

  private final Repo repo;
  private final Map<String, ImportRecord> byBranch = new TreeMap<>();

  ImportRecords(Repo repo) throws IOException {
    this.repo = repo;
    if (repo.isTrusted()) {
      new ConfigFile(repo)
          .subsections(ImportRecord.SECTION)
          .forEach((branch, values) -> byBranch.put(branch, new ImportRecord(branch, values)));
    }
  }

  /**
   * Finds the record for {@code update} or {@code verify}.
   *
   * @param repository null to find it as git does
   * @param branch the branch that the user named, if any
   */
  public static Found find(@Nullable Path repository, @Nullable String branch, Environment env) {
    try (Repo repo = Repo.open(env, GitDir.find(env, repository), Listener.SILENT)) {
      repo.requireTrusted("its record of the last import is not read");
      Path location = repository == null ? repo.dir().location() : repository;
      Path common = repo.dir().common();
      Path top = common.endsWith(Constants.DOT_GIT) ? requireNonNull(common.getParent()) : common;
      return new Found(
          new ImportRecords(repo).choose(branch, DiskPaths.text(location)), location, top);
    } catch (IOException e) {
      throw Failure.damaged("the repository", e);
    }
  }

  private ImportRecord choose(@Nullable String branch, String name) throws IOException {
    if (byBranch.isEmpty()) {
      throw new Failure(
          name + " has no record of an import, as is usual in a clone or after snaprepo 1.1.0",
          RENEW);
    }
    String all = String.join(", ", byBranch.keySet());
    if (branch != null) {
      return of(branch)
          .map(record -> new ImportRecord(branch, record.values()))
          .orElseThrow(
              () ->
                  new Failure(
                      name + " has no record for the branch " + branch + ", only for " + all,
                      "choose another with -b, or " + RENEW));
    }
    List<ImportRecord> current = new ArrayList<>();
    for (String existing : repo.refNames(R_HEADS)) {
      String other = existing.substring(R_HEADS.length());
      of(other).ifPresent(record -> current.add(new ImportRecord(other, record.values())));
    }
    if (current.isEmpty()) {
      throw new Failure(
          name + " has a record only for " + all + ", and no such branch",
          "name it with -b if it is to be made again, or " + RENEW);
    } else if (current.size() > 1) {
      String names = current.stream().map(ImportRecord::branch).collect(Collectors.joining(", "));
      throw new Failure(name + " has records for the branches " + names, "choose one with -b");
    }
    return current.get(0);
  }

  /**
   * Returns the record of a branch. One that was renamed takes over the record of its old name,
   * which {@code git branch -m} leaves behind.
   */
  private Optional<ImportRecord> of(String branch) throws IOException {
    if (byBranch.containsKey(branch)) {
      return Optional.of(byBranch.get(branch));
    }
    for (ImportRecord orphan : orphans()) {
      String renamed = "renamed " + R_HEADS + orphan.branch() + " to ";
      if (repo.reflog(R_HEADS + branch).stream()
          .anyMatch(entry -> entry.getComment().contains(renamed))) {
        return Optional.of(orphan);
      }
    }
    return Optional.empty();
  }

  /**
   * Warns if an append lacks options of the record.
   *
   * @param branch finds the branch that the append goes on, which takes some work
   * @param run the append's own values
   */
  void warnOfLacked(Supplier<String> branch, Map<String, List<String>> run, Listener listener)
      throws IOException {
    if (byBranch.isEmpty()) {
      return;
    }
    List<String> lacked = new ArrayList<>();
    Optional<ImportRecord> last = of(branch.get());
    if (last.isEmpty() && !run.containsKey(ImportRecord.BRANCH)) {
      // The branch has no record because -b itself was forgotten.
      last =
          byBranch.values().stream()
              .filter(record -> byBranch.size() == 1 || record.hasInputOf(run))
              .findFirst();
      last.filter(record -> record.value("before").isEmpty())
          .ifPresent(record -> lacked.add(ShellWords.option("-b", record.branch())));
    }
    last.ifPresent(record -> lacked.addAll(record.lackedBy(run)));
    if (!lacked.isEmpty()) {
      listener.warn(
          Topic.OPTIONS,
          String.format(
              "this run lacks %s, which the last import into %s had; if that is a mistake, pass %s"
                  + " again, since snaprepo update repeats the latest import, and check any commits"
                  + " that this run makes",
              String.join(" and ", lacked),
              last.orElseThrow().branch(),
              lacked.size() == 1 ? "it" : "them"));
    }
  }

  /**
   * Makes a run the record of its branch. A failure is only a warning, since the import has landed.
   */
  static void save(Path repository, ImportRecord run, Environment env, Listener listener) {
    Map<String, List<String>> values = new LinkedHashMap<>(run.values());
    if (run.value(ImportRecord.BRANCH).filter(run.branch()::equals).isPresent()) {
      values.remove(ImportRecord.BRANCH);
    }
    try (Repo repo = Repo.open(env, GitDir.at(env, repository), Listener.SILENT)) {
      ImportRecords records = new ImportRecords(repo);
      Optional<ImportRecord> last = records.of(run.branch());
      if (repo.isTrusted() && !last.equals(Optional.of(new ImportRecord(run.branch(), values)))) {
        List<String> replaced = new ArrayList<>(List.of(run.section()));
        last.ifPresent(record -> replaced.add(record.section()));
        new ConfigFile(repo)
            .append(ConfigSyntax.format(ImportRecord.SECTION, run.branch(), values), replaced);
      }
    } catch (IOException | Failure e) {
      listener.warn(
          Topic.OPTIONS,
          String.format(
              "the import is done, but its options could not be recorded for snaprepo update: %s;"
                  + " mend that, and run the command again with --append",
              e instanceof Failure failure ? failure.problem() : Failure.reason(e)));
    }
  }

  /** Lists the records whose branches do not exist. */
  private List<ImportRecord> orphans() throws IOException {
    List<ImportRecord> orphans = new ArrayList<>();
    for (ImportRecord record : byBranch.values()) {
      if (repo.read(R_HEADS + record.branch()) == null) {
        orphans.add(record);
      }
    }
    return orphans;
  }
}
