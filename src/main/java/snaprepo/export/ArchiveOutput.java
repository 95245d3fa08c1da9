package snaprepo.export;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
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

/** Where an archive goes and in what format: built in, or through {@code tar.<format>.command}. */
final class ArchiveOutput {
  /** Writes the archive's entries. */
  @FunctionalInterface
  interface Entries {
    void writeTo(Sink sink) throws IOException;
  }

  private final ArchiveJob.Output options;
  private final OutputStream stdout;
  private final Environment env;
  private final @Nullable ArchiveFormat builtIn;
  private final @Nullable String command;

  ArchiveOutput(ArchiveJob.Output options, OutputStream stdout, Environment env, GitConfig config) {
    this.options = options;
    this.stdout = stdout;
    this.env = env;
    String file = options.file() == null ? "" : DiskPaths.name(options.file());
    String name =
        options.format() != null
            ? options.format()
            : formats(config).stream()
                .filter(format -> file.endsWith("." + format))
                .max(Comparator.comparing(String::length))
                .orElse("tar");
    String configured = config.get("tar." + name + ".command");
    this.command = "git archive gzip".equals(configured) ? null : configured;
    this.builtIn =
        "git archive gzip".equals(configured) ? ArchiveFormat.TAR_GZ : ArchiveFormat.named(name);
    if (builtIn == null && command == null) {
      throw Failure.usage(
          "unknown format '" + name + "'; choose from " + String.join(", ", formats(config)));
    } else if (builtIn == ArchiveFormat.TAR && command == null && options.level() >= 0) {
      throw Failure.usage(
          "a plain tar has no compression level; drop -"
              + options.level()
              + ", or choose another --format");
    }
  }

  static List<String> formats(GitConfig config) {
    return Stream.concat(
            Stream.of(ArchiveFormat.values()).map(ArchiveFormat::extension),
            config.subsections("tar", "command").stream())
        .distinct()
        .toList();
  }

  /** A file appears whole or not at all. */
  void write(Stamp stamp, Entries entries) throws IOException {
    Path file = options.file();
    if (file == null) {
      encode(ClosedPipe.watch(CloseShieldOutputStream.wrap(stdout)), stamp, entries);
    } else if (Files.exists(file) && !Files.isRegularFile(file)) {
      encode(ClosedPipe.watch(Files.newOutputStream(file)), stamp, entries);
    } else {
      Path real = DiskPaths.real(file);
      try (Scratch scratch = Scratch.beside(real)) {
        encode(Files.newOutputStream(scratch.resolve("archive")), stamp, entries);
        Files.move(scratch.resolve("archive"), real, ATOMIC_MOVE);
      }
    }
  }

  /** After a failure the sink is left unfinished, so that a reader of a pipe sees a cut archive. */
  private void encode(OutputStream out, Stamp stamp, Entries entries) throws IOException {
    try (out) {
      if (command == null) {
        fill(requireNonNull(builtIn).open(out, stamp, options.level()), entries);
        return;
      }
      String script = command + (options.level() < 0 ? "" : " -" + options.level());
      Process process =
          Programs.prepare(env, env.folder(), List.of("sh", "-c", script))
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      int code = Programs.pipe(process, in -> fill(new TarSink(in, stamp), entries), out);
      if (code != 0) {
        throw new Failure(
            "'" + script + "' ended with exit code " + code,
            "check that tar command in your git config");
      }
    }
  }

  private static void fill(Sink sink, Entries entries) throws IOException {
    entries.writeTo(sink);
    sink.close();
  }
}
