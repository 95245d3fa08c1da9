package snaprepo.tree;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.TeeInputStream;
import org.eclipse.jgit.attributes.Attributes;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.rules.AttributeRules;
import snaprepo.rules.Converter;
import snaprepo.rules.Endings;
import snaprepo.rules.IgnoreRules;
import snaprepo.rules.TextStats;
import snaprepo.store.Inserter;

/**
 * Applies git's rules to one tree.
 *
 * <p>What {@code git add} does depends on the parent commit, but only for a file that is ignored or
 * converted. All others are stored first, so that many trees can be made at once.
 */
final class TreeRules {
  /**
   * The size up to which a file's line ends are examined before it is stored. A larger one is
   * examined on the way.
   */
  private static final int BUFFERED = 4 << 20;

  /** The size up to which a file is stored before it is known whether the rules keep it. */
  private static final long WORTH_A_GUESS = 64 << 20;

  private final GitRules shared;
  private final Inserter inserter;
  private final String source;
  private final Map<TreePath, GitRules.Fate> expected;
  private final Map<TreePath, GitRules.Fate> fates = new HashMap<>();
  private byte[] buffer = new byte[0];

  /** The number of further bytes that may wait in memory, to spare a second reading. */
  private long room = Math.min(16 << 20, Limits.HEAP / 64);

  TreeRules(GitRules shared, Inserter inserter, String source) {
    this.shared = shared;
    this.inserter = inserter;
    this.source = source;
    this.expected = shared.lastFates;
  }

  boolean ignores() {
    return shared.ignores;
  }

  /**
   * Stores a file that the rules will probably keep as it is. This spares a second reading of a
   * tarball, whose files of rules may come last.
   */
  void takeOnAGuess(TreePath path, Leaf leaf, InputStream in) throws IOException {
    GitRules.Fate fate = expected.get(path);
    if (fate != GitRules.Fate.IGNORED && leaf.size <= (fate == null ? WORTH_A_GUESS : BUFFERED)) {
      storeUnless(endings -> fate != null || endings == Endings.CRLF_TEXT, path, leaf, in);
    }
  }

  /**
   * Stores the content as it is, unless {@code waits} holds for the line ends of a small file,
   * which is then left for conversion.
   */
  private void storeUnless(Predicate<Endings> waits, TreePath path, Leaf leaf, InputStream in)
      throws IOException {
    if (shared.conversion == null || !leaf.isFile()) {
      leaf.id = inserter.insert(OBJ_BLOB, path, leaf.size, in);
    } else if (leaf.size > BUFFERED) {
      TextStats stats = new TextStats();
      leaf.id = inserter.insert(OBJ_BLOB, path, leaf.size, new TeeInputStream(in, stats));
      leaf.endings = stats.endings();
    } else {
      int size = (int) leaf.size;
      buffer = buffer.length < size ? new byte[Math.min(BUFFERED, 2 * size)] : buffer;
      IOUtils.readFully(in, buffer, 0, size);
      leaf.endings = TextStats.endings(buffer, size);
      if (!waits.test(leaf.endings)) {
        leaf.id = inserter.insert(OBJ_BLOB, path, size, new ByteArrayInputStream(buffer, 0, size));
      } else if (leaf.text == null && size <= room) {
        room -= size;
        leaf.text = Arrays.copyOf(buffer, size);
      }
    }
  }

