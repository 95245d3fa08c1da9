package snaprepo.copies;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import snaprepo.likeness.Sketch;

/**
 * Tells whether single files that are taken for the versions of one are in fact different files.
 */
public final class SingleFiles {
  private SingleFiles() {}

  /**
   * Groups copies of one file each, so that a group holds the versions of one file. Two are such
   * versions if their texts are alike, or if one name only adds words to the other, as "report for
   * review" does to "report". A first word in common is enough where no text speaks against it. No
   * name joins two long texts that share next to nothing, such as chapter1 and chapter2.
   *
   * @param words gives the words of a copy's file name, without numbers and words such as "final"
   */
  public static List<List<Copy>> group(
      List<Copy> copies, Contents contents, Function<Copy, List<String>> words) {
    Map<Copy, List<String>> names = copies.stream().collect(Collectors.toMap(copy -> copy, words));
    // A name such as final.docx would fit every group, and so must not join two.
    List<Copy> named =
        copies.stream()
            .filter(copy -> !requireNonNull(names.get(copy)).isEmpty() && copy.files().size() == 1)
            .toList();
    return Groups.of(
        named,
        (a, b) -> {
          List<String> own = requireNonNull(names.get(a));
          List<String> others = requireNonNull(names.get(b));
          Sketch text = contents.text.byContent.get(a.files().contents[0]);
          Sketch other = contents.text.byContent.get(b.files().contents[0]);
          boolean addsWords = own.containsAll(others) || others.containsAll(own);
          if (text == null
              || other == null
              || Math.min(text.lines(), other.lines()) < Evidence.FEW_LINES / 2) {
            return addsWords || own.get(0).equals(others.get(0));
          }
          int fewer = Math.min(text.lines(), other.lines());
          int shared = text.overlap(other).shared();
          return addsWords
              ? fewer < 2 * Evidence.FEW_LINES || 10 * shared > fewer
              : 3 * shared > fewer;
        });
  }
}
