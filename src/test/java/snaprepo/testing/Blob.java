package snaprepo.testing;

import snaprepo.core.text.Text;

/** The content and mode of a file in a test's tree. */
public record Blob(String mode, byte[] bytes) {
  public static Blob exe(String content) {
    return new Blob("100755", Text.encode(content));
  }

  public static Blob link(String target) {
    return new Blob("120000", Text.encode(target));
  }

  /** Takes a blob, bytes, or text in which lone surrogates stand for raw bytes. */
  public static Blob of(Object value) {
    if (value instanceof Blob blob) {
      return blob;
    }
    return new Blob("100644", value instanceof byte[] bytes ? bytes : Text.encode((String) value));
  }

  public boolean isLink() {
    return mode.equals("120000");
  }

  public boolean isExecutable() {
    return mode.equals("100755");
  }

  @Override
  public String toString() {
    return mode + " " + Text.decode(bytes);
  }
}
