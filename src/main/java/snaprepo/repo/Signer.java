package snaprepo.repo;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.GpgSignature;
import org.eclipse.jgit.lib.PersonIdent;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.git.GitConfig;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Scratch;
import snaprepo.core.process.Programs;

/** Signs with the user's own gpg, gpgsm or ssh-keygen, called as git calls them. */
final class Signer {
  private final Environment env;
  private final GitConfig config;

  Signer(Environment env, GitConfig config) {
    this.env = env;
    this.config = config;
  }

  GpgSignature sign(byte[] payload, PersonIdent who) throws IOException {
    String format = config.get("gpg.format", "openpgp");
    String signature =
        switch (format) {
          case "openpgp" ->
              withGpg(program("gpg", "gpg.program", "gpg.openpgp.program"), payload, who);
          case "x509" -> withGpg(program("gpgsm", "gpg.x509.program"), payload, who);
          case "ssh" -> withSsh(program("ssh-keygen", "gpg.ssh.program"), payload);
          default ->
              throw new Failure(
                  "gpg.format is '" + format + "' in your git config",
                  "set it to openpgp, x509 or ssh");
        };
    return new GpgSignature(signature.replace("\r", "").getBytes(US_ASCII));
  }

  /** Returns the last program that these settings name, or else the usual one. */
  private String program(String usual, String... keys) {
    return Stream.of(keys)
        .flatMap(key -> config.paths(key).stream())
        .filter(program -> !program.isEmpty())
        .reduce(usual, (earlier, later) -> later);
  }

  private String withGpg(String program, byte[] payload, PersonIdent who) throws IOException {
    String key = config.get("user.signingkey", who.getName() + " <" + who.getEmailAddress() + ">");
    Programs.Result result = run(payload, locate(program), "--status-fd=2", "-bsau", key);
    if (!result.ok() || !result.err().contains("[GNUPG:] SIG_CREATED ") || result.out().isEmpty()) {
      throw failed(program, result);
    }
    return result.out();
  }

  private String withSsh(String program, byte[] payload) throws IOException {
    String key = sshKey();
    try (Scratch scratch = Scratch.temporary()) {
      List<String> command =
          new ArrayList<>(List.of(locate(program), "-Y", "sign", "-n", "git", "-f"));
      if (key.startsWith("key::") || key.startsWith("ssh-")) {
        // The setting holds a public key, whose private half is with the agent.
        command.add(
            Files.writeString(scratch.resolve("key"), key.replaceFirst("^key::", "")).toString());
      } else {
        command.add(config.locate(key));
      }
      command.add(Files.write(scratch.resolve("payload"), payload).toString());
      // With the terminal as its input, ssh-keygen can ask for a passphrase.
      ProcessBuilder builder = Programs.prepare(env, env.folder(), command);
      Programs.Result result =
          Programs.run(
              env.columns() > 0 ? builder.redirectInput(ProcessBuilder.Redirect.INHERIT) : builder,
              new byte[0]);
      byte[] signature = DiskPaths.readIfExists(scratch.resolve("payload.sig"));
      if (!result.ok() || signature.length == 0) {
        throw failed(program, result);
      }
      return new String(signature, US_ASCII);
    }
  }

  /** Resolves a program's path as git does. A bare name stays, to be looked up on the PATH. */
  private String locate(String program) {
    return program.contains("/") ? config.locate(program) : program;
  }

  private String sshKey() throws IOException {
    String key = config.get("user.signingkey", "");
    String command = config.get("gpg.ssh.defaultkeycommand");
    if (key.isEmpty() && command != null) {
      String first = run(new byte[0], "sh", "-c", command).out().lines().findFirst().orElse("");
      key = first.isEmpty() || first.startsWith("key::") ? first : "key::" + first;
    }
    if (key.isEmpty()) {
      throw new Failure(
          "cannot sign with ssh without a key",
          "set user.signingKey in your git config, or pass --no-sign");
    }
    return key;
  }

  private Programs.Result run(byte[] input, String... command) throws IOException {
    return Programs.run(Programs.prepare(env, env.folder(), List.of(command)), input);
  }

  private static Failure failed(String program, Programs.Result result) {
    return new Failure(
            program + " could not sign",
            "check user.signingKey in your git config, or pass --no-sign")
        .withDetails(
            result
                .err()
                .lines()
                .filter(line -> !line.startsWith("[GNUPG:]"))
                .collect(Collectors.joining("\n")));
  }
}
