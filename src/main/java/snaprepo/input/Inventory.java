package snaprepo.input;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.io.DiskPaths;
import snaprepo.tree.FileNames;

/** Remembers what in an input folder has found a use, and why other things were left out. */
final class Inventory {

  private final Listener listener;
  private final Set<Path> settled = new HashSet<>();
  private final Set<Path> opened = new HashSet<>();
  private final Map<Path, String> reasons = new HashMap<>();

  Inventory(Listener listener) {
    this.listener = listener;
  }

  /** Records that a file or folder has a use, so that no warning is given for it. */
  void settle(Path path) {
    settled.add(path);
    Path above = path.getParent();
    while (above != null && opened.add(above)) {
      above = above.getParent();
    }
  }

  boolean isSettled(Path path) {
    return settled.contains(path);
  }

  /** Returns whether a path, or anything below it, has a use. */
  boolean isUsed(Path path) {
    return settled.contains(path) || opened.contains(path);
  }

  void leaveOut(Path path, Topic topic, String reason) {
    reasons.put(path, reason);
    listener.warn(topic, "left out " + DiskPaths.text(path) + ": " + reason);
  }

  /**
   * Returns why a file or folder was left out. The fallback is for what was passed over without a
   * recorded reason.
   */
  String reason(Path path, String fallback) {
    return reasons.getOrDefault(
        path, FileNames.isHidden(DiskPaths.name(path)) ? whyHidden(path) : fallback);
  }

  private static String whyHidden(Path path) {
    return DiskPaths.name(path).startsWith(".")
        ? "its name starts with a dot"
        : "it belongs to Windows";
  }
}
