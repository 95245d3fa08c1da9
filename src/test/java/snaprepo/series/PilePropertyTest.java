package snaprepo.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import snaprepo.series.RandomPile.Mess;
import snaprepo.series.RandomPile.Saved;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

/**
 * Makes an untidy pile of a true history, and requires that history or a warning that names each
 * misplaced copy. {@code -Dseeds=N} tries more piles.
 */
class PilePropertyTest extends Workspace {
  private RandomPile pile;
  private String what;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 30));
  }

  /** The first ten seeds have no mess or a single one, and the later ones have more. */
  private static Set<Mess> messes(int seed, Random random) {
    Mess[] all = Mess.values();
    Set<Mess> messes = EnumSet.noneOf(Mess.class);
    if (seed % (all.length + 1) < all.length) {
      messes.add(all[seed % (all.length + 1)]);
    }
    for (int more = seed > all.length ? random.nextInt(3) : 0; more > 0; more--) {
      messes.add(all[random.nextInt(all.length)]);
    }
    return messes;
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theBranchIsTheTruthOrAWarningNamesEachMisplacedCopy(int seed) throws IOException {
    needs("zip");
    Random random = new Random(seed * 7919L);
    Set<Mess> messes = messes(seed, random);
    pile = new RandomPile(random, messes);
    lay(pile.all(), "in");
    List<String> warnings = snaprepo("import --copies --json --bare in out").ok().json("warnings");
    what = "seed %d, %s, truth %s: %s".formatted(seed, messes, names(pile.truth), warnings);

    assertThat(unnamed(mainLine("out"), warnings))
        .as(what)
        .isEqualTo(unnamed(names(pile.truth), warnings));
    assertThat(unnamed(names(pile.outsiders), warnings)).as(what).isEmpty();
    if (messes.stream().allMatch(Mess::isHarmless)) {
      assertThat(warnings).as(what).isEmpty();
    }
    if (messes.size() == 1) {
      assertThat(mainLine("out")).as(what).isEqualTo(names(pile.truth));
    }
    assertAllAgreeWithTheImport();
    assertStepsDisturbNothing(random, messes.stream().allMatch(Mess::isHarmless));
    assertRemediesWork(warnings);
  }

  private void assertAllAgreeWithTheImport() throws IOException {
    String refs = refs("out");
    Run verified = snaprepo("verify --strict out");
    assertThat(verified.code()).as(what + verified).isZero();
    snaprepo("update out").ok();
    assertThat(refs("out")).as("a second run of " + what).isEqualTo(refs);
    write("plan.csv", snaprepo("plan --copies in").ok().out());
    snaprepo("import --copies --bare --plan plan.csv in table").ok();
    assertThat(refs("table")).as("the table of " + what).isEqualTo(refs);
    snaprepo("export out exported").ok();
    snaprepo("import --bare exported again").ok();
    assertThat(lines("git -C again show-ref --tags; git -C again show-ref master"))
        .as("the export of " + what)
        .isEqualTo(lines("git -C out show-ref --tags; git -C out show-ref master"));
  }

  /** Imports the copies in two steps, by the time of their work. */
  private void assertStepsDisturbNothing(Random random, boolean isSound) throws IOException {
    List<Saved> copies = pile.all();
    copies.sort(Comparator.comparingLong(copy -> copy.time));
    int first = random.nextInt(copies.indexOf(pile.truth.get(1)) + 1, copies.size());
    lay(copies.subList(0, first), "grown");
    snaprepo("import --copies --bare grown steps").ok();
    String before = refs("steps");
    List<String> tags = lines("git -C steps show-ref --tags");
    String tip = sh("git -C steps rev-parse master");
    lay(copies.subList(first, copies.size()), "grown");
    Run second = snaprepo("update steps");
    if (second.code() != 0 && !isSound) {
      second.ends(1, "cannot go after it");
      assertThat(refs("steps")).as(what).isEqualTo(before);
      return;
    }
    assertThat(second.code()).as(what + second).isZero();
    assertThat(lines("git -C steps show-ref --tags")).as(what).containsAll(tags);
    sh("git -C steps merge-base --is-ancestor " + tip + " master");
    Run verified = snaprepo("verify steps");
    assertThat(verified.code()).as(what + verified).isZero();
    // Only a copy without wrappers shows that those of the others do not belong to the project.
    if (isSound && copies.subList(0, first).stream().anyMatch(copy -> copy.wrappers.isEmpty())) {
      assertThat(refs("steps")).as("the steps of " + what).isEqualTo(refs("out"));
    }
  }

  private void assertRemediesWork(List<String> warnings) throws IOException {
    Matcher merge = Pattern.compile("git merge \\S+").matcher(warnings.toString());
    while (merge.find()) {
      sh(
          "rm -rf clone; git clone -q --bare out clone/.git; cd clone; git config core.bare false;"
              + " git reset -q --hard; "
              + merge.group()
              + " -X ours --no-edit");
    }
    if (warnings.toString().contains(".date")) {
      for (Saved copy : pile.all()) {
        if (unnamed(List.of(copy.name), warnings).isEmpty()) {
          write("in/" + copy.folder + copy.name + ".date", Instant.ofEpochSecond(copy.time) + "\n");
        }
      }
      List<String> left = snaprepo("import --copies --json --bare in dated").ok().json("warnings");
      assertThat(unnamed(mainLine("dated"), left))
          .as("true dates for %s; then %s", what, left)
          .isEqualTo(unnamed(names(pile.truth), left));
      assertThat(left).as("true dates for " + what).noneMatch(text -> text.contains("is dated"));
    }
    if (warnings.toString().contains("mkrepo.order")) {
      List<Saved> listed = new ArrayList<>(pile.truth);
      listed.addAll(pile.outsiders);
      write("in/mkrepo.order", String.join("\n", listed.stream().map(Saved::source).toList()));
      snaprepo("import --copies --bare in listed").ok();
      assertThat(mainLine("listed")).as("the list for " + what).isEqualTo(names(listed));
    }
  }

  private void lay(List<Saved> copies, String folder) throws IOException {
    StringBuilder packing = new StringBuilder();
    for (Saved copy : copies) {
      packing.append(RandomPile.write(copy, dir.resolve(folder)));
    }
    sh(packing.toString());
  }

  /** Lists the copies on the branch. A duplicate may have named a commit in place of its twin. */
  private List<String> mainLine(String repo) throws IOException {
    List<String> names = new ArrayList<>(log(repo, "%s", "master"));
    for (Saved twin : pile.duplicates) {
      Saved original =
          pile.truth.stream().filter(copy -> copy.time == twin.time).findFirst().orElseThrow();
      names.replaceAll(name -> name.equals(twin.name) ? original.name : name);
    }
    return names;
  }

  private static List<String> names(List<Saved> copies) {
    return copies.stream().map(copy -> copy.name).toList();
  }

  /** Drops the copies that a warning is about. One that it only names as a neighbour stays. */
  private static List<String> unnamed(List<String> names, List<String> warnings) {
    return names.stream()
        .filter(
            name ->
                warnings.stream()
                    .noneMatch(
                        Pattern.compile("(?<!after |on |copy, )\\b" + Pattern.quote(name) + "\\b")
                            .asPredicate()))
        .toList();
  }
}
