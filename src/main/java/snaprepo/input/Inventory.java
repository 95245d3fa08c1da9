package snaprepo.input;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import snaprepo.core.DiskPaths;
import snaprepo.core.Listener;
import snaprepo.tree.FileNames;

/** Keeps account of an input folder, so that all that is not taken can be named. */
final class Inventory {
  private final Path top;
  private final Listener listener;
  private final Set<Path> settled = new HashSet<>();
  private final Set<Path> opened = new HashSet<>();
  private final Map<Path, String> reasons = new HashMap<>();

  Inventory(Path top, Listener listener) {
    this.top = top;
    this.listener = listener;
  }

  /** Nothing is lost with this file or folder. */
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

  /** Whether it, or anything in it, is settled. */
  boolean isUsed(Path path) {
    return settled.contains(path) || opened.contains(path);
  }

  void leaveOut(Path path, String kind, String reason) {
    reasons.put(path, reason);
    listener.warn(kind, "left out " + DiskPaths.text(path) + ": " + reason);
  }

  /** All that is not settled. The fallback is the reason for what was passed over in silence. */
  List<LeftOut> rest(String fallback) throws IOException {
    List<LeftOut> rest = new ArrayList<>();
    addRest(top, fallback, rest);
    return rest;
  }

  private void addRest(Path folder, String fallback, List<LeftOut> rest) throws IOException {
    for (Path name : DiskPaths.names(folder)) {
      Path path = folder.resolve(name);
      String text = DiskPaths.text(name);
      if (settled.contains(path) || FileNames.isLitter(text)) {
        continue;
      }
      if (opened.contains(path)) {
        addRest(path, fallback, rest);
      } else {
        rest.add(
            new LeftOut(
                path,
                reasons.getOrDefault(
                    path, text.startsWith(".") ? "its name starts with a dot" : fallback)));
      }
    }
  }
}
