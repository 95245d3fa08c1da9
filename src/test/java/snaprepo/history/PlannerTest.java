package snaprepo.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.core.Failure;
import snaprepo.input.Field;
import snaprepo.naming.DateChoice;

class PlannerTest {
  private final Planning planning = new Planning();

  @Test
  void releasesFollowEachOtherUnlessTheyNameAParent() {
    HistoryPlan plan =
        planning
            .with("1.1", Field.PARENT, "master~1", false)
            .with("2", Field.MERGE, List.of("1.1"), false)
            .plan("2@9 1.1@5 1.0@2 0.9@1");
    assertThat(Planning.parents(plan)).isEqualTo("0.9 1.0<0.9 1.1<0.9 2<1.0+1.1");
    assertThat(Planning.tips(plan)).isEqualTo("master=2");
    assertThat(planning.warnings).isEmpty();
  }

  @Test
  void aLaterSnapshotCannotBeAParent() {
    assertThatThrownBy(() -> planning.with("1", Field.PARENT, "2", false).plan("1@1 2@2"))
        .hasMessageContaining("2 does not come before");
  }

  @Test
  void underDateOrderAnUndatedReleaseStaysAfterItsPredecessor() {
    planning.order = HistoryOptions.Order.DATE;
    assertThat(Planning.parents(planning.plan("a@5 b c@1"))).isEqualTo("c a<c b<a");
  }

  @Test
  void aTableThatGivesOnlyParentsStillMovesTheBranch() {
    planning
        .with("1.0.1", Field.PARENT, "1.0", true)
        .with("2.0", Field.PARENT, "1.0", true)
        .with("2.1", Field.PARENT, "2.0", true);
    assertThat(Planning.tips(planning.plan("1.0@1 1.0.1@2 2.0@3 2.1@4"))).isEqualTo("master=2.1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1.0@0 1.0.1@2 1.1@4 1.0.2@6 2.0@8|1.0 1.0.1<1.0 1.0.2<1.0.1 1.1<1.0.1 2.0<1.1|master=2.0"
            + " maint/1.0=1.0.2",
        "1.0@0 1.0.1@9 1.0.2 2.0@5|1.0 1.0.1<1.0 1.0.2<1.0.1 2.0<1.0|master=2.0 maint/1.0=1.0.2",
        "0.9.7@0 0.9.7a@9 0.9.8@2 0.9.8a@8 1.0.0@4|0.9.7 0.9.7a<0.9.7 0.9.8<0.9.7 0.9.8a<0.9.8"
            + " 1.0.0<0.9.8|master=1.0.0 maint/0.9=0.9.8a maint/0.9.7=0.9.7a",
        "1 2 3|1 2<1 3<2|master=3"
      })
  void branchesAreInferredFromVersionsAndDates(String releases, String parents, String tips) {
    planning.branches = true;
    HistoryPlan plan = planning.plan(releases);
    assertThat(Planning.parents(plan)).isEqualTo(parents);
    assertThat(Planning.tips(plan)).isEqualTo(tips);
  }

  @Test
  void anExplicitParentWinsOverInference() {
    planning.branches = true;
    HistoryPlan plan = planning.with("2.0", Field.PARENT, "1.0", false).plan("1.0@0 1.0.1@2 2.0@4");
    assertThat(Planning.parents(plan)).isEqualTo("1.0 1.0.1<1.0 2.0<1.0");
    assertThat(Planning.tips(plan)).isEqualTo("master=2.0 maint/1.0=1.0.1");
  }