  /** Drops what is ignored, and stores the rest. */
  void apply(
      Folder root,
      Function<TreePath, byte[]> ruleFiles,
      TreeMaker.ParentTree parent,
      TreeContext context)
      throws IOException {
    List<SourceScan.Want> wanted = new ArrayList<>();
    List<SourceScan.Want> ignored = new ArrayList<>();
    sort(root, TreePath.ROOT, shared.ignores ? new IgnoreRules(ruleFiles) : null, wanted, ignored);
    SourceLimits.check(wanted);
    GitRules.Conversion conversion = shared.conversion;
    AttributeRules attributes =
        conversion == null ? null : new AttributeRules(conversion.outside(), ruleFiles);
    Changes changes =
        (path, leaf, endings) ->
            conversion != null
                && attributes != null
                && leaf.isFile()
                && conversion.converter().changes(attributes.of(path, false), endings);

    List<SourceScan.Want> plain =
        wanted.stream()
            .filter(
                want ->
                    want.leaf().id == null
                        && !changes.test(want.path(), want.leaf(), want.leaf().endings))
            .toList();
    SourceScan.store(
        plain,
        (path, leaf, in) ->
            storeUnless(endings -> changes.test(path, leaf, endings), path, leaf, in));

    Predicate<SourceScan.Want> isOpen =
        want ->
            want.leaf().id == null || changes.test(want.path(), want.leaf(), want.leaf().endings);
    List<SourceScan.Want> rest = new ArrayList<>(wanted.stream().filter(isOpen).toList());
    // The parent is awaited only now. A source that is still open could hold threads that the
    // parent's own reading needs.
    Folder tracked = rest.isEmpty() && ignored.isEmpty() ? new Folder() : parent.get();
    List<SourceScan.Want> kept = drop(root, ignored, tracked, context);
    if (!kept.isEmpty()) {
      SourceLimits.check(Stream.concat(wanted.stream(), kept.stream()).toList());
      kept.stream().filter(isOpen).forEach(rest::add);
    }
    SourceScan.store(
        rest,
        (path, leaf, in) -> {
          if (attributes == null || !leaf.isFile()) {
            storeUnless(endings -> false, path, leaf, in);
          } else {
            convert(path, leaf, in, attributes.of(path, false), tracked);
          }
        });
    shared.lastFates = fates;
  }

  /** Tells whether a file with such line ends may be stored as anything but its own bytes. */
  @FunctionalInterface
  private interface Changes {
    boolean test(TreePath path, Leaf leaf, Endings endings);
  }

  private static void sort(
      Folder folder,
      TreePath at,
      @Nullable IgnoreRules rules,
      List<SourceScan.Want> wanted,
      List<SourceScan.Want> ignored) {
    folder.children.forEach(
        (name, node) -> {
          TreePath path = at.resolve(name);
          boolean ignores = rules != null && rules.ignores(path, node instanceof Folder);
          if (node instanceof Folder below) {
            sort(below, path, ignores ? null : rules, ignores ? ignored : wanted, ignored);
          } else {
            (ignores ? ignored : wanted).add(new SourceScan.Want(path, (Leaf) node));
          }
        });
  }

  /**
   * Removes the ignored files, except those that the parent has, as {@code git add} does. Returns
   * the ones that stay.
   */
  private List<SourceScan.Want> drop(
      Folder root, List<SourceScan.Want> ignored, Folder parent, TreeContext context) {
    List<SourceScan.Want> kept = new ArrayList<>();
    Set<Node> dropped = new HashSet<>();
    for (SourceScan.Want want : ignored) {
      if (parent.find(want.path()) instanceof Leaf) {
        kept.add(want);
      } else {
        dropped.add(want.leaf());
        fates.put(want.path(), GitRules.Fate.IGNORED);
        shared.count(source, want.path(), GitRules.Fate.IGNORED);
        context.omit(want.leaf(), Omission.Cause.IGNORED);
      }
    }
    if (!dropped.isEmpty()) {
      root.removeIf((folder, name, node) -> dropped.contains(node));
    }
    return kept;
  }

  private void convert(
      TreePath path, Leaf leaf, InputStream in, Attributes attributes, Folder parent)
      throws IOException {
    Converter converter = requireNonNull(shared.conversion).converter();
    // Only a conversion's failure needs the name of the source. One in reading has it already.
    Content raw = Content.spool(in::transferTo);
    try (raw;
        Content clean = converter.toGit(path, attributes, raw, () -> hadCrlf(parent, path));
        InputStream result = clean.open()) {
      if (!clean.equals(raw)) {
        shared.count(source, path, GitRules.Fate.CONVERTED);
        fates.put(path, GitRules.Fate.CONVERTED);
      }
      leaf.size = clean.size();
      storeUnless(endings -> false, path, leaf, result);
    } catch (Failure e) {
      throw e.at(source);
    }
  }

  private boolean hadCrlf(Folder parent, TreePath path) {
    if (!(parent.find(path) instanceof Leaf leaf) || !leaf.isFile()) {
      return false;
    }
    try {
      // A leaf of this run knows its own line ends, and the repository cannot be asked for its blob
      // yet.
      return (leaf.scan != null || leaf.text != null
              ? leaf.endings
              : TextStats.of(shared.blob(leaf, inserter)).endings())
          == Endings.CRLF_TEXT;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
