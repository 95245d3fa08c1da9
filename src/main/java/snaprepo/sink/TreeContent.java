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

/**
 * Supplies the content of a tree's items as it is written out, which is either exact or converted
 * as git would convert it.
 */
public final class TreeContent {
  private final AttributeRules rules;
  private final @Nullable Converter converter;

  /** Converts files by these rules, or leaves them exact if the converter is null. */
  public TreeContent(AttributeRules rules, @Nullable Converter converter) {
    this.rules = rules;
    this.converter = converter;
  }

  /** Reads the rules of the {@code .gitattributes} files among these items. */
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

  /** Returns the content to write for an item. The caller must close it. */
  public Content of(Item item, ObjectReader reader) throws IOException {
    Content exact = item.content(reader);
    if (converter == null || !item.isFile()) {
      return exact;
    }
    return converter.toWorkTree(item.path(), rules.of(item.path(), false), item.id(), exact);
  }
}
