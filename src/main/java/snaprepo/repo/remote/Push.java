package snaprepo.repo.remote;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import snaprepo.core.process.Programs;
import snaprepo.repo.RefMove;
import snaprepo.repo.UserGit;

/** One {@code git push} of a branch and perhaps a tag, which changes no ref here. */
final class Push {
  /** What git says of a push, which may have gone to several URLs. */
  record Report(Programs.Result result) {
    /** Returns whether any URL took a new value for a ref. */
    boolean changed() {
      return result.out().lines().anyMatch(line -> line.matches("[ +*]\t.*"));
    }

    /** Returns git's error output, followed by each ref that it refused and the reason. */
    String explanation() {
      return result.err()
          + result
              .out()
              .lines()
              .filter(line -> line.startsWith("!\t"))
              .map(line -> line.replaceFirst("!\t[^:]*:", "").replace('\t', ' ') + "\n")
              .collect(Collectors.joining());
    }
  }

  private final UserGit git;
  private final String address;
  private final boolean configured;
  private final RefMove branch;
  private final List<RefMove> moves;
  private final boolean replace;

  Push(
      UserGit git,
      String address,
      boolean configured,
      RefMove branch,
      @Nullable RefMove tag,
      boolean replace) {
    this.git = git;
    this.address = address;
    this.configured = configured;
    this.branch = branch;
    this.moves = tag == null ? List.of(branch) : List.of(branch, tag);
    this.replace = replace;
  }

  List<String> refspecs() {
    return moves.stream().map(move -> move.to().name() + ":" + move.ref()).toList();
  }

  Report run() throws IOException {
    List<String> arguments = new ArrayList<>();
    if (configured) {
      arguments.addAll(List.of("-c", "remote." + address + ".mirror=false"));
      // A tracking ref must not name a commit that is not in the repository yet. When pushing, git
      // heeds a negative refspec only if a positive one spells out the same name.
      for (RefMove move : moves) {
        String fetch = "remote." + address + ".fetch=";
        arguments.addAll(List.of("-c", fetch + move.ref(), "-c", fetch + "^" + move.ref()));
      }
    }
    arguments.addAll(List.of("push", "--porcelain", "--no-follow-tags", "--recurse-submodules=no"));
    if (moves.size() > 1) {
      arguments.add("--atomic");
    }
    if (replace) {
      String seen = branch.from() == null ? "" : branch.from().name();
      arguments.add("--force-with-lease=" + branch.ref() + ":" + seen);
    }
    arguments.addAll(List.of("--", address));
    arguments.addAll(refspecs());
    // Git's advice to pull is turned off, because snaprepo rebuilds the commit after a lost race.
    return new Report(git.withSetting("advice.pushUpdateRejected", "false").run(arguments, ""));
  }
}
