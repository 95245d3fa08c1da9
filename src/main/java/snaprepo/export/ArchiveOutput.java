package snaprepo.export;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.git.GitConfig;
import snaprepo.core.io.ClosedPipe;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Scratch;
import snaprepo.core.process.Programs;
import snaprepo.sink.ArchiveFormat;
import snaprepo.sink.Sink;
import snaprepo.sink.Stamp;
import snaprepo.sink.TarSink;

/**
 * Writes an archive to its file or to standard output. The format is either built in, or a tar that
 * is piped through the command in {@code tar.<format>.command}.
 */
final class ArchiveOutput {
  /** Writes the archive's entries. */
  @FunctionalInterface
  interface Entries {
    void writeTo(Sink sink) throws IOException;
  }

  /** The value of {@code tar.<format>.command} that stands for git's built-in gzip. */
  private static final String BUILT_IN_GZIP = "git archive gzip";

  private final ArchiveJob.Output options;
  private final OutputStream stdout;
  private final Environment env;
  private final @Nullable ArchiveFormat builtIn;
  private final @Nullable String command;

  ArchiveOutput(ArchiveJob.Output options, OutputStream stdout, Environment env, GitConfig config) {
    this.options = options;
    this.stdout = stdout;
    this.env = env;
    String name = formatName(options, config);
    String configured = config.get("tar." + name + ".command");
    if (BUILT_IN_GZIP.equals(configured)) {
      this.command = null;
      this.builtIn = ArchiveFormat.TAR_GZ;
    } else {
      this.command = configured;
      this.builtIn = ArchiveFormat.named(name);
    }
    if (builtIn == null && command == null) {
      throw unknownFormat(name, config);
    }
    if (builtIn == ArchiveFormat.TAR && command == null && options.level() >= 0) {
      throw levelForPlainTar(options.level());
    }
  }

  /** Returns the format that the user named, else the file's longest known ending, else tar. */
  private static String formatName(ArchiveJob.Output options, GitConfig config) {
    if (options.format() != null) {
      return options.format();
    }
    String file = options.file() == null ? "" : DiskPaths.name(options.file());
    return formats(config).stream()
        .filter(format -> file.endsWith("." + format))
        .max(Comparator.comparing(String::length))
        .orElse("tar");
  }

  private static Failure unknownFormat(String name, GitConfig config) {
    return Failure.usage(
        "unknown format '" + name + "'; choose from " + String.join(", ", formats(config)));
  }

  private static Failure levelForPlainTar(int level) {
    return Failure.usage(
        "a plain tar has no compression level; drop -" + level + ", or choose another --format");
  }

  static List<String> formats(GitConfig config) {
    return Stream.concat(
            Stream.of(ArchiveFormat.values()).map(ArchiveFormat::extension),
            config.subsections("tar", "command").stream())
        .distinct()
        .toList();
  }

  void write(Stamp stamp, Entries entries) throws IOException {
    Path file = options.file();
    if (file == null) {
      encode(ClosedPipe.watch(CloseShieldOutputStream.wrap(stdout)), stamp, entries);
    } else {
      Scratch.write(file, out -> encode(out, stamp, entries));
    }
  }

  /** Writes the entries to the stream in the chosen format, and closes the stream. */
  private void encode(OutputStream out, Stamp stamp, Entries entries) throws IOException {
    try (out) {
      if (command == null) {
        fill(requireNonNull(builtIn).open(out, stamp, options.level()), entries);
        return;
      }
      String script = command + (options.level() < 0 ? "" : " -" + options.level());
      Process process =
          Programs.start(
              Programs.prepare(env, env.folder(), List.of("sh", "-c", script))
                  .redirectError(ProcessBuilder.Redirect.INHERIT));
      int code = Programs.pipe(process, in -> fill(new TarSink(in, stamp), entries), out);
      if (code != 0) {
        throw new Failure(
            "'" + script + "' ended with exit code " + code,
            "check that tar command in your git config");
      }
    }
  }

  /**
   * Adds the entries and finishes the archive. After a failure the sink is deliberately not closed,
   * so that the reader of a pipe sees a cut archive and not one that looks complete.
   */
  private static void fill(Sink sink, Entries entries) throws IOException {
    entries.writeTo(sink);
    sink.close();
  }
}
