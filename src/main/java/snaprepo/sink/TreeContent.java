package snaprepo.sink;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.lib.ObjectReader;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.rules.AttributeRules;
import snaprepo.rules.Converter;

/** The content of one tree's items as it is written out: exact, or converted as git would. */
public final class TreeContent {
  private final AttributeRules rules;
  private final @Nullable Converter converter;

  /** Without a converter, content is exact. */
  public TreeContent(AttributeRules rules, @Nullable Converter converter) {
    this.rules = rules;
    this.converter = converter;
  }

  /** The rules of the {@code .gitattributes} files among these items. */
  public static AttributeRules rulesOf(
      List<Item> items, ObjectReader reader, AttributeRules.Outside outside) throws IOException {
    Map<TreePath, byte[]> files = new HashMap<>();
    for (Item item : items) {
      if (item.isFile() && item.path().name().equals(AttributeRules.FILE_NAME)) {
        files.put(item.path(), item.content(reader).bytes());
      }
    }
    return new AttributeRules(outside, path -> files.getOrDefault(path, new byte[0]));
  }

  /** The caller closes the result. */
  public Content of(Item item, ObjectReader reader) throws IOException {
    Content exact = item.content(reader);
    return converter == null || !item.isFile()
        ? exact
        : converter.toWorkTree(item.path(), rules.of(item.path(), false), item.id(), exact);
  }
}
