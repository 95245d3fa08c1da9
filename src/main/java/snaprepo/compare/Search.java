package snaprepo.compare;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;

/**
 * Finds the commits that are nearest to one source, and where in each other the two lie.
 *
 * <ol>
 *   <li>{@link Alignments} lists the ways to lay the source over the repository.
 *   <li>A {@link Ranking} finds the nearest commits under each that can still beat the best so far.
 *   <li>{@link Conversions} ranks the winner again, allowing for what {@code git archive} does.
 *   <li>The result is checked: is it more than what unrelated projects share?
 * </ol>
 */
final class Search {
  /** How many alignments are ranked by likeness. The others count only for identical files. */
  private static final int MOST_BY_LIKENESS = 8;

  private static final int MOST_ALIGNMENTS = 500;

  /** How many paths are tried for a single file whose name the repository does not have. */
  private static final int MOST_NAMES = 3000;

  /** A little more than the lines of the longest common licence. */
  private static final int MANY_LINES = 800;

  private static final int FEW_LINES = 20;

  /**
   * A commit that is nearest, and how the source lies over it.
   *
   * @param inside the folder of the source
   * @param folder the folder of the commit
   * @param files how many files that folder has
   * @param hasOthers whether any of them is not in the source
   */
  record Candidate(
      RevCommit commit, TreePath inside, TreePath folder, long files, boolean hasOthers) {}

  /**
   * The nearest commits, which are equally near.
   *
   * @param isWeak whether they share so little with the source that they may be unrelated to it
   * @param isRough whether the files are so much changed that a nearby commit may be the true one
   */
  record Nearest(List<Candidate> candidates, boolean isWeak, boolean isRough) {}

  private record Ranked(Ranking ranking, Ranking.Fit fit) {
    Alignment alignment() {
      return ranking.alignment;
    }
  }

  private final History history;
  private final RevWalk walk;
  private final SourceFiles source;
  private final List<SourceFiles.File> files;
  private final Alignments alignments;

  /** Prepares a search for these files of the source. */
  Search(History history, RevWalk walk, SourceFiles source, List<SourceFiles.File> files) {
    this.history = history;
    this.walk = walk;
    this.source = source;
    this.files = files;
    this.alignments = new Alignments(history, files);
  }

  /**
   * Returns the nearest commits, or nothing if the source is like none.
   *
   * @param fixed the folder of the repository, if the user has named one
   */
  Optional<Nearest> run(@Nullable PathHistory fixed) throws IOException {
    List<Ranked> best = best(alignments.all(fixed));
    PathHistory top = requireNonNullElse(fixed, history.root);
    boolean isSingle = files.size() == 1;
    if (best.isEmpty() || (isSingle ? best.get(0).fit().identical() == 0 : isWeak(best.get(0)))) {
      List<Ranked> renamed = best(isSingle ? underOtherNames(top, fixed != null) : byContent(top));
      if (best.isEmpty()
          || (!renamed.isEmpty() && renamed.get(0).fit().points() > best.get(0).fit().points())) {
        best = renamed;
      }
    }
    if (best.isEmpty()) {
      return Optional.empty();
    }
    Map<RevCommit, Candidate> candidates = new LinkedHashMap<>();
    Comparator<Candidate> simplest =
        Comparator.comparing((Candidate one) -> !one.inside().isRoot())
            .thenComparing(one -> !one.folder().isRoot())
            .thenComparingLong(Candidate::files)
            .thenComparing(Candidate::folder);
    for (Ranked ranked : best) {
      Ranking ranking = withConversions(withMovedFolder(ranked, top));
      candidatesOf(ranking)
          .forEach(one -> candidates.merge(one.commit(), one, BinaryOperator.minBy(simplest)));
    }
    Ranking.Fit fit = best.get(0).fit();
    boolean isRough = fit.lines() >= FEW_LINES && 10 * fit.lines() < 9 * fit.present();
    return Optional.of(new Nearest(List.copyOf(candidates.values()), isWeak(best.get(0)), isRough));
  }

