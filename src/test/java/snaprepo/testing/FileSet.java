package snaprepo.testing;

import java.util.LinkedHashMap;

/** Files by path, built one call for each. {@link Fixtures#files} starts one. */
public final class FileSet extends LinkedHashMap<String, Object> {
  /** Adds a file, whose content is text, bytes or a {@link Blob}. */
  public FileSet file(String path, Object content) {
    put(path, content);
    return this;
  }

  public FileSet exe(String path, String content) {
    return file(path, Blob.exe(content));
  }

  public FileSet link(String path, String target) {
    return file(path, Blob.link(target));
  }

  public FileSet folder(String path) {
    return file(path.endsWith("/") ? path : path + "/", "");
  }
}
