package snaprepo.patch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import snaprepo.core.Failure;
import snaprepo.core.git.Person;
import snaprepo.core.git.TreePath;

/** The forms that no diff of today writes, the choice of paths, and the prose. */
class PatchTest {
  private static final String HUNK = "@@ -1,3 +1,3 @@\n a\n-b\n+B\n c\n";
  private static final String DIFF = "--- a/f\n+++ b/f\n" + HUNK;
  private static final Patching BASE =
      new Patching(Map.of("f", "a\nb\nc\n", "src/f", "a\nb\nc\n", "src/g", "x:a\nb\nc\n"));

  private static Patch parse(String text) {
    return Patch.parse(text.getBytes(ISO_8859_1));
  }

  private static List<String> changed(String patch) throws IOException {
    return BASE.with(patch).entrySet().stream()
        .filter(file -> !file.getValue().equals(BASE.files().get(file.getKey())))
        .map(Map.Entry::getKey)
        .toList();
  }

  private static void assertRefused(Patching base, String patch, String... words) {
    assertThatThrownBy(() -> base.with(patch))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll(words);
  }

  @Test
  void theOldContextFormAndANormalDiffBelowContextHeaders() throws IOException {
    String patch =
        """
        *** ../p-1/f\tMon Jan  7 10:00:00 1985
        --- f\tTue Jan  8 10:00:00 1985
        ***************
        *** 1,3
          a
        - b
          c

        --- 1,2 -----
          a
          c
        ***************
        *** 3
          c

        --- 2,3 -----
          c
        + d
        *** ../p-1/src/g
        --- src/g
        2c2
        < b
        ---
        > B
        """;
    assertThat(BASE.with(patch))
        .containsEntry("f", "a\nc\nd\n")
        .containsEntry("src/g", "x:a\nB\nc\n");
    assertThat(parse(patch).times()).containsExactly(473_940_000, 474_026_400);
  }

  @Test
  void theSlipsOfPatchesThatWereEditedByHand() throws IOException {
    String stars = "***************\n";
    String patch =
        " *** f\n--- f\n"
            + stars
            + stars
            + "*** 1,3 ****\n! a\n  b\n! c\n--- 1,3 ----\n! A\n  typo\n! C\n";
    assertThat(BASE.with(patch)).containsEntry("f", "A\nb\nC\n");
  }

  @ParameterizedTest
  @CsvSource({
    "a/f, b/f, f",
    "a/src/f, b/src/f, src/f",
    "src/f, src/f, src/f",
    "src/f.orig, src/f, src/f",
    "src/g, src/g.new, src/g",
    "../p-1.0/src/f, src/f, src/f",
    "../p-1.0-patched/f, ./f, f",
    "../old/src/f, ../new/src/f, src/f",
    "/home/me/old/src/g, /home/me/new/src/g, src/g",
    "src.orig/g, src/g, src/g",
    "a/packages/p/src//g, b/packages/p/src//g, src/g"
  })
  void findsTheFileUnderAnyLeadingFolders(String old, String now, String path) throws IOException {
    assertThat(changed("--- " + old + "\n+++ " + now + "\n" + HUNK)).containsExactly(path);
  }

  @ParameterizedTest
  @CsvSource({
    "/dev/null, b/doc/f, doc/f",
    "p-1/doc/src/n, p-2/doc/src/n, doc/src/n",
    "../p-1/doc/n, doc/n, doc/n",
    "/dev/null, src/n, src/n",
    "/dev/null, p/src/n, src/n",
    "/dev/null, p-1.1/n, n"
  })
  void placesAPatchThatOnlyAddsAFile(String old, String now, String path) throws IOException {
    assertThat(changed("--- " + old + "\n+++ " + now + "\n@@ -0,0 +1 @@\n+n\n"))
        .containsExactly(path);
  }

  @ParameterizedTest
  @CsvSource({"../evil", "b/../../evil", "/etc/evil", "b/src/../../../evil"})
  void refusesAPathThatLeavesTheTree(String name) {
    String adds = "--- /dev/null\n+++ " + name + "\n@@ -0,0 +1 @@\n+n\n";
    assertRefused(BASE, adds, name, "would leave the tree");
    assertRefused(BASE, DIFF + adds, name, "would leave the tree");
  }

