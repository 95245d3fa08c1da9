package snaprepo.cli;

import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.util.QuotedString;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.job.AddedFile;
import snaprepo.job.ArchiveJob;
import snaprepo.plan.Dates;
import snaprepo.sink.ArchiveFormat;

@Command(
    customSynopsis = "snaprepo archive [options] TREE-ISH [PATHSPEC...]",
    header = "Write one revision as an archive, as git archive does.",
    description =
        "Honours export-ignore, export-subst and the other attributes, tar.umask and"
            + " tar.<format>.command. The same revision gives the same bytes on every run.",
    footer = {
      "snaprepo archive --prefix app-1.0/ -o app-1.0.tar.xz v1.0",
      "snaprepo archive --add-file dist -o app.zip HEAD src ':!src/tests'"
    })
final class ArchiveCommand implements Subcommand {
  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "TREE-ISH",
      description = "A commit, tag or tree.")
  private @Nullable String revision;

  @Parameters(
      index = "1..*",
      paramLabel = "PATHSPEC",
      description = "Take only these paths; git's magic works, such as :! and :(glob).")
  private List<String> pathspecs = new ArrayList<>();

  @Option(
      names = {"-r", "--repo"},
      paramLabel = "PATH",
      description = "The repository (default: found as git finds it).")
  private @Nullable String repository;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write to this file, not to standard output.")
  private @Nullable String file;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "tar, tgz, tar.gz, tar.xz, tar.zst or zip (default: by the name of -o, else tar).")
  private @Nullable String format;

  @Option(
      names = {"-l", "--list"},
      description = "List the formats.")
  private boolean list;

  @Option(
      names = "--prefix",
      paramLabel = "PREFIX",
      description = "Put this before every path; end it with / for a folder.")
  private List<String> prefixes = new ArrayList<>();

  @Option(
      names = "--add-file",
      paramLabel = "PATH",
      description =
          "Add an untracked file or folder, under the --prefix given before it. Repeatable.")
  private List<String> files = new ArrayList<>();

  @Option(
      names = "--add-virtual-file",
      paramLabel = "PATH:CONTENT",
      description = "Add a file with this content. Repeatable.")
  private List<String> virtualFiles = new ArrayList<>();

  @Option(
      names = "--mtime",
      paramLabel = "DATE",
      description = "The time of the entries (default: the commit's).")
  private @Nullable String time;

  @Option(names = "--worktree-attributes", description = "Use the .gitattributes of the work tree.")
  private boolean workTreeAttributes;

  @Option(
      names = {"-0", "-1", "-2", "-3", "-4", "-5", "-6", "-7", "-8", "-9"},
      description = "The compression level.")
  private boolean hasLevel;

  @Option(
      names = {"--remote", "--exec"},
      hidden = true)
  private @Nullable String remote;

  @Mixin(name = "General")
  private final Verbosity verbosity = new Verbosity();

  @Override
  public Verbosity verbosity() {
    return verbosity;
  }

  @Override
  public int run(Session session) {
    Environment env = session.env();
    Path repo = repository == null ? null : Values.path(env, "--repo", repository);
    if (remote != null) {
      throw Failure.usage(
          "--remote and --exec are not supported; clone the repository, or use git archive");
    } else if (list) {
      ArchiveJob.formats(repo, env, session.console()).forEach(session.console()::result);
      return Main.DONE;
    } else if (revision == null) {
      throw Failure.usage("missing TREE-ISH; name a commit, tag or tree, such as HEAD");
    }
    Instant mtime =
        Values.optional(
            "--mtime",
            time,
            text ->
                text.equals("now")
                    ? Instant.ofEpochSecond(Instant.now().getEpochSecond())
                    : Dates.parse(text, ZoneOffset.UTC).toInstant());
    ArchiveJob.Output output =
        new ArchiveJob.Output(
            file == null ? null : Values.path(env, "--output", file), format, level());
    String prefix = prefixes.isEmpty() ? "" : prefixes.get(prefixes.size() - 1);
    new ArchiveJob(
            new ArchiveJob.Options(
                repo,
                revision,
                pathspecs,
                prefix,
                added(session),
                mtime,
                workTreeAttributes,
                output),
            env,
            session.console())
        .run(session.out());
    return Main.DONE;
  }

  /** The ten flags are one option to picocli, which does not tell which was given. */
  private int level() {
    return spec.commandLine().getParseResult().originalArgs().stream()
        .filter(argument -> hasLevel && argument.matches("-[vq]*\\d+[vq]*"))
        .map(
            argument ->
                Values.of(
                    "the level",
                    argument.replaceAll("\\D", ""),
                    digits ->
                        Integer.parseInt(
                            Values.oneOf(
                                digits, "0", "1", "2", "3", "4", "5", "6", "7", "8", "9"))))
        .reduce(ArchiveFormat.DEFAULT_LEVEL, (earlier, later) -> later);
  }

  /** Goes through the options in their order, since each added file takes the prefix before it. */
  private List<AddedFile> added(Session session) {
    List<AddedFile> added = new ArrayList<>();
    Iterator<String> nextPrefix = prefixes.iterator();
    Iterator<String> nextFile = files.iterator();
    Iterator<String> nextVirtual = virtualFiles.iterator();
    String prefix = "";
    for (OptionSpec option : spec.commandLine().getParseResult().matchedOptions()) {
      switch (option.longestName()) {
        case "--prefix" -> prefix = nextPrefix.next();
        case "--add-file" ->
            added.addAll(
                AddedFile.of(
                    prefix,
                    Values.path(session.env(), "--add-file", nextFile.next()),
                    session.console()));
        case "--add-virtual-file" -> added.add(virtual(nextVirtual.next()));
        default -> {}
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
