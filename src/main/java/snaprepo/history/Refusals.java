package snaprepo.history;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import snaprepo.core.Failure;
import snaprepo.core.text.ShellWords;
import snaprepo.input.Field;
import snaprepo.input.OrderFile;
import snaprepo.input.Release;

/** Makes the errors of planning, each with its remedy. */
final class Refusals {
  static final String UNSHALLOW = "run git fetch --unshallow --tags first";

  private Refusals() {}

  static Failure ofTag(Release release, String problem) {
    return new Failure(
        problem, "change --tag, or write another name in " + release.name() + ".tag");
  }

  static Failure unknownParent(String revision) {
    return new Failure(
        "'" + revision + "' is neither an earlier snapshot nor a known revision",
        "correct the name");
  }

  static Failure laterParent(String revision) {
    return new Failure(
        revision + " does not come before this snapshot",
        "name an earlier one, or change the order in " + OrderFile.NAME + " or the table");
  }

  static Failure unreachable(Entry entry) {
    return new Failure(
        String.format(
            "%s: no tag or branch would lead to %s, so it would be lost",
            entry.metadata().origin(Field.TAG).place(), entry),
        "give it one");
  }

  static Failure emptyBranch(String main, Collection<String> others) {
    return new Failure(
        "no release is on the branch " + main,
        "name one of " + String.join(", ", others) + " with -b, or change the table");
  }

  static Failure noBranch(Entry existing, String branch) {
    String known = existing.tag == null ? "the release " + existing : "the tag " + existing.tag;
    return new Failure(
        "the repository has " + known + " but no branch " + branch, "name its branch with -b");
  }

  static Failure wouldLoseCommits(String branch, Entry entry) {
    return new Failure(
        "moving " + branch + " to " + entry + " would take commits off that branch",
        "give the release another parent or branch, or rename " + branch);
  }

  static Failure tooEarly(Entry entry, Entry later, String branch, Advice advice) {
    List<String> remedies = new ArrayList<>();
    if (advice.works(options -> options.before(branch))) {
      remedies.add(
          "pass " + ShellWords.option("--before", branch) + " to put it under that history");
    } else if (advice.works(HistoryOptions::withBranches)) {
      remedies.add("pass --branches if it is a backport");
    }
    remedies.add("name its parent in " + entry + ".branch");
    remedies.add("list it last in " + OrderFile.NAME + " or the table");
    return new Failure(
        String.format(
            "the new snapshot %s sorts before %s, which is on %s already", entry, later, branch),
        String.join(", or ", remedies));
  }

  static Failure behindRemote(String branch, Entry entry) {
    return new Failure(
        "the remote's " + branch + " has the release " + entry + ", which the local one lacks",
        "run git pull first");
  }

  static Failure lacksTag(Entry entry, Commit commit, String branch) {
    return new Failure(
        String.format(
            "%s is on %s already as %s, but has no tag %s",
            entry, branch, commit.id().name(), entry.tag),
        "run git fetch --tags, give --tag as before, or tag that commit");
  }

  static Failure mayBeInShallowClone(Entry entry) {
    String lacked = entry.tag == null ? "its older commits" : "the tag " + entry.tag;
    return new Failure(
        String.format(
            "the repository is a shallow clone without %s, so %s may be in its history already",
            lacked, entry),
        UNSHALLOW);
  }

  static Failure shallow(String consequence) {
    return new Failure("the repository is a shallow clone, so " + consequence, UNSHALLOW);
  }

  static Failure nothingToGoBefore(String branch) {
    return new Failure(
        "there is no branch " + branch + " to put the releases before",
        "check the name after --before");
  }

  static Failure notOlder(Entry entry, String branch) {
    return new Failure(
        "the new snapshot " + entry + " is not older than all releases on " + branch,
        "leave it out here, and add it without --before");
  }

  static Failure graftLoop(Commit root) {
    return new Failure(
        "the grafts in refs/replace form a loop at " + root.id().name(),
        "remove one with git replace -d");
  }
}