  @Test
  void indexNamesTheFileOfANormalDiffAndTheFolderOfCvs() throws IOException {
    assertThat(changed("Index: src/f\n2c2\n< b\n---\n> B\n")).containsExactly("src/f");
    String cvs =
        "Index: src/f\n"
            + "=".repeat(67)
            + "\n"
            + "RCS file: /cvs/src/f,v\n"
            + "retrieving revision 1.1\n"
            + "diff -u -r1.1 f\n"
            + "--- f\t3 Feb 2001 04:05:06 -0000\t1.1\n"
            + "+++ f\n"
            + HUNK;
    assertThat(changed(cvs)).containsExactly("src/f");
    assertThat(parse(cvs).cover().body()).isBlank();
    assertThat(parse(cvs).times()).containsExactly(981_173_106);
    assertRefused(BASE, "2c2\n< b\n---\n> B\n", "names no file");
  }

  @Test
  void aNewFileOfCvsGoesIntoTheFolderOfItsIndexLine() throws IOException {
    assertThat(changed("Index: src/n\ndiff -N n\n--- /dev/null\n+++ n\n@@ -0,0 +1 @@\n+n\n"))
        .containsExactly("src/n");
  }

  @Test
  void aChangeDoesNotGoToANamesakeAtTheTopInSilence() throws IOException {
    assertRefused(BASE, "--- a/sub/f\n+++ b/sub/f\n" + HUNK, "sub/f, which the base lacks");
    Patching other = new Patching(Map.of("f", "a\nb\nc\n", "src/f", "z\n", "Makefile", ""));
    assertRefused(other, "--- a/src/f\n+++ b/src/f\n" + HUNK, "src/f", "does not fit");
    Map<String, Boolean> isSure =
        Map.of(
            "old/sub/f\n+++ new/sub/f", false,
            "a/sub/src/f\n+++ b/sub/src/f", false,
            "sub/Makefile\n+++ sub/Makefile", false,
            "p-1.0/Makefile\n+++ p-1.0/Makefile", true,
            "a/p-1.0/f\n+++ b/p-1.0/f", true,
            "p/f.orig\n+++ p/f", true);
    for (String names : isSure.keySet()) {
      assertThat(parse("--- " + names + "\n" + HUNK).levels(other).isSure())
          .as(names)
          .isEqualTo(isSure.get(names));
    }
  }

  @Test
  void proseThatLooksLikeAPartOfADiffCountsAsAMention() {
    String indented = "Also:\n\n" + DIFF.indent(2);
    String svn = "Index: l\n" + "=".repeat(67) + "\n";
    for (String stray :
        List.of(
            indented,
            "Also:\n\n  2c2\n  < b\n  ---\n  > B\n",
            "Nur in b: neu.c.\n",
            "Seulement dans a/src : n\n",
            "Dateien a/x.png und b/x.png sind verschieden.\n",
            svn + "Cannot display: file marked as a binary type.\n",
            svn + "--- l\t(revision 1)\n+++ l\t(working copy)\n\nProperty changes on: l\n")) {
      assertThat(parse(DIFF + stray).mentions()).as(stray).hasSize(1);
      assertThat(parse(stray + DIFF).mentions()).as(stray).hasSize(1);
    }
    assertThat(parse("Subject: s\n\n" + indented + DIFF).mentions()).isEmpty();
    assertThat(parse(DIFF + "\nThat is plan b: to do less.\nSee b/f.\n").mentions()).isEmpty();
  }

  @Test
  void aPatchThatWasConvertedToCrlfFitsEitherKindOfFile() throws IOException {
    String patch = DIFF.replace("\n", "\r\n");
    assertThat(BASE.with(patch)).containsEntry("f", "a\nB\nc\n");
    assertThat(new Patching(Map.of("f", "a\r\nb\r\nc\r\n")).with(patch))
        .containsEntry("f", "a\r\nB\r\nc\r\n");
    assertRefused(
        new Patching(Map.of("f", "a\r\nb\r\nc\r\n")), DIFF, "hunk 1 of f", "does not fit");
  }

  @Test
  void refusesWhatIsAppliedAlready() throws IOException {
    for (String patch :
        List.of(
            "--- a/src/f\n+++ b/src/f\n" + HUNK,
            "--- a/f\n+++ b/f\n@@ -2,2 +2,3 @@\n b\n c\n+d\n",
            "--- /dev/null\n+++ b/n\n@@ -0,0 +1 @@\n+n\n",
            "--- p.orig/n\n+++ p/n\n@@ -0,0 +1 @@\n+n\n",
            "--- a/f\n+++ /dev/null\n@@ -1,3 +0,0 @@\n-a\n-b\n-c\n",
            "diff --git a/f b/n\nsimilarity index 100%\nrename from f\nrename to n\n")) {
      assertRefused(new Patching(BASE.with(patch)), patch, "applied already");
    }
  }

