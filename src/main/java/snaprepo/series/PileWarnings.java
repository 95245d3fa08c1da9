package snaprepo.series;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import snaprepo.copies.Arrangement;
import snaprepo.copies.Contents;
import snaprepo.copies.Copy;
import snaprepo.copies.CopyDates;
import snaprepo.copies.Subfolder;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.Glob;
import snaprepo.core.git.RefNames;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.ShellWords;
import snaprepo.core.text.Text;
import snaprepo.history.HistoryPlan;
import snaprepo.input.OrderFile;
import snaprepo.input.Release;
import snaprepo.rules.IgnorePatterns;
import snaprepo.tree.Leftovers;

/** Tells the user what is in doubt about a pile of copies, and what would settle it. */
final class PileWarnings {
  private static final String OVERRULE =
      "list the copies in their true order in " + OrderFile.NAME + ", and import into a new OUTPUT";
  private static final int MOST_NAMES = 30;

  private final String branch;
  private final Listener listener;

  /** Prepares the warnings about the main branch of that name. */
  PileWarnings(String branch, Listener listener) {
    this.branch = branch;
    this.listener = listener;
  }

  static String branchOf(Arrangement.Place diverged) {
    return HistoryPlan.DIVERGED + RefNames.escape(diverged.line().name());
  }

  /** Warns of the places and the dates of the new copies on the main line. */
  void ofMainLine(Arrangement found, List<Copy> line, List<CopyDates.Dated> dates) {
    if (found.isGuess() && !line.stream().allMatch(Copy::isImported)) {
      String newest = line.get(line.size() - 1).name();
      listener.warn(
          Topic.ORDER,
          String.format(
              "the copies have no dates that can be believed, so their order is a guess: %s; %s is"
                  + " taken as the newest; to turn it round, write an early date in %s.date and a"
                  + " later one in %s.date, or %s",
              names(line), newest, newest, line.get(0).name(), OVERRULE));
    }
    for (CopyDates.Dated dated : dates) {
      int index = line.indexOf(dated.copy());
      String place = index == 0 ? "first" : "after " + line.get(index - 1).name();
      ofDate(dated, ", " + place, "; if that place is wrong, " + OVERRULE);
    }
    for (Arrangement.Doubt doubt : found.doubts()) {
      Copy copy = doubt.copy();
      if (copy.isImported()) {
        continue;
      }
      if (doubt.reason() == Arrangement.Reason.LACKS_WORK) {
        ofLackedWork(copy);
      } else {
        listener.warn(
            Topic.ORDER,
            String.format(
                "neither its file times nor its content show where %s belongs, so its place is a"
                    + " guess; write its date in %s.date",
                copy.name(), copy.name()));
      }
    }
  }

  void ofLackedWork(Copy copy) {
    listener.warn(
        Topic.ORDER,
        String.format(
            "%s stands where its date puts it, but lacks work that a copy before it has, so it may"
                + " be older or incomplete; to confirm or change its place, %s",
            copy.name(), OVERRULE));
  }

  void ofListedDate(CopyDates.Dated dated) {
    ofDate(dated, "", "");
  }

  /**
   * Warns that a copy gets another date than it claims, or has one that runs backwards. It says
   * nothing of a duplicate's file times, or of a change of less than an hour.
   */
  private void ofDate(CopyDates.Dated dated, String place, String otherRemedy) {
    Copy copy = dated.copy();
    long claimed = dated.replaced().orElse(dated.time());
    if (dated.runsBackwards() && !dated.isDuplicate()) {
      listener.warn(
          Topic.DATES,
          String.format(
              "%s keeps the date %s that is written for it, although the copy before it has a later"
                  + " one; correct the date or the order",
              copy.name(), day(claimed)));
    } else if (Math.abs(claimed - dated.time()) >= Duration.ofHours(1).toSeconds()
        && (!dated.isDuplicate() || (copy.written().isPresent() && !place.isEmpty()))) {
      listener.warn(
          Topic.DATES,
          String.format(
              "%s is dated %s, which does not fit its place among the copies%s, so it gets %s;"
                  + " write the true date in %s.date%s",
              copy.name(), day(claimed), place, day(dated.time()), copy.name(), otherRemedy));
    }
  }

  /** Warns of the new copies that lie beside the main branch, once for each line of them. */
  void ofThoseBeside(List<Arrangement.Place> places, List<Copy> main) {
    Map<Copy, List<Arrangement.Place>> lines = new LinkedHashMap<>();
    places.stream()
        .filter(place -> place.kind() != Arrangement.Kind.MAIN)
        .forEach(
            place -> lines.computeIfAbsent(place.line(), first -> new ArrayList<>()).add(place));
    for (List<Arrangement.Place> line : lines.values()) {
      Arrangement.Place first = line.get(0);
      String parent = first.parent() == null ? "" : first.parent().name();
      String what =
          switch (first.kind()) {
            case STRANGER ->
                "a copy of something else, so it is a root of its own, beside " + branch;
            case PART ->
                "only a part of the project, so it lies on " + parent + ", beside " + branch;
            default ->
                String.format(
                    "work on %s that %s lacks in its newest copy, %s, as from a second computer, so"
                        + " it is on a branch, which %s joins",
                    parent,
                    branch,
                    main.get(main.size() - 1).name(),
                    ShellWords.command("git", "merge", branchOf(first)));
          };
      listener.warn(
          Topic.COPIES_BESIDE,
          String.format(
              "%s: this seems to be %s; to put it on %s, %s",
              names(line.stream().map(Arrangement.Place::copy).toList()), what, branch, OVERRULE));
    }
  }

