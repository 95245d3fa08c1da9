package snaprepo.series;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.Failure;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.input.Artifact;
import snaprepo.input.Release;
import snaprepo.patch.Patch;
import snaprepo.source.Archives;
import snaprepo.source.Entry;
import snaprepo.source.Source;
import snaprepo.tree.FileTimes;

/**
 * The patch that a release consists of.
 *
 * @param name its path in messages
 */
record PatchFile(String name, Patch patch) {
  static PatchFile of(Release release, long maxFileSize) {
    Artifact file = release.first();
    String name = DiskPaths.text(file.path());
    if (release.artifacts().size() > 1
        || file.kind() == Artifact.Kind.FOLDER
        || !file.prefix().isRoot()) {
      throw new Failure(
          name + " has the kind patch, so it must be a single file without a prefix",
          "give each patch a row and a name of its own");
    }
    byte[] text = Archives.unpack(file.path(), Patch.readLimit(maxFileSize));
    try {
      Patch.checkSize("the patch", text.length, maxFileSize);
      return new PatchFile(name, Patch.parse(text));
    } catch (Failure e) {
      throw e.at(name);
    }
  }

  PatchFacts facts() {
    return new PatchFacts(patch.cover(), FileTimes.of(patch.times()));
  }

  /**
   * Presents the files that the patch has made as a source, so that filters, limits and git's rules
   * treat them like those of any snapshot.
   */
  Source sourceOf(Patch.Result result) {
    return new Source() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public void read(Visitor visitor) throws IOException {
        if (patch.mails() > 1) {
          visitor.warn(
              new Warning(
                  Topic.PATCHES,
                  name
                      + " holds "
                      + patch.mails()
                      + " mails, which become one commit with the author and date of the first; for"
                      + " a commit each, split it with git mailsplit"));
        }
        for (String line : patch.mentions()) {
          visitor.warn(
              new Warning(
                  Topic.PATCHES,
                  name
                      + ": the patch only mentions a change, which the commit therefore lacks: "
                      + line));
          visitor.leftOut("the change that it only mentions: " + line);
        }
        result
            .leftOut()
            .forEach(
                path -> visitor.leftOut("its change to " + path + ", a file that is left out"));
        for (Map.Entry<TreePath, Optional<Patch.File>> change : result.files().entrySet()) {
          Patch.File file = change.getValue().orElse(null);
          if (file != null) {
            visitor.visit(
                new Entry(
                    change.getKey(),
                    kind(file.mode()),
                    file.content().size(),
                    0,
                    file.content()::open,
                    0));
          }
        }
      }
    };
  }

  private static Entry.Kind kind(FileMode mode) {
    if (mode.equals(FileMode.SYMLINK)) {
      return Entry.Kind.LINK;
    }
    return mode.equals(FileMode.EXECUTABLE_FILE) ? Entry.Kind.EXECUTABLE : Entry.Kind.FILE;
  }
}
