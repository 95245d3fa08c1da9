package snaprepo.cli;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.os.Os;

/**
 * What the command line gave for one option or argument. A bad value is a usage error that names
 * it.
 */
record Setting(String name, ArgSpec spec) {
  /** The labels of the values that name paths in a tree, which Windows spells with backslashes. */
  private static final Set<String> IN_TREE = Set.of("DIR", "GLOB", "PATTERN", "PATHSPEC", "PREFIX");

  boolean isOn() {
    return Boolean.TRUE.equals(spec.getValue());
  }

  List<String> all() {
    return IN_TREE.contains(spec.paramLabel())
        ? spec.originalStringValues().stream().map(Os::slashesInPattern).toList()
        : spec.originalStringValues();
  }

  @Nullable String get() {
    return all().isEmpty() ? null : all().get(all().size() - 1);
  }

  /** Parses the last value, or returns null if the option was not given. */
  <T> @Nullable T get(Function<String, T> parser) {
    return all().isEmpty() ? null : or("", parser);
  }

  <T> List<T> each(Function<String, T> parser) {
    return all().stream().map(text -> parse(text, parser)).toList();
  }

  <T> T or(String fallback, Function<String, T> parser) {
    return parse(requireNonNullElse(get(), fallback), parser);
  }

  private <T> T parse(String text, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (Failure e) {
      throw Failure.usage(name + ": " + e.message());
    }
  }

  Path path(Environment env) {
    return or("", text -> Values.path(env, text));
  }

  @Nullable Path optionalPath(Environment env) {
    return all().isEmpty() ? null : path(env);
  }
}
