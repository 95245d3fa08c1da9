package snaprepo.rules;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.eclipse.jgit.transport.PacketLineOut;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.text.Text;

/** A long-running filter: git's {@code process} protocol, version 2, over packet lines. */
final class FilterProcess implements Closeable {
  private static final int MAX_PAYLOAD = 65516;

  /** The driver did not convert a file. */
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

  /** Whether it broke the protocol, after which git starts a new one for the next file. */
  boolean hasDied() {
    return died;
  }

  /** The filtered content; null if the driver does not offer this command. */
  @Nullable Content apply(String command, TreePath path, Content content) throws Failed {
    if (aborted.contains(command)) {
      throw new Failed("it aborted on an earlier file");
    }
    try {
      capabilities = capabilities == null ? handshake() : capabilities;
      if (!capabilities.contains("capability=" + command)) {
        return null;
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
      return Content.spool(
          result -> {
            checkStatus(command, "");
            for (byte[] packet; (packet = readPacket()) != null; ) {
              result.write(packet);
            }
            checkStatus(command, "success");
          });
    } catch (Failed e) {
      throw e;
    } catch (IOException e) {
      died = true;
      process.destroy();
      throw new Failed("it stopped, or broke the filter protocol");
    }
  }

  private List<String> handshake() throws IOException {
    send("git-filter-client", "version=2");
    if (!readList().equals(List.of("git-filter-server", "version=2"))) {
      throw new IOException("bad greeting");
    }
    send("capability=clean", "capability=smudge");
    return readList();
  }

  /** An empty list leaves the status as it was. */
  private void checkStatus(String command, String before) throws IOException {
    String status = before;
    for (String line : readList()) {
      status = line.startsWith("status=") ? line.substring("status=".length()) : status;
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

  /** Null for a flush packet. JGit's reader only gives text, and content is binary. */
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

  /** The end of its input tells the driver to finish. */
  @Override
  public void close() {
    try {
      process.getOutputStream().close();
      process.waitFor(30, TimeUnit.SECONDS);
    } catch (IOException e) {
      // It has ended already.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      process.destroy();
    }
  }
}
