package snaprepo.changelog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SectionTest {
  static Optional<Section> find(String text, String version) {
    return find(text.getBytes(UTF_8), UTF_8, "p-", version);
  }

  private static Optional<Section> find(
      byte[] file, Charset charset, String project, String version) {
    Changelog.Sought sought = new Changelog.Sought(project, version);
    return Optional.ofNullable(Changelog.sections(file, charset, List.of(sought)).get(sought));
  }

  static String body(String text, String version) {
    return find(text, version).orElseThrow().body();
  }

  static String date(String text, String version) {
    return find(text, version)
        .orElseThrow()
        .date()
        .map(date -> date.clock().toLocalDate().toString())
        .orElse("none");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "## %s",
        "## [%s] - 2010-03-04",
        "# [%s](https://example.org/compare/v0.9...v1.1) (2010-03-04)",
        "=== Widget v%s ===",
        "%s / 2010-03-04\n=========",
        "-----------\nVersion %s\n-----------",
        "%s\n~~~",
        "* Noteworthy changes in release %s (2010-03-04) [stable]",
        "* Version %s",
        "Changes in %s (4 March 2010)",
        "Changes between 0.9 and %s:",
        "Changes in %s since 0.9",
        "\tWhat's new in Widget %s",
        "2010.03.04 - GNU widget %s \"Spring\"",
        "Release %s Thu March 4 2010",
        "**%s**",
        "Big Bad Widget Kit %s (2010-03-04)",
        "Widget %s Release (2010/03/04)",
        "Version %s [old and stable]",
        "*** Release %s [PENDING]",
        "*** Changes in Widget %s:",
        "Changes from version 0.9 to version %s:",
        "Version 0.9 to %s (4-MAR-2010)",
        "lib-big-widget2 (1:%s) frozen stable-security; urgency=high",
        "Big Widget Kit %s Release Notes",
        "Big Widget Kit Version %s",
        "Thu.  March 4, 2010.  a@mail.example.org.  Summary for %s p release",
        "\t\tRelease Notes for version %s",
        "2010-03-04  A  <a@example.org>\n\n  * Version %s released.",
        "2010-03-04  A  <a@example.org>\n\n  Release %s",
        "Thu Mar  4 2010  A <a@example.org>\n\n o  Release %s.",
        "Thursday, March 4, 2010 / The Group\n  Summary for %s p release",
        "v%s"
      })
  void everyStyleIsReadInBothDirections(String style) {
    for (String gap : new String[] {"\n", "\n\n"}) {
      for (String order : new String[] {"1.0 1.1 1.1.1 1.10", "1.10 1.1.1 1.1 1.1-rc1"}) {
        StringBuilder text = new StringBuilder("Widget's history\n\n");
        for (String version : order.split(" ")) {
          text.append(
              style.formatted(version) + gap + "  - Work on " + version + ".\n    More.\n\n");
        }
        for (String version : order.split(" ")) {
          assertThat(body(text.toString(), version))
              .isEqualTo("- Work on " + version + ".\n  More.");
        }
        assertThat(find(text.toString(), "0.9")).isEmpty();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1.0-rc1, 1.0~rc1",
    "1.0 RC 1, 1.0-rc1",
    "1.2.3, 1_2_3",
    "2.9.0.pr1, 2.9.0.pr1",
    "590, 590",
    "r131, r131",
    "2.1-stable, 2.1",
    "2020.01.02, 2020.01.02",
    "1.0.0-beta.2, 1.0.0-beta.2",
    "1.2.3, v1.2.3"
  })
  void versionsMayBeSpeltDifferently(String written, String sought) {
    assertThat(body("## " + written + "\nText.\n", sought)).isEqualTo("Text.");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "## 1.10",
        "## 1.1.1",
        "## 1.1-rc1",
        "## 1.1 beta 2",
        "## 11.1",
        "## 0.1.1",
        "## 1.1.x",
        "## 1.1a",
        "## Changes since 1.1",
        "## Changes between 1.1 and 1.2",
        "## 1.1 -> 1.2",
        "## 1.2 (replaces 1.1)",
        "## 1.2\n\n### Upgrading to 1.1",
        "## 1.2\n\n- 1.1",
        "## 1.2\n\nlibfoo 1.1",
        "## 1.2\n\n```\n## 1.1\n```",
        "- libfoo 1.1",
        "Compatibility with 1.1:",
        "2011-02-01  A\n\n\t* README:\n\n\t1.1",
        "Upgrading to version 1.1\n---",
        "| 1.1 | Sorting |\n---",
        "Client 1.1\n\nOne.\n\nServer 1.1",
        "2011-02-01  A\n\n\tRelease 1.1",
        "2011-02-01  A\n\n\t* NEWS: Release 1.1",
        "2011-02-01  A\n\n\t* Prepare release 1.1",
        "- [1.1](#11)",
        "- 1.2\n- 1.1",
        "[1.1]: https://example.org/1.1",
        "Version 1.1 was slow.",
        "This sentence is long enough to be wrapped before\nversion 1.1",
        "2011-02-01  A\n\n\tversion 1.1"
      })
  void mentionIsNoHeading(String text) {
    assertThat(find(text + "\n\nText.\n", "1.1")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "### Added\n\n- Sorting.\n\n### Node 14.0\n\n#12 is fixed.",
        "## Fixes\n\nOne.\n\n## Features\n\nTwo.",
        "# A comment\n#1.0 is fixed.\n\n    # 1.0",
        "### Changes since 1.0\n\nOne.",
        "One.\n\nChanges since 1.0:\n\n- libfoo 2.0\n- 3.0",
        "```sh\n# 1.0\n## Comment\n```\n\nAfter.",
        "One.\n\n## 1.1\n\nTwo.",
        "One.\n\n#### 1.5D rendering\n\nTwo.\n\n### 1.0 compatibility\n\nThree.",
        "One.\n\n### Upgraded to libfoo 1.2 (2020-11-11)\n\nTwo.",
        "One.\n\n## New features\n\nTwo.\n\n## Thanks\n\nThree.",
        "One.\n\nVersion 1.0 was slow.\n\n- Version 1.0\n\n- libfoo 1.0 (2020-11-11)",
        "Dates:\n\n  Version 1.0.2 (2009-02-02)\n  Version 1.0.1 (2009-01-02)",
        "One.\n\nCompatibility with 1.0:\nFull.\n\nCompatibility with 0.9\n---\nNone.",
        "One.\n\n2009-01-02: Two.",
        "- A commit:\n\n  1.1 Release notes\n\nMore.",
        "```\nA fence that is never closed.",
        ""
      })
  void bodyIsKeptAsWritten(String body) {
    assertThat(body("## 1.1\n\n" + body + "\n\n## 1.0\n\nOld.\n", "1.1")).isEqualTo(body);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# 1.0\nOld.",
        "### [1.0.1](x)\nOld.",
        "1.0 / 2009-01-02\n===\nOld.",
        "Version 1.0\nOld.",
        "Version 1.0 and 0.9.1 [July 8, 2002]\nOld.",
        "Widget 1.0\nOld.\n\nWidget 0.9\nOlder.",
        "<a name=\"1.0\"></a>\n## 1.0\nOld.",
        "*** Release 1.0 [2009-Jan-02]\nOld.",
        "2009-01-02  A <a@example.org>\n\n  Release 1.0\n\n    Old.",
        "Changes in P 1.0\n\nOld.",
        "Big Widget Kit 1.0 Release Notes\n\nOld.",
        "Big Widget Kit\nVersion 1.0\nRelease Notes\n\nOld.",
        "\t Widget\n\t  Version 1.0\n\tRelease Notes\n\nOld.",
        ".. _1: https://example.org/1\n.. _`a b`: https://example.org/2",
        "## Unreleased\nNext.",
        "## Changes since 1.1\nNext.",
        "## License\nFree.",
        "[1.1]: https://example.org/1.1\n[1.0]: https://example.org/1.0 \"First\""
      })
  void sectionEndsBeforeWhatIsNotItsOwn(String after) {
    assertThat(body("## [1.1]\n\nNew.\n\n" + after + "\n", "1.1")).isEqualTo("New.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "* Noteworthy changes in release 1.1 (2010-03-04) | * Changes in Tool 1.0",
        "Changes in version 1.1: | Changes until version 1.0:",
        "v1.1 | r131",
        "v1.1 | r130:",
        "Version 1.1 | Revision 12 (2009-01-02)",
        "1.1 2010-03-04 | 1.0 Added documentation.",
        "Version 1.1 | Version 1.0, 0.9.1 [June 13, 2006]",
        "## 1.1 (2010-03-04) | ## 1.1 (2009-01-02)"
      })
  void sectionIsCutAtAnotherReleaseInAStrangeStyle(String own, String other) {
    assertThat(body(own + "\n\n  New.\n\n" + other + "\n\n  Old.\n", "1.1")).isEqualTo("New.");
  }

  @ParameterizedTest
  @CsvSource({
    "2.5.0, 2.5, true",
    "2.5, 2.5.0, true",
    "2.5.0-rc1, 2.5 RC1, true",
    "2.5-TRIAL, 2.5, true",
    "2.5+dfsg1, 2.5, true",
    "2.5.0-rc1-src, 2.5-rc1, true",
    "2.5-rc1, 2.5, false",
    "2.5.0-rc1-src, 2.5, false",
    "2.5-canary, 2.5, false",
    "2.5-SNAPSHOT, 2.5, false",
    "2.5a, 2.5, false",
    "2.5.1, 2.5, false",
    "2.50, 2.5, false",
    "2.5, 2.5-rc1, false"
  })
  void aNameMaySayMoreThanTheHeading(String name, String heading, boolean isFound) {
    assertThat(find("## " + heading + "\n\nText.\n", name).isPresent()).isEqualTo(isFound);
  }

  @Test
  void theProjectsOwnHeadingWinsOverAnother() {
    String text = "Server 1.1\n\nOther.\n\nServer 1.0\n\nOther.\n\nP 1.1\n\nOwn.\n";
    assertThat(body(text, "1.1")).isEqualTo("Own.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\t\t"})
  void aTitleMayHaveThreeLines(String indent) {
    String title =
        indent + "Big Widget Kit\n" + indent + "Version %s\n" + indent + "Release Notes\n\n";
    String text = title.formatted("1.1") + "New.\n\n" + title.formatted("1.0") + "Old.\n";
    assertThat(body(text, "1.1")).isEqualTo(indent + "Release Notes\n\nNew.");
    assertThat(body(text, "1.0")).isEqualTo(indent + "Release Notes\n\nOld.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"| Old | New |", "  Old name", "Old    New", "Old | New"})
  void aRowOfATableEndsNoSection(String row) {
    String notes = "Names:\n\n-----\n" + row + "\n-----\n\nMore.";
    assertThat(body("1.1\n---\n" + notes + "\n\n1.0\n---\nOld.\n", "1.1")).isEqualTo(notes);
  }

  @Test
  void theLastSectionKeepsTheLinkTargetsThatAreItsOwn() {
    String notes = "See `the guide`_.\n\n.. _`the guide`: https://example.org";
    assertThat(body("1.1\n---\n" + notes + "\n", "1.1")).isEqualTo(notes);
  }

  @Test
  void aSectionOfRLosesItsBraces() {
    String section =
        "\\section{Changes in \\pkg{p} version %s}{\n  \\itemize{\n  \\item %<s\n  }}\n";
    String text = section.formatted("3.3-0 (2010-03-04)") + section.formatted("3.2-13");
    assertThat(body(text, "3.2-13")).isEqualTo("\\itemize{\n\\item 3.2-13\n}");
    assertThat(date(text, "3.3-0")).isEqualTo("2010-03-04");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Big Old P %s", "Big Widget Kit %s RELEASE NOTES"})
  void aCentredTitleMaySayMoreThanTheProjectsName(String title) {
    String text = ("    " + title + "\n\n%s\n\n").repeat(2).formatted("1.1", "New.", "1.0", "Old.");
    assertThat(body(text, "1.1")).isEqualTo("New.");
  }

  @Test
  void aHeadingThatIsRepeatedAtOnceEndsNothing() {
    assertThat(body("1.1 2010-03-05\n\n1.1 2010-03-04\n\nNew.\n", "1.1")).endsWith("\nNew.");
  }

  @Test
  void anExactHeadingWins() {
    String text = "## 2.5\n\nShort.\n\n## 2.5.0\n\nLong.\n\n## 2.5-TRIAL\n\nTrial.\n";
    assertThat(body(text, "2.5")).isEqualTo("Short.");
    assertThat(body(text, "2.5.0")).isEqualTo("Long.");
    assertThat(body(text, "2.5-TRIAL")).isEqualTo("Trial.");
  }

  @Test
  void aLoneHeadingOfManyWordsMustNameTheProject() {
    byte[] file = "one-two-three 1.1\n\n  New.\n".getBytes(UTF_8);
    assertThat(find(file, UTF_8, "one-two-three-", "1.1")).isPresent();
    assertThat(find(file, UTF_8, "other-", "1.1")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void everyEncodingAndLineEndGivesTheSameText(String name) {
    Charset charset = Charset.forName(name);
    for (String end : List.of("\n", "\r\n", "\r")) {
      // The code of U+0A0A holds the byte of a line feed.
      String text = "\uFEFF1.1\n---\nCafé \u0A0A\n\nMore.\n\n1.0\n---\nOld.\n\u001a";
      byte[] file = text.replace("\n", end).getBytes(charset);
      assertThat(find(file, charset, "", "1.1").orElseThrow().body())
          .isEqualTo("Café \u0A0A\n\nMore.");
      assertThat(find(file, charset, "", "1.0").orElseThrow().body()).isEqualTo("Old.");
    }
  }

  /** The file is far longer than an outline reaches, and changes its style at random. */
  @Test
  void eachOfManyReleasesGetsItsOwnSection() {
    List<String> styles =
        List.of(
            "## [%s] - 2010-03-04",
            "# %s", "%s\n=====", "Version %s", "*** Release %s [2010-Mar-04]", "* Changes in P %s");
    Random random = new Random(1);
    StringBuilder text = new StringBuilder();
    Map<Changelog.Sought, String> expected = new HashMap<>();
    String style = styles.get(0);
    for (int i = 1500; i > 0; i--) {
      style = random.nextInt(20) == 0 ? styles.get(random.nextInt(styles.size())) : style;
      String version = i / 100 + "." + i % 100;
      String body =
          ("- Work on " + i + ", with libfoo 1." + i % 7 + ".\n")
              .repeat(1 + random.nextInt(20))
              .strip();
      text.append(style.formatted(version)).append("\n\n").append(body).append("\n\n");
      expected.put(new Changelog.Sought("p-", version), body);
    }
    Map<Changelog.Sought, Section> found =
        Changelog.sections(text.toString().getBytes(UTF_8), UTF_8, expected.keySet());
    expected.forEach(
        (release, body) ->
            assertThat(found.get(release))
                .as(release.version())
                .extracting(Section::body)
                .isEqualTo(body));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1.1 Tue Dec 30 13:22:29 CET 2014 | 2014-12-30T13:22:29+01:00",
        "1.1 2014-12-30 13:22:29 PST | 2014-12-30T13:22:29-08:00",
        "1.1 Tue Dec 30 13:22:29 MSK 2014 | 2014-12-30T13:22:29Z",
        "## 1.1//_2014-12-30_ | 2014-12-30T00:00Z",
        "## 1.1//2014.12.30//- New. | 2014-12-30T00:00Z",
        "## 1.1//(December 30, 2014) | 2014-12-30T00:00Z",
        "p (1.1) sid; urgency=low//  * New.// -- A <a@example.org>  Tue, 30 Dec 2014 12:00:00 +0200"
            + " | 2014-12-30T12:00+02:00"
      })
  void dateMayHaveAZoneOrALineOfItsOwn(String text, String expected) {
    assertThat(
            find(text.replace('/', '\n'), "1.1")
                .flatMap(Section::date)
                .orElseThrow()
                .in(ZoneOffset.UTC))
        .hasToString(expected);
  }

  @Test
  void headingThatRunsIntoItsNotesOnlyEndsASection() {
    String text =
        "2010.03.04 - Widget 1.1\nNew.\n\n2009.01.02 - Widget 1.0 is out. It can\nsort.\n";
    assertThat(body(text, "1.1")).isEqualTo("New.");
    assertThat(find(text, "1.0")).isEmpty();
  }

  @Test
  void headingsNeedNoBlankLineBetweenThem() {
    assertThat(body("1.1:\n- New.\n1.0 - First release.\n- Old.\n", "1.1")).isEqualTo("- New.");
    assertThat(body("* Version 1.1\n  New.\n* Version 1.0\n  Old.\n", "1.1")).isEqualTo("New.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"- 1.1 (2010-03-04)\n- 1.0 (2009-01-02)", "Version 1.1\nVersion 1.0"})
  void tableOfContentsIsPassedOver(String contents) {
    String text = contents + "\n\nAbout.\n\nVersion 1.1\n\nNew.\n\nVersion 1.0\n\nOld.\n";
    assertThat(body(text, "1.1")).isEqualTo("New.");
    assertThat(body(text, "1.0")).isEqualTo("Old.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "(18 July 2005) | 2005-07-18",
        "- July 18th, 2005 | 2005-07-18",
        "18-Jul-2005 | 2005-07-18",
        "(Mon Jul 18 10:00:00 2005) | 2005-07-18",
        "2005-07-18T10:00:00Z | 2005-07-18",
        "(18.07.2005) | 2005-07-18",
        "(7/18/2005) | 2005-07-18",
        "(03/04/2005) | none",
        "(03.04.2005) | none",
        "(18 Jul 05) | none",
        "(July 2005) | none",
        "(2005-02-30) | none",
        "(2005-100-23) | none"
      })
  void dateIsReadOnlyIfItMeansOneDay(String written, String expected) {
    assertThat(date("Changes in 1.1 " + written + "\n- New.\n", "1.1")).isEqualTo(expected);
  }

  @Test
  void otherHeadingsSettleDayAgainstMonth() {
    String text = "## 1.1 (03/04/2005)\n";
    String dayFirst = "## 1.0 (25/12/2004)\n";
    String monthFirst = "## 0.9 (11/25/2004)\n";
    assertThat(date(text + dayFirst, "1.1")).isEqualTo("2005-04-03");
    assertThat(date(text + monthFirst, "1.1")).isEqualTo("2005-03-04");
    assertThat(date(text + dayFirst + monthFirst, "1.1")).isEqualTo("none");
  }

  @Test
  void dateMayStandInALineUnderTheHeading() {
    assertThat(date("1.1\n---\n\n*Released on 2010-03-04*\n", "1.1")).isEqualTo("2010-03-04");
    assertThat(date("## 1.1\n* Release Mar 4, 2010\n", "1.1")).isEqualTo("2010-03-04");
    assertThat(date("## 1.1\n- Parse 2010-03-04.\n", "1.1")).isEqualTo("none");
    assertThat(date("## 1.1\n## 1.0\nReleased 2009-01-02\n", "1.1")).isEqualTo("none");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Café.\n", "😀"})
  void longSectionIsCutBetweenCharacters(String piece) {
    String whole = piece.repeat(20_000);
    String body = body("## 1.1\n" + whole, "1.1");
    assertThat(body.getBytes(UTF_8).length).isBetween(65_000, 65_536);
    assertThat(body)
        .endsWith(piece.strip() + "\n\n[The section is cut here, as it is longer than 64 KiB.]");
    assertThat(whole).startsWith(body.substring(0, body.indexOf("\n\n[")));
  }
}
