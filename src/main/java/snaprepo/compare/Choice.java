package snaprepo.compare;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import snaprepo.naming.VersionNames;

/**
 * The commit to report, among those whose content is equally near to a source.
 *
 * @param others the other commits, the likeliest first
 * @param isClear whether more than a rule of thumb speaks for it, or all that are as likely have
 *     its tree
 */
record Choice(Search.Candidate chosen, List<Search.Candidate> others, boolean isClear) {
  /** How many commits have their messages read. */
  private static final int MOST_MESSAGES = 2000;

  /** Matches what an announcement has besides the project's name and the version. */
  private static final Pattern ANNOUNCEMENT =
      Pattern.compile("(?:\\P{L}|chore|released?|version|v)*+");

  /** What a commit's subject says of the source's version, in rising order of weight. */
  private enum Subject {
    SILENT,
    /** It holds the version, as in "Prepare for 1.2". The release may have come a little later. */
    MENTIONS,
    /** It is the version, as in "Release 1.2". */
    ANNOUNCES
  }

  /**
   * What speaks for a commit. The order of the fields is that of their weight.
   *
   * @param isProven whether the archive names the commit, which has no other files either
   * @param isStated whether the archive names the commit
   * @param isWhole whether the commit has no file that the source lacks
   */
  private record Evidence(
      boolean isProven,
      Tips.Match tag,
      boolean isStated,
      boolean isWhole,
      boolean isTagged,
      Subject subject) {
    static final Comparator<Evidence> ORDER =
        Comparator.comparing(Evidence::isProven)
            .thenComparing(Evidence::tag)
            .thenComparing(Evidence::isStated)
            .thenComparing(Evidence::isWhole)
            .thenComparing(Evidence::isTagged)
            .thenComparing(Evidence::subject);

    /** Leaves out a mere mention, and that the commit has a tag, which may be another release's. */
    Evidence firm() {
      Subject said = subject == Subject.MENTIONS ? Subject.SILENT : subject;
      return new Evidence(isProven, tag, isStated, isWhole, false, said);
    }
  }

  /**
   * Chooses by the evidence, and failing that the commit with the fewest files, and then the
   * oldest.
   *
   * @param names the names of the source, which may hold its version
   * @param isSubset whether the source is known to leave files out
   */
  static Choice among(
      List<Search.Candidate> candidates,
      SourceFiles source,
      List<String> names,
      boolean isSubset,
      Tips tips,
      RevWalk walk)
      throws IOException {
    Map<RevCommit, Evidence> evidence = new HashMap<>();
    for (Search.Candidate candidate : candidates) {
      RevCommit commit = candidate.commit();
      boolean isStated = commit.equals(source.stated);
      boolean isWhole = !isSubset && !candidate.hasOthers();
      evidence.put(
          commit,
          new Evidence(
              isStated && isWhole,
              tips.match(commit, names),
              isStated,
              isWhole,
              !tips.tagsOf(commit).isEmpty(),
              candidates.size() <= MOST_MESSAGES ? subject(commit, names, walk) : Subject.SILENT));
    }
    Function<Search.Candidate, Evidence> of =
        candidate -> requireNonNull(evidence.get(candidate.commit()));
    // The sort is stable, so of two commits from the same second the ancestor stays in front.
    List<Search.Candidate> sorted =
        candidates.stream()
            .sorted(
                Comparator.comparing(of, Evidence.ORDER.reversed())
                    .thenComparingLong(Search.Candidate::files)
                    .thenComparingInt(one -> one.commit().getCommitTime()))
            .toList();
    Search.Candidate first = sorted.get(0);
    boolean isClear =
        sorted.stream()
            .filter(
                other ->
                    Evidence.ORDER.compare(of.apply(other).firm(), of.apply(first).firm()) >= 0)
            .allMatch(other -> other.commit().getTree().equals(first.commit().getTree()));
    return new Choice(first, sorted.subList(1, sorted.size()), isClear);
  }

  private static Subject subject(RevCommit commit, List<String> names, RevWalk walk)
      throws IOException {
    for (String name : names) {
      walk.parseBody(commit);
      String version = Pattern.quote(VersionNames.version(VersionNames.withoutKind(name)));
      String subject = commit.getShortMessage();
      Matcher held = Pattern.compile("(?<![\\d.])" + version + "(?![-.]?\\w)").matcher(subject);
      if (VersionNames.isDotted(name) && held.find()) {
        String rest =
            held.replaceFirst("")
                .toLowerCase(Locale.ROOT)
                .replace(
                    VersionNames.stem(name).toLowerCase(Locale.ROOT).replaceAll("\\W+$", ""), "");
        return ANNOUNCEMENT.matcher(rest).matches() ? Subject.ANNOUNCES : Subject.MENTIONS;
      }
    }
    return Subject.SILENT;
  }
}
