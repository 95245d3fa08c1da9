package snaprepo.compare;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.attributes.Attributes;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.io.Content;
import snaprepo.export.CommitTree;
import snaprepo.export.subst.ExportSubst;
import snaprepo.input.Checksums;
import snaprepo.rules.Converter;
import snaprepo.sink.Item;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;

/**
 * Tests whether a file of the source is what {@code git archive} makes of the commit's file, under
 * the commit's attributes.
 *
 * <p>No filter driver runs, because the source would then decide whether a program starts.
 */
final class Explanation implements Closeable {
  private final CommitTree.Part part;
  private final Item item;
  private final Attributes attributes;
  private final Content stored;
  private final Content converted;

  /** Reads the commit's file, and converts its line ends, encoding and ident. */
  Explanation(CommitTree tree, Item file) throws IOException {
    this.part = tree.partOf(file.path());
    this.item = part.own(file);
    this.attributes = item.isFile() ? part.rules().of(item.path(), false) : new Attributes();
    this.stored = item.content(part.reader());
    this.converted =
        new Converter(part.repo().config(), null)
            .toWorkTree(item.path(), attributes, item.id(), stored);
  }

  /** Returns whether {@link #of} looks at the content for this file, and not only at its id. */
  static boolean needsContent(CommitTree tree, Item file) {
    Attributes attributes = tree.rules().of(file.path(), false);
    return attributes.isSet("export-subst") || "lfs".equals(attributes.getValue("filter"));
  }

  /**
   * Returns why the source has these bytes in place of the stored ones, or nothing if that is a
   * real change.
   */
  Optional<String> of(SourceFiles.File file, Content content) throws IOException {
    Inserter hasher = new HashingInserter();
    if ("lfs".equals(attributes.getValue("filter")) && pointsTo(content)) {
      return Optional.of("Git LFS");
    } else if (!expands()) {
      return hasher.matches(converted, file.id()) ? Optional.of(conversions()) : Optional.empty();
    }
    if (hasher.matches(archived(), file.id())) {
      return Optional.of(hasher.matches(converted, file.id()) ? conversions() : "export-subst");
    } else if (content.size() > Measurer.LARGEST_TEXT) {
      return Optional.empty();
    }
    try {
      return subst()
          .match(item.path(), converted, content)
          .map(
              names ->
                  names.isEmpty()
                      ? "export-subst"
                      : "export-subst, with refs from another clone: " + String.join("; ", names));
    } catch (Failure notReproducible) {
      return Optional.empty();
    }
  }

  /** Says what is worth knowing about a change that has no explanation; empty if nothing is. */
  String remark(SourceFiles.File file) {
    if (file.content().respelled().contains(item.id())) {
      return "only line ends";
    }
    String filter = attributes.getValue("filter");
    return filter == null || filter.equals("lfs") ? "" : "its filter " + filter + " was not run";
  }

  /** Returns the commit's file as it is stored, and as this clone would archive it. */
  List<Content> forms() throws IOException {
    return List.of(stored, archived());
  }

  private Content archived() throws IOException {
    try {
      return expands() ? subst().expand(item.path(), converted) : converted;
    } catch (Failure notReproducible) {
      return converted;
    }
  }

  private boolean expands() {
    return attributes.isSet("export-subst") && converted.size() <= Measurer.LARGEST_TEXT;
  }

  private ExportSubst subst() {
    return new ExportSubst(
        part.repo(), part.reader(), requireNonNull(part.commit()), null, Listener.SILENT);
  }

  private String conversions() {
    if (attributes.isCustom("working-tree-encoding")) {
      return "working-tree-encoding";
    }
    return attributes.isSet("ident") ? "ident or line ends" : "line ends";
  }

  /**
   * Returns whether the stored file is the Git LFS pointer to this content, which needs no download
   * to tell.
   */
  private boolean pointsTo(Content content) throws IOException {
    byte[] pointer = pointerTo(content);
    return stored.size() == pointer.length && Arrays.equals(stored.bytes(), pointer);
  }

  static byte[] pointerTo(Content content) throws IOException {
    String pointer =
        "version https://git-lfs.github.com/spec/v1\noid sha256:"
            + Checksums.digest(content, "SHA-256")
            + "\nsize "
            + content.size()
            + "\n";
    return pointer.getBytes(ISO_8859_1);
  }

  @Override
  public void close() throws IOException {
    converted.close();
  }
}
