package snaprepo.export;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.repo.ReplacingReader;
import snaprepo.repo.Repo;
import snaprepo.repo.Submodules;
import snaprepo.rules.AttributeRules;
import snaprepo.sink.Item;
import snaprepo.sink.TreeContent;

/** The items of a tree and their attributes, with those of its submodules if they are wanted. */
public final class CommitTree {
  /**
   * The share of the tree that one repository holds.
   *
   * @param top where it is in the whole tree
   * @param commit null if a tree was named without its commit
   * @param rules the attributes of the paths below {@code top}, which they take for the root
   */
  public record Part(
      TreePath top,
      Repo repo,
      ReplacingReader reader,
      @Nullable RevCommit commit,
      AttributeRules rules) {
    /** Returns an item of the whole tree under its path in this repository. */
    public Item own(Item item) {
      return new Item(item.path().strip(top.depth()), item.mode(), item.id());
    }
  }

  /** Reads the attributes that hold for the items of one repository. */
  @FunctionalInterface
  public interface RuleReader {
    AttributeRules read(Repo repo, ReplacingReader reader, List<Item> items) throws IOException;
  }

  private final String name;
  private final RuleReader ruleReader;
  private final Map<TreePath, Part> parts = new HashMap<>();
  private List<Item> items;

  /**
   * Lists a tree, without its submodules.
   *
   * @param name what error messages call the tree
   */
  public CommitTree(
      Repo repo,
      ReplacingReader reader,
      @Nullable RevCommit commit,
      ObjectId tree,
      String name,
      RuleReader ruleReader)
      throws IOException {
    this.name = name;
    this.ruleReader = ruleReader;
    this.items = Item.list(reader, tree, name);
    parts.put(
        TreePath.ROOT,
        new Part(TreePath.ROOT, repo, reader, commit, ruleReader.read(repo, reader, items)));
  }

  /**
   * Reads the {@code .gitattributes} files among the items, which a partial clone fetches first.
   */
  public static AttributeRules committedRules(
      Repo repo, ReplacingReader reader, List<Item> items, AttributeRules.Outside outside)
      throws IOException {
    repo.completeBlobs(
        items.stream()
            .filter(item -> item.isFile() && item.path().name().equals(AttributeRules.FILE_NAME))
            .map(item -> reader.actual(item.id()))
            .toList());
    return TreeContent.rulesOf(items, reader, outside);
  }

  /**
   * Turns each submodule whose commit is at hand into a folder with that commit's items, at any
   * depth. The others stay as they are.
   *
   * @param base the path of this tree in its repository
   */
  public void addSubmodules(Submodules submodules, TreePath base) throws IOException {
    Part root = partOf(TreePath.ROOT);
    List<Item> all = new ArrayList<>();
    for (Item item : items) {
      Optional<Submodules.Opened> found = Optional.empty();
      if (item.mode().equals(FileMode.GITLINK)) {
        found = submodules.holding(root.repo(), base.resolve(item.path()), item.id());
      }
      if (found.isEmpty()) {
        all.add(item);
        continue;
      }
      CommitTree inner = ofSubmodule(found.get(), item);
      inner.addSubmodules(submodules, TreePath.ROOT);
      all.add(new Item(item.path(), FileMode.TREE, item.id()));
      for (Item below : inner.items) {
        all.add(new Item(item.path().resolve(below.path()), below.mode(), below.id()));
      }
      for (Part part : inner.parts.values()) {
        TreePath top = item.path().resolve(part.top());
        parts.put(top, new Part(top, part.repo(), part.reader(), part.commit(), part.rules()));
      }
      root.rules().mount(item.path(), inner.rules());
    }
    items = all;
  }

  private CommitTree ofSubmodule(Submodules.Opened opened, Item link) throws IOException {
    try (RevWalk walk = new RevWalk(opened.reader())) {
      RevCommit commit = walk.parseCommit(link.id());
      return new CommitTree(
          opened.repo(),
          opened.reader(),
          commit,
          commit.getTree(),
          "the submodule " + link.path() + " of " + name,
          ruleReader);
    }
  }

  /** Lists the commit's files and folders in git's order, with each folder before its contents. */
  public List<Item> items() {
    return items;
  }

  /** Returns the attributes of all items, by their paths in the whole tree. */
  public AttributeRules rules() {
    return partOf(TreePath.ROOT).rules();
  }

  /** Returns whether the item is a submodule, be it at hand or not. */
  public boolean isSubmodule(Item item) {
    return item.mode().equals(FileMode.GITLINK) || parts.containsKey(item.path());
  }

  /** Returns the part that holds a path. A submodule's own folder belongs to its parent. */
  public Part partOf(TreePath path) {
    TreePath top = path.parent();
    while (!parts.containsKey(top)) {
      top = top.parent();
    }
    return requireNonNull(parts.get(top));
  }

  /**
   * Fetches the blobs that partial clones lack in one request each, since fetching them one by one
   * would be slow.
   */
  public void completeBlobs(Collection<Item> wanted) throws IOException {
    Map<Part, List<ObjectId>> byPart = new HashMap<>();
    for (Item item : wanted) {
      if (!item.isFolder()) {
        Part part = partOf(item.path());
        byPart
            .computeIfAbsent(part, first -> new ArrayList<>())
            .add(part.reader().actual(item.id()));
      }
    }
    for (Map.Entry<Part, List<ObjectId>> blobs : byPart.entrySet()) {
      blobs.getKey().repo().completeBlobs(blobs.getValue());
    }
  }
}
