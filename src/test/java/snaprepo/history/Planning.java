package snaprepo.history;

import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import snaprepo.core.Environment;
import snaprepo.core.Listener;
import snaprepo.core.Warning;
import snaprepo.core.git.Person;
import snaprepo.core.git.TreePath;
import snaprepo.input.Artifact;
import snaprepo.input.DateChoice;
import snaprepo.input.Defaults;
import snaprepo.input.Field;
import snaprepo.input.Input;
import snaprepo.input.Metadata;
import snaprepo.input.Release;
import snaprepo.testing.Fixtures;
import snaprepo.tree.FileTimes;

/** Plans a series from names and dates alone, with no disk and no repository. */
final class Planning {
  static final long DAY = 24 * 3600;

  final List<String> warnings = new ArrayList<>();
  HistoryOptions.Order order;
  boolean branches;
  DateChoice date;

  private final Map<String, Metadata> metadata = new HashMap<>();

  <T> Planning with(String name, Field<T> field, T value, boolean isCell) {
    metadata.put(
        name,
        metadata
            .getOrDefault(name, Metadata.EMPTY)
            .with(field, value, new Metadata.Origin(name, Path.of(name), isCell)));
    return this;
  }

  /** The releases are words like {@code NAME@DAY}; one without a day has placeholder times. */
  HistoryPlan plan(String releases) {
    List<Release> all = new ArrayList<>();
    Map<String, FileTimes> times = new HashMap<>();
    for (String word : releases.split(" ")) {
      String name = word.split("@")[0];
      Artifact folder =
          new Artifact(name, Path.of(name), Artifact.Kind.FOLDER, null, TreePath.ROOT);
      all.add(
          new Release(
              name, null, List.of(folder), List.of(), metadata.getOrDefault(name, Metadata.EMPTY)));
      times.put(
          name,
          FileTimes.of(
              word.contains("@")
                  ? Fixtures.TIME + (long) (DAY * Double.parseDouble(word.split("@")[1]))
                  : 0));
    }
    Listener listener =
        (Listener)
            Proxy.newProxyInstance(
                Listener.class.getClassLoader(),
                new Class<?>[] {Listener.class},
                (proxy, method, args) ->
                    warnings.add(
                        args[0] instanceof Warning warning ? warning.message() : (String) args[1]));
    Template name = Template.parse("{name}");
    Planner planner =
        new Planner(
            new Input(all, null, false, Set.of(), Metadata.EMPTY, List.of(), path -> "", List.of()),
            new HistoryOptions(
                order,
                name,
                name,
                false,
                new People(null, null, date, null),
                new HistoryOptions.Shape(null, branches, null),
                Defaults.SNAPREPO),
            new Environment(Map.of(), Path.of(""), () -> ZoneOffset.UTC, 0),
            listener);
    Survey survey = new Survey(times, Map.of());
    HistoryPlan plan = planner.plan(survey, ExistingHistory.NONE);
    planner.headers(plan, survey, role -> new Person("Test", "test@example.org"));
    return plan;
  }

  /** As "a b<a c<a+b". */
  static String parents(HistoryPlan plan) {
    return plan.commits().stream()
        .map(
            commit ->
                commit.name()
                    + (commit.parents().isEmpty()
                        ? ""
                        : commit.parents().stream()
                            .map(Planning::name)
                            .collect(Collectors.joining("+", "<", ""))))
        .collect(Collectors.joining(" "));
  }

  /** As "master=b maint/1.0=a". */
  static String tips(HistoryPlan plan) {
    return plan.moves().stream()
        .map(move -> move.branch() + "=" + name(move.to()))
        .collect(Collectors.joining(" "));
  }

  static String name(Parent parent) {
    return ((Parent.Planned) parent).release();
  }
}