  /**
   * Ranks the alignments, which must have the most pairs first, and returns those that fit best.
   */
  private List<Ranked> best(List<Alignment> all) throws IOException {
    List<Ranked> best = new ArrayList<>();
    for (int i = 0; i < Math.min(all.size(), MOST_ALIGNMENTS); i++) {
      long toBeat = best.isEmpty() ? 1 : best.get(0).fit().points();
      if (all.get(i).pairs().size() * (Ranking.POINT + 1) < toBeat) {
        break;
      }
      Ranking ranking = new Ranking(history, source, all.get(i), Map.of());
      if (i >= MOST_BY_LIKENESS && ranking.identical() * (Ranking.POINT + 1) < toBeat) {
        continue;
      }
      Ranked ranked = finish(ranking);
      // A weak match is named only for an identical file, and with the source's top as its top.
      if (ranked.fit().points() >= toBeat
          && ((ranked.fit().identical() > 0 && ranked.alignment().inside().isRoot())
              || !isWeak(ranked))) {
        if (ranked.fit().points() > toBeat) {
          best.clear();
        }
        best.add(ranked);
      }
    }
    return best;
  }

  private Ranked finish(Ranking ranking) throws IOException {
    ranking.addLikeness();
    return new Ranked(ranking, ranking.fit(ranking.best().get(0)));
  }

  /**
   * Returns whether a match is no more than unrelated projects may share, such as a licence and a
   * few build scripts. It is more if it has half of the source's other lines, or a quarter of the
   * files of the smaller side and those are several or long.
   */
  private boolean isWeak(Ranked ranked) {
    Ranking.Fit fit = ranked.fit();
    if (fit.alike() > 0
        && 2 * fit.lines()
            >= files.stream()
                .filter(file -> !file.isLicence())
                .mapToLong(file -> file.content().lines())
                .sum()) {
      return false;
    }
    Alignment alignment = ranked.alignment();
    long own = files.stream().filter(file -> file.path().startsWith(alignment.inside())).count();
    long stored = history.filesBelow(alignment.folder())[ranked.ranking().best().get(0)];
    return 4L * fit.alike() < Math.min(own, stored)
        || (fit.alike() < 3 && fit.lines() < MANY_LINES);
  }

  /**
   * Pairs the files with paths that ever had their very content, as for a copy in which all were
   * renamed. A licence or a short file may be the same by chance, and is left out.
   */
  private List<Alignment> byContent(PathHistory top) {
    Map<ObjectId, SourceFiles.File> waiting = new HashMap<>();
    files.stream()
        .filter(file -> !file.isLicence() && file.content().lines() >= FEW_LINES)
        .forEach(file -> waiting.putIfAbsent(file.id(), file));
    SortedMap<TreePath, Alignment.Pair> pairs = new TreeMap<>();
    top.forEach(
        path ->
            path.forEachRun(
                history.size(),
                (start, end, blob) -> {
                  SourceFiles.File file = waiting.get(blob);
                  if (file != null) {
                    pairs.putIfAbsent(path.path, new Alignment.Pair(file, path));
                  }
                }));
    return pairs.isEmpty()
        ? List.of()
        : List.of(new Alignment(TreePath.ROOT, top, List.copyOf(pairs.values())));
  }

