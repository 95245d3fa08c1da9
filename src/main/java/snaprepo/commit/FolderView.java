package snaprepo.commit;

import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Warning;
import snaprepo.core.git.TreePath;
import snaprepo.source.Entry;
import snaprepo.source.Source;

/** A folder whose entries pass through a function, which may change them or leave them out. */
final class FolderView implements Source {
  /** Maps an entry to the one shown in its place, or to null to leave it out with all below it. */
  @FunctionalInterface
  interface Change {
    @Nullable Entry apply(Entry entry) throws IOException;
  }

  private final Source folder;
  private final Change change;

  FolderView(Source folder, Change change) {
    this.folder = folder;
    this.change = change;
  }

  @Override
  public String name() {
    return folder.name();
  }

  @Override
  public boolean isArchive() {
    return false;
  }

  @Override
  public void read(Visitor visitor) throws IOException {
    Set<TreePath> leftOut = new HashSet<>();
    folder.read(
        new Visitor() {
          @Override
          public void visit(Entry entry) throws IOException {
            Entry changed = change.apply(entry);
            if (changed == null) {
              leftOut.add(entry.path());
            } else {
              visitor.visit(changed);
            }
          }

          @Override
          public boolean enters(TreePath path) {
            return !leftOut.contains(path) && visitor.enters(path);
          }

          @Override
          public boolean wantsPrivileged() {
            return visitor.wantsPrivileged();
          }

          @Override
          public void privileged(TreePath path) {
            visitor.privileged(path);
          }

          @Override
          public void warn(Warning warning) {
            visitor.warn(warning);
          }
        });
  }
}
