package snaprepo.compare;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.attributes.Attributes;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.export.subst.ExportSubst;
import snaprepo.repo.Submodules;
import snaprepo.rules.AttributeRules;
import snaprepo.rules.Converter;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;

/**
 * Lets the search count a file that {@code git archive} has converted as identical. This only
 * steers the search: {@link Explanation} judges each file anew, by the commit that was found.
 */
final class Conversions {
  /** How many states of the attributes are looked at, among the commits that come nearest. */
  private static final int MOST_STATES = 4;

  /** How many commits are tried for the placeholders of one file. */
  private static final int MOST_COMMITS = 5000;

  /** A file whose placeholders may have been expanded, with its content in the source. */
  private record Expanded(Alignment.Pair pair, Attributes attributes, Content content) {}

  /** For each file that a conversion undoes, the id that it has in git. */
  final Map<TreePath, ObjectId> unconverted = new HashMap<>();

  private final History history;
  private final SourceFiles source;
  private final Submodules.Opened top;
  private final Converter converter;
  private final List<Expanded> expanded = new ArrayList<>();

  /** Finds the files that the nearest commits would convert, and reads them. */
  Conversions(History history, SourceFiles source, Ranking ranking) throws IOException {
    this.history = history;
    this.source = source;
    this.top = history.root.store;
    this.converter = new Converter(top.repo().config(), null);
    Map<TreePath, Alignment.Pair> pairs = new HashMap<>();
    Map<TreePath, Attributes> converting = new HashMap<>();
    for (int commit : samples(ranking)) {
      AttributeRules rules = rulesOf(commit);
      for (Alignment.Pair pair : ranking.alignment.pairs()) {
        ObjectId blob = pair.versions().at(commit);
        if (blob != null && !ranking.isIdentical(pair, blob) && pair.versions().store.equals(top)) {
          Attributes attributes = rules.of(pair.versions().path, false);
          if (attributes.isSet("export-subst") || isUndone(attributes)) {
            pairs.put(pair.file().path(), pair);
            converting.putIfAbsent(pair.file().path(), attributes);
          }
        }
      }
    }
    source.read(
        pairs.keySet(),
        (path, content) ->
            add(requireNonNull(pairs.get(path)), requireNonNull(converting.get(path)), content));
  }

  /**
   * Picks one of the nearest commits for each version that the top's attributes have among them.
   */
  private Collection<Integer> samples(Ranking ranking) {
    PathHistory attributes = history.root.children.get(AttributeRules.FILE_NAME);
    Map<Optional<ObjectId>, Integer> byVersion = new LinkedHashMap<>();
    for (int commit : ranking.ranked()) {
      if (byVersion.size() < MOST_STATES) {
        byVersion.putIfAbsent(Optional.ofNullable(attributes).map(file -> file.at(commit)), commit);
      }
    }
    return byVersion.values();
  }

  private AttributeRules rulesOf(int commit) throws IOException {
    return new AttributeRules(
        AttributeRules.Outside.NONE,
        path -> {
          PathHistory file = history.root.find(path);
          ObjectId blob = file == null ? null : file.at(commit);
          try {
            return blob == null
                ? new byte[0]
                : Content.of(top.reader().open(blob, OBJ_BLOB)).bytes();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  /** Returns whether a conversion applies that can be undone. Line ends need no undoing. */
  private static boolean isUndone(Attributes attributes) {
    return attributes.isSet("ident")
        || attributes.isCustom("working-tree-encoding")
        || "lfs".equals(attributes.getValue("filter"));
  }

  private void add(Alignment.Pair pair, Attributes attributes, Content content) throws IOException {
    Inserter hasher = new HashingInserter();
    TreePath path = pair.file().path();
    if ("lfs".equals(attributes.getValue("filter"))) {
      unconverted.put(path, hasher.idFor(OBJ_BLOB, Explanation.pointerTo(content)));
    } else if (content.size() > Measurer.LARGEST_TEXT) {
      return;
    } else if (attributes.isSet("export-subst")) {
      expanded.add(new Expanded(pair, attributes, Content.of(content.bytes())));
    } else {
      try (Content stored =
          converter.toGit(path, attributes, Content.of(content.bytes()), () -> false)) {
        unconverted.put(path, hasher.idFor(OBJ_BLOB, stored.bytes()));
      } catch (Failure notInThatEncoding) {
        // Then git archive has not made this file.
      }
    }
  }

  /**
   * Credits each commit of the field with the files that its placeholders expand to. That tells
   * apart even commits with the same tree, such as a merge and its branch.
   */
  void creditPlaceholders(Ranking ranking, RevWalk walk) throws IOException {
    if (expanded.isEmpty()) {
      return;
    }
    List<Integer> commits = new ArrayList<>(ranking.ranked());
    commits.sort(
        Comparator.comparing(commit -> !history.commits.get(commit).equals(source.stated)));
    for (int number :
        commits.subList(0, Math.min(commits.size(), 1 + MOST_COMMITS / expanded.size()))) {
      RevCommit commit = history.commits.get(number);
      walk.parseBody(commit);
      ExportSubst subst = new ExportSubst(top.repo(), top.reader(), commit, null, Listener.SILENT);
      for (Expanded file : expanded) {
        ObjectId blob = file.pair().versions().at(number);
        if (blob != null
            && !ranking.isIdentical(file.pair(), blob)
            && expandsTo(subst, blob, file)) {
          ranking.addExpanded(number);
        }
      }
      commit.disposeBody();
    }
  }

  private boolean expandsTo(ExportSubst subst, ObjectId blob, Expanded file) throws IOException {
    TreePath path = file.pair().versions().path;
    Content stored = Content.of(top.reader().open(blob, OBJ_BLOB));
    try (Content template = converter.toWorkTree(path, file.attributes(), blob, stored)) {
      return subst.match(path, template, file.content()).isPresent();
    } catch (Failure notReproducible) {
      return false;
    }
  }
}
