package snaprepo.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import snaprepo.commit.CommitJob;
import snaprepo.commit.CommitOptions;
import snaprepo.commit.CommitOptions.Flag;
import snaprepo.commit.SourceSpec;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.git.RefNames;
import snaprepo.core.text.Text;
import snaprepo.input.Messages;
import snaprepo.naming.Dates;
import snaprepo.tree.Carryover;
import snaprepo.tree.Modes;
import snaprepo.tree.TreeFolders;
import snaprepo.tree.Trees;

/** The command line of {@code commit}, which is also that of {@code gittar}. */
final class CommitCommand extends Subcommand {
  private final Setting sources = own.argument("SOURCE", "1..*", "A folder, a file or an archive.");
  private final Setting repository = repositoryOption(own);
  private final Setting branch =
      own.option("-b --branch", "BRANCH", "Build on this branch and move it, or create it.");
  private final Setting message =
      own.option("-m --message", "TEXT", "The message; each further one is a paragraph.");
  private final Setting messageFile =
      own.option("-F --file", "FILE", "Read the message from a file, or - for standard input.");
  private final Setting encoding =
      own.option("--encoding", "NAME", "Store the message in this encoding (default: UTF-8).");
  private final Setting tag =
      own.option("--tag", "NAME", "Tag the commit, together with moving the branch.");
  private final Setting annotate = own.flag("--annotate", "Make that an annotated tag.");
  private final Setting remote =
      own.option(
          "--push",
          "REMOTE",
          "Build on the remote's branch and push to it, again if someone else is first.");
  private final Setting remoteOnly =
      own.flag(
          "--remote-only",
          "With --push: read and move no local branch or tag. A URL then needs no repository.");
  private final Setting dryRun =
      own.flag("-n --dry-run", "List what would be added, changed and removed.");

  private final OptionSection parent = section("Parent");
  private final Setting into =
      parent.option("--into", "DIR", "Replace only this folder of the parent's tree.");
  private final Setting keep =
      parent.option(
          "--keep",
          "GLOB",
          "Keep the parent's files that match, unless a source has them. Repeatable.");
  private final Setting skipUnchanged =
      parent.flag(
          "--skip-unchanged",
          "If the tree equals the parent's, make no commit and print the parent's id.");
  private final Setting allowEmpty =
      parent.flag("--allow-empty", "Commit even if the sources yield no file.");
  private final Setting parents = parent.option("--parent", "REV", "A further parent. Repeatable.");
  private final Setting orphan =
      parent.flag("--orphan", "Have no parent, and replace the branch's history.");

  private final ContentOptions content = new ContentOptions(section("Content"), "drop");

  private final OptionSection dates = section("People and dates");
  private final PeopleOptions people = new PeopleOptions(dates, "now");
  private final Setting authorTime =
      dates.option("--author-time", "TIME", "Unix seconds or a date; wins over --date.");
  private final Setting commitTime = dates.option("--commit-time", "TIME", "Likewise.");
  private final Setting authorZone =
      dates.option(
          "--author-timezone", "ZONE", "Such as +0130 or -0500 (default: the date's, else UTC).");
  private final Setting commitZone = dates.option("--commit-timezone", "ZONE", "Likewise.");

  CommitCommand() {
    super(
        "snaprepo commit [options] SOURCE...",
        "Turn folders and archives into one commit.",
        List.of(
            "The sources replace the parent's tree, and a later source wins a conflict. Prints the"
                + " commit's id. Without -b or --tag, no ref changes.",
            "A SOURCE is a path, - for an archive on standard input, or SCHEME:PATH[:KEY=VALUE]..."
                + " with the scheme file (whose PATH may have wildcards), zip or tar. The keys are"
                + " include and exclude (shell patterns), rinclude and rexclude (regular"
                + " expressions), strip (N or auto) and prefix (a folder). A backslash escapes a"
                + " colon, an equals sign or a backslash."),
        List.of(
            "snaprepo commit -b pages --keep CNAME --keep .nojekyll --push origin public",
            "snaprepo commit -b main --remote-only --push ../site.git public",
            "snaprepo commit -b vendor --tag zlib-1.3 tar:zlib-1.3.tar.gz:strip=1"));
  }

