package snaprepo.naming;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.core.Failure;
import snaprepo.testing.Generated;

class DatesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2001-02-03",
        "2001/02/03",
        "2001.02.03",
        "2001-2-3",
        "03.02.2001",
        "3.2.2001",
        "3. 2. 2001",
        "3 Feb 2001",
        "3rd of February, 2001",
        "03-Feb-2001",
        "February 3, 2001",
        "Feb. 3rd 2001",
        "Saturday, February 3, 2001",
        "2001-Feb-03",
        "03Feb2001",
        "2001Feb03",
        "20010203",
        "@981158400",
        "981158400",
        "2001-02-03 UTC",
        "2001-02-03T00:00Z",
        "2001-02-03 12:00 AM"
      })
  void spellingsOfOneDay(String text) {
    assertThat(Dates.parse(text, ZoneOffset.UTC)).hasToString("2001-02-03T00:00Z");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2001-02-03 16:05:06 -0500",
        "2001-02-03T16:05:06-05:00",
        "2001-02-03T16:05:06.789-05",
        "Sat, 3 Feb 2001 16:05:06 -0500 (EST)",
        "Sat Feb 3 16:05:06 2001 -0500",
        "Sat Feb  3 16:05:06 EST 2001",
        "981234306 -0500",
        "@981234306 -0500",
        "February 3, 2001 at 4:05:06\u202fPM GMT-5",
        "03.02.2001, 16:05:06 UTC-05:00",
        "20010203T160506-0500"
      })
  void spellingsOfOneMoment(String text) {
    assertThat(Dates.parse(text, ZoneOffset.UTC)).hasToString("2001-02-03T16:05:06-05:00");
  }

  @ParameterizedTest
  @CsvSource({
    "25/12/2001, 2001-12-25T00:00+01:00",
    "1998, 1998-01-01T00:00+01:00",
    "2001-02, 2001-02-01T00:00+01:00",
    "2/2001, 2001-02-01T00:00+01:00",
    "March 2001, 2001-03-01T00:00+01:00",
    "2001 Mar, 2001-03-01T00:00+01:00",
    "12/25/2001, 2001-12-25T00:00+01:00",
    "07/07/2001 3pm, 2001-07-07T15:00+02:00",
    "2001-02-03 +0530, 2001-02-03T00:00+05:30",
    "2001-02-03 00:00 -0030, 2001-02-03T00:00-00:30"
  })
  void aDateWithoutAZoneTakesTheGivenOne(String text, String expected) {
    assertThat(Dates.parse(text, ZoneId.of("Europe/Berlin"))).hasToString(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "03/02/2001, ambiguous",
    "03-02-2001, ambiguous",
    "01.02.03, ambiguous",
    "2001-02-30, does not exist",
    "2001-02-03 25:00, does not exist",
    "1969-12-31, before 1970",
    "2001-02-03 10:00 XYZ, not a date",
    "2001-02-03 13:00 pm, not a date",
    "2001-02-03 10:00 +2500, no time zone",
    "yesterday, not a date",
    "201, not a date",
    "2001-13, does not exist",
    "200102030405, not a date",
    "Feb 01, not a date"
  })
  void doubtIsRefusedWithTheReason(String text, String reason) {
    assertThatThrownBy(() -> Dates.parse(text, ZoneOffset.UTC))
        .isInstanceOf(Failure.class)
        .hasMessageContaining(reason);
  }

  @Test
  void anyTextGivesADateThatSurvivesWritingOrAUserError() {
    Generated.check(
        List.of(
            "2001",
            "2001-02-03",
            "02",
            "3",
            "31",
            "99999999999",
            "-",
            "/",
            ".",
            ":",
            " ",
            "T",
            "Z",
            "+",
            "@",
            "Feb",
            "pm",
            "utc",
            ",",
            " 10:00",
            "\0",
            "$",
            "٣"),
        text -> Dates.parse(text, ZoneOffset.UTC),
        (text, date) ->
            assertThat(Dates.parse(Dates.format(date), ZoneOffset.ofHours(3))).isEqualTo(date));
  }
}