  Failure tooOld(Copy copy) {
    return new Failure(
        String.format(
            "the new copy %s is dated before the tip of %s, or has older content, so it cannot go"
                + " after it",
            copy.name(), branch),
        String.format(
            "import all copies into a new OUTPUT; if it is the newest, write its date in %s.date,"
                + " or list it last in %s",
            copy.name(), OrderFile.NAME));
  }

  /**
   * Warns of the folders and archives in copies that hold another copy, unless the user's patterns
   * name them.
   */
  void ofNested(Map<TreePath, List<Copy>> holders, IgnorePatterns patterns) {
    holders.forEach(
        (path, those) -> {
          if (!patterns.covers(path, true)
              && patterns.verdict(path, true) == IgnorePatterns.Verdict.UNNAMED) {
            listener.warn(
                Topic.NESTED_COPIES,
                String.format(
                    "%s: %s seems to be another copy of the project, and is committed as it is;"
                        + " move it to the top of INPUT to give it a commit, or leave it out with"
                        + " %s",
                    names(those),
                    path,
                    ShellWords.option("--ignore", "/" + Glob.literal(path.toString()))));
          }
        });
  }

  /** Warns of each new copy on the main line that seems to hold the project rather than be it. */
  void ofHolders(List<Copy> line, Contents contents) {
    for (int i = 0; i < line.size(); i++) {
      Copy copy = line.get(i);
      if (copy.isImported()) {
        continue;
      }
      List<TreePath> inner = Subfolder.twinsIn(copy.files(), contents);
      // If the next copy has the same layout, the project has moved its files.
      List<Optional<TreePath>> wrappers =
          line.subList(Math.max(0, i - 1), Math.min(line.size(), i + 2)).stream()
              .filter(other -> !other.equals(copy))
              .map(other -> Subfolder.wrapping(copy.files(), other.files()))
              .toList();
      if (inner.isEmpty()
          && !wrappers.isEmpty()
          && wrappers.stream().allMatch(Optional::isPresent)) {
        inner = List.of(wrappers.get(0).orElseThrow());
      }
      if (!inner.isEmpty()) {
        listener.warn(
            Topic.NESTED_COPIES,
            String.format(
                "%s seems to hold the project in %s, but is committed as a whole; move each such"
                    + " folder to the top of INPUT under a name of its own, and %1$s out of it",
                copy.name(), Text.some(inner.stream().map(folder -> folder + "/").toList(), 3)));
      }
    }
  }

  /** Says once for all copies what was left out of them, and what was kept that may be unwanted. */
  static void ofLeftovers(List<Release> releases, SeriesTrees.Made trees, Listener listener) {
    Set<String> clutter =
        new TreeSet<>(
            Comparator.comparing((String name) -> !name.endsWith("/")).thenComparing(name -> name));
    Map<String, Integer> ignored = new TreeMap<>();
    Set<String> output = new TreeSet<>();
    Set<TreePath> credentials = new TreeSet<>();
    List<String> built = new ArrayList<>();
    for (Release release : releases) {
      Leftovers own = trees.of(release).leftovers();
      clutter.addAll(own.clutter);
      own.ignored.forEach((path, files) -> ignored.merge(path, files, Integer::sum));
      credentials.addAll(own.credentials);
      int made = own.buildOutput.values().stream().mapToInt(Integer::intValue).sum();
      if (made > 1 && 4 * made >= trees.of(release).files()) {
        built.add(release.name());
        output.addAll(own.buildOutput.keySet());
      }
    }
    if (!built.isEmpty()) {
      listener.warn(
          Topic.BUILD_OUTPUT,
          String.format(
              "many files of %s look like build output, and are committed; to leave them out, pass"
                  + " %s",
              Text.firstOf(built), ignoring(output.stream())));
    }
    if (!credentials.isEmpty()) {
      listener.warn(
          Topic.LIKELY_SECRETS,
          String.format(
              "committed %s, whose name suggests credentials; to leave that out, pass %s",
              Text.some(credentials, 5),
              ignoring(
                  credentials.stream()
                      .map(path -> Glob.literal(path.name().toString()))
                      .distinct())));
    }
    if (!clutter.isEmpty()) {
      listener.note("Left out clutter: " + Text.some(clutter, 8) + "; --ignore '!NAME' keeps it");
    }
    if (!ignored.isEmpty()) {
      List<String> largestFirst =
          ignored.keySet().stream()
              .sorted(Comparator.comparing(path -> -requireNonNull(ignored.get(path))))
              .toList();
      listener.note(
          String.format(
              "Left out %s that a .gitignore names: %s; --ignore '!NAME' keeps it",
              Text.count(ignored.values().stream().mapToLong(Integer::longValue).sum(), "file"),
              Text.some(largestFirst, 8)));
    }
    listener.note(
        "Only .env files and private keys are held back; this is no scan for secrets, so look"
            + " before you publish");
  }

  private static String ignoring(Stream<String> patterns) {
    return patterns
        .map(pattern -> ShellWords.option("--ignore", pattern))
        .collect(Collectors.joining(" "));
  }

  private static String names(List<Copy> copies) {
    return Text.some(copies.stream().map(Copy::name).toList(), MOST_NAMES);
  }

  private static LocalDate day(long seconds) {
    return LocalDate.ofInstant(Instant.ofEpochSecond(seconds), ZoneOffset.UTC);
  }
}