  @Override
  int run(Invocation call) {
    Console console = call.console();
    CommitOptions options = options(call);
    CommitJob.Result result = new CommitJob(options, call.env(), console).run(call.in());
    if (general.json()) {
      Json.print(
          console,
          result,
          (json, made) -> {
            json.commit(made.commit(), made.tree(), made.parents());
            json.string("branch", options.history().branch());
            json.string("tag", options.history().tag());
            json.bool("changed", made.changed());
            if (dryRun.isOn()) {
              json.objects(
                  "changes",
                  made.changes(),
                  (item, difference) -> item.change(difference.path(), word(difference)));
            }
          });
    } else if (dryRun.isOn()) {
      for (Trees.Difference difference : result.changes()) {
        console.result(String.format(Locale.ROOT, "%-8s%s", word(difference), difference.path()));
      }
      console.note("Dry run: " + Text.count(result.changes().size(), "path") + " would change");
    } else {
      console.result(result.commit().name());
    }
    try {
      console.flushResults();
    } catch (Failure e) {
      throw result.pushed() ? e.at("pushed " + result.commit().name()) : e;
    }
    return Main.DONE;
  }

  private static String word(Trees.Difference difference) {
    return switch (difference.change()) {
      case ADDED -> "added";
      case REMOVED -> "removed";
      case CONTENT, MODE, CONTENT_AND_MODE -> "changed";
    };
  }

  private CommitOptions options(Invocation call) {
    Environment env = call.env();
    boolean asGittar = own.spec.name().equals("gittar");
    List<SourceSpec> specs =
        sources.all().stream()
            .map(source -> SourceSyntax.parse(source, env, asGittar).ignoring(content.ignores()))
            .toList();
    long fromStdin = specs.stream().filter(spec -> spec.path() == null).count();
    refuseIf(
        fromStdin > ("-".equals(messageFile.get()) ? 0 : 1),
        "standard input can be read only once; use - for one thing");
    refuseIf(
        remote.get() != null && branch.get() == null, "--push needs a branch; name it with -b");
    refuseIf("".equals(remote.get()), "--push is empty; name a remote, such as origin");
    refuseIf(
        remoteOnly.isOn() && remote.get() == null,
        "--remote-only needs a remote; name it with --push");
    refuseIf(
        remoteOnly.isOn() && parents.get() != null,
        "--remote-only builds on the remote's tip alone; drop it or --parent");
    refuseIf(annotate.isOn() && tag.get() == null, "--annotate needs a tag; name it with --tag");
    refuseIf(
        orphan.isOn() && parents.get() != null, "--orphan means no parent; drop it or --parent");
    refuseIf(
        messageFile.get() != null && message.get() != null,
        "-m and -F both give the message; keep one");
    Set<Flag> flags = new HashSet<>();
    Map.of(
            Flag.ANNOTATE,
            annotate,
            Flag.SKIP_UNCHANGED,
            skipUnchanged,
            Flag.ORPHAN,
            orphan,
            Flag.REMOTE_ONLY,
            remoteOnly,
            Flag.ALLOW_EMPTY,
            allowEmpty,
            Flag.DRY_RUN,
            dryRun)
        .forEach(
            (flag, setting) -> {
              if (setting.isOn()) {
                flags.add(flag);
              }
            });
    return new CommitOptions(
        repository.optionalPath(env),
        specs,
        content.read(false, Modes.KEEP_UNASKED, general.threads(), env),
        new Carryover(into.or("", TreeFolders::parse), Values.globs(keep)),
        new CommitOptions.History(
            branch.get(Values::branch), tag.get(RefNames::require), parents.all(), remote.get()),
        new CommitOptions.Header(
            message(call),
            encoding.or("UTF-8", Values::commitEncoding),
            people.people(),
            moment(authorTime, authorZone),
            moment(commitTime, commitZone)),
        flags);
  }

  private static void refuseIf(boolean wrong, String problem) {
    if (wrong) {
      throw Failure.usage(problem);
    }
  }

  private static CommitOptions.Moment moment(Setting time, Setting zone) {
    return new CommitOptions.Moment(time.get(Values::secondsOrDate), zone.get(Dates::parseOffset));
  }

  private String message(Invocation call) {
    String name = messageFile.get();
    if (name == null) {
      return Messages.clean(String.join("\n\n", message.all()));
    }
    Path file = messageFile.path(call.env());
    try (InputStream opened = name.equals("-") ? null : Files.newInputStream(file)) {
      return Messages.read(name, opened == null ? call.in() : opened, call.console());
    } catch (IOException e) {
      throw Failure.reading(file, e);
    }
  }
}
