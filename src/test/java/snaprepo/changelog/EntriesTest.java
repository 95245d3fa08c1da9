package snaprepo.changelog;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.changelog.SectionTest.body;
import static snaprepo.changelog.SectionTest.date;
import static snaprepo.changelog.SectionTest.find;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EntriesTest {
  /** Makes a GNU ChangeLog with an entry a day, whose newest is of 9 March. */
  private static String log(String... entries) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < entries.length; i++) {
      text.append("2010-03-0%d  A  <a@example.org>\n\n\t%s\n\n".formatted(9 - i, entries[i]));
    }
    return text.toString();
  }

  @Test
  void aReleaseInALogHasItsEntryAndThoseDownToTheReleaseBefore() {
    String text =
        log("* Next.", "* release 1.1", "* New.", "* Version 1.0 released.\n\t* Old.")
            + "Copyright A\n";
    assertThat(body(text, "1.1")).isEqualTo("2010-03-07  A  <a@example.org>\n\n\t* New.");
    assertThat(body(text, "1.0")).isEqualTo("* Old.");
    assertThat(date(text, "1.1") + " " + date(text, "1.0")).isEqualTo("2010-03-08 2010-03-06");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "* New. | * Older.",
        "* New. | * release 1.3",
        "* New. | * release 1.0",
        "* Tag it as 1.1.1 now. | * release 1.1",
        "Fix a leak | * release 1.1",
        "* New.\n\tSigned-off-by: A | * release 1.1"
      })
  void aLogGivesNothingUnlessItShowsWhereTheReleaseEnds(String older) {
    assertThat(find(log(("* release 1.2 | " + older).split(" \\| ")), "1.2")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "commit 1\n"
            + "Author: A <a@example.org>\n"
            + "Date:   Sun Apr 3 09:55:44 2022 -0700\n\n"
            + "    %s\n"
            + "    \n"
            + "    Signed-off-by: A\n\n",
        "Date:   2022-04-03\n\n    Fix a leak\n\n    %s\n\n    Signed-off-by: A\n\n",
        "2022-04-03  A  <a@example.org>\n\n\tFix a leak\n\n\tversion %s\n\t* NEWS: Record it.\n\n"
      })
  void aCommitsMessageHasNoHeading(String entry) {
    for (String project : List.of("", "p ")) {
      assertThat(find(entry.formatted(project + "1.1") + entry.formatted(project + "1.0"), "1.1"))
          .isEmpty();
    }
  }
}
