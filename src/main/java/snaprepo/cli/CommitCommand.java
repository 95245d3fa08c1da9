package snaprepo.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Text;
import snaprepo.job.CommitJob;
import snaprepo.job.CommitOptions;
import snaprepo.job.CommitOptions.Flag;
import snaprepo.job.SourceSpec;
import snaprepo.plan.Messages;
import snaprepo.tree.Graft;
import snaprepo.tree.PathPattern;
import snaprepo.tree.Trees;

@Command(
    customSynopsis = "snaprepo commit [options] SOURCE...",
    header = "Turn folders and archives into one commit.",
    description = {
      "The sources replace the parent's tree, and a later source wins a conflict. Prints the"
          + " commit's id. Without -b or --tag, no ref changes.",
      "A SOURCE is a path, - for an archive on standard input, or SCHEME:PATH[:KEY=VALUE]... with"
          + " the scheme file, zip or tar. The keys are include and exclude (shell patterns),"
          + " rinclude and rexclude (regular expressions), strip (N or auto) and prefix (a folder)."
          + " A backslash escapes a colon, an equals sign or a backslash."
    },
    footer = {
      "snaprepo commit -b gh-pages --keep CNAME --push origin public",
      "snaprepo commit -b vendor --tag zlib-1.3 tar:zlib-1.3.tar.gz:strip=1",
      "snaprepo commit -b docs --into v2 'file:site:exclude=*.map'"
    })
final class CommitCommand implements Subcommand {
  /** What becomes of the parent. */
  static final class ParentOptions {
    @Option(
        names = "--into",
        paramLabel = "DIR",
        description = "Replace only this folder of the parent's tree.")
    String into = "";

    @Option(
        names = "--keep",
        paramLabel = "GLOB",
        description = "Keep the parent's files that match, unless a source has them. Repeatable.")
    List<String> keep = new ArrayList<>();

    @Option(
        names = "--skip-unchanged",
        description = "If the tree equals the parent's, make no commit and print the parent's id.")
    boolean skipUnchanged;

    @Option(names = "--allow-empty", description = "Commit even if the sources yield no file.")
    boolean allowEmpty;

    @Option(names = "--parent", paramLabel = "REV", description = "A further parent. Repeatable.")
    List<String> parents = new ArrayList<>();

    @Option(names = "--orphan", description = "Have no parent, and replace the branch's history.")
    boolean orphan;
  }

  @Parameters(
      arity = "1..*",
      paramLabel = "SOURCE",
      description = "A folder, a file or an archive.")
  private List<String> sources = new ArrayList<>();

  @Option(
      names = {"-r", "--repo"},
      paramLabel = "PATH",
      description = "The repository (default: found as git finds it).")
  private @Nullable String repository;

  @Option(
      names = {"-b", "--branch"},
      paramLabel = "BRANCH",
      description = "Build on this branch and move it, or create it.")
  private @Nullable String branch;

  @Option(
      names = {"-m", "--message"},
      paramLabel = "TEXT",
      description = "The message; each further one is a paragraph.")
  private List<String> message = new ArrayList<>();

  @Option(
      names = {"-F", "--file"},
      paramLabel = "FILE",
      description = "Read the message from a file, or - for standard input.")
  private @Nullable String messageFile;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Store the message in this encoding (default: UTF-8).")
  private String encoding = "UTF-8";

  @Option(
      names = "--tag",
      paramLabel = "NAME",
      description = "Tag the commit, together with moving the branch.")
  private @Nullable String tag;

  @Option(names = "--annotate", description = "Make that an annotated tag.")
  private boolean annotate;

  @Option(
      names = "--push",
      paramLabel = "REMOTE",
      description = "Build on the remote's branch and push to it, again if someone else is first.")
  private @Nullable String remote;

  @Option(
      names = {"-n", "--dry-run"},
      description = "List what would be added, changed and removed.")
  private boolean dryRun;

  @Mixin(name = "Parent")
  private final ParentOptions parent = new ParentOptions();

  @Mixin(name = "Content")
  private final ContentOptions content = new ContentOptions();

