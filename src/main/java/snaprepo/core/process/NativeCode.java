package snaprepo.core.process;

/** The switch for everything that is faster in native code and also works without. */
public final class NativeCode {
  private NativeCode() {}

  /** Returns whether native code may be used, which {@code -Dsnaprepo.native=false} forbids. */
  public static boolean isAllowed() {
    return !"false".equals(System.getProperty("snaprepo.native"));
  }
}
