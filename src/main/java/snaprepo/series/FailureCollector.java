package snaprepo.series;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import snaprepo.core.Failure;
import snaprepo.core.process.Workers;
import snaprepo.core.text.Text;
import snaprepo.input.Release;
import snaprepo.naming.VersionOrder;

/** Lets a run that writes nothing go on past a bad snapshot, so that it can name them all. */
final class FailureCollector {
  private final boolean collects;
  private final Map<String, Failure> found = new ConcurrentHashMap<>();

  /** Makes a collector. Unless it {@code collects}, it throws the first failure at once. */
  FailureCollector(boolean collects) {
    this.collects = collects;
  }

  /**
   * Runs the task on all releases in parallel, and returns the results by their names, in order.
   */
  <R> Map<String, R> readAll(List<Release> releases, int threads, Workers.Task<Release, R> task)
      throws IOException {
    Map<String, R> results = new LinkedHashMap<>();
    Workers.forEach(
        releases,
        threads,
        release -> attempt(release, task),
        (release, result) -> result.ifPresent(own -> results.put(release.name(), own)));
    throwIfAny();
    return results;
  }

  /** Runs the task on a release. The result is empty if it failed and the run goes on. */
  <R> Optional<R> attempt(Release release, Workers.Task<Release, R> task) throws IOException {
    try {
      return Optional.of(task.apply(release));
    } catch (Failure e) {
      add(release, e);
      return Optional.empty();
    }
  }

  void add(Release release, Failure failure) {
    if (!collects) {
      throw failure;
    }
    found.put(release.name(), failure);
  }

  void throwIfAny() {
    List<Failure> failures =
        VersionOrder.sorted(found.keySet(), name -> name).stream()
            .map(name -> requireNonNull(found.get(name)))
            .toList();
    List<String> messages =
        failures.stream().map(failure -> Text.printable(failure.message())).distinct().toList();
    if (messages.size() > 1) {
      throw new Failure(Text.count(messages.size(), "snapshot") + " cannot be taken:")
          .withDetails(
              messages.stream().map(message -> "  " + message).collect(Collectors.joining("\n")));
    } else if (!failures.isEmpty()) {
      throw failures.get(0);
    }
  }
}