  @Test
  void refusesACountThatLeavesChangesOutAndAnEncodedMail() {
    assertRefused(BASE, DIFF + "+d\n", "line 8", "after hunk 1 of b/f");
    assertRefused(
        BASE,
        "From: A <a@example.org>\nContent-Transfer-Encoding: quoted-printable\n\n" + DIFF,
        "quoted-printable");
    assertRefused(BASE, "Only in a: b\n", "no hunk", "Only in a: b");
  }

  @Test
  void aChangeWithoutContentIsOnlyMentioned() throws IOException {
    String patch =
        "Only in new/src: n\n"
            + DIFF
            + "Binary files old/l and new/l differ\n"
            + "diff --git a/p b/p\n"
            + "new file mode 100644\n"
            + "index 0000000..1234567\n"
            + "Binary files /dev/null and b/p differ\n"
            + "diff --git a/s b/s\n"
            + "index 1111111..2222222 160000\n"
            + "--- a/s\n"
            + "+++ b/s\n"
            + "@@ -1 +1 @@\n"
            + "-Subproject commit 1\n"
            + "+Subproject commit 2\n";
    assertThat(changed(patch)).containsExactly("f");
    assertThat(parse(patch).mentions())
        .containsExactly(
            "Only in new/src: n",
            "Binary files old/l and new/l differ",
            "Binary files /dev/null and b/p differ",
            "Submodule b/s");
  }

  @Test
  void aMailGivesItsHeadersAndItsProse() {
    Cover cover =
        parse(
                """
                From 0123456789012345678901234567890123456789 Mon Sep 17 00:00:00 2001
                From: =?UTF-8?q?Ren=C3=A9_?= =?ISO-8859-1?b?TfxsbGVy?= <r@example.org>
                Date: Sat, 3 Feb 2001 04:05:06 -0500
                Subject: [PATCH v2 1/2] Fix the
                 fault
                MIME-Version: 1.0
                Bug: 12

                Caf\u00e9, and
                diff is a word.
                ---
                 f | 2 +-
                 1 file changed, 1 insertion(+), 1 deletion(-)

                """
                    + DIFF
                    + "-- \n2.39.5\n\n")
            .cover();
    assertThat(cover.author()).contains(new Person("René Müller", "r@example.org"));
    assertThat(cover.date()).contains(OffsetDateTime.parse("2001-02-03T04:05:06-05:00"));
    assertThat(cover.subject()).isEqualTo("Fix the fault");
    assertThat(cover.body().strip()).isEqualTo("Bug: 12\n\nCafé, and\ndiff is a word.");
  }

  @Test
  void proseThatIsNoMailStaysWholeWhereverItStands() {
    Cover cover =
        parse("Date: soon\n*** NOTE ***\n--- read this\n\n" + DIFF + "\nThanks.\n").cover();
    assertThat(cover.body().strip())
        .isEqualTo("Date: soon\n*** NOTE ***\n--- read this\n\n\nThanks.");
    assertThat(parse("From: nobody\nSubject: s\n\n" + DIFF).cover().body())
        .contains("From: nobody");
  }

  @ParameterizedTest
  @CsvSource({
    "src/f, 0, true",
    "update/src/f update/src/n, 1, true",
    "x/y/f README, 2, true",
    "src/n, 0, true",
    "sdk-1.1/n, 1, true",
    "plugins/n, 0, false",
    "x/f y/src/g, 0, false",
    "plugins/src/n, 1, false",
    "f x/src/f x/src/g, 0, false",
    "src/g x/y/src/f x/y/src/n x/y/f, 0, false",
    "debian/f debian/rules debian/control, 1, false"
  })
  void filesLoseTheFoldersThatMakeThemMatchBest(String paths, int levels, boolean isSure)
      throws IOException {
    assertThat(Levels.ofFiles(Stream.of(paths.split(" ")).map(TreePath::of).toList(), BASE))
        .isEqualTo(new Levels(List.of(levels), isSure));
  }
}
