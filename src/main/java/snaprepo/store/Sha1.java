package snaprepo.store;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.MessageDigest;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.util.sha1.SHA1;

/**
 * SHA-1 for object ids. The JDK's is several times as fast as JGit's, which detects collision
 * attacks; the property {@value #PROPERTY} set to {@code java} chooses that one.
 */
public final class Sha1 {
  public static final String PROPERTY = "org.eclipse.jgit.util.sha1.implementation";

  private static final boolean DETECT_COLLISIONS =
      "java".equalsIgnoreCase(System.getProperty(PROPERTY));

  private Sha1() {}

  /** Starts the digest of a git object, by feeding it the object's header. */
  static MessageDigest start(int type, long size) {
    MessageDigest digest = DETECT_COLLISIONS ? new Detecting() : Constants.newMessageDigest();
    digest.update(header(type, size));
    return digest;
  }

  static byte[] header(int type, long size) {
    return (Constants.typeString(type) + " " + size + "\0").getBytes(US_ASCII);
  }

  private static final class Detecting extends MessageDigest {
    private final SHA1 sha1 = SHA1.newInstance();

    Detecting() {
      super("SHA-1");
    }

    @Override
    protected void engineUpdate(byte input) {
      sha1.update(input);
    }

    @Override
    protected void engineUpdate(byte[] input, int offset, int length) {
      sha1.update(input, offset, length);
    }

    @Override
    protected byte[] engineDigest() {
      return sha1.digest();
    }

    @Override
    protected void engineReset() {
      sha1.reset();
    }
  }
}
