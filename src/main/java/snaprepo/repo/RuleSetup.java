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

/** Git's own rules for one run, as far as they were asked for, and the drivers that they start. */
public final class RuleSetup implements Closeable {
  /** Null if neither flag was given. */
  public final @Nullable GitRules rules;

  /** Null without {@code --gitattributes}. */
  public final @Nullable Converter converter;

  private final @Nullable FilterDrivers drivers;

  /** Only {@code --gitattributes} needs a repository, since drivers expect one. */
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
    rules =
        options.rules().isEmpty()
            ? null
            : new GitRules(
                options.rules().contains(ReadOptions.Rule.GITIGNORE),
                conversion,
                repo == null ? null : repo.jgit(),
                listener);
  }

  @Override
  public void close() {
    if (drivers != null) {
      drivers.close();
    }
  }
}
