package snaprepo.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import snaprepo.core.Failure;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.input.Artifact;
import snaprepo.input.Field;
import snaprepo.input.Metadata;
import snaprepo.input.Release;
import snaprepo.naming.WrittenDate;

/** Properties of planning that hold for any series and options. {@code -Dseeds=N} tries more. */
class TimelinePropertyTest {
  private static final int SEEDS = Integer.getInteger("seeds", 300);

  /** The words with which a warning says that the result is not that of one import. */
  private static final Pattern OUT_OF_PLACE =
      Pattern.compile("belongs before|but goes after|dated after the root|all lower versions");

  /**
   * Runs a check on each series of a batch, and requires that it could be carried through for that
   * share of them, since a refusal satisfies most properties.
   */
  private static void forAllSeries(int batch, int percent, Predicate<RandomSeries> check) {
    int carriedThrough = 0;
    for (int seed = batch * SEEDS; seed < (batch + 1) * SEEDS; seed++) {
      RandomSeries series = new RandomSeries(seed);
      try {
        carriedThrough += check.test(series) ? 1 : 0;
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed + ", " + series + ": " + e.getMessage(), e);
      }
    }
    assertThat(100 * carriedThrough / SEEDS).isGreaterThanOrEqualTo(percent);
  }

  /** Imports the releases, and checks all that must hold after any import. */
  private static void run(Planning planning, String releases) {
    carryOut(planning.plan(releases), planning, releases);
  }

  private static void carryOut(HistoryPlan plan, Planning planning, String releases) {
    FakeHistory history = (FakeHistory) planning.history;
    history.apply(plan);

    Set<Commit> reached =
        history.shownFrom(
            Stream.concat(history.tags.values().stream(), history.branches.values().stream())
                .toList());
    assertThat(reached).as("reachable commits").hasSameSizeAs(history.commits.values());

    Map<String, String> refs = history.refs();
    HistoryPlan second = planning.plan(releases);
    assertThat(history.apply(second).refs()).as("refs after a second run").isEqualTo(refs);
    assertThat(second.warnings()).noneMatch(warning -> warning.topic() == Topic.CORRECTIONS);

    Planner.Comparison verified =
        planning.planner(releases).compare(Planning.facts(releases), history);
    for (Recognised found : verified.releases()) {
      assertThat(found.existing()).as(found.name()).isNotNull();
      assertThat(found.existing().tree()).isEqualTo(FakeHistory.treeOf(found.name()));
      assertThat(found.release().metadata().statements())
          .noneMatch(verified.contradictions()::includes);
    }
  }

  private static FakeHistory atOnce(RandomSeries series) {
    FakeHistory history = series.start();
    run(series.planning(history), series.all());
    return history;
  }

  /**
   * Appends the releases a few at a time, with or without the earlier ones in the input folder.
   *
   * @return false if a step was refused, or warned that its result is not that of one import
   */
  private static boolean inSteps(RandomSeries series, List<String> releases, Planning planning) {
    boolean keepsOld = series.random.nextBoolean();
    for (int start = 0; start < releases.size(); ) {
      int end = Math.min(releases.size(), start + 1 + series.random.nextInt(2));
      String step = String.join(" ", releases.subList(keepsOld ? 0 : start, end));
      HistoryPlan plan;
      try {
        plan = planning.plan(step);
      } catch (Failure refused) {
        return false;
      }
      carryOut(plan, planning, step);
      if (plan.warnings().stream().anyMatch(it -> OUT_OF_PLACE.matcher(it.message()).find())) {
        return false;
      }
      start = end;
    }
    return true;
  }

  private static void assertAsOneImport(RandomSeries series, FakeHistory steps) {
    if (steps.grafts.size() > 1) {
      // Releases that went in below earlier ones have a root of their own, and so other ids.
      assertThat(steps.shownTrees("main")).isEqualTo(atOnce(series).shownTrees("main"));
    } else {
      assertThat(steps.refs()).isEqualTo(atOnce(series).refs());
    }
  }

  @Test
  void stepsInTheOrderOfReleaseGiveTheRefsOfOneImport() {
    forAllSeries(
        0,
        70,
        series -> {
          FakeHistory steps = series.start();
          boolean isTaken = inSteps(series, series.releases, series.planning(steps));
          if (isTaken) {
            assertAsOneImport(series, steps);
          }
          return isTaken;
        });
  }

  @Test
  void stepsInAnyOrderGiveTheRefsOfOneImportOrSayThatTheyDoNot() {
    forAllSeries(
        1,
        10,
        series -> {
          List<String> shuffled = new ArrayList<>(series.releases);
          Collections.shuffle(shuffled, series.random);
          FakeHistory steps = series.start();
          Planning planning = series.planning(steps);
          // Without true dates, nothing shows that a release arrives late.
          boolean hasDates =
              !(planning.date instanceof WrittenDate)
                  && shuffled.stream().allMatch(word -> word.contains("@"));
          boolean isComparable = inSteps(series, shuffled, planning) && hasDates;
          if (isComparable) {
            assertAsOneImport(series, steps);
          }
          return isComparable;
        });
  }

  @Test
  void aShallowCloneTakesNoReleaseTwiceAndPutsANewOneInItsPlace() {
    forAllSeries(
        2,
        30,
        series -> {
          if (series.rootDay > 0) {
            return false;
          }
          int last = series.releases.size() - 1;
          FakeHistory origin = new FakeHistory();
          run(series.planning(origin), String.join(" ", series.releases.subList(0, last)));
          for (String old : series.releases.subList(0, last)) {
            Planning planning =
                series.planning(origin.shallowClone("master", 1 + series.random.nextInt(2)));
            try {
              assertThat(planning.plan(old).commits()).as(old).noneMatch(PlannedCommit::isNew);
            } catch (Failure refused) {
              assertThat(refused).hasMessageContaining("--unshallow");
            }
          }
          FakeHistory clone = origin.shallowClone("master", 1);
          try {
            clone.apply(series.planning(clone).plan(series.releases.get(last)));
          } catch (Failure refused) {
            return false;
          }
          assertThat(atOnce(series).tags).containsAllEntriesOf(clone.tags);
          return true;
        });
  }

  private static Map<String, Release> tableOf(RandomSeries series) {
    Planning planning = series.planning(ExistingHistory.NONE);
    planning.before = null;
    Map<String, Release> rows = new LinkedHashMap<>();
    PlanRows.of(planning.plan(series.all()), new Authorship(null, null, null, null))
        .forEach(row -> rows.put(row.name(), row));
    return rows;
  }

  private static Planning following(Map<String, Release> table) {
    Planning planning = new Planning();
    planning.table = table;
    planning.history = new FakeHistory();
    return planning;
  }

  @Test
  void anUneditedTableGivesTheSameRefs() {
    forAllSeries(
        3,
        70,
        series -> {
          if (series.rootDay > 0) {
            return false;
          }
          Planning planning = following(tableOf(series));
          run(planning, series.all());
          assertThat(((FakeHistory) planning.history).refs()).isEqualTo(atOnce(series).refs());
          return true;
        });
  }

  @Test
  void untaggedReleasesAreFoundAgainEvenIfTheyShareAMessage() {
    Metadata.Origin cell = new Metadata.Origin("a cell", Path.of("plan.csv"), true);
    forAllSeries(
        4,
        50,
        series -> {
          Map<String, Release> table = tableOf(series);
          table.replaceAll(
              (name, row) ->
                  series.random.nextBoolean()
                      ? row
                      : row.with(row.metadata().withOptional(Field.TAG, Optional.empty(), cell)));
          Planning once = following(table);
          run(once, series.all());
          // The rows of a table name their parents, so those stay in it.
          Planning steps = following(table);
          List<String> names = List.copyOf(table.keySet());
          int first = 1 + series.random.nextInt(names.size());
          try {
            run(
                steps,
                series.releases.stream()
                    .filter(word -> names.subList(0, first).contains(word.split("@")[0]))
                    .collect(Collectors.joining(" ")));
            steps.plan(series.all());
          } catch (Failure refused) {
            return false;
          }
          run(steps, series.all());
          assertThat(((FakeHistory) steps.history).commits.keySet())
              .isEqualTo(((FakeHistory) once.history).commits.keySet());
          return true;
        });
  }

  @Test
  void duplicatesAmongCopiesKeepTheirTagsAndMakeNoCommit() {
    forAllSeries(
        6,
        50,
        series -> {
          Map<String, Release> table = new LinkedHashMap<>();
          List<String> copies = new ArrayList<>();
          for (int i = 0; i < series.releases.size(); i++) {
            // Names that differ only after a plus have the same tree.
            for (int twin = series.random.nextInt(3); twin >= 0; twin--) {
              String name = "state" + i + "+" + twin;
              table.put(
                  name,
                  Release.of(
                      name, null, List.of(Artifact.of(name, Path.of(name), Artifact.Kind.FOLDER))));
              copies.add(name + "@" + i);
            }
          }
          Planning once = following(table);
          Planning steps = following(table);
          once.copies = true;
          steps.copies = true;
          run(once, String.join(" ", copies));
          FakeHistory history = (FakeHistory) once.history;
          assertThat(history.commits).hasSameSizeAs(series.releases);
          assertThat(history.tags).hasSameSizeAs(copies);
          assertThat(inSteps(series, copies, steps)).isTrue();
          assertThat(((FakeHistory) steps.history).refs()).isEqualTo(history.refs());
          return copies.size() > series.releases.size();
        });
  }

  @Test
  void adviceOnTheOrderRemovesTheDoubtWhenItIsFollowed() {
    forAllSeries(
        5,
        5,
        series -> {
          Planning planning = series.planning(ExistingHistory.NONE);
          planning.order = null;
          planning.before = null;
          planning.branches = series.random.nextInt(4) == 0;
          Optional<Warning> doubt =
              planning.plan(series.all()).warnings().stream()
                  .filter(warning -> warning.topic() == Topic.ORDER)
                  .findFirst();
          doubt.ifPresent(
              warning ->
                  assertThat(planning.follow(warning.message()).plan(series.all()).warnings())
                      .as(warning.message())
                      .noneMatch(again -> again.topic() == Topic.ORDER));
          return doubt.isPresent();
        });
  }
}
