package snaprepo.rules;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.eclipse.jgit.transport.PacketLineOut;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.text.Text;

/** Talks to a long-running filter driver in version 2 of git's {@code process} protocol. */
final class FilterProcess implements Closeable {
  private static final int MAX_PAYLOAD = 65516;

  /** Signals that a driver failed to convert a file. */
  static final class Failed extends IOException {
    private static final long serialVersionUID = 1L;

    Failed(String why) {
      super(why);
    }
  }

  private final Process process;
  private final PacketLineOut out;
  private final Set<String> aborted = new HashSet<>();
  private @Nullable List<String> capabilities;
  private boolean died;

  FilterProcess(Process process) {
    this.process = process;
    this.out = new PacketLineOut(process.getOutputStream());
  }

  /**
   * Says whether the driver stopped or broke the protocol. Git then starts a new one for the next
   * file.
   */
  boolean hasDied() {
    return died;
  }

  /** Returns the filtered content, or nothing if the driver does not offer this command. */
  Optional<Content> apply(String command, TreePath path, Content content) throws Failed {
    if (aborted.contains(command)) {
      throw new Failed("it aborted on an earlier file");
    }
    try {
      if (capabilities == null) {
        capabilities = handshake();
      }
      if (!capabilities.contains("capability=" + command)) {
        return Optional.empty();
      }
      send("command=" + command, "pathname=" + path);
      try (InputStream in = content.open()) {
        for (byte[] piece = in.readNBytes(MAX_PAYLOAD);
            piece.length > 0;
            piece = in.readNBytes(MAX_PAYLOAD)) {
          out.writePacket(piece);
        }
      }
      out.end();
      return Optional.of(Content.spool(result -> readAnswer(command, result)));
    } catch (Failed e) {
      throw e;
    } catch (IOException e) {
      died = true;
      process.destroy();
      throw new Failed("it stopped, or broke the filter protocol");
    }
  }

  /** Copies the filtered content, which the driver sends between two reports of its status. */
  private void readAnswer(String command, OutputStream result) throws IOException {
    checkStatus(command, "");
    for (byte[] packet; (packet = readPacket()) != null; ) {
      result.write(packet);
    }
    checkStatus(command, "success");
  }

  /** Greets the driver, and returns the capabilities that it announces. */
  private List<String> handshake() throws IOException {
    send("git-filter-client", "version=2");
    if (!readList().equals(List.of("git-filter-server", "version=2"))) {
      throw new IOException("bad greeting");
    }
    send("capability=clean", "capability=smudge");
    return readList();
  }

  /**
   * Reads the driver's status, and fails unless it is "success". If the driver sends none, the
   * status {@code before} still holds.
   */
  private void checkStatus(String command, String before) throws IOException {
    String status = before;
    for (String line : readList()) {
      if (line.startsWith("status=")) {
        status = line.substring("status=".length());
      }
    }
    if (status.equals("abort")) {
      aborted.add(command);
    }
    if (status.equals("abort") || status.equals("error")) {
      throw new Failed("it answered \"" + status + "\"");
    } else if (!status.equals("success")) {
      throw new IOException("bad status");
    }
  }

  private void send(String... lines) throws IOException {
    for (String line : lines) {
      out.writePacket(Text.encode(line + "\n"));
    }
    out.end();
  }

  private List<String> readList() throws IOException {
    List<String> lines = new ArrayList<>();
    for (byte[] packet; (packet = readPacket()) != null; ) {
      lines.add(new String(packet, UTF_8).stripTrailing());
    }
    return lines;
  }

  /**
   * Reads one packet, and returns null for the flush packet that ends a list. JGit's reader is not
   * used because it only returns text.
   */
  private byte @Nullable [] readPacket() throws IOException {
    DataInputStream in = new DataInputStream(process.getInputStream());
    String header = new String(in.readNBytes(4), ISO_8859_1);
    if (header.equals("0000")) {
      return null;
    } else if (!header.matches("(?!000[1-3])\\p{XDigit}{4}")) {
      throw new IOException("bad packet");
    }
    byte[] packet = new byte[Integer.parseInt(header, 16) - 4];
    in.readFully(packet);
    return packet;
  }

  /**
   * Closes the driver's input, which tells it to finish, and stops it if it has not within 30
   * seconds.
   */
  @Override
  public void close() {
    try {
      process.getOutputStream().close();
      process.waitFor(30, TimeUnit.SECONDS);
    } catch (IOException e) {
      // The driver has ended already.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      process.destroy();
    }
  }
}
