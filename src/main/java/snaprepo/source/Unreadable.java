package snaprepo.source;

import java.io.IOException;

/** An archive that cannot be read, though it may well be intact. The message follows its name. */
final class Unreadable extends IOException {
  static final String UNPACK = "unpack it and use the folder";

  private static final long serialVersionUID = 1L;

  Unreadable(String what, String remedy) {
    super(what + "; " + remedy);
  }

  static Unreadable feature(String feature) {
    return new Unreadable("uses " + feature + ", which snaprepo cannot read", UNPACK);
  }

  static Unreadable encrypted() {
    return new Unreadable("is encrypted", UNPACK);
  }

  static Unreadable split() {
    return new Unreadable(
        "is one part of a split archive", "unpack all parts together and use the folder");
  }

  static Unreadable joined() {
    return new Unreadable(
        "goes on after its end, as if it were two archives joined",
        "unpack each of them and use the folder");
  }
}
