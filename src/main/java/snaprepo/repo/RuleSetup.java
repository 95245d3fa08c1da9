package snaprepo.repo;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Listener;
import snaprepo.rules.Converter;
import snaprepo.rules.FilterDrivers;
import snaprepo.tree.GitRules;
import snaprepo.tree.ReadOptions;

/**
 * Sets up {@code --gitignore} and {@code --gitattributes} for one run, and stops their filter
 * drivers when it is closed.
 */
public final class RuleSetup implements Closeable {
  /** The rules to apply while reading sources; null if neither option was given. */
  public final @Nullable GitRules rules;

  /** Converts files as their attributes say; null without {@code --gitattributes}. */
  public final @Nullable Converter converter;

  private final @Nullable FilterDrivers drivers;

  /**
   * Sets up the rules that the options ask for. The repository may be null, except with {@code
   * --gitattributes}, whose filter drivers expect one.
   */
  public RuleSetup(
      ReadOptions options,
      @Nullable Repo repo,
      boolean readOnly,
      Environment env,
      Listener listener)
      throws IOException {
    GitRules.Conversion conversion = null;
    if (options.rules().contains(ReadOptions.Rule.GITATTRIBUTES)) {
      drivers = requireNonNull(repo).filters(repo.dir(), readOnly, listener);
      converter = new Converter(repo.config(), drivers);
      conversion = new GitRules.Conversion(repo.outsideAttributes(), converter);
    } else {
      drivers = null;
      converter = null;
    }
    if (options.rules().isEmpty()) {
      rules = null;
    } else {
      boolean ignores = options.rules().contains(ReadOptions.Rule.GITIGNORE);
      rules = new GitRules(ignores, conversion, repo == null ? null : repo.jgit(), listener);
    }
  }

  @Override
  public void close() {
    if (drivers != null) {
      drivers.close();
    }
  }
}
