package snaprepo.tree;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.regex.Pattern;

/** The first bytes of a file, and what they show it to be. */
record FileHead(String latin1) {
  /**
   * The size of a head, which is enough for a key that follows a certificate, or stands in a JSON
   * file.
   */
  private static final int SIZE = 8 << 10;

  /**
   * Matches the start of an ELF or Mach-O program or library, but not of an ELF object file, or of
   * a Java class, which starts like a Mach-O file.
   */
  private static final Pattern NATIVE =
      Pattern.compile(
          "(?s)\\x7fELF.{12}(?:[\\x02\\x03]\\x00|\\x00[\\x02\\x03])|[\\xce\\xcf]\\xfa\\xed\\xfe|\\xfe\\xed\\xfa[\\xce\\xcf]|\\xca\\xfe\\xba\\xbe\\x00\\x00\\x00[\\x01-\\x1f]");

  /** Takes the head off a file's content. */
  static FileHead read(InputStream content, long size) throws IOException {
    return new FileHead(new String(content.readNBytes((int) Math.min(size, SIZE)), ISO_8859_1));
  }

  /** Returns the whole content again, given what is left of it after the head. */
  InputStream followedBy(InputStream rest) {
    return new SequenceInputStream(new ByteArrayInputStream(latin1.getBytes(ISO_8859_1)), rest);
  }

  boolean isAppleDouble() {
    return latin1.startsWith("\0\5\26\7");
  }

  boolean isProgram() {
    return latin1.startsWith("#!")
        || NATIVE.matcher(latin1).lookingAt()
        || (latin1.startsWith("MZ") && latin1.contains("PE\0\0"));
  }
}
