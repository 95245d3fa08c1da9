package snaprepo.tree;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Progress;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.BlockStream;
import snaprepo.rules.IgnoreRules;
import snaprepo.source.Source;
import snaprepo.store.Inserter;

/** What the steps that make one tree share: the options, the warnings so far, and the progress. */
final class TreeContext {
  /** The reason for which the sources are read. */
  enum Purpose {
    /** Only the files' times and the wanted texts are collected, and no content is stored. */
    FINDINGS,
    TREE,
    /** The tree is made, and a {@link Ledger} of all entries is kept. */
    AUDIT
  }

  /** The size up to which a wanted file is kept in memory. A larger one is read again on demand. */
  private static final int LARGEST_KEPT_TEXT = 4 << 20;

  private final TreeMaker.Recipe recipe;
  private final Inserter inserter;
  private final Purpose purpose;
  private final @Nullable TreeRules rules;
  private final Progress progress;

  /** Whether a source is a loose copy, whose own {@code .gitignore} files count. */
  private final boolean dropsClutter;

  private final double share;
  private final List<Warning> warnings = new ArrayList<>();
  private final Ledger ledger = new Ledger();
  private double position;

  /** Begins a tree, of which these layers will be read. */
  TreeContext(
      TreeMaker.Recipe recipe,
      Inserter inserter,
      Purpose purpose,
      @Nullable TreeRules rules,
      Progress progress,
      List<Layer> layers) {
    this.dropsClutter = layers.stream().anyMatch(layer -> layer.filter().dropsClutter());
    this.recipe = recipe;
    this.inserter = inserter;
    this.purpose = purpose;
    this.rules = rules;
    this.progress = progress;
    this.share = 1.0 / layers.size();
  }

  TreeOptions options() {
    return recipe.options();
  }

  boolean wantsAnyText() {
    return recipe.wantedTexts() != null;
  }

  /** Returns whether the caller wants the content of a file that is expected at this path. */
  boolean wantsText(TreePath path, Leaf leaf) {
    Predicate<TreePath> wanted = recipe.wantedTexts();
    return wanted != null && leaf.isFile() && wanted.test(path);
  }

  /** Returns whether to keep the content of such a file as it passes. */
  boolean keepsText(TreePath path, Leaf leaf) {
    return leaf.size <= LARGEST_KEPT_TEXT && wantsText(path, leaf);
  }

  boolean dropsAppleFiles(Source source) {
    return source.isArchive() && !options().keepAppleFiles();
  }

  Inserter inserter() {
    return inserter;
  }

  @Nullable TreeRules rules() {
    return rules;
  }

  /**
   * Returns whether content is stored as it is read. Under git's rules, {@link TreeRules} chooses
   * the moment.
   */
  boolean storesAtOnce() {
    return purpose != Purpose.FINDINGS && rules == null;
  }

  /**
   * Returns whether any entry may yet turn out to be ignored, so that no limit is enforced early.
   * That also holds while only findings are collected, since the reading that follows enforces the
   * limits.
   */
  boolean mayIgnore() {
    return purpose == Purpose.FINDINGS || dropsClutter || (rules != null && rules.ignores());
  }

  boolean audits() {
    return purpose == Purpose.AUDIT;
  }

  /** Says why a file or folder is left out, for the ledger. */
  void omit(Node node, Omission.Cause cause) {
    if (audits()) {
      ledger.explain(node, cause);
    }
  }

  /** Returns the ledger, which stays empty unless the sources are read for an audit. */
  Ledger ledger() {
    return ledger;
  }

  List<Warning> warnings() {
    return warnings;
  }

  void warn(Topic topic, String source, String message) {
    warnings.add(new Warning(topic, source + ": " + message));
  }

  /** Returns whether a file's content must be looked at before it may go into the tree. */
  boolean needsText(TreePath name, Leaf leaf) {
    return leaf.size <= Fsck.MAX_TEXT
        && (Fsck.readsFile(name)
            || ((rules != null || dropsClutter) && name.equals(IgnoreRules.FILE_NAME)));
  }

  /** Records how far the current source has been read, from 0 to 1. */
  void reached(double newPosition) {
    if (newPosition - position > 0.001 || newPosition == 1) {
      progress.advance((newPosition - position) * share);
      position = newPosition;
    }
  }

  void sourceDone() {
    reached(1);
    position = 0;
  }

  /** Counts the bytes as they pass, so that the rate also moves during one large file. */
  InputStream metered(InputStream content) {
    return new BlockStream() {
      @Override
      protected int readBlock(byte[] into, int offset, int length) throws IOException {
        int count = content.read(into, offset, length);
        progress.addBytes(Math.max(0, count));
        return count;
      }

      @Override
      public void close() throws IOException {
        content.close();
      }
    };
  }
}
