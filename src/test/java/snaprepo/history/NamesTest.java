package snaprepo.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.naming.NameDates;
import snaprepo.naming.VersionNames;
import snaprepo.naming.VersionOrder;
import snaprepo.testing.Generated;

class NamesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.9 0.10 1.0~x 1.0.dev1 1.0-alpha 1.0a1 1.0b1 1.0-beta2 1.0-beta10 1.0rc1 1.0 1.0a 1.0b"
            + " 1.0p1 1.0.1 1.9 1.10 1.99999999999999999999999",
        "v1.0 1.1 V1.2",
        "j-2.8.11 j-2.9.0.pr1 j-2.9.0.pr4 j-2.9.0 j-3.0.0_PR j-3.0.0-preview2 j-3.0.0",
        "foo_1.2~rc1.orig foo_1.2.orig foo_1.2.1.orig",
        "p-1.0-rc1-src p-1.0-src p-1.0a-src",
        "alpha beta charlie dev",
        "2001-09-30 2001-10-01",
        "k-2.3.99-pre9 k-2.4.0-test1 k-2.4.0-test12 k-2.4.0-prerelease k-2.4.0",
        "s-2.5.6-all-in s-2.5.6.SEC01-all-in s-3.0.0.RC1-all-in s-3.0.0.RELEASE-all-in",
        "s-1.0-sources s-1.0.SEC01-sources s-1.1",
        "h-3.5.0-Beta-1 h-3.5.0-CR-1 h-3.5.0-Final",
        "v0.0.0-20200101000000-ffffffffffff v0.1.0 v0.1.1-0.20200301000000-aaaaaaaaaaaa v0.1.1",
        "p_20040101 p_1%3a0.9 p_1:1.0 p_2%3A0.1",
        "j-11 j-11+9 j-11+28 j-11.0.2+1",
        "t.04Mar2019 t.2019Apr02 t.20190501 t.2019-06-01 t.Jul-4-2019 t.20200101 today",
        "28-12-2018 04-03-2019 02-11-2019",
        "12-28-2018 03-04-2019 11-02-2019",
        "12.28.2018 03.04.2019 11.02.2019",
        "28122018 04032019 02112019",
        "Dec2018 Mar2019 April2019",
        "s_11-2018 s_01-2019",
        "2019-03-04_9am 2019-03-04_11am 2019-03-04_1pm",
        "Tue_Feb_6_10:00:00_UTC_2001 Mon_Feb_12_10:00:00_UTC_2001",
        "f-1.0-64bit f-1.0.1-64bit",
        "p_20040101 p_1:3",
        "20190304 201903050930 20190305T1000 20190306",
        "2019-03-04_9.30AM 2019-03-04_11.00AM 2019-03-04_1.15PM",
        "1.2.2019 1.3 2.1.2019",
        "2019.1.2 2019.2 2019.10.1"
      })
  void versionOrder(String names) {
    List<String> expected = List.of(names.split(" "));
    for (int seed = 0; seed < 20; seed++) {
      List<String> shuffled = new ArrayList<>(expected);
      Collections.shuffle(shuffled, new Random(seed));
      assertThat(VersionOrder.sorted(shuffled, name -> name)).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "F-0.09 F-0.1 F-0.11 F-0.2 F-0.21_1 F-0.21_10 F-1.0 F-10.0",
        "u512 u52 u531 u540 u60"
      })
  void decimalOrder(String names) {
    List<String> expected = List.of(names.split(" "));
    assertThat(VersionOrder.sorted(new TreeSet<>(expected).descendingSet(), name -> name, true))
        .isEqualTo(expected);
  }

  @Test
  void anyNamesSortTheSameFromAnyStart() {
    List<String> pieces =
        List.of(
            "0",
            "1",
            "10",
            ".",
            "-",
            "~",
            "+",
            "%3a",
            "a",
            "rc",
            "v",
            "é",
            "\udce9",
            "٣",
            "-src",
            "Mar",
            "2019",
            "03-04-2019",
            "25.12.2018",
            "20190304",
            "pm");
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      List<String> names =
          new ArrayList<>(
              Stream.generate(() -> Generated.text(random, pieces, 5))
                  .limit(seed == 0 ? 2000 : 8)
                  .toList());
      List<String> sorted = VersionOrder.sorted(names, name -> name, seed % 3 == 1);
      assertThat(sorted).containsExactlyInAnyOrderElementsOf(names);
      Collections.shuffle(names, random);
      assertThat(VersionOrder.sorted(names, name -> name, seed % 3 == 1))
          .as("seed %d", seed)
          .isEqualTo(sorted);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "back_2014_01_02|2014-01-02T00:00Z",
        "2019-03-04-183011|2019-03-04T18:30:11Z",
        "site Mon Mar 4 09:30:11 2019|2019-03-04T09:30:11Z",
        "shot 2019-03-04 at 9.30.11 PM|2019-03-04T21:30:11Z",
        "db-20190304T0930+0100|2019-03-04T09:30+01:00",
        "backupMarch2001|2001-03-01T00:00Z",
        "3rd of February, 2001|2001-02-03T00:00Z",
        "p-1.2+git20190304|2019-03-04T00:00Z",
        "dump-1551657600|2019-03-04T00:00Z",
        "thesis 1998|1998-01-01T00:00Z",
        "03.02.2001|2001-02-03T00:00Z"
      })
  void dateInAName(String name, String date) {
    assertThat(new NameDates(List.of(name)).date(name, name).in(ZoneOffset.UTC)).hasToString(date);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"tex-3.141592653", "sqlite-3070400", "v1.2.2019", "5.1.2600", "marble-1.0"})
  void noDateInAName(String name) {
    assertThat(new NameDates(List.of(name)).date(name, name)).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "foo-1.2, 1.2",
    "foo_1.2.orig, 1.2",
    "v1.2, 1.2",
    "log4j-1.2.17, 1.2.17",
    "7zip-9.20, 9.20",
    "go1.21, 1.21",
    "foo-2d-3, 3",
    "foo-v2, 2",
    "foo-1.2-rc1, 1.2-rc1",
    "perl5.004_05, 5.004_05",
    "tool1_2_3, 1_2_3",
    "tool1_2_4-test1, 1_2_4-test1",
    "go1.21.linux-386, 1.21.linux-386",
    "proj2019-03-04, 2019-03-04",
    "p-Mar-4-2019, Mar-4-2019",
    "bzip2-1.0.8, 1.0.8",
    "bzip2_1_0_8, 1_0_8",
    "base64_2, 2",
    "mp3-7, 7",
    "python2.7-1.0, 1.0",
    "initial, initial"
  })
  void versionPart(String name, String version) {
    assertThat(VersionNames.version(name)).isEqualTo(version);
  }
}