  /**
   * Pairs a source's only file with the paths that it may have been renamed from: those that ever
   * had its very content, or else the few with its ending whose newest versions are most like it.
   */
  private List<Alignment> underOtherNames(PathHistory top, boolean isFixed) throws IOException {
    SourceFiles.File file = files.get(0);
    String ending = file.path().name().latin1().replaceFirst("^[^.]*$|^.*(?=\\.)", "");
    List<PathHistory> paths = new ArrayList<>();
    Map<PathHistory, ObjectId> newest = new HashMap<>();
    top.forEach(
        path ->
            path.forEachRun(
                history.size(),
                (start, end, blob) -> {
                  if (file.size() > 0 && file.isSpelledBy(blob)) {
                    paths.add(path);
                  } else if (path.path.latin1().endsWith(ending) && path.store.equals(top.store)) {
                    newest.put(path, blob);
                  }
                }));
    if (paths.isEmpty()) {
      List<PathHistory> tried =
          newest.keySet().stream()
              .sorted(Comparator.comparing(path -> path.path))
              .limit(MOST_NAMES)
              .toList();
      top.store.repo().completeBlobs(tried.stream().map(newest::get).toList());
      Map<PathHistory, Double> likeness = new HashMap<>();
      for (PathHistory path : tried) {
        likeness.put(
            path,
            source.overlap(file, requireNonNull(newest.get(path)), top.store.reader()).likeness());
      }
      tried.stream()
          .sorted(Comparator.comparing(path -> -requireNonNull(likeness.get(path))))
          .limit(MOST_BY_LIKENESS / 2)
          .forEach(paths::add);
    }
    return paths.stream()
        .distinct()
        .map(
            path ->
                new Alignment(
                    TreePath.ROOT,
                    isFixed ? top : requireNonNull(path.parent),
                    List.of(new Alignment.Pair(file, path))))
        .toList();
  }

  /**
   * Lays top on top after all, if most of what lies outside the folder that was found fits there.
   * The source is then the whole project, in which that folder has been moved.
   */
  private Ranking withMovedFolder(Ranked ranked, PathHistory top) throws IOException {
    Alignment inner = ranked.alignment();
    long outside = files.stream().filter(file -> !file.path().startsWith(inner.inside())).count();
    if (outside == 0) {
      return ranked.ranking();
    }
    List<Alignment.Pair> pairs = new ArrayList<>(alignments.of(TreePath.ROOT, top).pairs());
    pairs.removeIf(
        pair ->
            pair.file().path().startsWith(inner.inside())
                || (!inner.folder().equals(top)
                    && pair.versions().path.startsWith(inner.folder().path)));
    Set<PathHistory> taken =
        inner.pairs().stream().map(Alignment.Pair::versions).collect(Collectors.toSet());
    pairs.removeIf(pair -> taken.contains(pair.versions()));
    Ranking outer =
        new Ranking(
            history, source, new Alignment(TreePath.ROOT, top, List.copyOf(pairs)), Map.of());
    int commit = ranked.ranking().best().get(0);
    long stored = history.filesBelow(top)[commit] - history.filesBelow(inner.folder())[commit];
    // Generated files may outnumber the rest, so the side with fewer files outside sets the bar.
    if (2L * outer.fit(commit).alike() <= (stored > 1 ? Math.min(outside, stored) : outside)) {
      return ranked.ranking();
    }
    pairs.addAll(inner.pairs());
    return finish(new Ranking(history, source, new Alignment(TreePath.ROOT, top, pairs), Map.of()))
        .ranking();
  }

  private Ranking withConversions(Ranking first) throws IOException {
    if (history.size() == 1) {
      return first;
    }
    Conversions conversions = new Conversions(history, source, first);
    Ranking ranking = first;
    if (!conversions.unconverted.isEmpty()) {
      ranking = new Ranking(history, source, first.alignment, conversions.unconverted);
      ranking.addLikeness();
    }
    conversions.creditPlaceholders(ranking, walk);
    return ranking;
  }

  private List<Candidate> candidatesOf(Ranking ranking) {
    Alignment alignment = ranking.alignment;
    long[] stored = history.filesBelow(alignment.folder());
    Sums paired = new Sums(history.size());
    alignment
        .pairs()
        .forEach(
            pair ->
                pair.versions()
                    .forEachRun(history.size(), (start, end, blob) -> paired.add(start, end, 1)));
    long[] shared = paired.totals();
    return ranking.best().stream()
        .map(
            commit ->
                new Candidate(
                    history.commits.get(commit),
                    alignment.inside(),
                    alignment.folder().path,
                    stored[commit],
                    stored[commit] > shared[commit]))
        .toList();
  }
}
