package snaprepo.testing;

import snaprepo.core.text.Text;

/** The content and mode of a file in a test's tree. */
public record Blob(String mode, String content) {
  public static Blob exe(String content) {
    return new Blob("100755", content);
  }

  public static Blob link(String target) {
    return new Blob("120000", target);
  }

  /** From a blob, bytes, or text in which lone surrogates stand for raw bytes. */
  public static Blob of(Object value) {
    if (value instanceof Blob blob) {
      return blob;
    }
    return new Blob("100644", value instanceof byte[] bytes ? Text.decode(bytes) : (String) value);
  }

  public byte[] bytes() {
    return Text.encode(content);
  }

  public boolean isLink() {
    return mode.equals("120000");
  }
}
