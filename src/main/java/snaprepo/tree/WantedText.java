package snaprepo.tree;

import java.io.IOException;
import java.util.List;
import snaprepo.core.git.TreePath;

/** A file of a source that a recipe has asked for. A large one takes no memory until it is read. */
public final class WantedText {
  private final SourceScan.Want want;

  WantedText(TreePath path, Leaf leaf) {
    this.want = new SourceScan.Want(path, leaf);
  }

  public long size() {
    return want.leaf().size;
  }

  /** Returns the content, for which the source may have to be read once more. */
  public byte[] read() throws IOException {
    byte[] content = new byte[Math.toIntExact(size())];
    return TreeMaker.repeatIfMisread(
        () -> {
          SourceScan.store(
              List.of(want), (path, leaf, in) -> in.readNBytes(content, 0, content.length));
          return content;
        });
  }
}
