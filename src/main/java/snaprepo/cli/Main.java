package snaprepo.cli;

import static java.util.Objects.requireNonNull;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.eclipse.jgit.errors.LargeObjectException;
import picocli.CommandLine;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.process.Host;
import snaprepo.core.process.Shutdown;
import snaprepo.core.process.Workers;

/** The entry point of the program, and of other programs that call it. */
public final class Main {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int USAGE = 2;
  static final int DIFFERENT = 3;

  private Main() {}

  public static void main(String[] args) {
    List<String> arguments = ThisProcess.arguments(args);
    prepareLibraries(arguments.contains("--debug"));
    Shutdown.install();
    Environment env = ThisProcess.environment();
    if (arguments.size() > 1) {
      Workers.daemon(Preload::run).start();
    }
    int code =
        run(
            arguments,
            new FileInputStream(FileDescriptor.in),
            new FileOutputStream(FileDescriptor.out),
            new FileOutputStream(FileDescriptor.err),
            env);
    System.exit(code);
  }

  /**
   * Declares that no other program shares this process, and sets the properties that the libraries
   * read when they load.
   */
  static void prepareLibraries(boolean debug) {
    Host.setAbsent();
    System.getProperties()
        .putIfAbsent("org.slf4j.simpleLogger.defaultLogLevel", debug ? "info" : "off");
    // Naming the provider spares a search of the class path.
    System.setProperty("slf4j.provider", "org.slf4j.simple.SimpleServiceProvider");
    System.setProperty("slf4j.internal.verbosity", "WARN");
    System.setProperty("picocli.disable.closures", "true");
    // These converters are excluded, since every option is read as text and loading them slows the
    // start.
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time|nio\\.file)\\..*");
  }

  /**
   * Runs one command line and returns its exit code. It closes none of the streams, leaves the
   * process's settings as it found them, and may be called by several threads at once.
   */
  public static int run(
      List<String> args, InputStream in, OutputStream out, OutputStream err, Environment env) {
    return Host.run(() -> runAndReport(args, in, out, err, env));
  }

  private static int runAndReport(
      List<String> args, InputStream in, OutputStream out, OutputStream err, Environment env) {
    try (Console console = new Console(out, err, env)) {
      List<String> arguments = Commands.inOrder(args);
      CommandLine commandLine = Commands.parserFor(arguments);
      String hint = "Run '" + commandLine.getCommandName() + " --help' for its usage.";
      try {
        return dispatch(commandLine, arguments, new Invocation(env, in, out, console));
      } catch (CommandLine.ParameterException e) {
        console.error(UsageErrors.explain(e), hint);
        return USAGE;
      } catch (Failure e) {
        console.error(e.message(), e.isUsage() && e.details().isEmpty() ? hint : e.details());
        console.trace(e);
        return e.isUsage() ? USAGE : FAILED;
      } catch (RuntimeException | OutOfMemoryError | StackOverflowError | LinkageError e) {
        console.error(unexpected(e), "");
        console.trace(e);
        return FAILED;
      }
    }
  }

  private static int dispatch(CommandLine commandLine, List<String> arguments, Invocation call) {
    boolean named = commandLine.getCommand() instanceof Subcommand;
    commandLine.parseArgs(
        arguments.subList(named ? 1 : 0, arguments.size()).toArray(String[]::new));
    Console console = call.console();
    int code = DONE;
    if (commandLine.isUsageHelpRequested()) {
      console.print(Help.of(commandLine));
    } else if (commandLine.isVersionHelpRequested()) {
      console.print("snaprepo " + Commands.version() + "\n");
    } else if (commandLine.getCommand() instanceof Subcommand command) {
      console.configure(command.general.verbosity());
      code = command.run(call);
    } else {
      console.error("name a command", Help.of(commandLine));
      code = USAGE;
    }
    console.flushResults();
    return code;
  }

  private static String unexpected(Throwable problem) {
    if (problem instanceof OutOfMemoryError || problem instanceof LargeObjectException) {
      return "out of memory; give Java more, as in SNAPREPO_OPTS=-Xmx4g, or use fewer threads with"
          + " -j 1";
    } else if (problem.getCause() instanceof IOException io && Failure.isOfReading(io)) {
      return Failure.damaged("the repository", io).message();
    } else if (problem instanceof UncheckedIOException io) {
      return Failure.reason(requireNonNull(io.getCause()))
          + "; run the command again with --debug for details";
    } else if (problem instanceof LinkageError) {
      return "a native library did not load ("
          + problem.getMessage()
          + "); set TMPDIR to a writable folder that allows programs and has a path in ASCII";
    }
    return "unexpected " + problem + "; please report it, with the output of --debug";
  }
}
