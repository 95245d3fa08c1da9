package snaprepo.input;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.text.Text;
import snaprepo.tree.FileNames;

/**
 * The content of a file that is named like a checksum or a signature.
 *
 * @param holdsNothingElse whether all of it is checksums and signatures, with no other text
 */
public record ChecksumFile(List<ChecksumFile.Sum> sums, boolean holdsNothingElse) {
  /**
   * One checksum.
   *
   * @param file the name that stands beside it, which may be empty
   */
  public record Sum(String file, String hex) {}

  private static final int LARGEST = 16 << 20;
  private static final int LARGEST_RAW_SIGNATURE = 4096;
  private static final String HEX = "(?<sum>\\p{XDigit}{32,128})";

  /** The forms of a checksum line: GNU's "SUM FILE" or a bare sum, and BSD's "(FILE) = SUM". */
  private static final List<Pattern> LINES =
      List.of(
          Pattern.compile("(?<escaped>\\\\?)" + HEX + "(?:\\h+\\*?(?<file>.*))?"),
          Pattern.compile("(?<escaped>\\\\?)(?<algorithm>[\\w-]+) ?\\((?<file>.*)\\) ?= ?" + HEX));

  /**
   * Matches the algorithms of BSD-style lines that can be checked. Other algorithms give sums of
   * the same lengths, and must not be taken for these.
   */
  private static final Pattern KNOWN_ALGORITHM =
      Pattern.compile("MD5|SHA2?-?(?:1|224|256|384|512)");

  /** Matches a sum as gpg prints it, in groups and over several lines. */
  private static final Pattern GROUPED =
      Pattern.compile("[^:\\n]+:\\s+((?:\\p{XDigit}{2,8}\\s++){4,}+)");

  /**
   * Matches what gpg, ssh-keygen, minisign, signify and cosign write as text, apart from what they
   * sign.
   */
  private static final Pattern SIGNATURE =
      Pattern.compile(
          String.join(
              "|",
              "(?m)^-----BEGIN PGP SIGNED MESSAGE-----\\R(?:Hash: .*\\R)*+",
              "^-----BEGIN ([A-Z ]*SIGNATURE)-----(?s:.*?)-----END \\1-----",
              "^(?:(?:un)?trusted comment: .*\\R)?[A-Za-z0-9+/]{86,}+={1,2}$",
              "^(?:un)?trusted comment: .*\\R[A-Za-z0-9+/]{86,}+$",
              "\\A\\s*\\{\\s*\"(?:mediaType\":"
                  + " ?\"application/vnd.dev.sigstore|base64Signature\")(?s:.*)"));

  /**
   * Returns whether a file is meant as a checksum file. It must be named like one, and either hold
   * a checksum or lie beside the file that it is named after.
   */
  static boolean isMeantAsOne(Path file) throws IOException {
    String name = DiskPaths.name(file);
    if (!FileNames.isChecksumOrSignature(name) || !Os.isFile(file) || Files.size(file) > LARGEST) {
      return false;
    } else if (!subject(file).equals(name)
        && Files.exists(file.resolveSibling(DiskPaths.of(subject(file))))) {
      return true;
    }
    ChecksumFile content = read(file);
    return content.holdsNothingElse() || !content.sums().isEmpty();
  }

  /**
   * Returns the name of the file that {@code foo.tar.gz.md5} or {@code foo.tar.gz.md5.txt} is
   * about.
   */
  static String subject(Path file) {
    return DiskPaths.name(file).replaceFirst("(?i)\\.[^.]*(\\.txt)?$", "");
  }

  public static ChecksumFile read(Path file) {
    byte[] bytes = DiskPaths.readIfExists(file);
    boolean isUtf16 = bytes.length > 1 && bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe;
    String text = isUtf16 ? new String(bytes, StandardCharsets.UTF_16) : Text.decode(bytes);
    if (isRawSignature(file, text)) {
      return new ChecksumFile(List.of(), true);
    }
    Matcher grouped = GROUPED.matcher(text + "\n");
    String lines =
        grouped.matches()
            ? grouped.group(1).replaceAll("\\s", "")
            : SIGNATURE.matcher(text).replaceAll("");
    List<Sum> sums = new ArrayList<>();
    boolean holdsNothingElse = true;
    for (String line : lines.lines().map(Text::trim).toList()) {
      holdsNothingElse &= line.isEmpty() || readLine(line, sums);
    }
    return new ChecksumFile(sums, holdsNothingElse);
  }

  /**
   * Returns whether a file looks like a binary signature of gpg or OpenSSL: it is named like a
   * signature, is short, and is no text.
   */
  private static boolean isRawSignature(Path file, String content) {
    return DiskPaths.name(file).matches("(?is).*\\.(sig|sign|asc)")
        && content.length() <= LARGEST_RAW_SIGNATURE
        && Text.hasRawBytes(content)
        && content.chars().anyMatch(c -> c < ' ' && !Character.isWhitespace(c));
  }

  /**
   * Adds the line's sum if its algorithm can be checked, and returns whether the line is a checksum
   * at all.
   */
  private static boolean readLine(String line, List<Sum> sums) {
    for (Pattern form : LINES) {
      Matcher found = form.matcher(line);
      if (found.matches() && line.indexOf(0) < 0) {
        String file = requireNonNullElse(found.group("file"), "");
        if (!found.group("escaped").isEmpty()) {
          file = file.replace("\\n", "\n").replace("\\\\", "\\");
        }
        if (form.equals(LINES.get(0))
            || KNOWN_ALGORITHM.matcher(found.group("algorithm")).matches()) {
          sums.add(new Sum(file, found.group("sum")));
        }
        return true;
      }
    }
    return false;
  }
}
