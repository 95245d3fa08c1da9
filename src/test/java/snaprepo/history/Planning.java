package snaprepo.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.changelog.Notes;
import snaprepo.changelog.Section;
import snaprepo.core.Environment;
import snaprepo.core.git.Person;
import snaprepo.input.Artifact;
import snaprepo.input.Changes;
import snaprepo.input.Defaults;
import snaprepo.input.Field;
import snaprepo.input.Input;
import snaprepo.input.Metadata;
import snaprepo.input.Release;
import snaprepo.naming.DateChoice;
import snaprepo.naming.WrittenDate;
import snaprepo.testing.Fixtures;
import snaprepo.tree.FileTimes;

/** Plans a series from names and dates alone, with no disk and no repository. */
final class Planning {
  static final long DAY = 24 * 3600;
  static final Person PERSON = new Person("Test", "test@example.org");

  final List<String> warnings = new ArrayList<>();
  HistoryOptions.Order order;
  boolean branches;
  boolean copies;
  boolean quotesChangelogs;
  String before;
  DateChoice date;
  String tag = "{name}";
  String message = "{name}";
  ExistingHistory history = ExistingHistory.NONE;

  /** The rows of a table, which take the place of the releases and give their order. */
  Map<String, Release> table;

  private final Map<String, Metadata> metadata = new HashMap<>();

  <T> Planning with(String name, Field<T> field, T value, boolean isCell) {
    metadata.put(
        name,
        metadata
            .getOrDefault(name, Metadata.EMPTY)
            .with(field, value, new Metadata.Origin(name, Path.of(name), isCell)));
    return this;
  }

  /** Applies the options in a piece of advice. */
  Planning follow(String advice) {
    Matcher option =
        Pattern.compile("--order (decimal|date)|--branches|--date name|--before (\\S+)")
            .matcher(advice);
    assertThat(option.find()).as(advice).isTrue();
    do {
      if (option.group(1) != null) {
        order = HistoryOptions.Order.valueOf(option.group(1).toUpperCase(Locale.ROOT));
      }
      before = option.group(2) == null ? before : option.group(2);
      branches |= option.group().equals("--branches");
      date = option.group().equals("--date name") ? DateChoice.Rule.NAME : date;
    } while (option.find());
    warnings.clear();
    return this;
  }

  /**
   * Plans releases that are given as words like {@code NAME@DAY}. One without a day has placeholder
   * times.
   */
  HistoryPlan plan(String releases) {
    HistoryPlan plan = planner(releases).plan(facts(releases), history, role -> PERSON);
    plan.warnings().forEach(warning -> warnings.add(warning.message()));
    return plan;
  }

  Planner planner(String releases) {
    List<String> names = Stream.of(releases.split(" ")).map(word -> word.split("@")[0]).toList();
    List<Release> all =
        table != null
            ? table.values().stream().filter(row -> names.contains(row.name())).toList()
            : names.stream()
                .map(
                    name ->
                        Release.of(
                                name,
                                null,
                                List.of(Artifact.of(name, Path.of(name), Artifact.Kind.FOLDER)))
                            .with(metadata.getOrDefault(name, Metadata.EMPTY)))
                .toList();
    return new Planner(
        new Input(
            all.stream().map(one -> copies ? informal(one) : one).toList(),
            table == null ? null : "plan.csv",
            false,
            Set.of(),
            Changes.NONE,
            Metadata.EMPTY,
            List.of(),
            path -> "",
            List.of()),
        new HistoryOptions(
            order,
            Template.parse(tag),
            Template.parse(message),
            quotesChangelogs,
            false,
            new Authorship(null, null, date, null),
            new HistoryOptions.Shape(null, branches, before),
            Defaults.SNAPREPO),
        new Environment(Map.of(), Path.of(""), () -> ZoneOffset.UTC, 0));
  }

  private static Release informal(Release release) {
    Metadata.Origin origin = new Metadata.Origin("--copies", Path.of(""), true, true);
    return release.with(release.metadata().with(Field.INFORMAL, true, origin));
  }

  static ContentFacts facts(String releases) {
    Map<String, FileTimes> times = new HashMap<>();
    Map<String, ObjectId> trees = new HashMap<>();
    Map<String, Notes> sections = new HashMap<>();
    for (String word : releases.split(" ")) {
      String[] parts = word.split("@");
      times.put(
          parts[0],
          FileTimes.of(
              parts.length > 1 ? Fixtures.TIME + (long) (DAY * Double.parseDouble(parts[1])) : 0));
      trees.put(parts[0], FakeHistory.treeOf(parts[0]));
      // Most releases have a section, which is dated a little before their files.
      if (parts[0].hashCode() % 5 != 0) {
        Optional<WrittenDate> date =
            Optional.ofNullable(times.get(parts[0]).newest())
                .map(time -> time.minusDays(2).toLocalDate().atStartOfDay())
                .map(day -> new WrittenDate(day, false, null));
        sections.put(parts[0], new Section("# News\n\n\n- Of " + parts[0] + ".", date, true));
      }
    }
    return new ContentFacts(times, trees, sections, Map.of(), Map.of());
  }

  /** Describes each commit's parents, as in "a b<a c<a+b". */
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

  /** Describes where the branches move to, as in "master=b maint/1.0=a". */
  static String tips(HistoryPlan plan) {
    return plan.moves().stream()
        .map(move -> move.branch() + "=" + name(move.to()))
        .collect(Collectors.joining(" "));
  }

  static String name(Parent parent) {
    return parent instanceof Parent.Planned planned
        ? planned.release()
        : ((Parent.Existing) parent).commit().subject();
  }
}
