package snaprepo.core.process;

import static java.util.Objects.requireNonNull;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import snaprepo.core.os.Os;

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
      if (Os.WINDOWS && Host.isAbsent()) {
        unpack();
      }
      new LibdeflateDecompressor().close();
      return true;
    } catch (IOException | LinkageError e) {
      return false;
    }
  }

  /**
   * Puts the library into a scratch folder, which a later run clears. Its own loader would leave a
   * copy in the temporary folder on each run, since Windows deletes no library that is loaded.
   */
  private static void unpack() throws IOException {
    try (InputStream in =
        Libdeflate.class.getResourceAsStream("/native/windows-x86_64/jlibdeflate.dll")) {
      Path folder = Path.of(System.getProperty("java.io.tmpdir"));
      Files.copy(requireNonNull(in), folder.resolve("jlibdeflate.dll"));
      System.setProperty("jlibdeflate.library.path", folder.toString());
    }
  }
}
