package snaprepo.testing;

import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Small release archives. */
public final class Releases {
  private Releases() {}

  /**
   * Returns a tar.gz whose one file {@code w/f} holds the text, and is dated that many days after
   * {@link Fixtures#TIME}.
   */
  public static byte[] release(String text, int day) throws IOException {
    return Fixtures.gzip(
        Fixtures.tar(List.of(Map.entry("w/f", text)), Fixtures.TIME + day * 86_400L));
  }

  /** Returns an archive {@code FOLDER/NAME.tgz} for each word like {@code NAME@DAY}. */
  public static FileSet releases(String folder, String words) throws IOException {
    FileSet files = Fixtures.files();
    for (String word : words.split(" ")) {
      String[] parts = word.split("@");
      files.file(folder + "/" + parts[0] + ".tgz", release(parts[0], Integer.parseInt(parts[1])));
    }
    return files;
  }
}
