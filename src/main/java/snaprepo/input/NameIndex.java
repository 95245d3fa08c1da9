package snaprepo.input;

import java.text.Normalizer;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.text.Text;
import snaprepo.source.Archives;

/** Finds a thing by a name as people write it: {@code a}, {@code ./a/} or {@code a.tar.gz}. */
public final class NameIndex<T> {
  private final Map<String, T> byName = new HashMap<>();

  /**
   * Indexes things by their names. Where two share a name, it goes to the one that has it as its
   * first name, and else to the earlier one.
   */
  public NameIndex(Collection<T> things, Function<T, List<String>> names) {
    things.forEach(thing -> byName.putIfAbsent(names.apply(thing).get(0), thing));
    for (T thing : things) {
      for (String name : names.apply(thing)) {
        byName.putIfAbsent(name, thing);
        byName.putIfAbsent(composed(name), thing);
      }
    }
  }

  @Nullable T exactly(String name) {
    T found = byName.get(name);
    return found != null ? found : byName.get(composed(name));
  }

  public @Nullable T find(String written) {
    int start = written.startsWith("./") || written.startsWith(".\\") ? 2 : 0;
    int end = written.length() > start && (written.endsWith("/") || written.endsWith("\\")) ? 1 : 0;
    String name = written.substring(start, written.length() - end);
    return Stream.of(written, name, Archives.withoutEnding(name))
        .map(this::exactly)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /**
   * Composes accents. A file name from macOS may spell an accent apart from its letter, and an
   * editor does not.
   */
  private static String composed(String name) {
    return Normalizer.normalize(Text.unicode(name), Normalizer.Form.NFC);
  }
}
