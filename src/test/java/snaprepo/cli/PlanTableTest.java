package snaprepo.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.OffsetDateTime;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.junit.jupiter.api.Test;
import snaprepo.core.git.Person;
import snaprepo.core.git.TreePath;
import snaprepo.history.Dating;
import snaprepo.history.Header;
import snaprepo.history.SnapshotResult;
import snaprepo.series.ImportResult;

class PlanTableTest {
  private static ImportResult.Row row(int number, String name, int parent, String... branches) {
    Person person = new Person("Test", "test@example.org");
    Dating.Dated date =
        new Dating.Dated(
            OffsetDateTime.parse("2001-02-03T00:00Z").plusDays(number), Dating.Source.FILES);
    SnapshotResult result =
        new SnapshotResult(
            name,
            name,
            id(number),
            id(0),
            parent == 0 ? List.of() : List.of(id(parent)),
            1,
            SnapshotResult.Status.PLANNED);
    return new ImportResult.Row(
        result, new Header(person, date, person, date, ""), TreePath.of(name), List.of(branches));
  }

  private static ObjectId id(int number) {
    return new ObjectId(number, 0, 0, 0, 0);
  }

  @Test
  void aTerminalGetsTheGraphAndWhatIsConstantOnce() {
    List<ImportResult.Row> rows =
        List.of(
            row(1, "1.0", 0),
            row(2, "1.0.1", 1),
            row(3, "1.0.2", 2, "maint/1.0"),
            row(4, "2.0", 1, "master"));
    assertThat(String.join("\n", PlanTable.lines(rows, 80)))
        .isEqualTo(
            """
            #       TAG    DATE        BRANCH
            1  *    1.0    2001-02-04
            2  |-*  1.0.1  2001-02-05
            3  | *  1.0.2  2001-02-06  maint/1.0
            4  *    2.0    2001-02-07  master
            In every row: date from newest file; author Test; NAME/ stripped\
            """);
    assertThat(PlanTable.lines(rows, 0).get(2))
        .isEqualTo("2  1.0.1  1.0     2001-02-05  newest file  Test    1.0.1/");
  }

  @Test
  void longNamesKeepTheirVersionsWithinTheWidth() {
    List<ImportResult.Row> rows =
        List.of(
            row(1, "a-long-name-".repeat(9) + "1.0", 0),
            row(2, "a-long-name-".repeat(9) + "2.0", 1));
    assertThat(PlanTable.lines(rows, 60))
        .allMatch(line -> line.length() < 60)
        .element(2)
        .asString()
        .endsWith("name-2.0  2001-02-05");
  }
}
