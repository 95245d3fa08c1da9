package snaprepo.core.process;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;

/**
 * Whether the native libdeflate can be used. It is about twice as fast as the JDK's zlib, which
 * takes over wherever the library does not load, or {@link NativeCode} is turned off.
 */
public final class Libdeflate {
  private static final boolean AVAILABLE = load();

  private Libdeflate() {}

  public static boolean isAvailable() {
    return AVAILABLE;
  }

  private static boolean load() {
    if (!NativeCode.isAllowed()) {
      return false;
    }
    try {
      new LibdeflateDecompressor().close();
      return true;
    } catch (LinkageError e) {
      return false;
    }
  }
}