  @Mixin(name = "People and dates")
  private final GittarOptions people = new GittarOptions();

  @Mixin(name = "General")
  private final OutputOptions output = new OutputOptions();

  @Override
  public Verbosity verbosity() {
    return output;
  }

  @Override
  public int run(Session session) {
    Console console = session.console();
    CommitOptions options = options(session);
    CommitJob.Result result = new CommitJob(options, session.env(), console).run(session.in());
    if (output.json) {
      Json.print(
          console,
          result,
          (json, made) -> {
            json.commit(made.commit(), made.tree(), made.parents());
            json.string("branch", options.history().branch());
            json.string("tag", tag);
            json.bool("changed", made.changed());
            if (dryRun) {
              json.objects(
                  "changes",
                  made.changes(),
                  (item, difference) -> item.change(difference.path(), word(difference)));
            }
          });
    } else if (dryRun) {
      result
          .changes()
          .forEach(
              difference ->
                  console.result(
                      String.format(Locale.ROOT, "%-8s%s", word(difference), difference.path())));
      console.note("Dry run: " + Text.count(result.changes().size(), "path") + " would change");
    } else {
      console.result(result.commit().name());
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

  private CommitOptions options(Session session) {
    Environment env = session.env();
    List<SourceSpec> specs =
        sources.stream().map(source -> SourceSyntax.parse(source, env)).toList();
    refuseIf(
        specs.stream().filter(spec -> spec.path() == null).count()
                + ("-".equals(messageFile) ? 1 : 0)
            > 1,
        "standard input can be read only once; use - for one thing");
    refuseIf(remote != null && branch == null, "--push needs a branch; name it with -b");
    refuseIf(remote != null && remote.isEmpty(), "--push is empty; name a remote, such as origin");
    refuseIf(annotate && tag == null, "--annotate needs a tag; name it with --tag");
    refuseIf(
        parent.orphan && !parent.parents.isEmpty(),
        "--orphan means no parent; drop it or --parent");
    refuseIf(
        messageFile != null && !message.isEmpty(), "-m and -F both give the message; keep one");
    Charset charset = Values.of("--encoding", encoding, Values::charset);
    refuseIf(
        !charset.canEncode()
            || !Arrays.equals("a <\n".getBytes(charset), "a <\n".getBytes(US_ASCII)),
        "--encoding: git cannot read a commit in " + encoding + "; choose one that extends ASCII");
    Set<Flag> flags = new HashSet<>();
    Map.of(
            Flag.ANNOTATE,
            annotate,
            Flag.SKIP_UNCHANGED,
            parent.skipUnchanged,
            Flag.ORPHAN,
            parent.orphan,
            Flag.ALLOW_EMPTY,
            parent.allowEmpty,
            Flag.DRY_RUN,
            dryRun)
        .forEach((flag, on) -> flags.addAll(on ? Set.of(flag) : Set.of()));
    return new CommitOptions(
        repository == null ? null : Values.path(env, "--repo", repository),
        specs,
        content.read("drop", output.threads()),
        new Graft(
            Values.of("--into", parent.into, Values::folder),
            parent.keep.stream().map(PathPattern::glob).toList()),
        new CommitOptions.History(
            Values.optional("--branch", branch, Values::branch),
            Values.optional("--tag", tag, Values::refName),
            parent.parents,
            remote),
        new CommitOptions.Header(
            message(session), charset, people.people(), people.authored(), people.committed()),
        flags);
  }

  private static void refuseIf(boolean wrong, String problem) {
    if (wrong) {
      throw Failure.usage(problem);
    }
  }

  private String message(Session session) {
    if (messageFile == null) {
      return Messages.clean(String.join("\n\n", message));
    }
    Path file = session.env().path(messageFile);
    try (InputStream opened = messageFile.equals("-") ? null : Files.newInputStream(file)) {
      return Messages.read(messageFile, opened == null ? session.in() : opened, session.console());
    } catch (IOException e) {
      throw Failure.reading(file, e);
    }
  }
}