  @Test
  void everyInferredTipHasABranchAndNoParentIsNewer() {
    planning.branches = true;
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      Map<String, Integer> days = new HashMap<>();
      IntStream.range(0, 12)
          .forEach(
              i ->
                  days.put(
                      "v"
                          + random.nextInt(3)
                          + "."
                          + random.nextInt(3)
                          + List.of("", ".1", ".2", "-rc1", "a").get(random.nextInt(5)),
                      random.nextInt(40)));
      HistoryPlan plan =
          planning.plan(
              days.entrySet().stream()
                  .map(day -> day.getKey() + "@" + day.getValue())
                  .collect(Collectors.joining(" ")));
      Set<String> tips = new HashSet<>(days.keySet());
      for (PlannedCommit commit : plan.commits()) {
        commit.parents().stream()
            .map(Planning::name)
            .forEach(
                parent -> {
                  assertThat(days.get(parent)).isLessThanOrEqualTo(days.get(commit.name()));
                  tips.remove(parent);
                });
      }
      assertThat(plan.moves().stream().map(move -> Planning.name(move.to())))
          .as("seed %d", seed)
          .containsExactlyInAnyOrderElementsOf(tips);
      assertThat(plan.moves().stream().map(HistoryPlan.BranchMove::branch)).doesNotHaveDuplicates();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "F-0.09@0 F-0.1@9 F-0.11@18 F-0.2@27 F-0.21@36 F-0.3@45|--order decimal",
        "u512@0 u52@9 u531@18 u60@27|--order decimal",
        "p-1.0@0 p-1.1@9 p-1.0.1@18|--branches",
        "j-9.2.0@0 j-9.2.1.v20200428@20 j-9.3.0@9|--branches",
        "r-1.2@0 r-1.4@9 r-0.6.0@18 r-0.7.0@27 r-0.10.0@36|with --order date",
        "z-0.71@0 z-0.8@9 z-0.9@18 z-1.0@27 z-0.91@36|--order decimal --branches",
        "2019.03.04@20 2019.04.01@0|--order date",
        "b-00.01.05@20 b-99.12.30@0|--order date",
        "s-1995@0 s-1996@0 s-1998@0|--date name",
        "t_v1@0 t_v2@2 t_final@4 t_final2@6|--order date",
        "phoenix-0.5@0 firefox-0.8@9 firefox-1.0@18|--order date",
        "final2@9 final_new@0 final@18|--order date",
        "a@20 b c@0|--order date",
        "foo-1.0@0 foo-1.1@2 goo-1.0@4 goo-1.1@6|--match 'foo-{version}'",
        "p-1.0-bin@0 p-1.0-src@0 p-1.1-bin@9 p-1.1-src@9|--match 'p-{version}-bin'",
        "1@0 2@0.01 3@0.02|within one hour",
        "b_1995_01_02@0 b_1995_01_14@0 b_1995_02_03@0|--date name",
        "b-01-02-2019@0 b-02-01-2019@0.5|day or month"
      })
  void aDoubtIsToldWithItsRemedy(String releases, String remedy) {
    planning.plan(releases);
    assertThat(
            planning.warnings.stream().filter(warning -> !warning.contains("no real file times")))
        .singleElement()
        .asString()
        .contains(remedy);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1@1 2@0.1 3@5",
        "old-1.0@0 old-1.1@2 project-2.0@4",
        "2001-09-09-0146@0 2001-09-09-0200@0.01 2001-09-09-0215@0.02",
        "p-2000.1.2@0 p-2000.1.3@9",
        "b-01-01-2019@0 b-02-02-2019@2"
      })
  void aSoundSeriesRaisesNoAlarm(String releases) {
    planning.plan(releases);
    assertThat(planning.warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1.5.0@0 1.5.1@9 1.5.2@900 1.5.3@27 1.5.4@36           | 1.5.2
          1.5.0@100 1.5.1@109 1.5.2@0 1.5.3@127 1.5.4@136       | 1.5.2
          1.5.0@900 1.5.1@9 1.5.2@18 1.5.3@27                   | 1.5.0
          1.5.0@100 1.5.1@109 1.5.2@118 1.5.3@0                 | 1.5.3
          1.0@100 1.0.1@109 1.1@0 1.1.1@127                     | 1.1
          1.0@0 1.0.1@99 1.1@900 1.1.1@27 1.1.2@36              | 1.1
          1.0@0 1.0.1@99 1.1@9 1.1.1@900 1.1.2@27 1.1.3@36      | 1.1.1
          """)
  void theReleaseWhoseDateAloneDoesNotFitIsNamed(String releases, String odd) {
    for (boolean branches : List.of(false, true)) {
      Planning own = new Planning();
      own.branches = branches;
      own.plan(releases);
      assertThat(own.warnings)
          .singleElement()
          .asString()
          .startsWith(odd + " is dated")
          .contains(odd + ".date");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.0@0 1.1a@9 1.1b@18 1.1@27 1.2.0.pr1@36 1.2.0@45",
        "1.0.1@0 1.0.2@9 1.0.2a@18 1.0.2b@27 2.0.0_PR@36 2.0.0@45",
        "2.0.0-1@0 2.0.0-2@9 2.0.0@18"
      })
  void underBranchesReleasesWithTheSameNumbersGoByTheirDates(String releases) {
    planning.branches = true;
    HistoryPlan plan = planning.plan(releases);
    assertThat(plan.commits())
        .map(PlannedCommit::name)
        .containsExactly(releases.replaceAll("@\\d+", "").split(" "));
    assertThat(plan.moves()).hasSize(1);
    assertThat(planning.warnings).isEmpty();
  }

  @Test
  void fixesToThreeLinesOnOneMorningAreNoCopy() {
    planning.branches = true;
    planning.plan("0.6.0@0 0.7.0@9 0.8.0@18 0.6.1@27 0.7.1@27.01 0.8.1@27.02");
    assertThat(planning.warnings).isEmpty();
  }

  @Test
  void aDoubtAboutTheOrderComesBeforeTheSpellingOfTags() {
    planning.plan("a~1@9 a~2@0");
    assertThat(planning.warnings).hasSize(3).first().asString().contains("order may be wrong");
  }

  @Test
  void copiesGetNoPatternThatWouldLoseSomeOfThem() {
    planning.plan("thesis@0 thesis(2)@2 thesis-Copy(2)@4 thesis-Copy(3)@6 thesis-mine-2@8");
    assertThat(planning.warnings).noneMatch(warning -> warning.contains("--match"));
  }

  @Test
  void aReleaseThatIsOlderThanTheTipGoesOnAMaintenanceBranch() {
    planning.branches = true;
    FakeHistory history =
        new FakeHistory().apply(planning.plan("1.9.0@0 1.9.2@9")).work("master", 900);
    planning.history = history;
    HistoryPlan backport = planning.plan("1.9.13@99");
    assertThat(Planning.parents(backport) + " " + Planning.tips(backport))
        .isEqualTo("1.9.13<1.9.2 maint/1.9=1.9.13");
    history.apply(backport).work("maint/1.9", 950);
    HistoryPlan next = planning.plan("1.9.14@120 2.0@990");
    assertThat(Planning.parents(next) + " " + Planning.tips(next))
        .isEqualTo("1.9.14<1.9.13 2.0<work900 master=2.0 maint/1.9-2=1.9.14");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1.0@20 1.1@40 | false | 0.9@0    | --before master
          1.0@20 1.1@40 | false | 1.0.1@60 | --branches
          1.0@20 1.1@40 | true  | 0.9@0    | --before master
          work          | false | 0.9@0    | --before master
          work          | true  | 0.9@0    | --before master
          """)
  void adviceOnAnAppendWorksWhenItIsFollowed(
      String existing, boolean branches, String added, String advice) {
    planning.branches = branches;
    planning.history =
        existing.equals("work")
            ? new FakeHistory().work("master", 99)
            : new FakeHistory().apply(planning.plan(existing));
    String said;
    try {
      said = planning.plan(added).warnings().get(0).message();
    } catch (Failure refusal) {
      said = refusal.remedy();
    }
    assertThat(said).contains(advice);
    assertThat(planning.follow(said).plan(added).warnings()).isEmpty();
  }

  @Test
  void aChosenOrderIsNotDoubted() {
    planning.order = HistoryOptions.Order.VERSION;
    planning.plan("1@9 2@0");
    assertThat(planning.warnings).isEmpty();
  }

  @Test
  void anAmbiguousDateInANameIsNotGuessed() {
    planning.date = DateChoice.Rule.NAME;
    assertThatThrownBy(() -> planning.plan("b-01-02-2019@0"))
        .hasMessageContaining("2019-02-01 or 2019-01-02");
  }
}
