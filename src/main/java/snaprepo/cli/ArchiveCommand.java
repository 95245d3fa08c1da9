package snaprepo.cli;

import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.util.QuotedString;
import picocli.CommandLine.Model.OptionSpec;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.export.AddedFile;
import snaprepo.export.ArchiveJob;
import snaprepo.naming.Dates;
import snaprepo.sink.ArchiveFormat;

/** The command line of {@code archive}. */
final class ArchiveCommand extends Subcommand {
  private final Setting revision = own.argument("TREE-ISH", "0..1", "A commit, tag or tree.");
  private final Setting pathspecs =
      own.argument(
          "PATHSPEC", "0..*", "Take only these paths; git's magic works, such as :! and :(glob).");
  private final Setting repository = repositoryOption(own);
  private final Setting remote =
      own.option(
          "--remote",
          "URL",
          "Fetch the revision from this URL, path or configured remote; needs no clone.");
  private final Setting file =
      own.option("-o --output", "FILE", "Write to this file, not to standard output.");
  private final Setting format =
      own.option(
          "--format",
          "tar|tgz|tar.gz|tar.xz|tar.zst|zip",
          "The format (default: by the name of -o, else tar).");
  private final Setting list = own.flag("-l --list", "List the formats.");
  private final Setting prefix =
      own.option("--prefix", "PREFIX", "Put this before every path; end it with / for a folder.");
  private final Setting files =
      own.option(
          "--add-file",
          "PATH",
          "Add an untracked file or folder, under the --prefix given before it. Repeatable.");
  private final Setting virtualFiles =
      own.option("--add-virtual-file", "PATH:CONTENT", "Add a file with this content. Repeatable.");
  private final Setting time =
      own.option("--mtime", "DATE|now", "The time of the entries (default: the commit's).");
  private final Setting workTreeAttributes =
      own.flag("--worktree-attributes", "Use the .gitattributes of the work tree.");
  private final Setting submodules =
      own.flag(
          "--recurse-submodules", "Include the recorded commit of each submodule, at any depth.");
  private final Setting exec =
      own.add(OptionSection.named("--exec").type(String.class).hidden(true));

  ArchiveCommand() {
    super(
        "snaprepo archive [options] TREE-ISH [PATHSPEC...]",
        "Write one revision as an archive, as git archive does.",
        List.of(
            "Honours export-ignore, export-subst and the other attributes, tar.umask and"
                + " tar.<format>.command. The same revision gives the same bytes on every run."),
        List.of(
            "snaprepo archive --prefix app-1.0/ -o app-1.0.tar.xz v1.0",
            "snaprepo archive --add-file dist -o app.zip HEAD src ':!src/tests'",
            "snaprepo archive --remote https://example.org/app.git -o docs.zip v1.0:docs"),
        Set.of(),
        false);
    for (int level = 0; level <= 9; level++) {
      own.add(
          OptionSection.named("-" + level)
              .hidden(level < 9)
              .description("Compress most; -0 to -8 compress less."));
    }
  }

  @Override
  int run(Invocation call) {
    Environment env = call.env();
    Path repo = repository.optionalPath(env);
    String treeIsh = revision.get();
    if (exec.get() != null) {
      throw Failure.usage(
          "--exec is not needed, since --remote fetches as git fetch does; drop it");
    } else if ("".equals(remote.get())) {
      throw Failure.usage("--remote is empty; give a URL, a path or the name of a remote");
    } else if (remote.get() != null && workTreeAttributes.isOn()) {
      throw Failure.usage("a remote has no work tree; drop --worktree-attributes");
    } else if (remote.get() != null && submodules.isOn()) {
      throw Failure.usage(
          "--remote fetches no submodules; run git clone --recurse-submodules, and archive that"
              + " clone");
    } else if (list.isOn()) {
      ArchiveJob.formats(repo, env, call.console()).forEach(call.console()::result);
      return Main.DONE;
    } else if (treeIsh == null) {
      throw Failure.usage("missing TREE-ISH; name a commit, tag or tree, such as HEAD");
    }
    int level =
        inOrder().stream()
            .filter(name -> name.matches("-\\d"))
            .map(name -> name.charAt(1) - '0')
            .reduce(ArchiveFormat.DEFAULT_LEVEL, (earlier, later) -> later);
    ArchiveJob.Options options =
        new ArchiveJob.Options(
            repo,
            remote.get(),
            treeIsh,
            pathspecs.all(),
            prefix.or("", text -> text),
            added(call),
            time.get(
                text ->
                    text.equals("now")
                        ? Instant.ofEpochSecond(Instant.now().getEpochSecond())
                        : Dates.parse(text, ZoneOffset.UTC).toInstant()),
            workTreeAttributes.isOn(),
            submodules.isOn(),
            new ArchiveJob.Output(file.optionalPath(env), format.get(), level));
    new ArchiveJob(options, env, call.console()).run(call.out());
    return Main.DONE;
  }

  /** Returns the long names of the options in the order in which they were given. */
  private List<String> inOrder() {
    return own.spec.commandLine().getParseResult().matchedOptions().stream()
        .map(OptionSpec::longestName)
        .toList();
  }

  /** Collects the added files. Each takes the prefix that was given before it. */
  private List<AddedFile> added(Invocation call) {
    List<AddedFile> added = new ArrayList<>();
    Iterator<String> nextPrefix = prefix.all().iterator();
    Iterator<String> nextFile = files.all().iterator();
    Iterator<String> nextVirtual = virtualFiles.all().iterator();
    String current = "";
    for (String name : inOrder()) {
      if (name.equals(prefix.name())) {
        current = nextPrefix.next();
      } else if (name.equals(files.name())) {
        added.addAll(
            AddedFile.of(current, Values.path(call.env(), nextFile.next()), call.console()));
      } else if (name.equals(virtualFiles.name())) {
        added.add(virtual(nextVirtual.next()));
      }
    }
    return added;
  }

  private static AddedFile virtual(String argument) {
    Matcher parts =
        Pattern.compile("(\"(?:[^\"\\\\]|\\\\.)++\"|[^\":][^:]*+):(.*)", Pattern.DOTALL)
            .matcher(argument);
    if (!parts.matches()) {
      throw Failure.usage("--add-virtual-file: '" + argument + "' is not PATH:CONTENT");
    }
    return AddedFile.virtual(QuotedString.GIT_PATH.dequote(parts.group(1)), parts.group(2));
  }
}
