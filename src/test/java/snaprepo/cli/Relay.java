package snaprepo.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import snaprepo.core.Environment;
import snaprepo.core.text.Text;

/**
 * Lets shell scripts call snaprepo in this JVM, which spares each call the start of another.
 *
 * <p>The caller writes its folder, arguments and variables to a file, and connects to a local port.
 * It gets back a script that prints the run's output and exits with its code. Calls must come one
 * at a time, and have no standard input.
 */
final class Relay implements AutoCloseable {
  private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));
  private final Path call;

  Relay(Path call) throws IOException {
    this.call = call;
    new Thread(this::serve, "relay").start();
  }

  /** Returns the script that stands in for the launcher. */
  String script() {
    return """
    #!/bin/bash
    { printf '%%s\\0' "$PWD" $# "$@"; env -0; } > '%s'
    reply=$(cat < /dev/tcp/127.0.0.1/%d)
    eval "${reply:-exit 99}"
    """
        .formatted(call, server.getLocalPort());
  }

  private void serve() {
    while (!server.isClosed()) {
      try (Socket caller = server.accept()) {
        List<String> words = List.of(Text.decode(Files.readAllBytes(call)).split("\0"));
        caller.getOutputStream().write(run(words).getBytes(US_ASCII));
      } catch (IOException e) {
        // The relay was closed, or the caller gets no reply and fails.
      }
    }
  }

  private static String run(List<String> words) {
    int end = 2 + Integer.parseInt(words.get(1));
    Map<String, String> variables = new HashMap<>();
    for (String variable : words.subList(end, words.size())) {
      String[] parts = variable.split("=", 2);
      variables.put(parts[0], parts[1]);
    }
    StringBuffer reply = new StringBuffer();
    int code =
        Main.run(
            words.subList(2, end),
            InputStream.nullInputStream(),
            printing(1, reply),
            printing(2, reply),
            new Environment(variables, Path.of(words.get(0)), () -> ZoneOffset.UTC, 0));
    return reply + "exit " + code;
  }

  /** Returns a stream that adds to the reply a command to print what is written to it. */
  private static OutputStream printing(int descriptor, StringBuffer reply) {
    return new OutputStream() {
      @Override
      public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int start, int length) {
        String escaped = HexFormat.of().withPrefix("\\x").formatHex(bytes, start, start + length);
        reply.append("printf '" + escaped + "' >&" + descriptor + "\n");
      }
    };
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
