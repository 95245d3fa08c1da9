package snaprepo.input;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.text.Text;

/** The text of a sidecar, however an editor saved it. */
final class SidecarText {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  private final String name;
  private final byte[] bytes;
  private final Consumer<Warning> warnings;
  private final boolean isCell;

  SidecarText(String name, byte[] bytes, Consumer<Warning> warnings) {
    this(name, bytes, warnings, false);
  }

  private SidecarText(String name, byte[] bytes, Consumer<Warning> warnings, boolean isCell) {
    this.isCell = isCell;
    this.name = name;
    this.bytes = bytes;
    this.warnings = warnings;
  }

  /** Wraps the text of a table's cell. The name tells the row, so messages add no line number. */
  static SidecarText ofCell(String name, String text) {
    return new SidecarText(name, text.getBytes(UTF_8), warning -> {}, true);
  }

  static SidecarText read(Path file, Listener listener) {
    try (InputStream in = Files.newInputStream(file)) {
      return read(DiskPaths.text(file), in, listener);
    } catch (IOException e) {
      throw Failure.reading(file, e);
    }
  }

  static SidecarText read(String name, InputStream in, Listener listener) throws IOException {
    byte[] bytes = in.readNBytes(Limits.HEADER_SIZE + 1);
    if (bytes.length > Limits.HEADER_SIZE) {
      throw new Failure(
          name + " is over the limit of " + Text.size(Limits.HEADER_SIZE) + " for a sidecar",
          "shorten or rename it");
    }
    return new SidecarText(name, bytes, listener::warn);
  }

  String name() {
    return name;
  }

  /** Returns this file as the origin of what it says. */
  Metadata.Origin origin() {
    return new Metadata.Origin(name, DiskPaths.of(name), false);
  }

  byte[] bytes() {
    return bytes;
  }

  /**
   * Returns the decoded text, with {@code \n} for every kind of line end and without a byte-order
   * mark.
   */
  String text() {
    String text = decode();
    if (text == null) {
      throw new Failure(
          name + " is not plain text in a known encoding", "save it as plain text in UTF-8");
    }
    int start = 0;
    while (text.startsWith("\uFEFF", start)) {
      start++;
    }
    // A Ctrl-Z at the end is dropped, since DOS programs end a file with one.
    return text.substring(start, text.length() - (text.endsWith("\u001a") ? 1 : 0))
        .replace("\r\n", "\n")
        .replace('\r', '\n');
  }

  /** Returns the trimmed lines. Blank ones stay, so that lines can be counted. */
  List<String> lines() {
    // These two characters count as line ends, since Word and TextEdit save a soft line break as
    // one of them.
    return Text.split(text().replace('\u000b', '\n').replace('\u2028', '\n'), '\n').stream()
        .map(Text::trim)
        .toList();
  }

  /** Parses the only line that is not blank, or the empty text if there is no such line. */
  <T> T value(Function<String, T> parser) {
    List<String> lines = lines();
    int[] filled = IntStream.range(0, lines.size()).filter(i -> !lines.get(i).isEmpty()).toArray();
    if (filled.length > 1) {
      throw new Failure(
          String.format(
              "%s: this %s holds one value, but '%s' is a second",
              place(filled[1]), isCell ? "cell" : "file", lines.get(filled[1])),
          "keep one line");
    }
    try {
      return parser.apply(filled.length == 0 ? "" : lines.get(filled[0]));
    } catch (Failure e) {
      throw e.at(filled.length == 0 ? name : place(filled[0]));
    }
  }

  private String place(int line) {
    return isCell ? name : name + ":" + (line + 1);
  }

  private @Nullable String decode() {
    Charset charset = charsetOf(bytes);
    if (WINDOWS_1252.equals(charset)) {
      warnings.accept(
          new Warning(
              Topic.ENCODINGS,
              name + " is not UTF-8, so it is read as Windows-1252; save it as UTF-8 to be sure"));
    }
    return charset == null ? null : new String(bytes, charset);
  }

  /** Returns the encoding of a file, with its byte order, or null if the file is no plain text. */
  static @Nullable Charset charsetOf(byte[] bytes) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    List<Charset> likely;
    if (start.equals("fffe0000") || start.equals("0000feff")) {
      likely = List.of(Charset.forName(start.startsWith("ff") ? "UTF-32LE" : "UTF-32BE"));
    } else if (start.startsWith("fffe") || start.startsWith("feff")) {
      likely = List.of(start.startsWith("fffe") ? UTF_16LE : UTF_16BE);
    } else {
      // Without a byte-order mark, UTF-16 is recognised by the zeros in every other byte.
      int[] zeros = new int[2];
      for (int i = 0; i < bytes.length; i++) {
        if (bytes[i] == 0) {
          zeros[i % 2]++;
        }
      }
      if (Math.max(zeros[0], zeros[1]) * 4 > bytes.length) {
        likely = List.of(zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE);
      } else {
        likely = start.startsWith("efbbbf") ? List.of(UTF_8) : List.of(UTF_8, WINDOWS_1252);
      }
    }
    return likely.stream().filter(charset -> isText(bytes, charset)).findFirst().orElse(null);
  }

  /** Checks a file piece by piece, since a changelog may be too large to be decoded at once. */
  private static boolean isText(byte[] bytes, Charset charset) {
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(8192);
    for (boolean isFirst = true; in.hasRemaining(); isFirst = false) {
      if (decoder.decode(in, out.clear(), true).isError()) {
        return false;
      }
      String piece = out.flip().toString();
      if (piece.indexOf(0) >= 0
          || (isFirst && (piece.startsWith("{\\rtf") || piece.startsWith("PK\3\4")))) {
        return false;
      }
    }
    return true;
  }
}
